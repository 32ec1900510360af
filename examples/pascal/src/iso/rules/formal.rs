//! Formal parameter lists (6.6.3.1), conformant array schemas (6.6.3.7.1) and congruity (6.6.3.6).

use foldhash::HashMap;
use optable::{Node, Visit};

use super::Checker;
use super::value::Value;
use crate::iso::model::{Form, Packing, ScopeKind, SymbolId, SymbolKind, TypeId};
use crate::iso::syntax::{Bounds, Formal, Formals, Schema, node, sort};

/// All that congruity looks at in a parameter list or a part of one. Each is numbered once, so
/// that comparing two lists takes constant time.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Shape(usize);

#[derive(PartialEq, Eq, Hash)]
enum Parts {
    Type(TypeId),
    Schema {
        packing: Packing,
        index: TypeId,
        component: Shape,
    },
    /// The parameters and the result of a procedural or functional parameter.
    Routine(Shape, Option<TypeId>),
    /// For each section, its kind, its count of names and its shape.
    List(Vec<(SymbolKind, usize, Shape)>),
}

/// What has a fault has no shape.
#[derive(Default)]
pub(super) struct Shapes {
    numbers: HashMap<Parts, Shape>,
    lists: HashMap<SymbolId, Option<Shape>>,
    schemas: HashMap<TypeId, Shape>,
}

impl Shapes {
    fn number(&mut self, parts: Parts) -> Shape {
        let next = Shape(self.numbers.len());
        *self.numbers.entry(parts).or_insert(next)
    }

    /// The shape of a routine's parameter list.
    pub fn of(&self, routine: SymbolId) -> Option<Shape> {
        self.lists.get(&routine).copied().flatten()
    }
}

