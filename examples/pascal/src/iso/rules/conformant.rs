//! The arguments of conformant array parameters (6.6.3.7, 6.6.3.8).

use std::ops::Range;

use foldhash::HashMap;

use super::Checker;
use super::report::fault;
use crate::iso::code;
use crate::iso::model::{Model, SymbolId, SymbolKind, TypeId};
use crate::iso::syntax::node;

/// How an array's type suits a schema. The types are the schema's, then the array's.
#[derive(Clone, Copy)]
pub(super) enum Conformity {
    Conforms,
    /// It is an error only if the call is ever made.
    BoundsOutside(TypeId, TypeId),
    NotAnArray(TypeId),
    Packing {
        wanted: bool,
    },
    Index(TypeId, TypeId),
    Component(TypeId, TypeId),
}

/// By schema and type. A pair is compared once, however many calls pass it.
pub(super) type Conformities = HashMap<(TypeId, TypeId), Conformity>;

/// The schema of the last conformant parameter, with the type and place of its first argument.
pub(super) type Section = Option<(TypeId, TypeId, Range<usize>)>;

fn conformity(model: &Model<'_>, mut schema: TypeId, mut ty: TypeId) -> Conformity {
    let mut so_far = Conformity::Conforms;
    while let Some((bounds, inner)) = model.array(schema).filter(|_| model.is_conformant(schema)) {
        let Some((index, component)) = model.array(ty) else { return Conformity::NotAnArray(ty) };
        if model.is_packed(schema) != model.is_packed(ty) {
            return Conformity::Packing { wanted: model.is_packed(schema) };
        }
        if !model.compatible(bounds, index) {
            return Conformity::Index(bounds, index);
        }
        if let (Some(allowed), Some(given)) = (model.bounds(bounds), model.bounds(index))
            && !model.is_conformant(ty)
            && (given.0 < allowed.0 || given.1 > allowed.1)
        {
            so_far = Conformity::BoundsOutside(bounds, index);
        }
        (schema, ty) = (inner, component);
    }
    if schema == ty { so_far } else { Conformity::Component(schema, ty) }
}

impl Checker<'_> {
    pub(super) fn conformant_argument(
        &mut self,
        parameter: SymbolId,
        argument: node::Expr<'_>,
        section: &mut Section,
    ) {
        let (schema, span) = (self.model[parameter].ty, argument.span());
        let by_value = self.model[parameter].kind == SymbolKind::ValueParameter;
        let ty = if by_value {
            self.value(argument).ty
        } else {
            self.referenced(parameter, argument, "6.6.3.7.3")
        };
        if self.model[ty].faulty || self.model[schema].faulty {
            return;
        }
        if by_value && self.model.is_conformant(ty) {
            let message = format!(
                "a conformant array cannot be passed to {}, which is one too",
                self.model.describe_symbol(parameter)
            );
            let diagnostic = fault((code::NOT_CONFORMABLE, "6.6.3.7.2"), span, message);
            return self.report_about(parameter, diagnostic.help("make it a `var` parameter"));
        }
        match section.clone() {
            Some((known, first, place)) if known == schema => {
                if first != ty {
                    let purpose = "like the first array of this section of parameters";
                    let diagnostic =
                        self.mismatch((code::TYPE_MISMATCH, "6.6.3.7.1"), span, purpose, first, ty);
                    self.report(diagnostic.label(place, "the first array"));
                }
            }
            _ => {
                if self.conforms(parameter, ty, span.clone()) {
                    *section = Some((schema, ty, span));
                }
            }
        }
    }

    fn conforms(&mut self, parameter: SymbolId, ty: TypeId, span: Range<usize>) -> bool {
        const CLAUSE: &str = "6.6.3.8";
        let (model, schema) = (&self.model, self.model[parameter].ty);
        let differ = |part: &str, wanted, found| {
            format!("expected {part} of {}, found {}", model.describe(wanted), model.describe(found))
        };
        let reason =
            match *self.conformities.entry((schema, ty)).or_insert_with(|| conformity(model, schema, ty)) {
                Conformity::Conforms => return true,
                Conformity::BoundsOutside(bounds, index) => {
                    let [given, allowed] =
                        [index, bounds].map(|ty| model.range_text(ty, model.bounds(ty).unwrap_or_default()));
                    self.warn(
                        (code::OUT_OF_RANGE, CLAUSE),
                        span,
                        format!("the bounds `{given}` are outside `{allowed}`"),
                    );
                    return true;
                }
                Conformity::NotAnArray(found) => {
                    format!("expected an array, found {}", model.describe(found))
                }
                Conformity::Packing { wanted: true } => "expected a packed array".to_owned(),
                Conformity::Packing { wanted: false } => "expected an array that is not packed".to_owned(),
                Conformity::Index(wanted, found) => differ("an index", wanted, found),
                Conformity::Component(wanted, found) => differ("components", wanted, found),
            };
        let message = format!("this does not conform to {}: {reason}", model.describe_symbol(parameter));
        self.report_about(parameter, fault((code::NOT_CONFORMABLE, CLAUSE), span, message));
        false
    }
}
