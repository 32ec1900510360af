//! The assignment statement (6.8.2.2), and whatever else gives a value to a variable (6.4.6).

use std::fmt::Display;
use std::ops::Range;

use super::Checker;
use super::report::fault;
use super::value::{Denotes, Value};
use crate::iso::code;
use crate::iso::model::{SymbolKind, TypeId};
use crate::iso::syntax::{Variable, node};

const CLAUSE: &str = "6.8.2.2";

impl Checker<'_> {
    pub(super) fn assignment(&mut self, target: node::Variable<'_>, source: node::Expr<'_>) {
        let ty = self.assignment_target(target);
        if ty == TypeId::UNKNOWN && matches!(target.view(), Variable::Entire(_)) {
            self.routines.strays += 1;
        }
        let ty = self.without_file("6.4.6", target.span(), ty, "a variable that is assigned to");
        let value = self.expression(source);
        self.assign(CLAUSE, source.span(), "in this assignment", ty, value);
    }

    fn assignment_target(&mut self, target: node::Variable<'_>) -> TypeId {
        self.evaluate(target);
        if let Denotes::Name(function) = self.values.get(target).denotes
            && self.model[function].kind == SymbolKind::Function
            && self.model[function].span.is_some()
        {
            if !self.assign_result(function) {
                self.muted |= self.block_is_in_doubt();
                let message =
                    format!("only its own block can assign to {}", self.model.describe_symbol(function));
                self.report_about(
                    function,
                    fault((code::RESULT_OUTSIDE_FUNCTION, CLAUSE), target.span(), message),
                );
                return TypeId::UNKNOWN;
            }
            self.values.set(target, Value::of(self.model[function].ty));
            return self.model[function].ty;
        }
        let Some((ty, access)) = self.variable(target, CLAUSE, "an assignment needs a variable") else {
            return TypeId::UNKNOWN;
        };
        self.threaten(access, target.span());
        ty
    }

    /// Requires assignment compatibility. `purpose` is as in "for the index".
    pub(super) fn assign(
        &mut self,
        clause: &'static str,
        span: Range<usize>,
        purpose: impl Display,
        target: TypeId,
        value: Value,
    ) {
        if self.model.assignable(target, value.ty) {
            return self.check_range(clause, span, target, value);
        }
        let diagnostic =
            self.mismatch((code::TYPE_MISMATCH, clause), span, &purpose.to_string(), target, value.ty);
        self.report(if self.model.is_integer(target) && value.ty == TypeId::REAL {
            diagnostic
                .help("`trunc` and `round` make an integer of a real number, and `div` divides integers")
        } else {
            diagnostic
        });
    }

    /// Warns if a known value, or a known member of a set, does not fit a compatible type.
    pub(super) fn check_range(
        &mut self,
        clause: &'static str,
        span: Range<usize>,
        target: TypeId,
        value: Value,
    ) {
        let ty = self.model.set_base(target).unwrap_or(target);
        let (Some((low, high)), Some((least, greatest))) = (self.model.bounds(ty), value.range) else {
            return;
        };
        if let Some(outside) = [least, greatest].into_iter().find(|ordinal| !(low..=high).contains(ordinal)) {
            let (outside, range) =
                (self.model.ordinal_text(ty, outside), self.model.range_text(ty, (low, high)));
            self.warn((code::OUT_OF_RANGE, clause), span, format!("`{outside}` is outside `{range}`"));
        }
    }
}