fn sections(formals: Option<node::Formals<'_>>) -> impl Iterator<Item = Formal<'_>> {
    let list = formals.and_then(|formals| match formals.view() {
        Formals::Params(sections) => Some(sections),
        Formals::SyntaxError(_) => None,
    });
    list.into_iter().flatten().map(Node::view)
}

impl Checker<'_> {
    /// Declares a routine's parameters in the open scope.
    pub(super) fn formals(&mut self, routine: SymbolId, formals: Option<node::Formals<'_>>) {
        self.declare_formals(routine, formals);
        for visit in formals.into_iter().flat_map(Node::walk) {
            match visit {
                Visit::Enter(node) => {
                    if let Some(
                        Formal::ProcParam { name, formals } | Formal::FuncParam { name, formals, .. },
                    ) = node.cast::<sort::Formal>().map(Node::view)
                    {
                        let symbol = self.names.declared_by(name);
                        self.open_scope(ScopeKind::Routine, node.span(), symbol);
                        symbol.into_iter().for_each(|symbol| self.declare_formals(symbol, formals));
                    }
                }
                Visit::Leave(node) => {
                    if let Some(section) = node.cast::<sort::Formal>() {
                        self.formal_section(section);
                    } else if let Some(schema) = node.cast::<sort::Schema>() {
                        let ty = self.schema(schema);
                        self.values.set(schema, Value::of(ty));
                    }
                }
                Visit::Token(_) => {}
            }
        }
        self.note_shape(routine, formals);
    }

    fn declare_formals(&mut self, routine: SymbolId, formals: Option<node::Formals<'_>>) {
        let mut parameters = Vec::new();
        for section in sections(formals) {
            match section {
                Formal::Data { by_ref, names, of } => {
                    let kind = by_ref.map_or(SymbolKind::ValueParameter, |_| SymbolKind::VariableParameter);
                    parameters.extend(names.map(|name| self.declare(name, kind)));
                    self.declare_bounds(of);
                }
                Formal::ProcParam { name, .. } => {
                    parameters.push(self.declare(name, SymbolKind::ProceduralParameter))
                }
                Formal::FuncParam { name, .. } => {
                    parameters.push(self.declare(name, SymbolKind::FunctionalParameter))
                }
                Formal::SyntaxError(_) => {}
            }
        }
        self.model[routine].parameters = parameters;
    }

    fn declare_bounds(&mut self, schema: node::Schema<'_>) {
        for visit in schema.walk() {
            let Visit::Enter(node) = visit else { continue };
            if let Some(Bounds::Bound { low, high, .. }) = node.cast::<sort::Bounds>().map(Node::view) {
                self.declare(low, SymbolKind::Bound);
                self.declare(high, SymbolKind::Bound);
            }
        }
    }

    /// The lists and schemas within it are done.
    fn formal_section(&mut self, section: node::Formal<'_>) {
        let (name, formals, result) = match section.view() {
            Formal::Data { by_ref, names, of } => {
                let mut ty = self.values.get(of).ty;
                if by_ref.is_none() {
                    let clause = if self.model.is_conformant(ty) { "6.6.3.7.2" } else { "6.6.3.2" };
                    ty = self.without_file(clause, of.span(), ty, "a value parameter");
                }
                return self.give_type(names, ty);
            }
            Formal::ProcParam { name, formals } => (name, formals, None),
            Formal::FuncParam { name, formals, result } => (name, formals, Some(result)),
            Formal::SyntaxError(_) => return,
        };
        self.names.close_scope();
        if let Some(result) = result {
            let ty = self.result_type(result);
            self.give_type([name], ty);
        }
        if let Some(symbol) = self.names.declared_by(name) {
            self.note_shape(symbol, formals);
        }
    }

    fn schema(&mut self, schema: node::Schema<'_>) -> TypeId {
        let (packing, bounds, component) = match schema.view() {
            Schema::Plain(name) => return self.type_name(name),
            Schema::Packed { bounds, of } => (Packing::Packed, vec![bounds], self.type_name(of)),
            Schema::Unpacked { bounds, of } => (Packing::Unpacked, bounds.collect(), self.values.get(of).ty),
            Schema::SyntaxError(_) => return TypeId::UNKNOWN,
        };
        let indices: Vec<_> = bounds.into_iter().map(|bounds| self.bounds(bounds)).collect();
        indices.into_iter().rfold(component, |component, index| {
            let form = Form::Array { index, component, conformant: true };
            let ty = self.model.new_type(form, packing, Some(schema.span()));
            if let Some(component) = self.type_shape(component) {
                let shape = self.shapes.number(Parts::Schema { packing, index, component });
                self.shapes.schemas.insert(ty, shape);
            }
            ty
        })
    }

    fn bounds(&mut self, bounds: node::Bounds<'_>) -> TypeId {
        let Bounds::Bound { low, high, of } = bounds.view() else { return TypeId::UNKNOWN };
        let ty = self.type_name(of);
        let ty = self.require_ordinal("6.6.3.7.1", of.span(), ty, "the type of an array's bounds");
        self.give_type([low, high], ty);
        ty
    }

    fn type_shape(&mut self, ty: TypeId) -> Option<Shape> {
        let schema = self.shapes.schemas.get(&ty).copied();
        (!self.model[ty].faulty).then(|| schema.unwrap_or_else(|| self.shapes.number(Parts::Type(ty))))
    }

    fn note_shape(&mut self, routine: SymbolId, formals: Option<node::Formals<'_>>) {
        let parts: Option<Vec<_>> = sections(formals).map(|section| self.section_shape(section)).collect();
        let shape = parts.map(|parts| self.shapes.number(Parts::List(parts)));
        self.shapes.lists.insert(routine, shape);
    }

    fn section_shape(&mut self, section: Formal<'_>) -> Option<(SymbolKind, usize, Shape)> {
        let (name, count) = match section {
            Formal::Data { mut names, .. } => (names.next()?, 1 + names.count()),
            Formal::ProcParam { name, .. } | Formal::FuncParam { name, .. } => (name, 1),
            Formal::SyntaxError(_) => return None,
        };
        let symbol = self.names.declared_by(name)?;
        let (kind, ty) = (self.model[symbol].kind, self.model[symbol].ty);
        let shape = match kind {
            SymbolKind::ProceduralParameter => {
                self.shapes.number(Parts::Routine(self.shapes.of(symbol)?, None))
            }
            SymbolKind::FunctionalParameter if ty != TypeId::UNKNOWN => {
                self.shapes.number(Parts::Routine(self.shapes.of(symbol)?, Some(ty)))
            }
            _ => self.type_shape(ty)?,
        };
        Some((kind, count, shape))
    }
}
