//! Words the faults that many rules share.

use std::ops::Range;

use optable::Node;

use super::Checker;
use crate::iso::code;
use crate::iso::model::{Form, Model, SymbolId, TypeId};
use crate::{Diagnostic, Severity};

/// A diagnostic's code, and the clause that it cites.
pub(super) type Rule = (&'static str, &'static str);

pub(super) fn fault((code, clause): Rule, span: Range<usize>, message: impl Into<String>) -> Diagnostic {
    Diagnostic { clause: Some(clause), ..Diagnostic::error(code, span, message) }
}

impl<'s> Checker<'s> {
    /// Turns to another declaration or statement.
    pub(super) fn turn_to<S>(&mut self, phrase: Node<'_, S>) {
        self.muted = self.damage.spoils(phrase);
    }

    /// Whether the statement at hand may really lie in another block, or the names in it belong to one.
    pub(super) fn block_is_in_doubt(&self) -> bool {
        let span = &self.model[self.names.scope()].span;
        self.damage.touches(span) || self.damage.may_mislead(span)
    }

    pub(super) fn report(&mut self, diagnostic: Diagnostic) {
        if !self.muted {
            self.diagnostics.push(diagnostic);
        }
    }

    pub(super) fn error(&mut self, rule: Rule, span: Range<usize>, message: impl Into<String>) {
        self.report(fault(rule, span, message));
    }

    /// For what is an error only if it is ever run.
    pub(super) fn warn(&mut self, rule: Rule, span: Range<usize>, message: impl Into<String>) {
        self.report(Diagnostic { severity: Severity::Warning, ..fault(rule, span, message) });
    }

    /// Reports a fault with a label at a symbol's declaration.
    pub(super) fn report_about(&mut self, symbol: SymbolId, diagnostic: Diagnostic) {
        self.report(match self.model[symbol].span.clone() {
            Some(span) if span != diagnostic.span => diagnostic.label(span, "declared here"),
            _ => diagnostic,
        });
    }

    pub(super) fn wrong_kind(
        &mut self,
        clause: &'static str,
        span: Range<usize>,
        wanted: &str,
        found: SymbolId,
    ) {
        let message = format!("expected {wanted}, found {}", self.model.describe_symbol(found));
        self.report_about(found, fault((code::WRONG_KIND, clause), span, message));
    }

    /// Whether a type is known and of a class. `demand` is as in "a condition must be Boolean".
    pub(super) fn require(
        &mut self,
        rule: Rule,
        span: Range<usize>,
        ty: TypeId,
        class: impl Fn(&Model<'s>, TypeId) -> bool,
        demand: impl std::fmt::Display,
    ) -> bool {
        let fits = class(&self.model, ty);
        if !fits && !self.model[ty].faulty {
            self.error(rule, span, format!("{demand}, but this is {}", self.model.describe(ty)));
        }
        fits
    }

    /// The type if it is ordinal, and else the unknown one.
    pub(super) fn require_ordinal(
        &mut self,
        clause: &'static str,
        span: Range<usize>,
        ty: TypeId,
        what: &str,
    ) -> TypeId {
        let rule = (code::NOT_ORDINAL, clause);
        let fits = self.require(rule, span, ty, Model::is_ordinal, format_args!("{what} must be ordinal"));
        if fits { ty } else { TypeId::UNKNOWN }
    }

    /// `purpose` is as in "for the index".
    pub(super) fn mismatch(
        &self,
        rule: Rule,
        span: Range<usize>,
        purpose: &str,
        wanted: TypeId,
        found: TypeId,
    ) -> Diagnostic {
        let message = format!(
            "expected {} {purpose}, found {}",
            self.model.describe(wanted),
            self.model.describe(found)
        );
        self.explain_difference(fault(rule, span, message), wanted, found)
    }

    /// Adds why two types that look as if they go together do not.
    pub(super) fn explain_difference(&self, diagnostic: Diagnostic, a: TypeId, b: TypeId) -> Diagnostic {
        let model = &self.model;
        let is_chars =
            |ty| model.array(ty).is_some_and(|(_, component)| model.host(component) == TypeId::CHAR);
        match (model.string_length(a), model.string_length(b)) {
            (Some(x), Some(y)) if x != y => {
                return diagnostic
                    .help(format!("strings must have the same length, and these have {x} and {y}"));
            }
            (Some(_), None) | (None, Some(_)) if is_chars(a) && is_chars(b) => {
                return diagnostic.help("only a `packed array [1..n] of char` with n above 1 is a string");
            }
            _ => {}
        }
        match (&model[a].form, &model[b].form, model[a].span.clone(), model[b].span.clone()) {
            (Form::Set { .. }, Form::Set { .. }, ..) if model.is_packed(a) != model.is_packed(b) => {
                diagnostic.help("sets must have compatible base types, and both or neither be packed")
            }
            (x, y, Some(first), Some(second))
                if a != b && std::mem::discriminant(x) == std::mem::discriminant(y) =>
            {
                diagnostic
                    .label(first, "one type is written here")
                    .label(second, "the other type is written here")
                    .help("each type that is written out is a new one: define it once and use its name")
            }
            _ => diagnostic,
        }
    }
}
