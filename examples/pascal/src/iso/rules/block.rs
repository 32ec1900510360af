//! Blocks (6.2.1): first all their names are declared, then each declaration is checked in turn.

use optable::{List, Node};

use super::{Checker, Task};
use crate::iso::model::{Form, SymbolId, SymbolKind, TypeId};
use crate::iso::syntax::{Block, ConstDef, Section, TypeDef, node};

/// What is left to check when a block's statements are done.
pub(super) struct Open<'t> {
    block: node::Block<'t>,
    function: Option<SymbolId>,
    labels: Vec<SymbolId>,
    /// The counts of stray labels and assignments before the block.
    strays: (usize, usize),
}

impl Checker<'_> {
    /// The block's scope is open, and is closed with the block.
    pub(super) fn enter_block<'t>(
        &mut self,
        block: node::Block<'t>,
        function: Option<SymbolId>,
        tasks: &mut Vec<Task<'t>>,
    ) {
        let mut open =
            Open { block, function, labels: Vec::new(), strays: (self.labels.strays, self.routines.strays) };
        let Block::Body { labels, constants, types, variables, routines, statements } = block.view() else {
            return tasks.push(Task::LeaveBlock(open));
        };
        open.labels = labels.map(|label| self.declare_label(label)).collect();
        self.declare_data(constants.clone(), types.clone(), variables.clone());
        let routines = self.declare_routines(block, routines);
        constants.for_each(|definition| self.constant_definition(definition));
        types.for_each(|definition| self.type_definition(definition));
        variables.for_each(|section| self.variable_declaration(section));

        tasks.push(Task::LeaveBlock(open));
        let first = tasks.len();
        tasks.extend(routines.into_iter().map(|routine| Task::Routine(Box::new(routine))));
        // A `goto` in any of the routines may lead to these statements (6.8.1).
        tasks.extend(statements.map(|statement| Task::Statement(statement, block.span())));
        tasks[first..].reverse();
    }

    pub(super) fn leave_block(&mut self, open: &Open<'_>) {
        self.turn_to(open.block);
        let has_stray_label = self.labels.strays > open.strays.0;
        open.labels.iter().for_each(|&label| self.leave_label(label, has_stray_label));
        if let Some(function) = open.function {
            self.leave_function(function, self.routines.strays > open.strays.1);
        }
        self.names.close_scope();
    }

    fn declare_data<'t>(
        &mut self,
        constants: List<'t, node::ConstDef<'t>>,
        types: List<'t, node::TypeDef<'t>>,
        variables: List<'t, node::Section<'t>>,
    ) {
        for definition in constants {
            let ConstDef::DefineConst { name, .. } = definition.view() else { continue };
            self.declare_definition(definition, name, SymbolKind::Constant);
        }
        for definition in types {
            let TypeDef::DefineType { name, of } = definition.view() else { continue };
            self.declare_definition(definition, name, SymbolKind::Type);
            self.declare_enumerations(of);
        }
        for section in variables {
            let Section::Names { names, of } = section.view() else { continue };
            self.turn_to(section);
            names.for_each(|name| _ = self.declare(name, SymbolKind::Variable));
            self.declare_enumerations(of);
        }
    }

    /// A constant or type cannot be used in its own definition (6.3, 6.4.1).
    fn declare_definition<S>(&mut self, definition: Node<'_, S>, name: optable::Token<'_>, kind: SymbolKind) {
        self.turn_to(definition);
        let symbol = self.declare(name, kind);
        self.model[symbol].usable_from = definition.span().end;
    }

    fn constant_definition(&mut self, definition: node::ConstDef<'_>) {
        let ConstDef::DefineConst { name, value } = definition.view() else { return };
        self.turn_to(definition);
        let value = self.constant(value);
        if let Some(symbol) = self.names.declared_by(name) {
            (self.model[symbol].ty, self.model[symbol].ordinal) = (value.ty, value.known());
        }
    }

    fn type_definition(&mut self, definition: node::TypeDef<'_>) {
        let TypeDef::DefineType { name, of } = definition.view() else { return };
        self.turn_to(definition);
        let ty = self.denoter(of);
        let Some(symbol) = self.names.declared_by(name).filter(|_| ty != TypeId::UNKNOWN) else { return };
        self.model[symbol].ty = ty;
        let first_name = *self.model[ty].name.get_or_insert(symbol);
        if let Form::Record { fields, .. } = self.model[ty].form {
            self.model[fields].owner = Some(first_name);
        }
    }

    fn variable_declaration(&mut self, section: node::Section<'_>) {
        let Section::Names { names, of } = section.view() else { return };
        self.turn_to(section);
        let ty = self.denoter(of);
        self.give_type(names, ty);
    }
}
