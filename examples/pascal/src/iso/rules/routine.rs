//! Declarations of procedures and functions: `forward`, and results (6.6.1, 6.6.2).

use std::ops::Range;

use foldhash::HashMap;
use optable::{List, Token};

use super::report::fault;
use super::{Checker, Task};
use crate::iso::code;
use crate::iso::model::{Model, ScopeId, ScopeKind, SymbolId, SymbolKind, TypeId, quoted};
use crate::iso::syntax::{Routine, node};

/// For how many of a block's unresolved `forward` declarations a misspelt partner is sought.
const MOST_SEARCHES: usize = 4;

#[derive(Default)]
pub(super) struct Routines {
    /// The scopes of those whose blocks are still to come.
    forward: HashMap<SymbolId, ScopeId>,
    /// The functions whose blocks are open, and whether each has an assignment to its result.
    open: HashMap<SymbolId, bool>,
    /// How many assignments were to a name that cannot have one. Such a name may be a slip for that
    /// of the function.
    pub strays: usize,
}

/// A heading, with a block or a directive.
pub(super) struct Declaration<'t> {
    span: Range<usize>,
    kind: SymbolKind,
    name: Token<'t>,
    formals: Option<node::Formals<'t>>,
    result: Option<Token<'t>>,
    block: Option<node::Block<'t>>,
    directive: Option<Token<'t>>,
    symbol: Option<SymbolId>,
}

impl<'t> Declaration<'t> {
    fn of(routine: node::Routine<'t>) -> Option<Self> {
        let (kind, name, formals, result, block, directive) = match routine.view() {
            Routine::Procedure { name, formals, block, directive } => {
                (SymbolKind::Procedure, name, formals, None, block, directive)
            }
            Routine::Function { name, formals, result, block, directive } => {
                (SymbolKind::Function, name, formals, result, block, directive)
            }
            Routine::SyntaxError(_) => return None,
        };
        Some(Self { span: routine.span(), kind, name, formals, result, block, directive, symbol: None })
    }

    fn clause(&self) -> &'static str {
        if self.kind == SymbolKind::Function { "6.6.2" } else { "6.6.1" }
    }

    /// The parameters and the result type, if there are any.
    fn signature(&self) -> Option<Range<usize>> {
        let (formals, result) = (self.formals.map(optable::Node::span), self.result.map(|name| name.span()));
        Some(formals.as_ref().or(result.as_ref())?.start..result.or(formals)?.end)
    }
}

fn is_forward(directive: Token<'_>) -> bool {
    directive.text().eq_ignore_ascii_case("forward")
}

