//! Gives each syntax error the clause of the phrase that it lies in.

use optable::{Error, ErrorKind, Node, Visit};

use super::syntax::Tree;
use crate::Diagnostic;

/// The errors must be in source order.
pub(super) fn syntax_diagnostics(tree: &Tree<'_>, errors: &[Error]) -> Vec<Diagnostic> {
    let mut walk = tree.root().walk().peekable();
    let mut open = vec!["6.10"];
    let diagnostic = |error: &Error| {
        let offset = error.span().start;
        // A phrase that begins at the faulty token is recovery's guess, so it is not entered.
        let is_before = |visit: &Visit<'_>| match visit {
            Visit::Enter(node) => node.span().start < offset,
            Visit::Token(token) => token.span().start < offset,
            Visit::Leave(node) => node.span().end < offset,
        };
        while let Some(visit) = walk.next_if(is_before) {
            match visit {
                Visit::Enter(node) => open.extend(clause_of(node).or(open.last().copied())),
                Visit::Leave(_) => _ = open.pop(),
                Visit::Token(_) => {}
            }
        }
        let clause = match error.kind() {
            ErrorKind::TooDeep | ErrorKind::TooLong | ErrorKind::TooManyErrors => None,
            ErrorKind::InvalidToken | ErrorKind::Unclosed => Some("6.1"),
            _ => open.last().copied(),
        };
        Diagnostic { clause, ..error.into() }
    };
    errors.iter().map(diagnostic).collect()
}

fn clause_of(node: Node<'_>) -> Option<&'static str> {
    Some(match (node.sort()?, node.name()) {
        (_, "Error") => return None,
        ("Program", _) => "6.10",
        ("Block", _) => "6.2.1",
        ("ConstDef", _) => "6.3",
        ("TypeDef", _) => "6.4.1",
        (_, "Enum") => "6.4.2.3",
        (_, "Subrange") => "6.4.2.4",
        (_, "Array") => "6.4.3.2",
        (_, "Record") => "6.4.3.3",
        (_, "SetOf") => "6.4.3.4",
        (_, "FileOf") => "6.4.3.5",
        (_, "Pointer") => "6.4.4",
        (_, "Index" | "Field" | "Deref") => "6.5",
        (_, "Procedure") => "6.6.1",
        (_, "Function") => "6.6.2",
        ("Formals", _) => "6.6.3.1",
        (_, "Packed" | "Unpacked") => "6.6.3.7.1",
        (_, "Call") => "6.7.3",
        ("Expr", _) => "6.7.1",
        (_, "Labelled") => "6.8.1",
        (_, "Assign") => "6.8.2.2",
        (_, "Invoke") => "6.8.2.3",
        (_, "Goto") => "6.8.2.4",
        (_, "Compound") => "6.8.3.2",
        (_, "If") => "6.8.3.4",
        (_, "Case") => "6.8.3.5",
        (_, "Repeat") => "6.8.3.7",
        (_, "While") => "6.8.3.8",
        (_, "For") => "6.8.3.9",
        (_, "With") => "6.8.3.10",
        _ => return None,
    })
}
