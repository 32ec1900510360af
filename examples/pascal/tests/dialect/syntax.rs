//! What the table takes and refuses, and the trees where phrases begin alike.

use optable_pascal::dialect::Dialect::{self, Delphi, Fpc, ObjFpc, Turbo};

use crate::{assert_has, check, read};

#[track_caller]
fn tree(dialect: Dialect, text: &str) -> String {
    assert_eq!(check(dialect, text), "", "{text}");
    read(dialect, &[("m", text)]).check().tree().to_string()
}

#[test]
fn the_samples_pass() {
    assert_has(&tree(Delphi, include_str!("../../samples/dialects/delphi.dpr")), "(Anonymous");
    assert_has(&tree(Turbo, include_str!("../../samples/dialects/turbo.pas")), "(Assembler mov ax, N");
    assert_has(&tree(Fpc, include_str!("../../samples/dialects/boxes.pp")), "(Called cdecl)");
}

#[test]
fn delphi_modules_and_declarations_pass() {
    for text in [
        "package P.Q; requires rtl, vcl; contains A in 'a.pas', B.C; end.",
        "library L; procedure P; begin end; exports P name 'p', Q(a: Byte) index 2 resident; end.",
        "unit U deprecated 'old'; interface const C = 1 platform; var V: Byte library; implementation end.",
        "type D = dispinterface ['{1}'] property P: Byte readonly dispid -4; procedure Q; dispid 2; end; begin end.",
        "type H = class helper(G) for T procedure P; end; E = class(Exception); F = class; begin end.",
        "type C = class property I: IFoo read F implements IFoo, IBar; class property N: Byte read G; end; begin end.",
        "type R = record class operator Assign(var A: R; const [ref] B: R); case Byte of 0: (A: Byte) end; begin end.",
        "procedure TBox<T>.TInner.P<U>(A: array of const; B: TArray<T> = nil); begin inherited; end; begin end.",
        "var Name, Index, Read, Message, Out, Operator, Static, Default, Helper: Byte; begin Out := Index end.",
        "type P = ^T; Q = function: Byte of object stdcall; const Esc = ^[; Tab = ^I; begin X := '''''\n'''\n''''' end.",
        "type P = procedure; cdecl; deprecated; Q = procedure deprecated; cdecl; begin end.",
        "begin Run(procedure var I: Byte; begin end); var A, B: TArray<Byte>; X.Get<Byte>; X.End := 1 end.",
    ] {
        tree(Delphi, text);
    }
}

#[test]
fn phrases_that_begin_alike_get_their_own_trees() {
    for (text, part) in [
        ("begin F(A < B, C > D) end.", "(Compare (Var A) < (Var B))"),
        ("begin F(A<B, C>.D) end.", "(Select (Instance (Var A)"),
        ("begin X := A<B<C>>.D end.", "(Instance (Var A) (Arguments (Qualified (Part B (Arguments"),
        ("const C: TBox<char>=nil; begin end.", "(Scalar (Nil))"),
        ("const C: T = ((1 + 2) * 3); begin end.", "(Scalar (Group (Product"),
        ("const C: T = ((1, 2), (3, 4)); begin end.", "(Aggregate (Aggregate"),
        ("type T = (N - 1)..N; begin end.", "(Subrange (Group"),
        ("type T = (A, B = 2); begin end.", "(Enum (Enumerated A)"),
        ("var A: T; [X] procedure P; begin end; begin end.", "(RoutineAttributes"),
        ("var A: T; [X] B: T; begin end.", "(DefineVar (AttributeList"),
        ("begin case A of 1: if B then C else D end end.", "(Invoke (Var C)) (Invoke (Var D)))"),
    ] {
        assert_has(&tree(Delphi, text), part);
    }
}

#[test]
fn faults_are_refused_at_their_place() {
    for (text, column) in [
        ("begin X := (1, 2) end.", 14),
        ("begin X := ^Foo end.", 13),
        ("begin A + B end.", 9),
        ("begin 5 end.", 7),
        ("begin try A end end.", 13),
        ("type R = record A: T B: T end; begin end.", 22),
        ("procedure P(A); begin end; begin end.", 14),
        ("function F(A: T); begin end; begin end.", 17),
        ("procedure P; wrong; begin end; begin end.", 14),
        ("begin X := 'open\nend.", 12),
        ("begin X := $ end.", 12),
    ] {
        let found = check(Delphi, text);
        assert!(found.starts_with(&format!("m:1:{column}: error[syntax]")), "{text}: {found}");
    }
}

#[test]
fn a_mode_has_only_its_own_syntax() {
    assert_has(&check(Fpc, "begin try A finally B end end."), "`try` needs `{$mode objfpc}`");
    assert_has(&check(Fpc, "type T = class X: Byte; end; begin end."), "found `X`; `class` needs");
    assert_has(&check(ObjFpc, "begin var X := 1 end."), "error[mode]");
    assert_has(&check(ObjFpc, "var Größe: T; begin end."), "outside ASCII");
    assert_has(&check(ObjFpc, "{ { } begin end."), "never closed");
    tree(Delphi, "{ { } begin end.");
    tree(Fpc, "{$modeswitch exceptions} begin try A finally B end end.");
    tree(ObjFpc, "{$modeswitch exceptions-} var Try: T; begin end.");
    tree(Turbo, "{$mode delphi} begin var X := 1 end.");
}

#[test]
fn deep_nesting_is_safe() {
    let depth = 100_000;
    for (start, open, middle, close, end) in [
        ("const C: T = ", "(", "1, 2", ")", "; begin end."),
        ("begin X := ", "(", "1", ")", " end."),
        ("", "{$if true}", "begin end.", "{$endif}", ""),
        ("{$if ", "(", "true", ")", "} begin end. {$endif}"),
    ] {
        let text = [start, &open.repeat(depth), middle, &close.repeat(depth), end].concat();
        let found = check(Delphi, &text);
        assert!(found.is_empty() || found.contains("nested deeper"), "{open}: {found}");
    }
}

#[test]
fn a_message_names_the_likeliest_sign_and_no_lone_operator() {
    assert_has(&check(ObjFpc, "begin a = 1; b end."), "did you mean `:=`?");
    assert_has(&check(ObjFpc, "begin if a b end."), "expected `then` or an operator, found `b`");
}
