//! A hand-written parser for `name: type;` lines, with its own logos lexer and a table for the types.

use logos::Logos;

#[derive(Logos)]
#[logos(skip r"\s+")]
enum Token<'s> {
    #[regex("[A-Za-z]+")]
    Word(&'s str),
    #[regex("[<>,:;|]|>>|->")]
    Sign(&'s str),
}

optable::operator_table! {
    mod types;

    tokens from Token<'_> {
        Name = Token::Word(_),
        "dyn" = Token::Word("dyn"),
        "<" = Token::Sign("<"), ">" = Token::Sign(">"), ">>" = Token::Sign(">>"),
        "," = Token::Sign(","), "|" = Token::Sign("|"), "->" = Token::Sign("->"),
        soft "dyn" as Name,
        split ">>",
    }

    sort Type {
        right { Function = _ "->" _ }
        left  { Union = _ "|" _ }
        none  { Named = Name ("<" _ ++ "," ">")?, Dynamic = "dyn" Name }
    }
}

fn declarations(source: &str) -> Result<Vec<String>, optable::Error> {
    let mut stream = types::stream(source, Token::lexer(source).spanned());
    let mut lines = Vec::new();
    while !stream.is_at_end() {
        let name = stream.expect("Name")?;
        // The table has no `:` or `;`. It stops before them, and the stream compares their text.
        stream.expect(":")?;
        let of = types::sort::Type::level_0(&mut stream)?;
        stream.expect(";")?;
        lines.push(format!("{name} is {of}"));
    }
    Ok(lines)
}

fn main() -> Result<(), optable::Error> {
    for line in declarations("rows: List<List<Int>>; show: dyn Any | dyn -> Text;")? {
        println!("{line}");
    }
    Ok(())
}

#[test]
fn the_table_and_the_hand_written_parser_share_the_tokens() {
    let lines = declarations("rows: List<List<Int>>; show: dyn Any | dyn -> Text;").unwrap();
    assert_eq!(lines[0], "rows is (Named List (Named List (Named Int)))");
    assert_eq!(lines[1], "show is (Function (Union (Dynamic Any) (Named dyn)) (Named Text))");
    assert_eq!(
        declarations("a: List<?>;").unwrap_err().to_string(),
        "1:9: expected a type, found `?`; `<` at 1:8 is still open"
    );
}
