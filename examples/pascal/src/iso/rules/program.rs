//! The program's heading and its parameters (6.10).

use std::ops::Range;

use foldhash::HashMap;
use optable::Token;

use super::report::fault;
use super::{Checker, Task};
use crate::iso::code;
use crate::iso::model::{ScopeKind, SymbolKind, TypeId, quoted};
use crate::iso::syntax::{Program, node};

const RULE: (&str, &str) = (code::PROGRAM_PARAMETER, "6.10");
const FILES: [&str; 2] = ["input", "output"];

#[derive(Default)]
pub(super) struct StandardFiles {
    /// Those of `input` and `output` that the heading has or, if it is damaged, may have.
    present: Vec<&'static str>,
    heading: Range<usize>,
}

pub(super) fn standard_file(name: Token<'_>) -> Option<&'static str> {
    FILES.into_iter().find(|file| file.eq_ignore_ascii_case(name.text()))
}

impl Checker<'_> {
    pub(super) fn program<'t>(&mut self, program: node::Program<'t>, tasks: &mut Vec<Task<'t>>) {
        let Program::Main { name, parameters, block } = program.view() else { return };
        self.open_scope(ScopeKind::Program, program.span(), None);
        let damaged = self.damage.touches(&(0..block.span().start)) || name.is_missing();
        self.standard_files.heading = name.span();
        if damaged {
            self.standard_files.present = FILES.into();
        }
        self.muted = damaged;
        let mut seen = HashMap::default();
        let mut variables = Vec::new();
        for parameter in parameters.filter(|parameter| !parameter.is_missing()) {
            let first = *seen.entry(self.names.key(parameter.text())).or_insert(parameter);
            if first.span() != parameter.span() {
                let message = format!("{} is already a program parameter", quoted(parameter.text()));
                self.report(fault(RULE, parameter.span(), message).label(first.span(), "first listed here"));
            } else if let Some(file) = standard_file(parameter) {
                self.standard_files.present.push(file);
                self.declare(parameter, SymbolKind::Variable);
                self.give_type([parameter], TypeId::TEXT);
            } else {
                variables.push(parameter);
            }
        }
        self.enter_block(block, None, tasks);
        self.muted = damaged;
        variables.into_iter().for_each(|parameter| self.program_parameter(parameter));
    }

    fn program_parameter(&mut self, parameter: Token<'_>) {
        let name = quoted(parameter.text());
        if let Some(symbol) = self.local(parameter.text()) {
            self.model.references.push((parameter.span(), symbol));
            let data = &self.model[symbol];
            if data.kind != SymbolKind::Variable && !data.doubtful {
                let message =
                    format!("the program parameter {name} must be a variable, but is a {}", data.kind);
                self.report_about(symbol, fault(RULE, parameter.span(), message));
            }
        } else {
            let key = self.names.key(parameter.text());
            self.names.note_undeclared(key);
            if !self.damage.may_hide(parameter) && !self.damage.may_mislead(&(0..self.source.len())) {
                let message =
                    format!("the program parameter {name} is not declared in the program's `var` part");
                let mut diagnostic = fault(RULE, parameter.span(), message);
                let absent = FILES.into_iter().filter(|file| !self.standard_files.present.contains(file));
                if let Some(file) = optable::likely(parameter.text(), absent) {
                    diagnostic = diagnostic.help(format!("did you mean `{file}`?"));
                    let key = self.names.key(file);
                    self.names.note_undeclared(key);
                }
                self.report(diagnostic);
            }
        }
    }

    /// A required procedure or function that is given no file uses `input` or `output`.
    pub(super) fn use_standard_file(&mut self, file: &'static str, user: Token<'_>, clause: &'static str) {
        if self.standard_files.present.contains(&file) || self.muted {
            return;
        }
        let key = self.names.key(file);
        if self.names.note_undeclared(key) {
            let message =
                format!("{} uses `{file}` here, which is not a program parameter", quoted(user.text()));
            let diagnostic = fault((code::MISSING_STANDARD_FILE, clause), user.span(), message);
            let label = format!("add `{file}` to this program's parameters");
            self.report(diagnostic.label(self.standard_files.heading.clone(), label));
        }
    }
}
