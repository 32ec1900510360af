//! What an input's errors say, as text and as data.

use optable::{Error, ErrorKind, Expected, Lines, Report};
use optable_tests::cases::{calc, ml, statements};

optable::operator_table! {
    mod script;
    tokens {
        Name = r"[a-z]+",
        Str = r#""([^"\\\n]|\\["\\])*""#,
        skip r"\s+",
        skip r"/\*([^*]|\*+[^*/])*\*+/",
    }
    #[name = "a command"]
    sort Stmt { none { Set = Name ":=" Expr, Block = "begin" _ ++ ";" "end" } }
    sort Expr {
        left  { Div = _ "/" _, Equal = _ "=" _ }
        right { Deref = "*" _ }
        none  { Var = Name, Text = Str }
    }
}

fn error(input: &str) -> Error {
    calc::parse(input).unwrap_err()
}

fn said(input: &str) -> String {
    script::parse(input).unwrap_err().to_string()
}

#[test]
fn a_sort_is_named_in_place_of_its_first_tokens() {
    assert_eq!(error("1 + )").to_string(), "1:5: expected an expression, found `)`");
    assert_eq!(error("1 + )").expected(), [Expected::Sort("Expr".into())]);
    assert_eq!((error("1 + )").found(), error("1 + )").span()), (Some(")"), 4..5));
    assert_eq!(said(";"), "1:1: expected a command, found `;`");
}

#[test]
fn an_early_end_is_just_after_the_last_token_and_names_what_is_open() {
    let error = error("f(1,\n (2 + 3  \n");
    assert_eq!(
        error.to_string(),
        "2:8: expected `)` or an operator, found the end of the input; `(` at 2:2 is still open"
    );
    assert_eq!(
        (error.kind(), error.span(), error.open(), error.found()),
        (ErrorKind::UnexpectedEnd, 12..12, Some(6..7), None)
    );
    assert!(error.expected().contains(&Expected::Literal("^".into())));
    assert!(said("begin a := b; c := d").ends_with("`begin` at 1:1 is still open"));
}

#[test]
fn a_bracket_that_is_closed_is_not_called_open() {
    let table =
        optable::dynamic::Table::new(r#"sort S { none { Loop = "do" "(" "*" ")" "*" ";" } }"#).unwrap();
    assert_eq!(["do(*", "do(*)*"].map(|input| table.parse(input).unwrap_err().open()), [Some(2..3), None]);
}

#[test]
fn levels_that_are_the_cause_are_named_so() {
    assert_eq!(
        error("a < b < c").to_string(),
        "1:7: `<` cannot be chained with the operator before it: add parentheses"
    );
    assert_eq!(error("a < b == c").kind(), ErrorKind::Chained);
    let error = ml::parse("f fun x -> x").unwrap_err();
    assert_eq!(
        (error.kind(), error.message()),
        (ErrorKind::NeedsParentheses, "an expression that begins with `fun` needs parentheses here")
    );
    assert_eq!(
        statements::parse("a + b = c;").unwrap_err().message(),
        "the operand before `=` needs parentheses"
    );
}

#[test]
fn left_over_input() {
    assert_eq!(error("1 2").to_string(), "1:3: expected an operator or the end of the input, found `2`");
    assert_eq!(error("1 2").kind(), ErrorKind::LeftOver);
}

#[test]
fn a_choice_by_two_tokens_expects_what_either_way_takes() {
    let expected = statements::parse("a }").unwrap_err().expected().to_vec();
    assert!(
        [":", ";", "+"].iter().all(|&literal| expected.contains(&Expected::Literal(literal.into()))),
        "{expected:?}"
    );
}

#[test]
fn an_unclosed_string_or_comment_is_reported_at_its_start() {
    assert_eq!(said("a := \"one\nb"), "1:6: `\"` begins a string that is not closed on its line");
    assert_eq!(said("a := b\n /* one\n two three"), "2:2: `/*` begins a comment that is never closed");
    assert_eq!(said("/* a := b"), "1:1: `/*` begins a comment that is never closed");
    assert_eq!(
        said(r#"a := "one\q""#),
        r#"1:6: `"` begins a string that cannot go on with `q` after `"one\`"#
    );
    assert_eq!(script::parse_recovering("begin a := b /* one two; ) ( three").1.len(), 1);
    assert_eq!(script::parse_recovering("begin a := \"b c;\n; d := e end").1.len(), 1);
}

#[test]
fn of_several_signs_that_fit_the_doubled_or_the_commonest_is_suggested() {
    optable::operator_table! {
        mod signs;
        tokens { Name = "[a-z]+", skip " " }
        sort Stmt { none { If = "if" Name ("<=" | "==" | ">=") Name ";", Set = Name ("+=" | ":=" | "|=") Name ";", For = "for" Name ":=" Name } }
    }
    assert_eq!(signs::parse("if a = b;").unwrap_err().suggestion(), Some((5..6, "==")));
    assert_eq!(signs::parse("a = b;").unwrap_err().suggestion(), Some((2..3, ":=")));
}

#[test]
fn a_near_miss_gets_a_suggestion() {
    assert_eq!(said("a = b"), "1:3: expected `:=`, found `=`; did you mean `:=`?");
    let error = script::parse("begn a := b end").unwrap_err();
    assert!(error.message().ends_with("did you mean `begin` for `begn`?"), "{error}");
    assert_eq!(error.suggestion(), Some((0..4, "begin")));
    assert_eq!(script::parse("begin a b end").unwrap_err().suggestion(), None);
}

#[test]
fn columns_count_characters_and_any_line_end_counts_once() {
    assert_eq!(said("a := \"é€\" ?").split(' ').next(), Some("1:11:"));
    for end in ["\n", "\r\n", "\r"] {
        assert_eq!(error(&format!("\u{FEFF}1 +{}\t)", end.repeat(700))).position().to_string(), "701:2");
    }
    assert_eq!(error("\u{FEFF})").position().column, 1);
}

#[test]
fn a_message_is_one_short_line_without_control_characters() {
    assert_eq!(error("1 + \u{1B}[2J").message(), r"expected an expression, found `\u{1b}`");
    assert!(error(&format!("1 {}", "a".repeat(10_000))).message().len() < 120);
}

fn rendered(input: &str, colour: bool) -> String {
    Report::from(&error(input)).render("in\u{7}put", &mut Lines::new(input), colour)
}

#[test]
fn rendering_shows_the_line_and_a_caret() {
    let lines = [
        "error: expected `)` or an operator, found `2`; `(` at 1:1 is still open",
        r" --> in\u{7}put:1:4",
        "  |",
        "1 | (1 2",
    ];
    assert!(rendered("(1 2", false).starts_with(&lines.join("\n")), "{}", rendered("(1 2", false));
    assert!(rendered("(1 2", false).contains("  | -  ^") && !rendered("(1 2", false).contains('\u{1B}'));
    assert!(rendered("(1 2", true).contains('\u{1B}'));
    assert!(rendered("", false).contains(":1:1"));
}

#[test]
fn rendering_trims_long_lines_and_shows_control_characters() {
    let input = format!("({0}\u{1B}\u{9B}\u{202E}{0}1", "1 + ".repeat(100_000));
    let text = rendered(&input, false);
    assert!(text.len() < 1000 && text.contains(":1:400002") && text.contains("+ ␛"), "{text}");
    assert!(!text.contains(['\u{1B}', '\u{9B}', '\u{202E}']));
}
