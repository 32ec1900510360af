//! Conditionals, macros and includes.

use std::fmt::Write;

use optable_pascal::dialect::Dialect::{Fpc, ObjFpc};

use crate::{assert_has, check, findings, read};

#[test]
fn conditions_are_answered_from_the_file() {
    let head = "{$R+}{$define A}{$define N := 3}{$undef UNIX} const K = 2 * 4; type W = Word; S = array[1..K] of W; \
                E = (E0, E1); procedure P; const Inner = 1; K = 0; begin end;";
    for (condition, holds) in [
        ("ifdef a", true),
        ("ifndef FPC_OBJFPC", false),
        ("ifdef UNIX", false),
        ("ifopt R+", true),
        ("ifopt Q+", false),
        ("if defined(A) and not defined(B) and (N + 1 = 4)", true),
        ("if FPC_FULLVERSION < 30000", false),
        ("if declared(P) and declared(Int64) and (K = 8)", true),
        ("if (sizeof(S) = 16) and (high(W) = $FFFF) and (high(E) = E1)", true),
        ("if sizeof(Integer) <> 4", false),
        ("if defined(A))", true),
        ("if defined(B) and (Elsewhere > 1)", false),
    ] {
        let source = read(
            ObjFpc,
            &[("m", &format!("{head} begin {{${condition}}} Yes {{$else}} No {{$endif}} end."))],
        );
        assert_eq!((findings(&source), source.text().contains("Yes")), (vec![], holds), "{condition}");
    }
}

#[test]
fn a_macro_can_begin_a_comment() {
    assert_eq!(check(Fpc, "{$macro on}{$define Log := //} begin Log(1, ?\n end."), "");
}

#[test]
fn dead_branches_hold_anything() {
    let text = "begin {$if false} ? it's \n '{$endif}' {$if ?} {$else} ! {$endif} {$elseif true} A {$else} ! {$ifend} end.";
    assert_eq!(check(Fpc, text), "");
}

#[test]
fn a_condition_that_needs_another_unit_is_only_a_warning() {
    for branches in ["A {$else} ?", "? {$else} A", "A {$else} {$error old}"] {
        let found = check(Fpc, &format!("uses U; begin {{$if Version > 2}} {branches} {{$endif}} end."));
        assert!(
            found.starts_with("m:1:15: warning[unknown-condition]") && !found.contains("error["),
            "{found}"
        );
    }
    assert_has(&check(Fpc, "begin {$if Version > 2} A {$endif} end end."), "error[syntax]");
}

#[test]
fn faulty_directives_are_errors() {
    for (text, part) in [
        ("{$ifdef A} begin end.", "m:1:1: error[directive]: this conditional has no"),
        ("begin {$endif} end.", "m:1:7: error[directive]"),
        ("{$ifdef A}{$else}{$else}{$endif} begin end.", "m:1:18: error[directive]"),
        ("{$if 1 +}{$endif} begin end.", "m:1:1: error[directive]"),
        ("{$mode cobol} begin end.", "`cobol` is no mode"),
        ("{$fatal no} begin end.", "error[user-error]"),
        ("begin {$i gone} end.", "m:1:7: error[include]"),
        ("begin end. more", "m:1:12: warning[trailing-text]"),
    ] {
        let found = check(Fpc, text);
        assert!(found.contains(part) && found.lines().count() == 1, "{text}: {found}");
    }
}

#[test]
fn places_are_those_of_the_files() {
    let found = findings(&read(Fpc, &[("m", "{$define A}\n\nbegin X := (\n{$i a}\nend."), ("a", "\n\n 1;")]));
    assert!(found[0].starts_with("a:3:3: error") && found[0].contains("`(` at m:3:12 is"), "{found:?}");
    assert_has(&check(Fpc, "{$macro on}{$define M := 1 + *}\nbegin X := M end."), "m:2:12: error");
}

#[test]
fn expansion_is_bounded() {
    assert_has(&findings(&read(Fpc, &[("m", "{$i a}"), ("a", "{$i m}")]))[0], "m includes a includes m");
    assert_eq!(check(Fpc, "{$ifndef A}{$define A} begin {$i m} end. {$else} X {$endif}"), "");
    assert_has(&check(Fpc, "{$define A}{$undef A}{$i m}"), "error[limit]");
    assert_has(&check(Fpc, "{$macro on}{$define A := A} begin A end."), "error[limit]");
    let mut doubling = "{$macro on}{$define M0 := }".to_owned();
    (1..50).for_each(|n| write!(doubling, "{{$define M{n} := M{0} M{0}}}", n - 1).unwrap());
    assert_has(&check(Fpc, &format!("{doubling} begin M49 end.")), "add more than 4 MiB");
}
