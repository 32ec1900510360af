//! Variable accesses (6.5), and the other names that can stand alone in an expression.

use optable::{List, Node, Token};

use super::Checker;
use super::report::fault;
use super::value::{Access, Denotes, Value};
use crate::iso::code;
use crate::iso::model::{Form, SymbolKind, TypeId, quoted};
use crate::iso::syntax::{Variable, node};

impl Checker<'_> {
    /// Its parts are already evaluated.
    pub(super) fn access(&mut self, variable: node::Variable<'_>) -> Value {
        match variable.view() {
            Variable::Entire(name) => self.entire(name),
            Variable::Index { array, indices } => self.indexed(array, indices),
            Variable::Field { record, name } => {
                const CLAUSE: &str = "6.5.3.3";
                let Some((ty, _)) = self.variable(record, CLAUSE, "only a variable has fields") else {
                    return Value::UNKNOWN;
                };
                let fields = self.fields_of(ty, record, CLAUSE, "only a record has fields");
                fields.map_or(Value::UNKNOWN, |fields| self.select_field(ty, fields, name))
            }
            Variable::Deref(pointer) => self.dereferenced(pointer),
            Variable::SyntaxError(_) => Value::UNKNOWN,
        }
    }

    fn entire(&mut self, name: Token<'_>) -> Value {
        let plausible = |kind| !matches!(kind, SymbolKind::Type | SymbolKind::Procedure);
        let Some(symbol) = self.resolve(name, plausible) else { return Value::UNKNOWN };
        let data = &self.model[symbol];
        match data.kind {
            SymbolKind::Variable | SymbolKind::ValueParameter | SymbolKind::VariableParameter => {
                Value::variable(data.ty, Access { entire: Some(symbol), ..Access::default() })
            }
            SymbolKind::Field => self.field_value(symbol),
            SymbolKind::Constant => Value {
                denotes: Denotes::Constant { signed: false },
                ..Value::ordinal(data.ty, data.ordinal)
            },
            SymbolKind::Bound => Value::of(data.ty),
            _ => Value { denotes: Denotes::Name(symbol), ..Value::UNKNOWN },
        }
    }

    fn indexed<'t>(&mut self, array: node::Variable<'t>, indices: List<'t, node::Expr<'t>>) -> Value {
        const CLAUSE: &str = "6.5.3.2";
        let variable = self.variable(array, CLAUSE, "only a variable can be indexed");
        let mut ty = variable.map_or(TypeId::UNKNOWN, |(ty, _)| ty);
        let mut access = Access::default();
        for (position, index) in indices.enumerate() {
            let value = self.value(index);
            access.in_packed = self.model.is_packed(ty);
            if let Some((index_type, component)) = self.model.array(ty) {
                self.assign(CLAUSE, index.span(), "for the index", index_type, value);
                ty = component;
            } else if ty != TypeId::UNKNOWN {
                let (span, found) = if position == 0 {
                    (array.span(), "this")
                } else {
                    (index.span(), "the component before this index")
                };
                let message =
                    format!("only an array can be indexed, but {found} is {}", self.model.describe(ty));
                self.error((code::NOT_AN_ARRAY, CLAUSE), span, message);
                ty = TypeId::UNKNOWN;
            }
        }
        Value::variable(ty, access)
    }

    /// An identified variable (6.5.4), or a file's buffer variable (6.5.5).
    fn dereferenced(&mut self, pointer: node::Variable<'_>) -> Value {
        let Some((ty, _)) = self.variable(pointer, "6.5.4", "`^` needs a variable") else {
            return Value::UNKNOWN;
        };
        let target = match self.model[ty].form {
            Form::Pointer { domain } => Some(self.model[domain].ty),
            _ => self.model.file_component(ty),
        };
        let demand = "`^` needs a pointer or a file";
        self.require((code::NOT_A_POINTER, "6.5.4"), pointer.span(), ty, |_, _| target.is_some(), demand);
        Value::variable(target.unwrap_or(TypeId::UNKNOWN), Access::default())
    }

    /// An evaluated phrase that must be a variable. `demand` is as in "`read` needs a variable".
    pub(super) fn variable<S>(
        &mut self,
        phrase: Node<'_, S>,
        clause: &'static str,
        demand: impl std::fmt::Display,
    ) -> Option<(TypeId, Access)> {
        let value = self.values.get(phrase);
        let unfit = |found: String| {
            fault((code::NOT_A_VARIABLE, clause), phrase.span(), format!("{demand}, but {found}"))
        };
        match value.denotes {
            Denotes::Variable(access) => return Some((value.ty, access)),
            Denotes::Name(symbol) => {
                let data = &self.model[symbol];
                self.report_about(symbol, unfit(format!("{} is a {}", quoted(data.name), data.kind)));
            }
            _ if self.model[value.ty].faulty => {}
            Denotes::Constant { .. } => {
                self.report(unfit(format!("{} is a constant", quoted(phrase.text()))))
            }
            Denotes::Value => self.report(unfit(format!("{} is only a value", quoted(phrase.text())))),
        }
        None
    }
}
