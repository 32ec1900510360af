//! Calls (6.7.3, 6.8.2.3), and how arguments must suit their parameters (6.6.3.2 to 6.6.3.5).

use optable::Token;

use super::Checker;
use super::report::fault;
use super::value::{Denotes, Value};
use crate::Diagnostic;
use crate::iso::code;
use crate::iso::model::{SymbolId, SymbolKind, TypeId, quoted};
use crate::iso::syntax::node;

/// An evaluated argument.
#[derive(Clone, Copy)]
pub(super) struct Argument<'t> {
    pub value: node::Expr<'t>,
    pub width: Option<node::Expr<'t>>,
    pub digits: Option<node::Expr<'t>>,
}

impl Checker<'_> {
    pub(super) fn procedure_statement(&mut self, name: Token<'_>, arguments: &[Argument<'_>]) {
        match self.resolve(name, SymbolKind::is_procedure) {
            Some(symbol) if self.model[symbol].kind.is_procedure() => _ = self.call(symbol, name, arguments),
            Some(symbol) if !self.damage.may_have_split(&name.span()) => {
                self.wrong_kind("6.8.2.3", name.span(), "a procedure", symbol);
            }
            _ => {}
        }
    }

    pub(super) fn function_designator(&mut self, name: Token<'_>, arguments: &[Argument<'_>]) -> Value {
        match self.resolve(name, SymbolKind::is_function) {
            Some(symbol) if self.model[symbol].kind.is_function() => {
                return self.call(symbol, name, arguments);
            }
            Some(symbol) => self.wrong_kind("6.7.3", name.span(), "a function", symbol),
            None => {}
        }
        Value::UNKNOWN
    }

    pub(super) fn call(&mut self, routine: SymbolId, name: Token<'_>, arguments: &[Argument<'_>]) -> Value {
        self.muted |= arguments.is_empty() && self.damage.may_have_split(&name.span());
        if let Some(&required) = self.required.get(&routine) {
            return self.required_call(required, name, arguments);
        }
        self.refuse_widths(arguments);
        let data = &self.model[routine];
        let (result, count) = (Value::of(data.ty), data.parameters.len());
        if count != arguments.len() {
            // Which argument is lacking or extra is not known, so none is judged.
            let clause = if data.kind.is_function() { "6.7.3" } else { "6.8.2.3" };
            let wanted = format!("{count} argument{}", if count == 1 { "" } else { "s" });
            self.report_about(routine, wrong_count(clause, name, &wanted, arguments));
            return Value::UNKNOWN;
        }
        let mut section = None;
        for (index, argument) in arguments.iter().enumerate() {
            let parameter = self.model[routine].parameters[index];
            let (kind, ty) = (self.model[parameter].kind, self.model[parameter].ty);
            match kind {
                _ if self.model.is_conformant(ty) => {
                    self.conformant_argument(parameter, argument.value, &mut section)
                }
                SymbolKind::ValueParameter => {
                    let (value, formal) = (self.value(argument.value), self.model.describe_symbol(parameter));
                    self.assign("6.6.3.2", argument.value.span(), format_args!("for {formal}"), ty, value);
                }
                SymbolKind::VariableParameter => self.variable_argument(parameter, argument.value),
                _ => self.routine_argument(parameter, argument.value),
            }
        }
        result
    }

    pub(super) fn for_parameter(&self, parameter: SymbolId) -> String {
        format!("for {}", self.model.describe_symbol(parameter))
    }

    pub(super) fn refuse_widths(&mut self, arguments: &[Argument<'_>]) {
        if let Some(width) = arguments.iter().find_map(|argument| argument.width) {
            let message = "only `write` and `writeln` to a text file take a field width";
            self.error((code::FIELD_WIDTH, "6.9.3"), width.span(), message);
        }
    }

    fn variable_argument(&mut self, parameter: SymbolId, argument: node::Expr<'_>) {
        const CLAUSE: &str = "6.6.3.3";
        let (wanted, found) = (self.model[parameter].ty, self.referenced(parameter, argument, CLAUSE));
        if !self.model.same(wanted, found) {
            let purpose = self.for_parameter(parameter);
            let mut diagnostic =
                self.mismatch((code::TYPE_MISMATCH, CLAUSE), argument.span(), &purpose, wanted, found);
            if self.model.assignable(wanted, found) {
                diagnostic = diagnostic
                    .help("a `var` parameter needs the very same type, and not just a compatible one");
            }
            self.report_about(parameter, diagnostic);
        }
    }

    /// The type of a variable that is passed by `var`.
    pub(super) fn referenced(
        &mut self,
        parameter: SymbolId,
        argument: node::Expr<'_>,
        clause: &'static str,
    ) -> TypeId {
        let formal = self.model.describe_symbol(parameter);
        let Some((ty, access)) = self.variable(argument, clause, format_args!("{formal} needs a variable"))
        else {
            return TypeId::UNKNOWN;
        };
        self.threaten(access, argument.span());
        let (code, what) = match (access.is_tag, access.in_packed) {
            (true, _) => (code::TAG_ARGUMENT, "the tag of a variant part"),
            (_, true) => (code::PACKED_ARGUMENT, "a component of a packed variable"),
            _ => return ty,
        };
        let message = format!("{what} cannot be passed to {formal}");
        self.report_about(parameter, fault((code, clause), argument.span(), message));
        TypeId::UNKNOWN
    }

    fn routine_argument(&mut self, parameter: SymbolId, argument: node::Expr<'_>) {
        let is_function = self.model[parameter].kind.is_function();
        let (clause, wanted) = if is_function { ("6.6.3.5", "function") } else { ("6.6.3.4", "procedure") };
        let value = self.values.get(argument);
        let found = match value.denotes {
            Denotes::Name(symbol) => {
                let kind = self.model[symbol].kind;
                if !(if is_function { kind.is_function() } else { kind.is_procedure() }) {
                    self.model.describe_symbol(symbol).to_string()
                } else if self.required.contains_key(&symbol) {
                    format!("the required {wanted} {}, which cannot be passed", quoted(argument.text()))
                } else {
                    return self.congruity(parameter, symbol, argument);
                }
            }
            _ if self.model[value.ty].faulty => return,
            _ => format!("a value, which is {}", self.model.describe(value.ty)),
        };
        let message =
            format!("expected the name of a {wanted} {}, found {found}", self.for_parameter(parameter));
        self.report_about(parameter, fault((code::ROUTINE_ARGUMENT, clause), argument.span(), message));
    }

    fn congruity(&mut self, parameter: SymbolId, routine: SymbolId, argument: node::Expr<'_>) {
        let (wanted, found) = (self.model[parameter].ty, self.model[routine].ty);
        let lists_differ =
            self.shapes.of(parameter).zip(self.shapes.of(routine)).is_some_and(|(a, b)| a != b);
        let diagnostic = if lists_differ {
            let [given, formal] = [routine, parameter].map(|symbol| self.model.describe_symbol(symbol));
            let message = format!("the parameters of {given} do not match those of {formal}");
            fault((code::NOT_CONGRUENT, "6.6.3.6"), argument.span(), message).help(
                "both need the same sections in the same order, each with as many names and the same type",
            )
        } else if !self.model.same(wanted, found) {
            let purpose = format!("as the result {}", self.for_parameter(parameter));
            self.mismatch((code::NOT_CONGRUENT, "6.6.3.5"), argument.span(), &purpose, wanted, found)
        } else {
            return;
        };
        let formal = self.model[parameter].span.clone().into_iter();
        self.report_about(
            routine,
            formal.fold(diagnostic, |it, span| it.label(span, "the parameter is here")),
        );
    }
}

/// `wanted` is as in "2 arguments".
pub(super) fn wrong_count(
    clause: &'static str,
    name: Token<'_>,
    wanted: &str,
    arguments: &[Argument<'_>],
) -> Diagnostic {
    let message = format!("{} takes {wanted}, but is given {}", quoted(name.text()), arguments.len());
    fault((code::ARGUMENT_COUNT, clause), name.span(), message)
}
