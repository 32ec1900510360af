//! Expressions (6.7), from the leaves up, and set constructors (6.7.1).

use optable::{List, Node, Visit};

use super::Checker;
use super::call::Argument;
use super::value::{Denotes, Value};
use crate::iso::code;
use crate::iso::model::{Packing, TypeId};
use crate::iso::syntax::{Expr, Member, Variable, node, sort};

impl Checker<'_> {
    /// Notes what each expression and variable in a phrase denotes.
    pub(super) fn evaluate<S>(&mut self, phrase: Node<'_, S>) {
        for visit in phrase.walk() {
            let Visit::Leave(node) = visit else { continue };
            let value = if let Some(variable) = node.cast::<sort::Variable>() {
                self.access(variable)
            } else if let Some(expression) = node.cast::<sort::Expr>() {
                self.combine(expression)
            } else {
                continue;
            };
            self.values.set(node, value);
        }
    }

    pub(super) fn expression(&mut self, expression: node::Expr<'_>) -> Value {
        self.evaluate(expression);
        self.value(expression)
    }

    /// An evaluated expression whose value is wanted. A function's bare name is then a call.
    pub(super) fn value(&mut self, expression: node::Expr<'_>) -> Value {
        let value = self.values.get(expression);
        let Denotes::Name(symbol) = value.denotes else { return value };
        let Expr::Load(variable) = expression.view() else { return Value::UNKNOWN };
        let Variable::Entire(name) = variable.view() else { return Value::UNKNOWN };
        let value = if self.model[symbol].kind.is_function() {
            self.call(symbol, name, &[])
        } else {
            self.wrong_kind("6.7.1", name.span(), "a value", symbol);
            Value::UNKNOWN
        };
        self.values.set(expression, value);
        self.values.set(variable, value);
        value
    }

    /// Its parts are already evaluated.
    fn combine(&mut self, expression: node::Expr<'_>) -> Value {
        match expression.view() {
            Expr::Compare { left, op, right } => self.comparison(left, op, right),
            Expr::Sum { left, op, right } | Expr::Product { left, op, right } => self.dyadic(left, op, right),
            Expr::Signed { op, operand } => self.signed(op, operand),
            Expr::Not(operand) => self.negation(operand),
            Expr::Load(variable) => self.values.get(variable),
            Expr::Call { name, actuals } => {
                let arguments: Vec<_> =
                    actuals.map(|value| Argument { value, width: None, digits: None }).collect();
                self.function_designator(name, &arguments)
            }
            Expr::Lit(token) => self.literal(token),
            Expr::Nil => Value::of(TypeId::NIL),
            Expr::Group(inner) => Value { denotes: Denotes::Value, ..self.value(inner) },
            Expr::Set(members) => self.set_constructor(members),
            Expr::SyntaxError(_) => Value::UNKNOWN,
        }
    }

    fn set_constructor<'t>(&mut self, members: List<'t, node::Member<'t>>) -> Value {
        let mut base = None;
        let mut range: Option<(i64, i64)> = None;
        for member in members {
            let Member::Elements { low, high } = member.view() else { return Value::UNKNOWN };
            let first = self.set_member(&mut base, low);
            let last = high.map_or(first, |high| self.set_member(&mut base, high));
            if let Some((first, last)) = first.zip(last).filter(|(first, last)| first <= last) {
                range = Some(
                    range.map_or((first, last), |(least, greatest)| (least.min(first), greatest.max(last))),
                );
            }
        }
        match base {
            None => Value::of(TypeId::EMPTY_SET),
            Some(TypeId::UNKNOWN) => Value::UNKNOWN,
            Some(base) => Value { range, ..Value::of(self.canonical_set(base, Packing::Either)) },
        }
    }

    /// The first member sets the base type, and the first fault makes it unknown.
    fn set_member(&mut self, base: &mut Option<TypeId>, member: node::Expr<'_>) -> Option<i64> {
        let value = self.value(member);
        if *base == Some(TypeId::UNKNOWN) {
            return None;
        }
        let ty = self.require_ordinal("6.7.1", member.span(), value.ty, "a member of a set");
        let wanted = *base.get_or_insert(self.model.host(ty));
        if !self.model.compatible(wanted, ty) {
            let rule = (code::TYPE_MISMATCH, "6.7.1");
            self.report(self.mismatch(rule, member.span(), "like the set's first member", wanted, ty));
        }
        if wanted != self.model.host(ty) {
            *base = Some(TypeId::UNKNOWN);
        }
        value.known()
    }
}
