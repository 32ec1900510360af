//! An operator for a run-time table, in the table's notation.

use std::borrow::ToOwned;
use std::format;
use std::string::String;
use std::vec::Vec;

/// An operator for a [`Builder`](super::Builder). Its literals are taken as they are, so they may come from users.
#[derive(Clone, Debug)]
#[must_use]
pub struct Operator {
    pub(super) attribute: String,
    pub(super) name: String,
    pub(super) pattern: String,
}

impl Operator {
    /// An operator with any pattern, in the table's notation.
    pub fn new(name: &str, pattern: &str) -> Self {
        Self { attribute: String::new(), name: name.to_owned(), pattern: pattern.to_owned() }
    }

    /// Literals with an operand between each two, and one before and after them if that is asked.
    pub fn mixfix(name: &str, operand_before: bool, literals: &[&str], operand_after: bool) -> Self {
        let literals: Vec<String> = literals.iter().map(|literal| format!("{literal:?}")).collect();
        let edge = |operand| if operand { "_" } else { "" };
        Self::new(
            name,
            format!("{} {} {}", edge(operand_before), literals.join(" _ "), edge(operand_after)).trim(),
        )
    }

    /// `"literal" _`.
    pub fn prefix(name: &str, literal: &str) -> Self {
        Self::mixfix(name, false, &[literal], true)
    }

    /// `_ "literal" _`.
    pub fn infix(name: &str, literal: &str) -> Self {
        Self::mixfix(name, true, &[literal], true)
    }

    /// `_ "literal"`.
    pub fn postfix(name: &str, literal: &str) -> Self {
        Self::mixfix(name, true, &[literal], false)
    }

    /// Makes it `#[greedy]`.
    pub fn greedy(self) -> Self {
        Self { attribute: "#[greedy] ".to_owned(), ..self }
    }

    /// Gives it the guard that [`Functions::guard`](super::Functions::guard) adds under this path.
    pub fn when(self, path: &str) -> Self {
        Self { attribute: format!("#[when({path})] "), ..self }
    }
}
