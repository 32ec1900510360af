//! The commands `json`, `pmp`, `oreo` and `ada`.

use std::io::Write;
use std::process::{Command, Stdio};

const JSON: &str = env!("CARGO_BIN_EXE_json");
const PMP: &str = env!("CARGO_BIN_EXE_pmp");
const OREO: &str = env!("CARGO_BIN_EXE_oreo");
const ADA: &str = env!("CARGO_BIN_EXE_ada");

/// The status, and then the output or else the messages.
fn run(program: &str, arguments: &[&str], input: &str) -> (i32, String) {
    let [stdin, stdout, stderr] = [(); 3].map(|()| Stdio::piped());
    let mut child =
        Command::new(program).args(arguments).stdin(stdin).stdout(stdout).stderr(stderr).spawn().unwrap();
    child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
    let output = child.wait_with_output().unwrap();
    let text = if output.stdout.is_empty() { output.stderr } else { output.stdout };
    (output.status.code().unwrap(), String::from_utf8(text).unwrap().trim_end().to_owned())
}

/// Asserts that the first error stands at the `•` of an input of one line, and holds `message`.
#[track_caller]
fn refused(program: &str, marked: &str, message: &str) -> String {
    let column = marked.chars().position(|c| c == '•').unwrap() + 1;
    let (status, errors) = run(program, &[], &marked.replace('•', ""));
    let first = errors.lines().next().unwrap();
    assert!(
        status == 1 && first.starts_with(&format!("<stdin>:1:{column}: error: ")) && first.contains(message),
        "{marked}\n{errors}"
    );
    errors
}

#[test]
fn the_samples_are_accepted_and_a_missing_file_is_status_2() {
    for (program, sample) in [
        (JSON, "shelf.json"),
        (PMP, "euclid.pmp"),
        (PMP, "signs.pmp"),
        (OREO, "fibonacci.oreo"),
        (OREO, "logic.oreo"),
        (ADA, "areas.adb"),
    ] {
        let (status, tree) = run(program, &[&format!("samples/{sample}")], "");
        assert!(status == 0 && tree.starts_with('('), "{sample}: {tree}");
    }
    assert_eq!(run(JSON, &["samples/none.json"], "").0, 2);
}

