//! `grammar analyse`, and the errors in grammar files.

use crate::{Run, optable};

const PMP: &str = include_str!("../../grammars/pascalmaispresque.grammar");

fn analyse(grammar: &str) -> Run {
    optable(&["grammar", "analyse", "-"], grammar)
}

#[test]
fn pascalmaispresque_is_ll1() {
    analyse(PMP).has(
        0,
        &[
            "44  <Read> -> \"read\" \"(\" VarName \")\"\n\nUnproductive symbols: none",
            "Unreachable symbols: none",
            "Left recursion: none",
            "<MultExpr'>        \"*\" \"/\" ε\n",
            "<OrCond>           \"then\" \"}\" \"do\"\n",
            "The grammar is LL(1).",
        ],
    );
}

#[test]
fn a_minus_over_a_whole_expression_has_four_conflicts() {
    let run = analyse(&PMP.replace("\"-\" <Term>", "\"-\" <ExprArith>"));
    run.has(
        1,
        &[
            "<ExprArith'> on \"+\": rules 15 and 16",
            "<ExprArith'> on \"-\": rules 15 and 16",
            "<MultExpr'> on \"*\": rules 18 and 19",
            "<MultExpr'> on \"/\": rules 18 and 19",
            "not LL(1): 4 conflicts.",
        ],
    );
}

#[test]
fn the_draft_has_one_unproductive_symbol_and_left_recursion() {
    let run = analyse(include_str!("../../grammars/pascalmaispresque-draft.grammar"));
    run.has(
        1,
        &[
            "Unproductive symbols:\n  <For> (line 9): it has no rule\n\nUnreachable symbols: none",
            "<Cond>, through:",
        ],
    );
}

#[test]
fn a_symbol_can_be_lost_with_an_unproductive_rule() {
    let run = analyse("s -> 'x' | loop lost\nloop -> 'y' loop\nlost -> 'z'");
    run.has(
        1,
        &[
            "Unproductive symbols:\n  loop (line 2)\n\n",
            "Unreachable symbols:\n  lost (line 3)\n\n",
            "FIRST:\n  s  \"x\"\n\n",
        ],
    );
}

#[test]
fn an_epsilon_in_a_code_page_is_pointed_out() {
    analyse("s -> 'x' s | å")
        .has(1, &["å (line 1): it has no rule; if it stands for `ε`, save the file as UTF-8"]);
}

#[test]
fn left_recursion_is_found_behind_empty_symbols_and_through_others() {
    analyse("a -> e b 'x' | 'y'\nb -> a\ne ->")
        .has(1, &["a, b, through:\n      1  a -> e b \"x\"\n      3  b -> a\n"]);
}

#[test]
fn the_action_table_is_also_csv() {
    let run = optable(
        &["grammar", "analyse", "-", "--format", "csv"],
        "list → item (',' item)*\nitem ::= identifier |",
    );
    let mut reader = csv::ReaderBuilder::new().has_headers(false).from_reader(run.out.as_bytes());
    let rows: Vec<String> = reader.records().map(|row| Vec::from_iter(&row.unwrap()).join(";")).collect();
    assert_eq!(
        rows,
        ["symbol;identifier;\",\";end_of_file", "list;1;1;1", "item;2;3;3", "list();;6;", "list()*;;4;5"]
    );
}

#[test]
fn a_faulty_grammar_is_refused_at_its_place() {
    for (grammar, place, message) in [
        ("", "1:1", "has no rule"),
        ("a -> 'x' )", "1:10", "found `)`"),
        ("a -> \"x", "1:6", "not closed"),
        ("a -> ''", "1:6", "cannot be empty"),
        ("start = 'x';", "1:1", "no definition named `root`"),
        ("root = identifier;\nidentifier = 'x';", "2:1", "reserved"),
        ("root = 'x';\nend_of_file = 'x';", "2:1", "reserved"),
        ("a -> 'x'\nnumber_literal -> 'x'", "2:1", "reserved"),
        ("root = 'x';\nroot = 'y';", "2:1", "defined twice"),
        ("root = concat('x');", "1:18", "expected `,`"),
        ("root = 'x'\nnext = 'y';", "2:1", "expected `;`"),
        ("tokens { A = r\"a\",\n B = r\"(\" } a -> A", "2:6", "[bad-regex]"),
        ("tokens { A = r\"a*\" } a -> A", "1:14", "[empty-token]"),
        ("tokens { A = 'a', A = 'b' } a -> A", "1:19", "already a token"),
    ] {
        analyse(grammar).has(1, &[&format!("<stdin>:{place}\n"), message]);
    }
}

#[test]
fn a_deep_or_long_grammar_needs_no_deep_stack() {
    let deep = format!("root = {}'x'{};", "alt(concat('y', ".repeat(10_000), "), 'z')".repeat(10_000));
    analyse(&deep).has(0, &["is LL(1)"]);
    let chain = (0..20_000).map(|n| format!("s{n} -> s{} 'x'", n + 1)).collect::<Vec<_>>().join("\n");
    analyse(&(chain + "\ns20000 -> s0 | 'x'")).has(1, &["s19999, s20000, through:", "1 conflict."]);
}
