//! `check`, `explain` and `parse`.

use std::fs;

use crate::{file, optable, path};

const CASES: &str = "../../tests/cases";
const CALC: &str = "../../tests/cases/calc.ops";

const RUST: &str = r#"// é: operator_table! { in a comment }
fn main() {
    optable::operator_table! { mod bits; sort Bit { none { Zero = "0", One = "1" } } }
}
mod inner {
    operator_table!(
        mod cast;
        tokens { Name = r"[a-z]+", skip r" " }
        sort Expr { right { #[when(is_type)] Cast = "(" Type ")" _ } none { Var = Name, Group = "(" _ ")" } }
        sort Type { none { Named = Name } }
    );
    optable::operator_table! { mod slip; sort A { none { B = "é" Missing } } }
}
"#;

fn tables_in(folder: &str) -> Vec<String> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let tables = paths.filter(|path| path.extension().is_some_and(|it| it == "ops"));
    tables.map(|path| path.to_str().unwrap().to_owned()).collect()
}

#[test]
fn check_prints_the_macros_message_with_its_source_line() {
    let tables = tables_in(&format!("{CASES}/conflicts"));
    assert!(tables.len() >= 14);
    for table in tables {
        let text = fs::read_to_string(&table).unwrap();
        let diagnostics = optable_table::compile(text.parse().unwrap()).diagnostics;
        assert!(!diagnostics.is_empty(), "{table}");
        for run in ["check", "explain", "parse"].map(|command| optable(&[command, &table], "")) {
            assert_eq!((run.out.as_str(), run.err.matches("--> ").count()), ("", diagnostics.len()));
            for diagnostic in &diagnostics {
                let start = diagnostic.span.start();
                let place = format!("--> {table}:{}:{}\n", start.line, start.column + 1);
                let around: String =
                    text.lines().nth(start.line - 1).unwrap().chars().skip(start.column).take(30).collect();
                run.has(1, &[&format!("error: {diagnostic}\n"), &place, &around]);
            }
        }
    }
}

/// Each of these files holds what the compiler printed for the Rust file beside it.
#[test]
fn check_says_of_a_rust_file_what_the_compiler_does() {
    let message = |text: &str| -> Vec<String> {
        let lines = text.lines().map(|line| line.trim_start().replace("--> ../../tests/", "--> "));
        let blocks: Vec<String> =
            lines.collect::<Vec<_>>().join("\n").split("\n\n").map(str::to_owned).collect();
        blocks.iter().filter_map(|block| Some(block.split_once("\n|\n")?.0.to_owned())).collect()
    };
    for table in tables_in(&format!("{CASES}/conflicts")) {
        let rust = table.replace("cases/conflicts", "tests/ui").replace(".ops", ".rs");
        let pinned = message(&fs::read_to_string(rust.replace(".rs", ".stderr")).unwrap());
        assert!(!pinned.is_empty(), "{rust}");
        assert_eq!(message(&optable(&["check", &rust], "").err), pinned);
    }
}

#[test]
fn a_warning_does_not_fail_the_check() {
    let table = r#"tokens { Spare = r"x" } sort A { none { B = "b" } }"#;
    optable(&["check", "-"], table).has(0, &["warning: ", "[unused]", "1 sort, 1 level, 1 operator"]);
}

#[test]
fn each_line_of_the_cases_gives_its_tree_or_column() {
    let tables = tables_in(CASES);
    assert!(tables.len() >= 7);
    for table in tables {
        let rows = fs::read_to_string(table.replace(".ops", ".tsv")).unwrap();
        let (inputs, expected): (Vec<_>, Vec<_>) =
            rows.lines().skip(1).map(|row| row.split_once('\t').unwrap()).unzip();
        let run = optable(&["parse", &table, "--lines"], &(inputs.join("\r\n") + "\r\n"));
        assert_eq!(run.out.lines().collect::<Vec<_>>(), expected, "{table}");
        assert_eq!(run.status, i32::from(run.out.contains("error at")));
    }
}

#[test]
fn parse_prints_each_format_or_every_error() {
    optable(&["parse", CALC], "1 +\n2").is("(Add (Lit 1) (Lit 2))");
    optable(&["parse", CALC, "-", "--format", "tree"], "-1").is("Neg\n└─ Lit\n   └─ 1");
    optable(&["parse", CALC, "--format", "dot"], "1").has(0, &["digraph", "n0 -> n1"]);
    let json = optable(&["parse", CALC, "--format", "json"], "1").out;
    assert_eq!(serde_json::from_str::<serde_json::Value>(&json).unwrap()["operator"], "Lit");
    let faulty = "f(1 + * 2, 3, 4,\n 5 + )";
    let run = optable(&["parse", CALC], faulty);
    run.has(1, &["<stdin>:1:7", "<stdin>:2:6"]);
    assert_eq!(run.out, "");
    optable(&["parse", CALC, "--recover"], faulty).has(1, &["(Call f", "(Error)"]);
    optable(&["parse", "../../tests/cases/statements.ops", "--sort", "Expr"], "a").is("(Var a)");
    optable(&["parse", CALC, "--sort", "Stmt"], "a").has(2, &["no sort named `Stmt`"]);
}

#[test]
fn a_token_cannot_command_the_terminal() {
    let table = file(r#"tokens { Any = r"(?s).+" } sort A { none { B = Any } }"#);
    optable(&["parse", path(&table)], "a\u{1b}[2J").is(r"(B a\u{1b}[2J)");
}

#[test]
fn a_rust_file_keeps_its_lines_and_can_hold_several_tables() {
    let rust = file(RUST);
    let rust = path(&rust);
    optable(&["check", rust], "")
        .has(1, &["`bits` is sound", "`cast` is sound", "`Missing`", &format!("{rust}:12:66")]);
    optable(&["check", rust, "--module", "cast"], "").has(0, &["2 sorts, 3 levels, 4 operators"]);
    optable(&["check", rust, "--module", "other"], "").has(2, &["only `bits`, `cast`, `slip`"]);
    optable(&["check", "src/main.rs"], "").has(2, &["holds no `operator_table!`"]);
    optable(&["parse", rust], "1").has(2, &["3 tables", "--module"]);
    optable(&["parse", rust, "--module", "bits"], "1").is("(One)");
    optable(&["parse", rust, "--module", "slip"], "").has(1, &[&format!("{rust}:12:66")]);
    optable(&["parse", rust, "--module", "cast"], "a")
        .has(2, &["Rust function `is_type`", &format!("{rust}:9:36")]);
    optable(&["explain", rust, "--module", "cast"], "")
        .has(0, &["#[when(is_type)] Cast", "if the guard of `Cast` agrees"]);
}

#[test]
fn explain_shows_the_grammar_the_sets_and_the_harder_choices() {
    optable(&["explain", "../../tests/cases/statements.ops"], "").has(
        0,
        &[
            "Expr.assign   right  Assign = Expr.postfix \"=\" _\n",
            "Expr.2        -> Expr.2 \"+\" Expr.3   # Add\n",
            "Expr.postfix  Name Int \"(\"\n",
            "Expr.2        \")\" \"+\" \",\" \";\" \"]\"\n",
            "(rule 2):\n  At the start of `Stmt`, before Name:\n",
            "before \"else\":\n    the inner `If` takes it, not an outer `If`\n",
        ],
    );
    optable(&["explain", CALC], "").has(0, &["(rule 2): none", "(rule 3): none", "decides: none"]);
    let oreo = optable(&["explain", "../languages/src/oreo.rs"], "");
    oreo.has(
        0,
        &[
            "Where a guard, `#[greedy]` or a soft word's keyword role decides:\n",
            "At the start of `Cond`, before \"not\"",
        ],
    );
}
