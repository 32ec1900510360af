//! Record types, their fields and their variants (6.4.3.3).

use std::ops::Range;

use foldhash::{HashMap, HashSet};
use optable::{Node, Token};

use super::Checker;
use super::case::Cases;
use super::name::Key;
use super::report::fault;
use super::value::{Access, Value};
use crate::iso::code;
use crate::iso::model::{Form, Packing, ScopeId, ScopeKind, SymbolId, SymbolKind, TypeId, quoted};
use crate::iso::syntax::{Fields, Section, Variant, Variants, node};

const CLAUSE: &str = "6.4.3.3";

#[derive(Default)]
pub(super) struct Records {
    fields: HashMap<(ScopeId, Key), SymbolId>,
    holders: HashMap<Key, Vec<ScopeId>>,
    packed: HashSet<ScopeId>,
    tags: HashSet<SymbolId>,
    /// By node, the variant parts that have no fault.
    parts: HashMap<usize, VariantPart>,
    /// A lacking field is one fault, however often it is used.
    lacking: HashSet<(ScopeId, Key)>,
}

pub(super) struct VariantPart {
    pub tag_type: TypeId,
    /// By case constant, the variant's own variant part.
    pub variants: HashMap<i64, Option<usize>>,
}

impl Records {
    pub fn field(&self, record: ScopeId, key: Key) -> Option<SymbolId> {
        self.fields.get(&(record, key)).copied()
    }

    /// The records that have a field of this name.
    pub fn with_field(&self, key: Key) -> &[ScopeId] {
        self.holders.get(&key).map_or(&[], Vec::as_slice)
    }

    /// Whether this is the first that is heard of a record lacking a field.
    pub fn note_lacking(&mut self, record: ScopeId, key: Key) -> bool {
        self.lacking.insert((record, key))
    }

    pub fn part(&self, node: usize) -> Option<&VariantPart> {
        self.parts.get(&node)
    }
}

fn variant_part_of(fields: Option<node::Fields<'_>>) -> Option<usize> {
    let Fields::List { variants, .. } = fields?.view() else { return None };
    variants.map(Node::id)
}

impl Checker<'_> {
    /// Opens a record's scope, with the fields of all its variants.
    pub(super) fn enter_record(&mut self, span: Range<usize>, fields: Option<node::Fields<'_>>) {
        self.open_scope(ScopeKind::Record, span, None);
        let mut lists = Vec::from_iter(fields);
        while let Some(list) = lists.pop() {
            let Fields::List { fixed, variants } = list.view() else { continue };
            for section in fixed {
                let Section::Names { names, .. } = section.view() else { continue };
                names.for_each(|name| _ = self.declare(name, SymbolKind::Field));
            }
            let Some(Variants::Part { tag, variants, .. }) = variants.map(Node::view) else { continue };
            let tag = tag.map(|tag| self.declare(tag, SymbolKind::Field));
            self.records.tags.extend(tag);
            let first = lists.len();
            lists.extend(variants.filter_map(|variant| match variant.view() {
                Variant::Alt { fields, .. } => fields,
                Variant::SyntaxError(_) => None,
            }));
            lists[first..].reverse();
        }
    }

    pub(super) fn leave_record(
        &mut self,
        span: Range<usize>,
        packing: Packing,
        list: Option<node::Fields<'_>>,
    ) -> TypeId {
        let fields = self.names.scope();
        self.names.close_scope();
        for &field in &self.model[fields].members {
            let key = self.names.key(self.model[field].name);
            self.records.fields.insert((fields, key), field);
            self.records.holders.entry(key).or_default().push(fields);
        }
        if packing == Packing::Packed {
            self.records.packed.insert(fields);
        }
        self.model.new_type(Form::Record { fields, variants: variant_part_of(list) }, packing, Some(span))
    }

    /// Its case constants must be exactly the values of its tag type.
    pub(super) fn variant_part(&mut self, part: node::Variants<'_>) {
        let Variants::Part { tag, tag_type: name, variants } = part.view() else { return };
        let tag_type = self.type_name(name);
        let tag_type = self.require_ordinal(CLAUSE, name.span(), tag_type, "a tag type");
        self.give_type(tag, tag_type);
        let mut cases = Cases::new(CLAUSE, tag_type, name.span());
        let mut selected = HashMap::default();
        for variant in variants {
            let Variant::Alt { labels, fields } = variant.view() else { continue };
            let inner = variant_part_of(fields);
            for label in labels {
                let Some(ordinal) = self.case_constant(&mut cases, label) else { continue };
                selected.insert(ordinal, inner);
                if let Some((low, high)) = self.model.bounds(tag_type)
                    && !(low..=high).contains(&ordinal)
                    && std::mem::replace(&mut cases.sound, false)
                {
                    let range = self.model.range_text(tag_type, (low, high));
                    let message =
                        format!("{} is not a value of the tag type, `{range}`", quoted(label.text()));
                    self.error((code::VARIANT_CASES, CLAUSE), label.span(), message);
                }
            }
        }
        let Some((low, high)) = self.model.bounds(tag_type).filter(|_| cases.sound) else { return };
        let lacking: Vec<_> =
            (low..=high).filter(|ordinal| !selected.contains_key(ordinal)).take(4).collect();
        if lacking.is_empty() {
            self.records.parts.insert(part.id(), VariantPart { tag_type, variants: selected });
        } else {
            self.lacking_variants(name, tag_type, &lacking);
        }
    }

    fn lacking_variants(&mut self, name: Token<'_>, tag_type: TypeId, lacking: &[i64]) {
        let texts = lacking
            .iter()
            .take(3)
            .map(|&ordinal| format!("`{}`", self.model.ordinal_text(tag_type, ordinal)));
        let more = if lacking.len() > 3 { " and more" } else { "" };
        let message = format!("there is no variant for {}{more}", texts.collect::<Vec<_>>().join(", "));
        let help =
            "give every value of the tag type a variant, which may be `()`, or use a narrower tag type";
        self.report(fault((code::VARIANT_CASES, CLAUSE), name.span(), message).help(help));
    }

    /// A field as a variable.
    pub(super) fn field_value(&self, field: SymbolId) -> Value {
        let in_packed = self.records.packed.contains(&self.model[field].scope);
        let access = Access { entire: None, in_packed, is_tag: self.records.tags.contains(&field) };
        Value::variable(self.model[field].ty, access)
    }

    /// A field designator (6.5.3.3).
    pub(super) fn select_field(&mut self, record: TypeId, fields: ScopeId, name: Token<'_>) -> Value {
        let key = self.names.key(name.text());
        match self.records.field(fields, key) {
            _ if name.is_missing() => {}
            Some(field) => {
                self.model.references.push((name.span(), field));
                if !self.model[field].doubtful {
                    return self.field_value(field);
                }
            }
            None if self.records.note_lacking(fields, key) => {
                let message = format!("{} has no field {}", self.model.describe(record), quoted(name.text()));
                let diagnostic = fault((code::NO_SUCH_FIELD, "6.5.3.3"), name.span(), message);
                let candidates = self.model[fields].members.iter().copied();
                let (diagnostic, cost) = self.suggest(diagnostic, name.text(), candidates, |_| true);
                self.spend(cost);
                match self.model[record].name {
                    Some(symbol) => self.report_about(symbol, diagnostic),
                    None => self.report(diagnostic),
                }
            }
            None => {}
        }
        Value::UNKNOWN
    }
}
