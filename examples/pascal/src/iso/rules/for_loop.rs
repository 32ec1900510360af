//! The `for` statement, and threats to its control variable (6.8.3.9).

use std::ops::Range;

use foldhash::HashMap;
use optable::Token;

use super::Checker;
use super::report::fault;
use super::value::{Access, Value};
use crate::iso::code;
use crate::iso::model::{SymbolId, SymbolKind, TypeId, quoted};
use crate::iso::syntax::node;

const CLAUSE: &str = "6.8.3.9";

#[derive(Default)]
pub(super) struct Loops {
    /// By control variable, its place in the `for` statement that is open.
    open: HashMap<SymbolId, Range<usize>>,
    /// By variable, the first threat from a routine within its block. A block's routines are
    /// checked before its statements, so this is known before any loop.
    inner_threats: HashMap<SymbolId, Range<usize>>,
}

impl Loops {
    pub fn leave(&mut self, variable: SymbolId) {
        self.open.remove(&variable);
    }
}

impl Checker<'_> {
    /// Checks all but the body. Returns the variable, if the loop now guards it.
    pub(super) fn for_statement(
        &mut self,
        statement: node::Stmt<'_>,
        name: Token<'_>,
        limits: [node::Expr<'_>; 2],
        way: Token<'_>,
    ) -> Option<SymbolId> {
        self.muted = self.damage.touches(&(statement.span().start..limits[1].span().end))
            || limits.iter().any(|&limit| self.damage.spoils(limit));
        let variable = self.control_variable(name);
        let ty = variable.map_or(TypeId::UNKNOWN, |variable| self.model[variable].ty);
        let ty = self.require_ordinal(CLAUSE, name.span(), ty, "a control variable");
        let values = limits.map(|limit| self.expression(limit));
        if let Some(wrong) = (0..2).find(|&index| !self.model.compatible(ty, values[index].ty)) {
            let (rule, purpose) = ((code::TYPE_MISMATCH, CLAUSE), "like the control variable");
            self.report(self.mismatch(rule, limits[wrong].span(), purpose, ty, values[wrong].ty));
        } else if let [Some(first), Some(last)] = values.map(Value::known)
            && if way.is("to") { first <= last } else { first >= last }
        {
            // The limits of a loop whose body never runs may lie outside the variable's type.
            (0..2).for_each(|index| self.check_range(CLAUSE, limits[index].span(), ty, values[index]));
        }

        let variable = variable.filter(|_| !self.muted)?;
        if self.loops.open.contains_key(&variable) {
            self.threaten(Access { entire: Some(variable), ..Access::default() }, name.span());
            return None;
        }
        if let Some(threat) = self.loops.inner_threats.remove(&variable) {
            let message = format!(
                "{} controls a `for` statement, so no routine in its block may change it",
                quoted(name.text())
            );
            let diagnostic = fault((code::CONTROL_THREATENED, CLAUSE), threat, message);
            self.report(diagnostic.label(name.span(), "it controls this statement"));
        }
        // Where recovery has been, the body may have taken in what follows the loop.
        if self.damage.spoils(statement) {
            return None;
        }
        self.loops.open.insert(variable, name.span());
        Some(variable)
    }

    fn control_variable(&mut self, name: Token<'_>) -> Option<SymbolId> {
        let symbol = self.resolve(name, |kind| kind == SymbolKind::Variable)?;
        let found = match self.model[symbol].kind {
            SymbolKind::Variable if self.model[symbol].scope == self.names.scope() => return Some(symbol),
            _ if self.block_is_in_doubt() && self.damage.may_hide(name) => return None,
            SymbolKind::Variable => "belongs to an outer block".to_owned(),
            kind => format!("is a {kind}"),
        };
        let message = format!(
            "a control variable must be declared in this block's `var` part, but {} {found}",
            quoted(name.text())
        );
        self.report_about(symbol, fault((code::CONTROL_VARIABLE, CLAUSE), name.span(), message));
        None
    }

    /// Notes that a variable is assigned to, read into, or passed by `var`.
    pub(super) fn threaten(&mut self, access: Access, span: Range<usize>) {
        let Some(variable) = access.entire.filter(|_| !self.muted) else { return };
        if let Some(control) = self.loops.open.get(&variable).cloned() {
            let name = quoted(self.model[variable].name);
            let message = format!("{name} may not be changed inside the `for` statement that it controls");
            self.report(
                fault((code::CONTROL_THREATENED, CLAUSE), span, message)
                    .label(control, "it controls this statement"),
            );
        } else if self.model[variable].scope != self.names.scope() {
            self.loops.inner_threats.entry(variable).or_insert(span);
        }
    }
}
