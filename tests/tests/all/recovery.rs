//! Recovery on damaged and on random input.

use std::convert::Infallible;

use fastrand::Rng;
use optable::{Child, Tree, Visit};
use optable_tests::cases::{c_like, calc, ml, sql, statements, thesis, thesis_pascal};
use optable_tests::check_invariants;

#[test]
fn each_kind_of_fault_leaves_an_error_node_in_its_place() {
    for (input, expected) in [
        ("1 +", "(Add (Lit 1) (Error))"),
        ("(1", "(Group (Lit 1) (Error))"),
        ("1 )", "(Lit 1 (Error )))"),
        ("f(1 2, 3)", "(Call f (Lit 1) (Error) (Lit 2) (Lit 3))"),
        ("1 + $ * 2", "(Add (Lit 1) (Mul (Error $) (Lit 2)))"),
        ("", "(Error)"),
    ] {
        let (tree, errors) = calc::parse_recovering(input);
        assert_eq!((tree.to_string().as_str(), errors.len()), (expected, 1), "{input}");
    }
}

#[test]
fn independent_faults_are_each_reported_once() {
    let (tree, errors) =
        statements::parse_recovering("{ a = ; b = (1 + 2; if (c) d ] ] ] ] ; e = f(1, 2); g h; }");
    assert_eq!(errors.iter().map(|error| error.position().column).collect::<Vec<_>>(), [7, 19, 30, 55]);
    assert!(tree.to_string().contains("(Eval (Assign (Var e) (Call (Var f) (Lit 1) (Lit 2))))"), "{tree}");
}

/// Every class token of the input is in the tree, as itself or inside an error.
fn check<S>((tree, errors): &(Tree<'_, S>, Vec<optable::Error>), first: Option<&optable::Error>) {
    let source = tree.source();
    check_invariants(tree);
    assert_eq!((errors.first(), tree.root().has_errors()), (first, first.is_some()), "{source}");
    assert!(errors.is_sorted_by(|a, b| a.span().start <= b.span().start), "{source}: {errors:?}");
    let leaves = tree.root().walk().filter_map(|visit| match visit {
        Visit::Token(token) => Some(Child::Token(token).span()),
        Visit::Enter(node) if node.is_error() => Some(node.span()),
        _ => None,
    });
    let kept: usize = leaves.map(|span| source[span].matches('7').count()).sum();
    assert_eq!(kept, source.matches('7').count(), "{source}: {tree}");
    serde_json::from_str::<serde_json::Value>(&tree.json().to_string()).unwrap();
}

macro_rules! soups {
    ($($table:ident)*) => {$(
        #[test]
        fn $table() {
            let rows = include_str!(concat!("../../cases/", stringify!($table), ".tsv")).lines().skip(1);
            let rows: Vec<Vec<&str>> = rows.map(|row| row.split('\t').next().unwrap().split_inclusive([' ', '(', ')', ';']).collect()).collect();
            let words: Vec<&str> = rows.concat().into_iter().chain(["7 ", "7 ", "é", "'"]).collect();
            let mut rng = Rng::with_seed(7);
            for _ in 0..150 {
                let mut input = rows[rng.usize(..rows.len())].clone();
                for _ in 0..rng.usize(1..8) {
                    let at = rng.usize(..=input.len());
                    input.splice(at..(at + rng.usize(..2)).min(input.len()), (0..rng.usize(..3)).map(|_| words[rng.usize(..words.len())]));
                }
                let input = input.concat();
                let recovered = $table::parse_recovering(&input);
                check(&recovered, $table::parse(&input).err().as_ref());
                for visit in recovered.0.root().walk() {
                    if let Visit::Enter(node) = visit && let Some(node) = node.cast::<$table::sort::Expr>() {
                        assert_eq!(matches!(node.view(), $table::Expr::SyntaxError(_)), node.is_error());
                    }
                }
            }
        }
    )*};
}

mod random_damage {
    use super::{Rng, Visit, c_like, calc, check, ml, sql, statements, thesis, thesis_pascal};

    soups!(c_like calc ml sql statements thesis thesis_pascal);
}

#[test]
fn a_fold_meets_what_is_lacking_and_not_what_was_passed_over() {
    let (tree, _) = calc::parse_recovering("f(1 + , 2 ] ] ] ] , (3");
    let mut lacking = 0;
    let Ok(()) = tree.fold(|node: calc::fold::Expr<'_, ()>, _| {
        lacking += usize::from(matches!(node, calc::fold::Expr::SyntaxError(_)));
        Ok::<_, Infallible>(())
    });
    assert_eq!(lacking, 1, "{tree}");
}
