//! The checks that need no plan, one to a file.
//!
//! A check withdraws the operators that it faults. So after [`errors`], whatever it found, no operand
//! is empty, every operand can finish, and nothing is left-recursive.

mod duplicate_pattern;
mod empty_pattern;
mod left_recursion;
mod never_ends;
mod operand_alone;
mod swallowed_literal;
mod unused;

pub(crate) use self::unused::check as warnings;
use crate::diagnostic::Diagnostic;
use crate::grammar::Grammar;

pub(crate) fn errors(grammar: &mut Grammar, errors: &mut Vec<Diagnostic>) {
    duplicate_pattern::check(grammar, errors);
    empty_pattern::check(grammar, errors);
    operand_alone::check(grammar, errors);
    left_recursion::check(grammar, errors);
    never_ends::check(grammar, errors);
}

pub(crate) use self::swallowed_literal::check as lexer;
