//! The required procedures and functions on files (6.6.5.2, 6.6.6.5, 6.9).

use optable::Token;

use super::Checker;
use super::call::{Argument, wrong_count};
use super::report::fault;
use super::value::{Denotes, Value};
use crate::iso::code;
use crate::iso::model::{Model, TypeId, quoted};
use crate::iso::syntax::node;

const FILES: &str = "6.6.5.2";
const WRITE_PARAMETERS: &str = "6.9.3.1";

impl Checker<'_> {
    /// The type of an argument that must be a file variable.
    fn file(
        &mut self,
        name: Token<'_>,
        file: node::Expr<'_>,
        clause: &'static str,
        text_only: bool,
    ) -> TypeId {
        let kind = if text_only { "text file" } else { "file" };
        let Some((ty, _)) = self.variable(file, clause, format_args!("`{name}` needs a {kind} variable"))
        else {
            return TypeId::UNKNOWN;
        };
        let class =
            |model: &Model<'_>, ty| ty == TypeId::TEXT || !text_only && model.file_component(ty).is_some();
        if self.require(
            (code::ARGUMENT_TYPE, clause),
            file.span(),
            ty,
            class,
            format_args!("`{name}` needs a {kind}"),
        ) {
            ty
        } else {
            TypeId::UNKNOWN
        }
    }

    /// `rewrite`, `put`, `reset` and `get`.
    pub(super) fn file_handling(&mut self, name: Token<'_>, arguments: &[Argument<'_>]) {
        if let Some([file]) = self.exactly(FILES, name, arguments) {
            self.file(name, file, FILES, false);
        }
    }

    /// `page`, `eof` and `eoln`.
    pub(super) fn optional_file(
        &mut self,
        name: Token<'_>,
        arguments: &[Argument<'_>],
        clause: &'static str,
        default: &'static str,
        text_only: bool,
    ) {
        match arguments {
            [] => self.use_standard_file(default, name, clause),
            [file] => _ = self.file(name, file.value, clause, text_only),
            _ => self.report(wrong_count(clause, name, "at most 1 argument", arguments)),
        }
    }

    /// The type of the file that is read or written, and the arguments after it.
    fn file_and_items<'a, 't>(
        &mut self,
        name: Token<'_>,
        arguments: &'a [Argument<'t>],
        clause: &'static str,
        default: &'static str,
        is_line: bool,
    ) -> (TypeId, &'a [Argument<'t>]) {
        let first = arguments.first().map(|first| (first.value, self.values.get(first.value)));
        let (file, items) = match first {
            Some((file, value)) if self.model.file_component(value.ty).is_some() => {
                self.refuse_widths(&arguments[..1]);
                (self.file(name, file, clause, is_line), &arguments[1..])
            }
            // It may have been meant as a file of any type, or as an item.
            Some((_, value)) if value.ty == TypeId::UNKNOWN && !matches!(value.denotes, Denotes::Name(_)) => {
                return (if is_line { TypeId::TEXT } else { TypeId::UNKNOWN }, &arguments[1..]);
            }
            _ => {
                if is_line || !arguments.is_empty() {
                    self.use_standard_file(default, name, clause);
                }
                (TypeId::TEXT, arguments)
            }
        };
        if items.is_empty() && !is_line {
            let message = format!("{} needs at least one argument that is not the file", quoted(name.text()));
            self.error((code::ARGUMENT_COUNT, clause), name.span(), message);
        }
        (file, items)
    }

    pub(super) fn read(&mut self, name: Token<'_>, arguments: &[Argument<'_>], is_line: bool) {
        let clause = if is_line { "6.9.2" } else { "6.9.1" };
        let (file, items) = self.file_and_items(name, arguments, clause, "input", is_line);
        for item in items {
            let Some((ty, access)) =
                self.variable(item.value, clause, format_args!("`{name}` needs a variable"))
            else {
                continue;
            };
            self.threaten(access, item.value.span());
            if file == TypeId::TEXT {
                let class = |model: &Model<'_>, ty| model.is_number(ty) || model.host(ty) == TypeId::CHAR;
                let demand = "only characters, integers and real numbers can be read from a text file";
                self.require((code::ARGUMENT_TYPE, clause), item.value.span(), ty, class, demand);
            } else if let Some(component) = self.model.file_component(file)
                && !self.model.assignable(ty, component)
            {
                let rule = (code::TYPE_MISMATCH, FILES);
                self.report(self.mismatch(
                    rule,
                    item.value.span(),
                    "like the file's components",
                    component,
                    ty,
                ));
            }
        }
    }

    pub(super) fn write(&mut self, name: Token<'_>, arguments: &[Argument<'_>], is_line: bool) {
        let clause = if is_line { "6.9.4" } else { "6.9.3" };
        let (file, items) = self.file_and_items(name, arguments, clause, "output", is_line);
        if file != TypeId::TEXT && file != TypeId::UNKNOWN {
            self.refuse_widths(items);
        }
        for item in items {
            let value = self.value(item.value);
            if file == TypeId::TEXT {
                self.write_parameter(item, value);
            } else if let Some(component) = self.model.file_component(file) {
                self.assign(FILES, item.value.span(), "like the file's components", component, value);
            }
        }
    }

    fn write_parameter(&mut self, item: &Argument<'_>, value: Value) {
        let class = |model: &Model<'_>, ty| {
            model.is_number(ty)
                || model.is_boolean(ty)
                || model.host(ty) == TypeId::CHAR
                || model.string_length(ty).is_some()
        };
        let demand = "only numbers, characters, Boolean values and strings can be written to a text file";
        let fits =
            self.require((code::ARGUMENT_TYPE, WRITE_PARAMETERS), item.value.span(), value.ty, class, demand);
        item.width.into_iter().for_each(|width| self.width(width, "a field width"));
        match item.digits {
            Some(digits) if fits && value.ty != TypeId::REAL => {
                let diagnostic = fault(
                    (code::FIELD_WIDTH, WRITE_PARAMETERS),
                    digits.span(),
                    "only a real number takes a count of fraction digits",
                );
                self.report(
                    diagnostic.label(item.value.span(), format!("this is {}", self.model.describe(value.ty))),
                );
            }
            Some(digits) => self.width(digits, "a count of fraction digits"),
            None => {}
        }
    }

    fn width(&mut self, width: node::Expr<'_>, what: &str) {
        let value = self.value(width);
        if self.require(
            (code::FIELD_WIDTH, WRITE_PARAMETERS),
            width.span(),
            value.ty,
            Model::is_integer,
            format_args!("{what} must be an integer"),
        ) && value.known().is_some_and(|width| width < 1)
        {
            self.warn(
                (code::OUT_OF_RANGE, WRITE_PARAMETERS),
                width.span(),
                format!("{what} must be at least 1"),
            );
        }
    }
}
