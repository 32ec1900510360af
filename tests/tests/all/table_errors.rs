//! Faulty tables: each message is pinned, documented, and can be acted on.

use std::fmt::Write;
use std::fs;
use std::path::{Path, PathBuf};

use optable::Lookahead;
use optable::dynamic::Table;
use optable_table::diagnostic::Code;
use optable_tests::outcome;

fn files(folder: &str, extension: &str) -> Vec<PathBuf> {
    let entries = fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join(folder)).unwrap();
    entries
        .map(|entry| entry.unwrap().path())
        .filter(|path| path.extension().is_some_and(|own| own == extension))
        .collect()
}

/// Run with `TRYBUILD=overwrite` to accept a change.
#[test]
fn messages_are_as_pinned() {
    trybuild::TestCases::new().compile_fail("tests/ui/*.rs");
}

#[test]
fn every_code_has_a_pinned_message_and_an_entry_in_the_manual() {
    let pinned: String =
        files("tests/ui", "stderr").iter().map(|path| fs::read_to_string(path).unwrap()).collect();
    for code in Code::ALL.iter().map(|code| code.as_str()) {
        assert!(pinned.contains(&format!("[{code}]")), "{code}");
        assert!(include_str!("../../../docs/table-errors.md").contains(&format!("### `{code}`")), "{code}");
    }
}

#[test]
fn each_faulty_case_is_refused_with_one_error_at_compile_time_and_at_run_time() {
    let cases = files("cases/conflicts", "ops");
    assert_eq!(cases.len(), 14);
    for case in cases {
        let (text, name) = (fs::read_to_string(&case).unwrap(), case.file_stem().unwrap().to_str().unwrap());
        let faults = Table::new(&text).unwrap_err();
        assert_eq!(faults.len(), 1, "{faults}");
        assert_eq!(faults[0].code() == "conflict", faults[0].message().contains("\nexample"), "{faults}");
        let ui = |extension| {
            fs::read_to_string(format!("{}/tests/ui/{name}.{extension}", env!("CARGO_MANIFEST_DIR"))).unwrap()
        };
        assert!(text.lines().all(|line| ui("rs").contains(line)));
        let mut placeless = faults[0].message().lines().filter(|line| !line.contains(", column "));
        assert!(placeless.all(|line| ui("stderr").contains(line)), "{faults}");
    }
}

/// Each case of `cases/conflicts`, changed as its message says.
macro_rules! mended {
    ($($name:ident { $($sorts:tt)* } $($input:literal => $tree:literal),+;)*) => {$(
        #[test]
        fn $name() {
            optable::operator_table! { mod table; tokens { Name = r"[a-z]+", skip r"\s+" } $($sorts)* }
            $(assert_eq!(outcome(table::parse($input)), $tree);)+
        }
    )*};
}

fn is_int(ahead: &mut Lookahead<'_>) -> bool {
    ahead.peek(0).text() == "int"
}

#[deny(deprecated)]
mod mended {
    use super::{is_int, outcome};

