//! The rules that the table cannot state, one area of the standard to a file. All of them are
//! methods of [`Checker`], which goes over the tree once.
//!
//! - Nothing recurses. Blocks and statements wait on a stack of [`Task`]s; types, parameter lists
//!   and expressions are walked from the leaves up.
//! - One fault gives one error. What has a fault gets the unknown type, which every rule accepts.
//! - Nothing is reported about a phrase that recovery has changed.

mod assignment;
mod block;
mod call;
mod case;
mod conformant;
mod constant;
mod damage;
mod denoter;
mod expression;
mod for_loop;
mod formal;
mod input_output;
mod label;
mod name;
mod operator;
mod program;
mod record;
mod report;
mod required;
mod routine;
mod statement;
mod storage;
mod value;
mod variable;
mod with;

use std::ops::Range;

use super::model::{Model, SymbolId};
use super::syntax::{Tree, node};
use crate::Diagnostic;

struct Checker<'s> {
    source: &'s str,
    model: Model<'s>,
    diagnostics: Vec<Diagnostic>,
    damage: damage::Damage,
    /// Whether the declaration or statement at hand is damaged.
    muted: bool,
    names: name::Names,
    values: value::Values,
    labels: label::Labels,
    records: record::Records,
    withs: with::Withs,
    loops: for_loop::Loops,
    routines: routine::Routines,
    shapes: formal::Shapes,
    conformities: conformant::Conformities,
    required: required::Meanings,
    standard_files: program::StandardFiles,
}

/// Work that waits. The last that is added is done first.
enum Task<'t> {
    Routine(Box<routine::Declaration<'t>>),
    /// A statement, with the text from which a `goto` may lead to it.
    Statement(node::Stmt<'t>, Range<usize>),
    /// The condition of a `repeat`.
    Until(node::Expr<'t>),
    LeaveWith,
    LeaveFor(SymbolId),
    LeaveBlock(block::Open<'t>),
}

/// Adds to the syntax errors in `diagnostics`, in no order.
pub(super) fn apply<'s>(tree: &Tree<'s>, diagnostics: &mut Vec<Diagnostic>) -> Model<'s> {
    let mut checker = Checker {
        source: tree.source(),
        model: Model::with_required_types(),
        diagnostics: Vec::new(),
        damage: if diagnostics.is_empty() { damage::Damage::default() } else { damage::Damage::of(tree) },
        muted: false,
        names: name::Names::new(tree.source()),
        values: value::Values::default(),
        labels: label::Labels::default(),
        records: record::Records::default(),
        withs: with::Withs::default(),
        loops: for_loop::Loops::default(),
        routines: routine::Routines::default(),
        shapes: formal::Shapes::default(),
        conformities: conformant::Conformities::default(),
        required: required::Meanings::default(),
        standard_files: program::StandardFiles::default(),
    };
    let mut tasks = Vec::new();
    checker.declare_required();
    checker.program(tree.root(), &mut tasks);
    while let Some(task) = tasks.pop() {
        match task {
            Task::Routine(declaration) => checker.routine(&declaration, &mut tasks),
            Task::Statement(statement, reach) => checker.statement(statement, reach, &mut tasks),
            Task::Until(test) => checker.condition(test, "6.8.3.7"),
            Task::LeaveWith => checker.withs.leave(),
            Task::LeaveFor(variable) => checker.loops.leave(variable),
            Task::LeaveBlock(block) => checker.leave_block(&block),
        }
    }
    let Checker { mut model, values, diagnostics: mut found, .. } = checker;
    diagnostics.append(&mut found);
    model.node_types = values.into_types();
    model.declarations.sort_by_key(|(span, _)| span.start);
    model.references.sort_by_key(|(span, _)| span.start);
    model
}
