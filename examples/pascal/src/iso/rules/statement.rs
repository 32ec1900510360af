//! Statements (6.8). Those within a statement are left as tasks.

use std::ops::Range;

use super::call::Argument;
use super::{Checker, Task};
use crate::iso::code;
use crate::iso::model::Model;
use crate::iso::syntax::{Actual, Stmt, node};

/// Leaves statements to be checked in order. If they are a sequence, a `goto` anywhere in its text
/// may lead to each of them; else only one within the statement itself (6.8.1).
fn defer<'t>(
    tasks: &mut Vec<Task<'t>>,
    statements: impl IntoIterator<Item = node::Stmt<'t>>,
    sequence: Option<&Range<usize>>,
) {
    let first = tasks.len();
    tasks
        .extend(statements.into_iter().map(|it| Task::Statement(it, sequence.cloned().unwrap_or(it.span()))));
    tasks[first..].reverse();
}

impl Checker<'_> {
    pub(super) fn statement<'t>(
        &mut self,
        statement: node::Stmt<'t>,
        reach: Range<usize>,
        tasks: &mut Vec<Task<'t>>,
    ) {
        match statement.view() {
            Stmt::Labelled { label, body } => {
                self.place_label(label, reach);
                defer(tasks, body, None);
            }
            Stmt::Assign { target, value } => {
                self.turn_to(statement);
                self.assignment(target, value);
            }
            Stmt::Invoke { name, actuals } => {
                self.turn_to(statement);
                let arguments: Vec<_> = actuals.filter_map(|actual| self.actual(actual)).collect();
                self.procedure_statement(name, &arguments);
            }
            Stmt::Goto(label) => self.goto(label),
            Stmt::Compound(body) => defer(tasks, body, Some(&statement.span())),
            Stmt::If { test, yes, no } => {
                self.condition(test, "6.8.3.4");
                defer(tasks, yes.into_iter().chain(no), None);
            }
            Stmt::Case { index, arms } => defer(tasks, self.case_statement(statement, index, arms), None),
            Stmt::Repeat { body, test } => {
                tasks.push(Task::Until(test));
                defer(tasks, body, Some(&statement.span()));
            }
            Stmt::While { test, body } => {
                self.condition(test, "6.8.3.8");
                defer(tasks, body, None);
            }
            Stmt::For { variable, first, way, last, body } => {
                tasks.extend(self.for_statement(statement, variable, [first, last], way).map(Task::LeaveFor));
                defer(tasks, body, None);
            }
            Stmt::With { records, body } => {
                records.for_each(|record| self.enter_with(record, tasks));
                defer(tasks, body, None);
            }
            Stmt::SyntaxError(_) => {}
        }
    }

    pub(super) fn condition(&mut self, test: node::Expr<'_>, clause: &'static str) {
        self.turn_to(test);
        let ty = self.expression(test).ty;
        self.require(
            (code::TYPE_MISMATCH, clause),
            test.span(),
            ty,
            Model::is_boolean,
            "a condition must be Boolean",
        );
    }

    fn actual<'t>(&mut self, actual: node::Actual<'t>) -> Option<Argument<'t>> {
        let Actual::Arg { value, width, digits } = actual.view() else { return None };
        self.evaluate(actual);
        Some(Argument { value, width, digits })
    }
}