impl Checker<'_> {
    fn turn_to_heading(&mut self, routine: &Declaration<'_>) {
        let end = routine.signature().unwrap_or(routine.name.span()).end;
        let mut tokens = [routine.name].into_iter().chain(routine.result).chain(routine.directive);
        self.muted = self.damage.touches(&(routine.span.start..end))
            || routine.formals.is_some_and(|formals| self.damage.spoils(formals))
            || tokens.any(|token| token.is_missing() || self.damage.touches(&token.span()));
    }

    /// Declares a block's routines, and pairs each `forward` with the declaration that completes it.
    pub(super) fn declare_routines<'t>(
        &mut self,
        block: node::Block<'t>,
        routines: List<'t, node::Routine<'t>>,
    ) -> Vec<Declaration<'t>> {
        let mut routines: Vec<_> = routines.filter_map(Declaration::of).collect();
        // By symbol, whether a block must follow. After a fault, one may.
        let mut waiting = HashMap::default();
        for routine in &mut routines {
            self.turn_to_heading(routine);
            let earlier = self.local(routine.name.text()).filter(|symbol| waiting.remove(symbol).is_some());
            let symbol = earlier.unwrap_or_else(|| self.declare(routine.name, routine.kind));
            routine.symbol = Some(symbol);
            if earlier.is_some() {
                self.model.references.push((routine.name.span(), symbol));
            }
            if let Some(directive) = routine.directive {
                waiting.insert(symbol, earlier.is_none() && is_forward(directive));
            }
        }
        self.turn_to(block);
        let mut searches = 0..MOST_SEARCHES;
        for index in 0..routines.len() {
            let is_unresolved =
                |symbol: &SymbolId| waiting.get(symbol) == Some(&true) && !self.model[*symbol].doubtful;
            if let Some(symbol) = routines[index].symbol.filter(is_unresolved) {
                let (earlier, later) = routines.split_at_mut(index + 1);
                self.unresolved(
                    &earlier[index],
                    symbol,
                    if searches.next().is_some() { later } else { &mut [] },
                );
            }
        }
        routines
    }

    /// If a later declaration would complete this `forward` one but for a slip in a name, it is
    /// taken to do so, and its block then sees the parameters.
    fn unresolved(&mut self, forward: &Declaration<'_>, symbol: SymbolId, later: &mut [Declaration<'_>]) {
        let message = format!(
            "{} is declared `forward`, but its block never follows",
            self.model.describe_symbol(symbol)
        );
        let mut diagnostic =
            fault((code::FORWARD_UNRESOLVED, forward.clause()), forward.name.span(), message);
        let meant = later.iter_mut().find(|it| {
            let is_bare = it.kind == forward.kind && it.block.is_some() && it.signature().is_none();
            is_bare
                && it.symbol == self.names.declared_by(it.name)
                && optable::likely(forward.name.text(), [it.name.text()]).is_some()
        });
        if let Some(meant) = meant {
            diagnostic = diagnostic.label(meant.name.span(), "this has nearly the same name");
            for either in meant.symbol.replace(symbol).into_iter().chain([symbol]) {
                self.model[either].doubtful = true;
            }
        }
        self.report(diagnostic);
    }

    pub(super) fn routine<'t>(&mut self, routine: &Declaration<'t>, tasks: &mut Vec<Task<'t>>) {
        let Some(symbol) = routine.symbol else { return };
        self.turn_to_heading(routine);
        let scope = if let Some(scope) = self.routines.forward.remove(&symbol) {
            self.identification(routine, symbol, scope)
        } else {
            if routine.kind == SymbolKind::Function && routine.result.is_none() {
                self.muted |= self.damage.may_mislead(&routine.name.span());
                let message = format!("the function {} has no result type", quoted(routine.name.text()));
                let help = "only a function that was declared `forward` goes without";
                self.report(fault((code::RESULT_TYPE, "6.6.2"), routine.name.span(), message).help(help));
                self.model[symbol].doubtful = true;
            }
            self.heading(routine, symbol)
        };
        if let Some(directive) = routine.directive.filter(|&directive| !is_forward(directive)) {
            let message = format!("expected a block or `forward`, found {}", quoted(directive.text()));
            self.error((code::UNKNOWN_DIRECTIVE, "6.1.4"), directive.span(), message);
        }
        let Some(block) = routine.block else {
            self.routines.forward.insert(symbol, scope);
            return;
        };
        self.model[scope].span = routine.span.clone();
        self.reopen_scope(scope);
        let function = (routine.kind == SymbolKind::Function).then_some(symbol);
        self.routines.open.extend(function.map(|function| (function, false)));
        self.enter_block(block, function, tasks);
    }

    /// Gives the symbol its parameters and result, and returns the parameters' scope, closed.
    fn heading(&mut self, routine: &Declaration<'_>, symbol: SymbolId) -> ScopeId {
        let scope = self.open_scope(ScopeKind::Routine, routine.span.clone(), Some(symbol));
        self.formals(symbol, routine.formals);
        // The result type lies outside the region of the parameters (6.6.3.1).
        self.names.close_scope();
        if let Some(result) = routine.result {
            self.model[symbol].ty = self.result_type(result);
        }
        scope
    }

    pub(super) fn result_type(&mut self, name: Token<'_>) -> TypeId {
        let ty = self.type_name(name);
        let allowed = |model: &Model<'_>, ty| model.is_simple(ty) || model.is_pointer(ty);
        let demand = "a function's result must be ordinal, real or a pointer";
        if self.require((code::RESULT_TYPE, "6.6.2"), name.span(), ty, allowed, demand) {
            ty
        } else {
            TypeId::UNKNOWN
        }
    }

    /// The heading that follows a `forward` one. It must be only the name.
    fn identification(&mut self, routine: &Declaration<'_>, symbol: SymbolId, scope: ScopeId) -> ScopeId {
        let declared = self.model.describe_symbol(symbol);
        let same_kind = self.model[symbol].kind == routine.kind;
        let (span, message) = match (routine.signature(), routine.directive) {
            _ if !same_kind => {
                (routine.name.span(), format!("{declared} is completed as a {}", routine.kind))
            }
            (_, Some(directive)) if is_forward(directive) => {
                (directive.span(), format!("{declared} is already declared `forward`"))
            }
            (Some(signature), _) => (
                signature,
                format!("{declared} was declared `forward`, so its heading here must be only its name"),
            ),
            (None, _) => return scope,
        };
        if !self.model[symbol].doubtful {
            self.report_about(symbol, fault((code::FORWARD_HEADING, routine.clause()), span, message));
        }
        // The block was written for the heading that it has. If the two headings agree, calls can
        // still be judged.
        let first = (self.shapes.of(symbol), self.model[symbol].ty);
        let scope = if routine.formals.is_some() {
            self.heading(routine, symbol)
        } else {
            routine.result.into_iter().for_each(|result| self.model[symbol].ty = self.result_type(result));
            scope
        };
        self.model[symbol].doubtful |= !same_kind || first != (self.shapes.of(symbol), self.model[symbol].ty);
        scope
    }

    /// Notes an assignment to a function's name, and says whether its block is open (6.8.2.2).
    pub(super) fn assign_result(&mut self, function: SymbolId) -> bool {
        self.routines.open.get_mut(&function).map(|assigned| *assigned = true).is_some()
    }

    pub(super) fn leave_function(&mut self, function: SymbolId, has_stray: bool) {
        let assigned = self.routines.open.remove(&function) == Some(true);
        let data = &self.model[function];
        if let Some(span) = data.span.clone().filter(|_| !assigned && !has_stray && !data.doubtful) {
            let message = format!("{} never assigns its result", self.model.describe_symbol(function));
            let help = format!("its block needs an assignment to {}", quoted(data.name));
            self.report(fault((code::RESULT_UNASSIGNED, "6.6.2"), span, message).help(help));
        }
    }
}