    mended! {
        apply_minus_greedy {
            sort Expr { left { #[greedy] Sub = _ "-" _ } left { Apply = _ _ } right { Neg = "-" _ } none { Var = Name } }
        } "f - x - -g y" => "(Sub (Sub (Var f) (Var x)) (Apply (Neg (Var g)) (Var y)))";
        apply_minus_tighter {
            sort Expr { left { Sub = _ "-" _ } left { Apply = _ Expr.tight } right { Neg = "-" _ } tight: none { Var = Name } }
        } "f x - y" => "(Sub (Apply (Var f) (Var x)) (Var y))";
        call_or_next_statement {
            sort Block { none { Statements = Expr+ } }
            sort Expr { left { #[greedy] Call = _ "(" _ ")" } none { Var = Name, Group = "(" _ ")" } }
        } "(a) b (c)" => "(Statements (Group (Var a)) (Call (Var b) (Var c)))";
        cast {
            sort Expr { right { #[when(is_int)] Cast = "(" Type ")" _ } none { Var = Name, Group = "(" _ ")" } }
            sort Type { none { Named = Name } }
        } "(int) (a)" => "(Cast (Named int) (Group (Var a)))";
        closing_bar_tighter {
            sort Expr { left { Or = _ "|" _ } tight: none { Var = Name, Abs = "|" Expr.tight "|" } }
        } "|a| | b" => "(Or (Abs (Var a)) (Var b))";
        closing_bar_greedy {
            sort Expr { left { Or = _ "|" _ } none { Var = Name, #[greedy] Abs = "|" _ "|", Group = "(" _ ")" } }
        } "a | |(b | c)| | d" => "(Or (Or (Var a) (Abs (Group (Or (Var b) (Var c))))) (Var d))";
        comma_argument_tighter {
            sort Expr { left { Comma = _ "," _ } tight: left { Call = _ "(" Expr.tight ** "," ")" } none { Var = Name } }
        } "f(a, b), c" => "(Comma (Call (Var f) (Var a) (Var b)) (Var c))";
        comma_argument_greedy {
            sort Expr { left { Comma = _ "," _ } left { #[greedy] Call = _ "(" _ ** "," ")" } none { Var = Name } }
        } "f(a, b), c" => "(Comma (Call (Var f) (Var a) (Var b)) (Var c))";
        empty_repetition {
            sort Expr { none { List = "[" Name* "]" } }
        } "[a b]" => "(List a b)";
        infix_or_postfix_tighter {
            sort Expr {
                left { Sub = _ "-" _ } left { Mod = _ "%" Expr.tight } right { Neg = "-" _ }
                tight: left { Percent = _ "%" } none { Var = Name }
            }
        } "a % - b % c" => "(Sub (Percent (Var a)) (Mod (Var b) (Var c)))";
        infix_or_postfix_greedy {
            sort Expr {
                left { Sub = _ "-" _ } left { #[greedy] Mod = _ "%" _ } right { Neg = "-" _ }
                left { Percent = _ "%" } none { Var = Name }
            }
        } "a % - b %" => "(Mod (Var a) (Neg (Percent (Var b))))", "-a % b" => "(Mod (Neg (Var a)) (Var b))";
        left_recursion {
            sort Expr { left { Load = _ "!", Field = _ "." Name } none { Var = Name } }
        } "a.b!" => "(Load (Field (Var a) b))";
        misspelt_sort {
            sort Expr { none { Var = Name, Group = "(" Expr ")" } }
        } "(a)" => "(Group (Var a))";
        never_ends {
            sort Expr { left { Call = _ "(" Name ")" } none { Group = "(" _ ")", Var = Name } }
        } "(f)(a)" => "(Call (Group (Var f)) a)";
        no_tighter_level {
            sort Expr { none { Add = _ "+" _ } none { Var = Name } }
        } "a + b" => "(Add (Var a) (Var b))";
        outer_needs_it_tighter {
            sort Expr { right { If = "if" Expr.tight _ } left { Apply = _ _ } tight: none { Var = Name } }
        } "if a b c" => "(If (Var a) (Apply (Var b) (Var c)))";
        outer_needs_it_greedy {
            sort Expr { right { #[greedy] If = "if" _ _ } left { Apply = _ _ } none { Var = Name } }
        } "if a b c" => "(If (Var a) (Apply (Var b) (Var c)))";
        ternary_colon_tighter {
            sort Expr { right { Cond = _ "?" Expr.tight ":" _ } right { Cons = _ ":" _ } tight: none { Var = Name } }
        } "a ? b : c : d" => "(Cond (Var a) (Var b) (Cons (Var c) (Var d)))";
        ternary_colon_greedy {
            sort Expr { right { #[greedy] Cond = _ "?" _ ":" _ } right { Cons = _ ":" _ } none { Var = Name } }
        } "a : b ? c ? d : e : f : g" => "(Cond (Cons (Var a) (Var b)) (Cond (Var c) (Var d) (Var e)) (Cons (Var f) (Var g)))";
        two_levels {
            sort Expr { left { #[when(is_int)] Add = _ "+" _ } left { Join = _ "+" _ } none { Var = Name } }
        } "a + b + int + c" => "(Add (Join (Var a) (Var b)) (Join (Var int) (Var c)))";
    }
}

#[test]
fn an_inner_operand_takes_a_token_only_if_no_sentence_is_lost() {
    let table = |sorts: &str| Table::new(&format!("tokens {{ Name = \"[a-z]+\", skip \" \" }} {sorts}"));
    let list = table(
        r#"sort Block { none { All = Expr+ } } sort Expr { left { Add = _ "+" _ } left { Apply = _ _ } none { Var = Name } }"#,
    );
    assert_eq!(outcome(list.unwrap().parse("a b + c")), "(All (Add (Apply (Var a) (Var b)) (Var c)))");
    let returns = |eval| {
        format!(
            r#"sort Stmt {{ none {{ Block = "{{" _* "}}", Return = "return" Expr?, Eval = {eval} }} }} sort Expr {{ none {{ Var = Name }} }}"#
        )
    };
    assert_eq!(
        outcome(table(&returns("Expr")).unwrap().parse("{ return a b }")),
        "(Block (Return (Var a)) (Eval (Var b)))"
    );
    // The second token tells these apart; with `Expr "=" Expr`, `return a` could not give `a` back.
    assert_eq!(
        outcome(table(&returns("Expr \";\"")).unwrap().parse("{ return a; }")),
        "(Block (Return) (Eval (Var a)))"
    );
}

#[test]
fn a_table_of_40_levels_and_400_operators_works() {
    let mut text = "tokens { Name = \"[a-z]+\", skip \" \" } sort Expr {".to_owned();
    for level in 0..40 {
        let operators: Vec<String> =
            (0..10).map(|index| format!("O{level}x{index} = _ \"#{level}.{index}\" _")).collect();
        write!(text, "left {{ {} }}", operators.join(", ")).unwrap();
    }
    let table = Table::new(&(text + "none { Var = Name } }")).unwrap();
    assert_eq!(
        outcome(table.parse("a #0.1 b #39.9 c #7.0 d")),
        "(O0x1 (Var a) (O7x0 (O39x9 (Var b) (Var c)) (Var d)))"
    );
}
