//! The required procedures `new` and `dispose` (6.6.5.3), and `pack` and `unpack` (6.6.5.4).

use optable::Token;

use super::Checker;
use super::call::{Argument, wrong_count};
use super::value::Denotes;
use crate::iso::code;
use crate::iso::model::{Form, Model, TypeId, quoted};
use crate::iso::syntax::node;

const ALLOCATION: &str = "6.6.5.3";
const TRANSFER: &str = "6.6.5.4";

impl Checker<'_> {
    pub(super) fn allocation(&mut self, name: Token<'_>, arguments: &[Argument<'_>], is_new: bool) {
        let [first, constants @ ..] = arguments else {
            return self.report(wrong_count(ALLOCATION, name, "a pointer", arguments));
        };
        let ty = if is_new {
            self.variable(first.value, ALLOCATION, "`new` needs a variable")
                .map_or(TypeId::UNKNOWN, |(ty, _)| ty)
        } else {
            self.value(first.value).ty
        };
        self.require(
            (code::ARGUMENT_TYPE, ALLOCATION),
            first.value.span(),
            ty,
            Model::is_pointer,
            format_args!("`{name}` needs a pointer"),
        );
        let domain = match self.model[ty].form {
            Form::Pointer { domain } => self.model[domain].ty,
            Form::Nil => ty,
            _ => return,
        };
        let mut part = match self.model[domain].form {
            Form::Record { variants, .. } => variants,
            Form::Unknown => return,
            _ => None,
        };
        for constant in constants {
            if !self.select_variant(&mut part, constant.value) {
                break;
            }
        }
    }

    /// Goes from a variant part to the one within the variant that a constant selects, if it can.
    fn select_variant(&mut self, part: &mut Option<usize>, constant: node::Expr<'_>) -> bool {
        const RULE: (&str, &str) = (code::NO_SUCH_VARIANT, ALLOCATION);
        let (value, text) = (self.value(constant), quoted(constant.text()));
        let message = match part.map(|node| self.records.part(node)) {
            _ if self.model[value.ty].faulty => return false,
            _ if !matches!(value.denotes, Denotes::Constant { .. }) => {
                format!("only a constant can select a variant, and {text} is not one")
            }
            None => format!("there is no variant part left for {text} to select from"),
            Some(None) => return false,
            Some(Some(known)) if !self.model.compatible(known.tag_type, value.ty) => {
                self.report(self.mismatch(
                    RULE,
                    constant.span(),
                    "to select a variant",
                    known.tag_type,
                    value.ty,
                ));
                return false;
            }
            Some(Some(known)) => match value.known().map(|ordinal| known.variants.get(&ordinal)) {
                Some(Some(&inner)) => {
                    *part = inner;
                    return true;
                }
                Some(None) => format!("there is no variant for {text}"),
                None => return false,
            },
        };
        self.error(RULE, constant.span(), message);
        false
    }

    pub(super) fn transfer(&mut self, name: Token<'_>, arguments: &[Argument<'_>], is_pack: bool) {
        let Some([a, b, c]) = self.exactly(TRANSFER, name, arguments) else { return };
        let (unpacked, start, packed) = if is_pack { (a, b, c) } else { (b, c, a) };
        let value = self.value(start);
        // If the arrays are swapped, that is one fault.
        let Some((index, component)) = self.transferred(name, unpacked, false) else { return };
        let Some((_, other)) = self.transferred(name, packed, true) else { return };
        self.assign(TRANSFER, start.span(), "for the index in the unpacked array", index, value);
        if self.model.same(component, other) {
            self.without_file(TRANSFER, packed.span(), component, "a component that is copied");
        } else {
            let rule = (code::TYPE_MISMATCH, TRANSFER);
            self.report(self.mismatch(
                rule,
                packed.span(),
                "as the components of both arrays",
                component,
                other,
            ));
        }
    }

    fn transferred(
        &mut self,
        name: Token<'_>,
        array: node::Expr<'_>,
        packed: bool,
    ) -> Option<(TypeId, TypeId)> {
        let demand = format!(
            "{} needs {} array",
            quoted(name.text()),
            if packed { "a packed" } else { "an unpacked" }
        );
        let (ty, _) = self.variable(array, TRANSFER, format_args!("{demand} variable here"))?;
        let class = |model: &Model<'_>, ty| model.array(ty).is_some() && model.is_packed(ty) == packed;
        let fits = self.require(
            (code::ARGUMENT_TYPE, TRANSFER),
            array.span(),
            ty,
            class,
            format_args!("{demand} here"),
        );
        self.model.array(ty).filter(|_| fits)
    }
}
