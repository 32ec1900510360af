//! `grammar parse`.

use crate::{Run, file, optable, path};

const JSON: &str = include_str!("../../grammars/json.grammar");
const ALPHA_BETA: &str = include_str!("../../grammars/alpha-beta.grammar");
const PMP: &str = include_str!("../../grammars/pascalmaispresque.grammar");

fn parse(grammar: &str, input: &str, options: &[&str]) -> Run {
    optable(&[&["grammar", "parse", path(&file(grammar))], options].concat(), input)
}

#[test]
fn the_derivation_of_euclid_has_101_rules() {
    let expected = "1 2 4 11 44 6 4 11 44 6 4 9 42 31 34 38 39 14 17 23 19 16 41 14 17 22 19 16 36 33 12 4 7 13 14 17 22 \
        19 16 6 4 9 42 31 34 38 39 14 17 22 19 16 41 14 17 22 19 15 24 17 23 19 16 36 33 7 13 14 17 22 19 15 25 17 22 \
        19 16 6 4 7 13 14 17 22 19 16 6 4 7 13 14 17 22 19 16 5 6 4 10 43 5";
    assert_eq!(expected.split(' ').count(), 101);
    parse(PMP, include_str!("../../../languages/samples/euclid.pmp"), &["--derivation"]).is(expected);
}

#[test]
fn a_symbol_that_has_matched_can_be_taken_back() {
    parse(ALPHA_BETA, "alpha beta", &[]).is("(root alpha beta)");
    parse(ALPHA_BETA, "alpha beta beta", &[]).is("(root alpha beta beta)");
    parse(ALPHA_BETA, "alpha gamma", &[])
        .has(1, &["expected `beta`, found the end of the input", "<stdin>:1:12"]);
    parse("s -> a 'x' 'y'\na -> 'x' | 'x' 'x'", "x x x y", &[]).is("(s (a x x) x y)");
}

#[test]
fn the_trace_shows_the_way_that_failed_before_the_one_that_fits() {
    let run = parse(ALPHA_BETA, "alpha beta", &["--trace"]);
    let deeds: Vec<&str> = run.out.lines().filter_map(|line| line.split_whitespace().nth(2)).collect();
    assert_eq!(deeds, ["try", "match", "try", "match", "fail", "try", "done", "match", "accept", "beta)"]);
}

#[test]
fn json_is_parsed_and_refused_at_the_farthest_token() {
    parse(JSON, include_str!("../../../languages/samples/shelf.json"), &[])
        .has(0, &["(value -0.5)", "(value 1.25e+2)"]);
    parse(JSON, "[1,\n {\"a\": 2 3}]", &[]).has(1, &["expected `}` or `,`, found `3`", "<stdin>:2:10"]);
    parse(JSON, "[- 1]", &[]).has(1, &["<stdin>:1:2"]);
    parse(JSON, "1 1", &[]).has(1, &["expected the end of the input"]);
}

#[test]
fn the_built_in_lexer_reads_c_like_tokens() {
    let any = "s -> (i | n | t | '=' | '===' | '++' | '$' | ':=' | ';')*\ni -> identifier\nn -> number_literal\nt -> string_literal";
    parse(any, "a_1=-2.5;/* x */++$ === // y\n+1 'won\\'t':=\"can't\"", &[])
        .is("(s (i a_1) = (n -2.5) ; ++ $ === (n +1) (t 'won\\'t') := (t \"can't\"))");
    parse("s -> number_literal '-' number_literal", "-1-2", &[]).is("(s -1 - 2)");
    parse("s -> identifier '//' identifier", "a // /* c */ b", &[]).is("(s a // b)");
    for (input, message) in [
        ("a 123abc", "run into a word"),
        ("a \"hello", "not closed"),
        ("a /* b", "never closed"),
        ("a §", "no token"),
        ("a == b", "found `==`"),
    ] {
        parse(any, input, &[]).has(1, &[message, "<stdin>:1:3"]);
    }
}

#[test]
fn declared_tokens_can_be_named_in_quotes_and_keywords_are_reserved() {
    let grammar = "tokens { LET = \"let\", ID = r\"[a-z]+\" }\ns -> \"LET\" \"ID\" value\nvalue -> '=' ID |\nspare -> s";
    parse(grammar, "let letter = b", &[]).is("(s let letter (value = b))");
    parse(grammar, "let let", &[]).has(1, &["expected ID, found `let`"]);
}

#[test]
fn repeated_items_are_flat_and_add_no_rule_numbers() {
    let grammar = "sum -> term more*\nmore -> '+' term\nterm -> identifier | '(' sum ')'";
    parse(grammar, "a + b + (c)", &[])
        .is("(sum (term a) (more + (term b)) (more + (term \"(\" (sum (term c)) \")\")))");
    parse(grammar, "a + b + c", &["--derivation"]).is("1 3 2 3 2 3");
}

#[test]
fn left_recursion_is_parsed() {
    parse("e -> e '-' t | t\nt -> identifier", "a - b - c", &[]).is("(e (e (e (t a)) - (t b)) - (t c))");
    parse("a -> b | 'x'\nb -> a", "x", &["--derivation"]).is("2");
}

#[test]
fn a_grammar_that_cannot_parse_says_why() {
    parse("root = valeu; value = 'x';", "x", &[])
        .has(1, &["`valeu` has no rule", "did you mean `value`?", ":1:8"]);
    parse("a -> 'x' a", "x", &[]).has(1, &["no finite input is a `a`"]);
}

#[test]
fn every_format_keeps_text_as_text() {
    let (grammar, input) = ("s -> t t\nt -> string_literal", "'\u{1b}\"&\\n' '\u{202e}'");
    let json = parse(grammar, input, &["--format", "json"]).out;
    let tree: serde_json::Value = serde_json::from_str(&json).unwrap();
    assert_eq!(tree["children"][0]["children"][0]["text"], "'\u{1b}\"&\\n'");
    assert_eq!(
        (&tree["children"][1]["rule"], &tree["children"][1]["span"]),
        (&2.into(), &serde_json::json!([8, 13]))
    );
    assert!(!json.contains(['\u{1b}', '\u{202e}']));
    parse(grammar, input, &["--format", "dot"])
        .has(0, &[r#"[label="'\\u{1b}\"&amp;\\n'", shape=box]"#, "n0 -> n4;"]);
    parse(grammar, input, &["--format", "tree"])
        .is("s\n├─ t\n│  └─ '\\u{1b}\"&\\n'\n└─ t\n   └─ '\\u{202e}'");
}

/// Counts steps, where plain backtracking would need two to the power of the length.
#[test]
fn the_search_is_never_exponential_and_is_linear_on_lists() {
    let steps =
        |grammar, input: String| parse(grammar, &input, &["--trace", "--derivation"]).out.lines().count();
    assert!(steps("s -> 'a' s 'b' | 'a' s 'c' | 'x'", "a ".repeat(200) + "x" + &" c".repeat(199)) < 20 * 400);
    assert!(steps("s -> s s | 'a' | ε", "a ".repeat(50) + "b") < 20 * 50 * 50);
    assert!(steps(JSON, format!("[{}]", "1,".repeat(2_000))) < 20 * 4_000);
    assert!(steps("s -> 'a'* 'a' 'b'", "a ".repeat(2_000)) < 20 * 2_000);
}

#[test]
fn deep_input_needs_no_deep_stack() {
    let input = "(".repeat(100_000) + &")".repeat(100_000);
    parse("s -> '(' s ')' |", &input, &["--derivation", "--format", "tree"])
        .has(0, &["1 1 2\n", "[100000] s"]);
}
