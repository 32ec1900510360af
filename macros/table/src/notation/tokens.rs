//! Reads the entries of `tokens { }`.

use super::attribute::Found;
use super::cursor::{Cursor, Read, slip};
use crate::diagnostic::{Code, Diagnostic};
use crate::table::{Body, Rule, Subject, Tokens, Word};

const ENTRIES: &str = "an entry is `Name = r\"…\"`, or begins with `skip`, `alias`, `soft` or `split`";

pub(super) fn read(cursor: &mut Cursor, tokens: &mut Tokens, errors: &mut Vec<Diagnostic>) {
    cursor.entries(errors, |cursor, errors| entry(cursor, tokens, errors));
}

fn entry(cursor: &mut Cursor, tokens: &mut Tokens, errors: &mut Vec<Diagnostic>) -> Read<()> {
    let found = Found::read(cursor, errors);
    let mapped = tokens.from.is_some();
    let subject = if mapped && cursor.is_literal() {
        Subject::Literal(cursor.string("a literal", ENTRIES)?)
    } else if cursor.is_literal() {
        return Err(slip(
            cursor.span(),
            "a literal needs no declaration",
            "remove it here and just use it in a pattern",
        ));
    } else {
        let name = cursor.name("an entry", ENTRIES)?;
        match name.text.as_str() {
            _ if cursor.is_sign(0, '=') && name.text != "skip" => Subject::Class(name),
            "skip" | "alias" if mapped => {
                let message = format!("`{}` needs a generated lexer, and `tokens from` has none", name.text);
                return Err(slip(name.span, message, "let your own lexer do this"));
            }
            "skip" => Subject::Skip,
            "alias" | "soft" | "split" => {
                found.only(&[], errors);
                return about_literals(&name.text, cursor, tokens);
            }
            _ => {
                let error =
                    Diagnostic::new(Code::Notation, name.span, format!("expected `=` after `{}`", name.text));
                let error = error.suggest(&name.text, ["skip", "alias", "soft", "split"], ENTRIES);
                tokens.rules.push(Rule {
                    attributes: found.only(&["allow", "name"], errors),
                    subject: Subject::Class(name),
                    body: Body::Broken,
                });
                return Err(Box::new(error));
            }
        }
    };
    let (body, result) = match body(cursor, &subject, mapped) {
        Ok(body) => (body, Ok(())),
        Err(error) => (Body::Broken, Err(error)),
    };
    tokens.rules.push(Rule { attributes: found.only(&["allow", "name"], errors), subject, body });
    result
}

fn body(cursor: &mut Cursor, subject: &Subject, mapped: bool) -> Read<Body> {
    let comma = |cursor: &Cursor| cursor.is_sign(0, ',');
    if !matches!(subject, Subject::Skip) && !cursor.eat('=') {
        return Err(cursor.expected("`=`", "write `\"+\" = Token::Plus`"));
    }
    if mapped {
        let error = cursor.expected("a Rust pattern", "write `Name = Token::Ident(_)`");
        let pattern = cursor.until(comma);
        return if pattern.is_empty() { Err(error) } else { Ok(Body::Pattern(pattern)) };
    }
    let regex = cursor.string("a regex", "write `Name = r\"[a-z]+\"` or `skip r\"\\s+\"`")?;
    let callback = cursor
        .eat_pair('=', '>')
        .then(|| cursor.rust::<syn::Path>("the path of a function", "write `=> my_callback`", comma));
    Ok(Body::Regex(regex, callback.transpose()?))
}

fn about_literals(keyword: &str, cursor: &mut Cursor, tokens: &mut Tokens) -> Read<()> {
    let help = match keyword {
        "alias" => "write `alias \"(.\" = \"[\"`",
        "soft" => "write `soft \"read\" \"write\"`, or `soft \"read\" as Name`",
        _ => "write `split \">>\" \">=\"`, or `split \">=\" as \">\" \"=\"`",
    };
    let literal = |cursor: &mut Cursor| cursor.string("a literal", help);
    let mut words: Vec<Word> = vec![literal(cursor)?];
    while cursor.is_literal() {
        words.push(literal(cursor)?);
    }
    match keyword {
        "alias" if cursor.eat('=') => {
            let target = literal(cursor)?;
            tokens.aliases.extend(words.into_iter().map(|word| (word, target.clone())));
        }
        "alias" => return Err(cursor.expected("`=`", help)),
        "soft" => {
            let class = cursor.eat_keyword("as").then(|| cursor.name("a class", help)).transpose()?;
            tokens.softs.extend(words.into_iter().map(|word| (word, class.clone())));
        }
        _ => {
            let parts =
                if cursor.eat_keyword("as") { Some((literal(cursor)?, literal(cursor)?)) } else { None };
            tokens.splits.extend(words.into_iter().map(|word| (word, parts.clone())));
        }
    }
    Ok(())
}
