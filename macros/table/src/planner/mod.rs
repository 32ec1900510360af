//! Decides every choice of a checked grammar, by the five rules in `docs/tables.md`.
//!
//! Rule 1 is in [`automaton`], rule 2 in [`decide`] and [`further`], rule 3 in [`nearest`], rule 4
//! in [`automaton::Standing`], and rule 5 in [`settle`].

mod assemble;
pub(crate) mod automaton;
mod context;
mod decide;
pub(crate) mod follow;
mod further;
pub(crate) mod lookahead;
mod memo;
mod nearest;
mod outcome;
mod settle;
mod share;
pub(crate) mod surroundings;
pub(crate) mod trace;
mod words;

use proc_macro2::Span;

pub(crate) use self::assemble::assemble;
use self::automaton::Automaton;
use self::follow::Follow;
pub(crate) use self::outcome::{Conflict, Outcome};
use self::trace::Tags;
use crate::diagnostic::{Code, Diagnostic};
use crate::grammar::Grammar;
use crate::plan::CAPACITY;

/// A grammar's states, and what was decided in each.
pub(crate) struct Analysis<'g> {
    pub automaton: Automaton<'g>,
    pub tags: Tags,
    pub outcome: Outcome,
}

impl<'g> Analysis<'g> {
    pub fn new(grammar: &'g Grammar) -> Result<Self, Box<Diagnostic>> {
        let items = grammar.operators.iter().map(|operator| operator.items.len());
        let levels = grammar.sorts.iter().map(|sort| sort.levels.len());
        let mut counts = items.chain(levels).chain([grammar.lexicon.tokens.len(), grammar.operators.len()]);
        if counts.any(|count| count >= CAPACITY) {
            return Err(too_large(
                Span::call_site(),
                &format!("the table has more than {CAPACITY} tokens, levels or operators"),
            ));
        }
        let automaton = Automaton::new(grammar)?;
        let outcome = decide::all(&automaton, &Follow::new(&automaton))?;
        Ok(Self { tags: Tags::new(&automaton), automaton, outcome })
    }
}

fn too_large(span: Span, message: &str) -> Box<Diagnostic> {
    Box::new(
        Diagnostic::new(Code::TooLarge, span, message)
            .help("let alternatives differ sooner, or split the language into several tables"),
    )
}

/// Narrows an index that [`Analysis::new`] has held below [`CAPACITY`].
pub(crate) fn short(index: usize) -> u16 {
    u16::try_from(index).unwrap_or(u16::MAX)
}

/// Narrows an index into one of a plan's lists, which memory bounds long before 32 bits do.
pub(crate) fn long(index: usize) -> u32 {
    u32::try_from(index).unwrap_or(u32::MAX)
}
