//! The operators (6.7.2). Integer arithmetic on known values is worked out, for the warnings.

use std::ops::Range;

use optable::{Token, TokenKind};

use super::Checker;
use super::report::fault;
use super::value::{Denotes, Value};
use crate::iso::code;
use crate::iso::model::{MAXINT, Model, Packing, TypeId};
use crate::iso::syntax::node;

const ARITHMETIC: &str = "6.7.2.2";
const BOOLEAN: &str = "6.7.2.3";
const SETS: &str = "6.7.2.4";
const RELATIONAL: &str = "6.7.2.5";

/// An operator with its two evaluated operands.
struct Operation<'t> {
    op: Token<'t>,
    /// As the table spells it.
    symbol: &'t str,
    spans: [Range<usize>; 2],
    values: [Value; 2],
}

impl<'s> Checker<'s> {
    /// There is none if a fault hides the operator or an operand's type.
    fn operation<'t>(
        &mut self,
        left: node::Expr<'t>,
        op: Token<'t>,
        right: node::Expr<'t>,
    ) -> Option<Operation<'t>> {
        let values = [self.value(left), self.value(right)];
        let TokenKind::Literal(symbol) = op.kind() else { return None };
        let known = !op.is_missing() && values.iter().all(|value| !self.model[value.ty].faulty);
        known.then(|| Operation { op, symbol, spans: [left.span(), right.span()], values })
    }

    fn refuse(&mut self, operation: &Operation<'_>, clause: &'static str, needs: &str) -> Value {
        let [a, b] = operation.values.map(|value| value.ty);
        let [first, second] = [a, b].map(|ty| self.model.describe(ty));
        let message = format!("`{}` needs {needs}, but has {first} and {second}", operation.symbol);
        let mut diagnostic = fault((code::OPERAND_TYPE, clause), operation.op.span(), message)
            .label(operation.spans[0].clone(), format!("this is {first}"))
            .label(operation.spans[1].clone(), format!("this is {second}"));
        if clause == BOOLEAN {
            diagnostic =
                diagnostic.help(format!("a comparison beside `{}` needs parentheses", operation.symbol));
        } else if needs.contains("compatible") {
            diagnostic = self.explain_difference(diagnostic, a, b);
        }
        self.report(diagnostic);
        Value::UNKNOWN
    }

    /// An adding or multiplying operator.
    pub(super) fn dyadic<'t>(&mut self, left: node::Expr<'t>, op: Token<'t>, right: node::Expr<'t>) -> Value {
        let Some(operation) = self.operation(left, op, right) else { return Value::UNKNOWN };
        let (model, types) = (&self.model, operation.values.map(|value| value.ty));
        let both = |class: fn(&Model<'s>, TypeId) -> bool| types.iter().all(|&ty| class(model, ty));
        let (integers, numbers) = (both(Model::is_integer), both(Model::is_number));
        match operation.symbol {
            "and" | "or" if both(Model::is_boolean) => Value::of(TypeId::BOOLEAN),
            "and" | "or" => self.refuse(&operation, BOOLEAN, "Boolean operands"),
            "div" | "mod" | "+" | "-" | "*" if integers => self.integer_arithmetic(&operation),
            "div" | "mod" => self.refuse(&operation, ARITHMETIC, "integers"),
            _ if numbers => {
                self.check_divisor(&operation);
                Value::of(TypeId::REAL)
            }
            "/" => self.refuse(&operation, ARITHMETIC, "numbers"),
            _ if !types.iter().any(|&ty| model.is_set(ty)) => {
                self.refuse(&operation, ARITHMETIC, "numbers or sets")
            }
            _ if model.compatible(types[0], types[1]) => {
                let mut packings = types.into_iter().map(|ty| model[ty].packing);
                let packing = packings.find(|&packing| packing != Packing::Either).unwrap_or(Packing::Either);
                let base = types.into_iter().find_map(|ty| model.set_base(ty));
                Value::of(base.map_or(TypeId::EMPTY_SET, |base| self.canonical_set(base, packing)))
            }
            _ => self.refuse(&operation, SETS, "compatible sets"),
        }
    }

    fn check_divisor(&mut self, operation: &Operation<'_>) {
        let message = match (operation.symbol, operation.values[1].known()) {
            ("/" | "div" | "mod", Some(0)) => "this divides by zero",
            ("mod", Some(..0)) => "the right operand of `mod` must be positive",
            _ => return,
        };
        self.warn((code::BAD_DIVISOR, ARITHMETIC), operation.spans[1].clone(), message);
    }

    fn integer_arithmetic(&mut self, operation: &Operation<'_>) -> Value {
        self.check_divisor(operation);
        let [Some(a), Some(b)] = operation.values.map(Value::known) else {
            return Value::of(TypeId::INTEGER);
        };
        let result = match operation.symbol {
            "+" => a.checked_add(b),
            "-" => a.checked_sub(b),
            "*" => a.checked_mul(b),
            "div" => a.checked_div(b),
            _ => (b > 0).then(|| a.rem_euclid(b)),
        };
        if let Some(result) = result.filter(|result| result.abs() > MAXINT) {
            let span = operation.spans[0].start..operation.spans[1].end;
            self.warn(
                (code::OUT_OF_RANGE, ARITHMETIC),
                span,
                format!("`{result}` is outside `-maxint..maxint`"),
            );
            return Value::of(TypeId::INTEGER);
        }
        Value::ordinal(TypeId::INTEGER, result)
    }

    pub(super) fn comparison<'t>(
        &mut self,
        left: node::Expr<'t>,
        op: Token<'t>,
        right: node::Expr<'t>,
    ) -> Value {
        // After a fault it may not be a comparison that was meant, as in `a < b and c`.
        let Some(operation) = self.operation(left, op, right) else { return Value::UNKNOWN };
        let (model, [a, b]) = (&self.model, operation.values.map(|value| value.ty));
        let needs = if operation.symbol == "in" {
            let fits = model.is_ordinal(a)
                && model.is_set(b)
                && model.set_base(b).is_none_or(|base| model.compatible(a, base));
            (!fits).then_some("an ordinal value and a set of such values")
        } else if !(model.compatible(a, b) || model.is_number(a) && model.is_number(b)) {
            Some("compatible operands")
        } else if model.is_simple(a) || model.string_length(a).is_some() {
            None
        } else {
            match operation.symbol {
                "=" | "<>" => (!model.is_set(a) && !model.is_pointer(a))
                    .then_some("simple values, strings, sets or pointers"),
                "<=" | ">=" => (!model.is_set(a)).then_some("simple values, strings or sets"),
                _ => Some("simple values or strings"),
            }
        };
        needs.map_or(Value::of(TypeId::BOOLEAN), |needs| self.refuse(&operation, RELATIONAL, needs))
    }

    pub(super) fn signed(&mut self, sign: Token<'_>, operand: node::Expr<'_>) -> Value {
        let value = self.value(operand);
        let rule = (code::OPERAND_TYPE, ARITHMETIC);
        if !self.require(rule, operand.span(), value.ty, Model::is_number, "only a number can have a sign") {
            return Value::UNKNOWN;
        }
        let denotes = match value.denotes {
            Denotes::Constant { signed: false } => Denotes::Constant { signed: true },
            _ => Denotes::Value,
        };
        let known = value.known().map(|number| if sign.is("-") { -number } else { number });
        Value { denotes, ..Value::ordinal(self.model.host(value.ty), known) }
    }

    pub(super) fn negation(&mut self, operand: node::Expr<'_>) -> Value {
        let (ty, rule) = (self.value(operand).ty, (code::OPERAND_TYPE, BOOLEAN));
        let fits = self.require(rule, operand.span(), ty, Model::is_boolean, "`not` needs a Boolean operand");
        if fits { Value::of(TypeId::BOOLEAN) } else { Value::UNKNOWN }
    }
}
