//! Tables that are made at run time.

use optable::dynamic::{Associativity, Builder, Functions, Operator, Table};
use optable::{ErrorKind, Scan};
use optable_tests::outcome;

const CALC: &str = include_str!("../../cases/calc.ops");

#[test]
fn a_table_grows_between_parses_and_the_old_one_stays() {
    let old = Table::new(CALC).unwrap();
    let beside = old.extend().beside("Mul").operator(Operator::infix("Rem", "%")).build().unwrap();
    let builder = beside.extend();
    let index = builder.level_of("Add").unwrap();
    let new = builder
        .level_at(index, Associativity::Right)
        .operator(Operator::infix("Cons", "\"::"))
        .build()
        .unwrap();
    assert_eq!(outcome(new.parse("a \":: b + c % d")), "(Cons (Var a) (Add (Var b) (Rem (Var c) (Var d))))");
    assert_eq!(outcome(old.parse("c % d")), "error at column 3");
}

#[test]
fn extending_by_nothing_changes_nothing() {
    for (table, rows) in [
        (include_str!("../../cases/sql.ops"), include_str!("../../cases/sql.tsv")),
        (include_str!("../../cases/ml.ops"), include_str!("../../cases/ml.tsv")),
    ] {
        let table = Table::new(table).unwrap().extend().build().unwrap();
        for (input, expected) in rows.lines().skip(1).map(|row| row.split_once('\t').unwrap()) {
            assert_eq!(outcome(table.parse(input)), expected);
        }
    }
}

#[test]
fn a_faulty_extension_gets_the_macros_message() {
    let builder = Table::new(CALC).unwrap().extend().beside("Add").operator(Operator::infix("Or", "|"));
    let faults = builder.build().unwrap_err();
    assert_eq!(
        (faults.len(), faults[0].code(), &builder.to_string()[faults[0].span()]),
        (1, "conflict", "\"|\"")
    );
    assert!(faults[0].message().contains("\nexample: | a • |"), "{faults}");
}

#[test]
fn a_builders_own_mistakes_are_errors() {
    let code = |builder: Builder| builder.build().unwrap_err()[0].code().to_owned();
    let calc = || Table::new(CALC).unwrap().extend();
    assert_eq!(code(calc().operator(Operator::infix("A = \"a\", B", "+"))), "notation");
    assert_eq!(code(calc().beside("Nowhere")), "unknown-name");
    assert_eq!(code(calc().level_at(99, Associativity::Left)), "unknown-name");
    assert_eq!(code(Builder::new().operator(Operator::new("A", "\"a\""))), "notation");
    assert_eq!(code(Builder::new()), "notation");
}

#[test]
fn guards_and_callbacks_are_given_by_name() {
    let text = r#"tokens { Name = "[a-z]+", Raw = "`" => my::raw, skip " " }
        sort Expr { none { #[when(upper)] Big = Name, Small = Name, Quote = Raw } }"#;
    assert_eq!(
        Table::new(text).unwrap_err().iter().map(|fault| &text[fault.span()]).collect::<Vec<_>>(),
        ["my", "upper"]
    );
    let raw = |scan: &Scan<'_>| {
        scan.rest().find('`').map_or_else(|| scan.fail(0, "unclosed"), |end| scan.take(end + 1))
    };
    let functions = Functions::new()
        .callback("my::raw", raw)
        .guard("upper", |ahead| ahead.previous().is_some_and(|name| name.text().len() > 2));
    let table = Table::with_functions(text, &functions).unwrap().extend().build().unwrap();
    assert_eq!(
        ["abc", "a", "`a b`"].map(|input| outcome(table.parse(input))),
        ["(Big abc)", "(Small a)", "(Quote `a b`)"]
    );
    assert_eq!(table.parse("`a").unwrap_err().message(), "unclosed");
}

#[test]
fn limits_starts_prefixes_and_warnings() {
    let table = Table::new(CALC).unwrap().max_nesting(2).extend().class("Unused", "@").build().unwrap();
    assert_eq!(table.parse("(((1)))").unwrap_err().kind(), ErrorKind::TooDeep);
    assert_eq!(table.parse_prefix("1 + 2 ] x").unwrap().1, 5);
    assert_eq!(table.warnings().iter().map(optable::dynamic::Fault::code).collect::<Vec<_>>(), ["unused"]);
    let sql = Table::new(include_str!("../../cases/sql.ops")).unwrap().starting_at("Arm").unwrap();
    assert_eq!(
        std::thread::scope(|scope| scope.spawn(|| outcome(sql.parse("when a then b"))).join().unwrap()),
        "(When (Column a) (Column b))"
    );
}
