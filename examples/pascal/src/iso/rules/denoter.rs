//! Makes the types that a program writes out (6.4). Records have a file of their own.

use std::ops::Range;

use optable::{Node, Token, Visit};

use super::Checker;
use super::value::Value;
use crate::iso::code;
use crate::iso::model::{Form, Packing, SymbolKind, TypeId};
use crate::iso::syntax::{Section, Type, node, sort};

impl Checker<'_> {
    /// The constants of an enumerated type belong to the block, however deep the type lies (6.4.2.3).
    pub(super) fn declare_enumerations(&mut self, denoter: node::Type<'_>) {
        for visit in denoter.walk() {
            let Visit::Enter(node) = visit else { continue };
            let Some(Type::Enum(names)) = node.cast::<sort::Type>().map(Node::view) else { continue };
            let constants: Vec<_> = names.map(|name| self.declare(name, SymbolKind::Constant)).collect();
            let form = Form::Enumerated { constants: constants.clone() };
            let ty = self.model.new_type(form, Packing::Unpacked, Some(node.span()));
            for (constant, ordinal) in constants.into_iter().zip(0..) {
                (self.model[constant].ty, self.model[constant].ordinal) = (ty, Some(ordinal));
            }
            self.values.set(node, Value::of(ty));
        }
    }

    pub(super) fn denoter(&mut self, denoter: node::Type<'_>) -> TypeId {
        for visit in denoter.walk() {
            match visit {
                Visit::Enter(node) => {
                    if let Some(Type::Record { fields, .. }) = node.cast::<sort::Type>().map(Node::view) {
                        self.enter_record(node.span(), fields);
                    }
                }
                Visit::Leave(node) => {
                    if let Some(denoter) = node.cast::<sort::Type>() {
                        let ty = self.type_from_parts(denoter);
                        self.values.set(denoter, Value::of(ty));
                    } else if let Some(Section::Names { names, of }) =
                        node.cast::<sort::Section>().map(Node::view)
                    {
                        self.give_type(names, self.values.get(of).ty);
                    } else if let Some(part) = node.cast::<sort::Variants>() {
                        self.variant_part(part);
                    }
                }
                Visit::Token(_) => {}
            }
        }
        self.values.get(denoter).ty
    }

    /// The types within it are already made.
    fn type_from_parts(&mut self, denoter: node::Type<'_>) -> TypeId {
        let span = Some(denoter.span());
        let packing = |packed: Option<Token<'_>>| Packing::of(packed.is_some());
        match denoter.view() {
            Type::Named(name) => self.type_name(name),
            Type::Enum(_) => self.values.get(denoter).ty,
            Type::Subrange { low, high } => self.subrange(denoter, low, high),
            Type::Array { packed, indices, of } => {
                let indices: Vec<_> =
                    indices.map(|index| self.ordinal_type("6.4.3.2", index, "an index type")).collect();
                indices.into_iter().rfold(self.values.get(of).ty, |component, index| {
                    let form = Form::Array { index, component, conformant: false };
                    self.model.new_type(form, packing(packed), span.clone())
                })
            }
            Type::Record { packed, fields } => self.leave_record(denoter.span(), packing(packed), fields),
            Type::SetOf { packed, of } => {
                let base = self.ordinal_type("6.4.3.4", of, "a set's base type");
                self.model.new_type(Form::Set { base }, packing(packed), span)
            }
            Type::FileOf { packed, of } => {
                let component =
                    self.without_file("6.4.3.5", of.span(), self.values.get(of).ty, "a file's component");
                self.model.new_type(Form::File { component }, packing(packed), span)
            }
            Type::Pointer(name) => match self.look_up(name, |kind| kind == SymbolKind::Type) {
                Some(domain) if self.model[domain].kind == SymbolKind::Type => {
                    self.model.new_type(Form::Pointer { domain }, Packing::Unpacked, span)
                }
                Some(other) => {
                    self.wrong_kind("6.4.4", name.span(), "a type", other);
                    TypeId::UNKNOWN
                }
                None => TypeId::UNKNOWN,
            },
            Type::SyntaxError(_) => TypeId::UNKNOWN,
        }
    }

    fn ordinal_type(&mut self, clause: &'static str, denoter: node::Type<'_>, what: &str) -> TypeId {
        self.require_ordinal(clause, denoter.span(), self.values.get(denoter).ty, what)
    }

    /// The type if its values can be copied, and else the unknown one.
    pub(super) fn without_file(
        &mut self,
        clause: &'static str,
        span: Range<usize>,
        ty: TypeId,
        what: &str,
    ) -> TypeId {
        if !self.model[ty].has_file {
            return ty;
        }
        let verb = if self.model.file_component(ty).is_some() { "is" } else { "contains" };
        let message =
            format!("{what} cannot be of the type {}, which {verb} a file", self.model.describe(ty));
        self.error((code::FILE_NOT_ALLOWED, clause), span, message);
        TypeId::UNKNOWN
    }

    fn subrange(&mut self, denoter: node::Type<'_>, low: node::Const<'_>, high: node::Const<'_>) -> TypeId {
        const CLAUSE: &str = "6.4.2.4";
        let (first, last) = (self.constant(low), self.constant(high));
        let mut is_ordinal =
            |span, ty| self.require_ordinal(CLAUSE, span, ty, "a bound of a subrange") != TypeId::UNKNOWN;
        if !(is_ordinal(low.span(), first.ty) && is_ordinal(high.span(), last.ty)) {
            return TypeId::UNKNOWN;
        }
        let host = first.ty;
        if host != last.ty {
            self.report(self.mismatch(
                (code::TYPE_MISMATCH, CLAUSE),
                high.span(),
                "like the lower bound",
                host,
                last.ty,
            ));
            return TypeId::UNKNOWN;
        }
        let (Some(low), Some(high)) = (first.known(), last.known()) else { return TypeId::UNKNOWN };
        if low > high {
            let message = format!(
                "the lower bound of `{}` is above its upper bound",
                self.model.range_text(host, (low, high))
            );
            self.error((code::EMPTY_SUBRANGE, CLAUSE), denoter.span(), message);
            return TypeId::UNKNOWN;
        }
        self.model.new_type(Form::Subrange { host, low, high }, Packing::Unpacked, Some(denoter.span()))
    }
}
