//! The rules on a tree with syntax errors: they find the other faults, and add none of their own.

use std::ops::Range;

use optable_pascal::iso::{self, syntax};

use crate::codes;

const SAMPLES: [&str; 3] = [
    include_str!("../../samples/primes.pas"),
    include_str!("../../samples/shapes.pas"),
    include_str!("../../samples/words.pas"),
];

const STRAYS: [&str; 20] = [
    "begin",
    "end",
    ";",
    ":",
    ",",
    "(",
    ")",
    "[",
    ":=",
    "=",
    ".",
    "var",
    "record",
    "procedure",
    "with",
    "of",
    "do",
    "writeln",
    "1",
    "?",
];

fn tokens(source: &str) -> Vec<Range<usize>> {
    let mut stream = syntax::stream(source);
    std::iter::from_fn(|| stream.advance()).map(|token| token.span()).collect()
}

/// Deletes, replaces or adds one token.
fn mutate(source: &str, random: &mut fastrand::Rng) -> String {
    let (token, stray) = (random.choice(tokens(source)).unwrap_or(0..0), random.choice(STRAYS).unwrap());
    let (before, after) = (&source[..token.start], &source[token.end..]);
    match random.u8(..3) {
        0 => format!("{before} {after}"),
        1 => format!("{before} {stray} {after}"),
        _ => format!("{before} {stray} {}{after}", &source[token]),
    }
}

#[test]
fn other_faults_are_still_found() {
    for (block, expected) in [
        ("var i: integer; begin i := ; i := 'a' end", &["syntax", "type-mismatch"][..]),
        ("var i: integer; begin i := 'a'; i := (1 end", &["type-mismatch", "syntax"]),
        ("var i: integer; begin i := 'a'\n u := 1 end", &["type-mismatch", "syntax", "undeclared"]),
        ("var i: integer\n c: char; begin i := c end", &["syntax", "type-mismatch"]),
        ("var a b: char; i: integer; begin a := b; i := true end", &["syntax", "type-mismatch"]),
        ("var i: integer; begin if i = then i := u end", &["syntax", "undeclared"]),
        (
            "procedure q; begin + end; function f: char; begin end; begin end",
            &["syntax", "result-unassigned"],
        ),
    ] {
        assert_eq!(codes(&format!("program p; {block}.")), expected, "{block}");
    }
    assert_eq!(codes("program p(f); begin + end."), ["program-parameter", "syntax"]);
}

#[test]
fn what_a_syntax_error_hides_is_not_missed() {
    for block in [
        "var a: array [1..] of char; begin a[1] := 1; a := a[2] end",
        "var r: record x y: char end; begin with r do x := y; r.y := r.x end",
        "procedure q(a: char b: real); begin b := 1 end; begin q('a', 1) end",
        "function f: char; begin f = 'a' end; begin end",
        "label 1; begin goto 1; 1 end",
        "var i: integer; begin i := i i end",
        "i: integer; begin i := 1 end",
        "var : integer; begin i := 1 end",
        "var i: integer; begin i ; := 1 end",
        "function (c: char): char; begin f := c end; begin end",
    ] {
        assert_eq!(codes(&format!("program p; {block}.")), ["syntax"], "{block}");
    }
}

#[test]
fn one_faulty_token_hardly_ever_brings_another_kind_of_error() {
    let mut random = fastrand::Rng::with_seed(7185);
    let (mut faulty, mut noisy) = (0, Vec::new());
    for source in SAMPLES.iter().cycle().take(1200) {
        let mutant = mutate(source, &mut random);
        let checked = iso::check(&mutant);
        let (syntax, others): (Vec<_>, Vec<_>) =
            checked.diagnostics().iter().partition(|it| it.code == "syntax");
        if !syntax.is_empty() {
            faulty += 1;
            noisy.extend(others.first().map(|other| other.message.clone()));
        }
    }
    assert!(faulty > 1000);
    // Now and then recovery's repair is itself a plausible program with another fault.
    assert!(noisy.len() <= faulty / 300, "{noisy:#?}");
}

#[test]
fn mangled_programs_get_diagnostics_in_order_and_in_bounds() {
    let mut random = fastrand::Rng::with_seed(1990);
    for example in crate::clauses::examples() {
        let mut source = example.faulty.map_or(example.mended, |(source, _)| source);
        for _ in 0..3 {
            source = mutate(&mutate(&source, &mut random), &mut random);
            let checked = iso::check(&source);
            assert!(checked.diagnostics().is_sorted_by_key(|it| it.span.start));
            for diagnostic in checked.diagnostics() {
                let mut spans = diagnostic.labels.iter().map(|label| &label.span).chain([&diagnostic.span]);
                assert!(spans.all(|span| source.get(span.clone()).is_some()), "{source}");
                assert!(diagnostic.clause.is_some() && iso::CODES.contains(&diagnostic.code), "{source}");
            }
            for reference in checked.references() {
                assert_eq!(checked.definition_at(reference.span.start), Some(reference.symbol), "{source}");
            }
        }
    }
}
