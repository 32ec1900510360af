//! What optable's tests share: compiled tables, a checker for trees, and an independent parser.

pub mod earley;
pub mod random;

use std::collections::{BTreeMap, BTreeSet, HashSet};

use optable::{Child, Node, Tree, Visit};

/// The tables in `cases/`.
pub mod cases {
    include!(concat!(env!("OUT_DIR"), "/cases.rs"));
}

/// The code of the README and the manual, run as tests.
#[cfg(doctest)]
mod pages {
    #[doc = include_str!("../../README.md")]
    struct Readme;

    #[doc = include_str!("../../docs/tables.md")]
    struct Tables;
}

/// Checks what holds of every tree: each node's children lie inside it, in order, ids differ, and
/// a search by name finds just the operators that a walk does.
///
/// # Panics
/// If something does not.
pub fn check_invariants<S>(tree: &Tree<'_, S>) {
    let (mut ids, mut operators) = (HashSet::new(), BTreeMap::new());
    for visit in tree.root().walk() {
        let Visit::Enter(node) = visit else { continue };
        assert!(ids.insert(node.id()), "two nodes have one id in {:?}", tree.source());
        assert_eq!(tree.node(node.id()).map(Node::span), Some(node.span()));
        assert!(tree.source().get(node.span()).is_some(), "{:?} is not in {:?}", node.span(), tree.source());
        operators.extend((!node.is_error()).then(|| (node.id(), node.name())));
        let mut end = node.span().start;
        for span in node
            .children()
            .map(|child| Child::span(&child))
            .chain(std::iter::once(node.span().end..node.span().end))
        {
            assert!(
                end <= span.start && span.start <= span.end,
                "a child of {} is out of place in {:?}: {tree}",
                node.name(),
                tree.source()
            );
            end = span.end;
        }
    }
    let names: BTreeSet<&str> = operators.values().copied().collect();
    let found = tree.nodes_named(&Vec::from_iter(names)).map(Node::id);
    assert!(found.eq(operators.into_keys()), "a search and a walk differ in {:?}", tree.source());
}

/// What a row of a `.tsv` case file expects: the tree, or the error's column.
///
/// # Panics
/// If the tree breaks an invariant.
#[must_use]
pub fn outcome<S>(result: Result<Tree<'_, S>, optable::Error>) -> String {
    match result {
        Ok(tree) => {
            check_invariants(&tree);
            tree.to_string()
        }
        Err(error) => format!("error at column {}", error.position().column),
    }
}