#[test]
fn json_follows_the_rfc() {
    assert_eq!(
        run(JSON, &[], r#"{"a": [-0.1E+2, "\u00e9\/"]}"#).1,
        r#"(Object (Pair "a" (Array (Number -0.1E+2) (String "\u00e9\/"))))"#
    );
    assert_eq!(run(JSON, &["--format", "tree"], "[null]").1, "Array\n└─ Null");
    for marked in [
        "•",
        "[1,•]",
        "{•1: 2}",
        "{\"a\": 1,•}",
        "0•1",
        "•+1",
        "•.5",
        "•'a'",
        "•\"\\x\"",
        "•\"a\tb\"",
        "•True",
        "1 •2",
        "•\u{c}1",
    ] {
        refused(JSON, marked, "");
    }
}

#[test]
fn pmp_has_its_precedence_tokens_and_symbols() {
    assert_eq!(
        run(PMP, &[], "begin x := -a * b + 1 end").1,
        "(Program (Assign x (Add (Mul (Neg (Var a)) (Var b)) (Lit 1))))"
    );
    assert_eq!(run(PMP, &[], "begin '' it's '' end ** end").1, "(Program)");
    assert_eq!(
        run(PMP, &["--tokens"], "begin\n whileif:=07 end").1,
        "1:1\tKeyword\tbegin\n2:2\tVarName\twhileif\n2:9\tSign\t:=\n2:11\tNumber\t07\n2:14\tKeyword\tend"
    );
    assert_eq!(run(PMP, &["--symbols", "samples/euclid.pmp"], "").1, "m\t4\nn\t4\nt\t6");
    refused(PMP, "begin •A := 1 end", "found `A`");
    refused(PMP, "begin a := •12ab end", "cannot run into a word");
    refused(PMP, "begin read(a) ... •end", "expected an instruction");
    refused(PMP, "begin if a < 1 then read(a) •end", "expected `else`");
    refused(PMP, "begin •'' end", "never closed");
}

#[test]
fn each_error_of_oreo_is_at_its_token() {
    for (statements, message) in [
        ("var x := •'an unclosed string", "string that is never closed"),
        ("var x := 2 •{- an unclosed comment", "comment that is never closed"),
        ("var x •= 2;", "did you mean `:=`?"),
        ("var foo := \"string\" •true;", "`;`"),
        ("get x; end •var y := 1;", "expected the end of the input"),
        ("procedure p() begin get x; •procedure q() begin get x; end end", "`end`"),
        ("procedure p() begin while (true) begin •procedure q() begin get x; end end; end", "a statement"),
        ("get x; •return 1;", "`end`"),
        ("if (true) then begin •return; end;", "a statement"),
        ("var •99 := 0;", "expected a name"),
        ("var c := 0 •print c;", "`;`"),
        ("var c := 0;•;", "`end`"),
        ("while (a < b •begin get a; end;", "`)`"),
        ("if ( 42 •) then begin n := 5; end;", "`<`"),
    ] {
        refused(OREO, &format!("program p begin {statements} end"), message);
    }
    refused(
        OREO,
        "program p begin while (true) begin get a; end•",
        "expected `;`, found the end of the input",
    );
}

#[test]
fn not_covers_a_comparison_in_oreo() {
    let tree = run(OREO, &[], "program p begin print x == not a < b and true; end").1;
    assert_eq!(
        tree,
        "(Program p (Block (Print (And (Compare (Var x) == (Not (Compare (Var a) < (Var b)))) (Truth true)))))"
    );
}

#[test]
fn the_ada_sample_lacks_one_declaration() {
    let (status, errors) = run(ADA, &["samples/undeclared.adb"], "");
    assert_eq!((status, errors.matches("error:").count()), (1, 1));
    assert!(
        errors.starts_with("samples/undeclared.adb:10:5: error: `paramFour` is not declared"),
        "{errors}"
    );
    let declared =
        include_str!("../samples/undeclared.adb").replace("paramFive : ", "paramFour, paramFive : ");
    assert_eq!(run(ADA, &[], &declared).0, 0);
}

#[test]
fn ada_reports_each_mistake_once() {
    let known =
        "function f (n : Integer; x : Float := 1.0) return Integer is begin return n; end F; procedure g;";
    let statements = [
        ("i := •1.5;", "expected a value of type Integer, found one of type Float"),
        ("i := 1 •+ 1.5 + 2;", "`+` cannot take Integer and Float"),
        ("i := •-'a';", "`-` cannot take Character"),
        ("i := •i < 2;", "Boolean"),
        ("begin i := •n * 2; end;", "`n` is not declared"),
        ("i := f(•\"a\");", "String"),
        ("i := •f;", "`f` takes 1 to 2 arguments, not 0"),
        ("•g(1);", "`g` takes 0 arguments, not 1"),
        ("•f(1);", "not a procedure"),
        ("i := •g;", "not a value"),
        ("i := •i(1);", "not a function"),
        ("•True := 1 = 1;", "not a variable"),
        ("i := Integer(•'a');", "Character"),
        ("return •1;", "returns no value"),
    ];
    let statements = statements
        .map(|(text, message)| (format!("procedure p is i : Integer; begin {text} end p;"), message));
    let units = [
        ("procedure p (a : Integer) is •A : Float; begin end p;", "`A` is already declared"),
        ("procedure p (•p : Integer) is begin end p;", "already declared as a procedure"),
        ("procedure •f is begin end f;", "already declared as a function"),
        ("procedure •g (a : Integer) is begin end g;", "with other types"),
        ("procedure p is a : •Real; begin a := 1; end p;", "unknown type `Real`"),
        ("procedure p is a : •g; begin end p;", "not a type"),
        ("procedure p is a : Integer := •a; begin end p;", "not declared"),
        ("procedure a.b is begin end •b;", "expected `a.b` after `end`"),
        ("function •h return Float is begin end h;", "has no `return`"),
        ("function h return Float is begin •return; end h;", "must return a value"),
    ];
    for (unit, message) in
        statements.into_iter().chain(units.map(|(text, message)| (text.to_owned(), message)))
    {
        let errors = refused(ADA, &format!("{known} {unit}"), message);
        assert_eq!(errors.matches(": error: ").count(), 1, "{errors}");
    }
    refused(ADA, "procedure p; •x : Integer;", "expected a procedure or function");
    refused(ADA, "procedure p is •procedure q is begin end q; begin end p;", "`begin`");
}

#[test]
fn ada_lists_its_identifiers_by_scope() {
    let table = run(ADA, &["--symbols"], "procedure p (a : Float);\nprocedure q (a : String);").1;
    assert_eq!(
        table,
        "1:11\tp\ta procedure\n1:14\t  a\ta variable of type Float\n2:11\tq\ta procedure\n2:14\t  a\ta variable of type String"
    );
}

#[test]
fn ada_checks_deep_nesting_on_a_small_stack() {
    let [begins, ends, opens, closes] = ["begin ", "end; ", "(", ")"].map(|text| text.repeat(40_000));
    let source = format!("procedure p is i : Integer; begin {begins} i := {opens}j{closes}; {ends} end p;");
    let faults = optable_languages::ada::check(&source).faults;
    assert_eq!(faults.iter().map(|fault| &source[fault.span.clone()]).collect::<Vec<_>>(), ["j"]);
}
