//! ISO syntax: what the table takes, what it refuses, and how it recovers.

mod support;

use optable::ErrorKind;
use optable_pascal::iso::syntax;

fn statement(text: &str) -> Result<String, usize> {
    syntax::parse_stmt(text).map(|tree| tree.to_string()).map_err(|error| error.position().column)
}

#[test]
fn the_samples_are_valid() {
    for source in support::samples() {
        assert_eq!(optable_pascal::iso::check(&source).diagnostics(), []);
    }
}

#[test]
fn it_is_exact() {
    assert_eq!(statement("begin program q; begin end end"), Err(7));
    assert_eq!(statement("x := 2 * -3"), Err(10));
    assert_eq!(statement("x := a < b < c"), Err(12));
    assert_eq!(statement("x := 10div 2"), Err(6));
    assert_eq!(statement("x := 1.5e3mod 2"), Err(6));
    assert_eq!(statement("x := ''"), Err(6));
    assert_eq!(statement("1: 2: x"), Err(4));
    assert_eq!(syntax::parse_type("set of array [a] of b").unwrap_err().position().column, 8);
}

#[test]
fn it_takes_every_spelling() {
    assert_eq!(
        statement("a(.2.)@ := { note *) (* too } 1"),
        statement("A[2]^ := 1").map(|tree| tree.replace("Entire A", "Entire a"))
    );
    assert_eq!(syntax::parse_type("lo..hi").unwrap().to_string(), "(Subrange (Number lo) (Number hi))");
    assert_eq!(syntax::parse_type("1..2").unwrap().to_string(), "(Subrange (Number 1) (Number 2))");
    assert_eq!(statement("x := -a * b + c").unwrap().matches("(Sum (Signed - (Product").count(), 1);
}

#[test]
fn it_takes_what_is_empty() {
    assert_eq!(statement("IF a THEN ELSE").unwrap(), "(If (Load (Entire a)))");
    assert_eq!(statement("begin ; 1: ; end").unwrap(), "(Compound (Labelled 1))");
    assert_eq!(syntax::parse_type("record end").unwrap().to_string(), "(Record)");
    assert_eq!(
        syntax::parse_type("record case b of true: (); end").unwrap().to_string(),
        "(Record (List (Part b (Alt (Number true)))))"
    );
}

#[test]
fn three_faults_in_three_procedures_give_three_errors() {
    let source = "program p;\n\
        procedure a; begin x := (1 + 2; y := 3 end;\n\
        procedure b; begin if x then y := 1 z := 2 end;\n\
        procedure c; var v integer; begin v := 1 end;\n\
        begin a; b; c end.";
    let (tree, errors) = syntax::parse_recovering(source);
    assert_eq!(
        errors.iter().map(|error| error.position().to_string()).collect::<Vec<_>>(),
        ["2:31", "3:37", "4:20"]
    );
    assert_eq!(tree.to_string().matches("(Procedure ").count(), 3);
}

#[test]
fn a_misplaced_declaration_part_is_one_error_and_hides_no_later_one() {
    for part in ["const n = 3; m = 4;", "type t = 1..3;", "var v: integer;", "type r = record a: char end;"] {
        for (statement, count) in [("x := 1", 1), ("x := ", 2)] {
            let source = format!("program p; procedure q; begin end; {part} begin q; q; {statement}; q end.");
            let (tree, errors) = syntax::parse_recovering(&source);
            assert_eq!((errors.len(), errors[0].position().column), (count, 36), "{source}: {errors:?}");
            assert_eq!(tree.to_string().matches("(Invoke q)").count(), 3, "{tree}");
        }
    }
}

#[test]
fn an_unclosed_comment_is_one_error_at_its_start() {
    for opener in ["{", "(*"] {
        let (_, errors) =
            syntax::parse_recovering(&format!("program p; begin w {opener} x := 1;\n y := 2 end."));
        assert_eq!(
            errors.iter().map(|error| (error.kind(), error.position().column)).collect::<Vec<_>>(),
            [(ErrorKind::Unclosed, 20)]
        );
    }
}

#[test]
fn a_string_ends_on_its_line() {
    assert_eq!(
        syntax::parse_stmt("w('one\ntwo')").unwrap_err().to_string(),
        "1:3: `'` begins a string that is not closed on its line"
    );
}

#[test]
fn parentheses_are_asked_for_only_where_they_would_help() {
    assert_eq!(syntax::parse_expr("2 * -3").unwrap_err().kind(), ErrorKind::NeedsParentheses);
    assert_eq!(syntax::parse_type("set of record end").unwrap_err().kind(), ErrorKind::UnexpectedToken);
}

/// Deletes one random token at a time, and counts the errors of what is then faulty.
fn measure_recovery(programs: &[String], deletions: usize) {
    let mut rng = fastrand::Rng::with_seed(7185);
    let mut counts = Vec::new();
    for _ in 0..deletions {
        let source = &programs[rng.usize(..programs.len())];
        let mut stream = syntax::stream(source);
        let tokens: Vec<_> = std::iter::from_fn(|| stream.advance()).collect();
        let span = tokens[rng.usize(..tokens.len())].span();
        let errors =
            syntax::parse_recovering(&format!("{} {}", &source[..span.start], &source[span.end..])).1.len();
        counts.extend((errors > 0).then_some(errors));
    }
    let (faulty, once, total) =
        (counts.len(), counts.iter().filter(|&&count| count == 1).count(), counts.iter().sum::<usize>());
    println!("{deletions} deletions: {faulty} faulty, {once} with exactly one error, {total} errors in all");
    assert!(faulty > deletions / 2 && once * 100 >= faulty * 90 && total * 10 <= faulty * 13);
}

#[test]
fn a_deleted_token_gives_one_error_in_the_samples() {
    measure_recovery(&support::samples(), 300);
}

#[test]
fn a_deleted_token_gives_one_error_in_the_validation_suite() {
    let Some(rows) = support::validation_suite() else { return };
    measure_recovery(
        &rows.iter().filter(|row| row.valid).map(support::Row::source).collect::<Vec<_>>(),
        2000,
    );
}
