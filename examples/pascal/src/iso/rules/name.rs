//! Defining points and scopes (6.2.2).
//!
//! A name means one thing throughout its region, even before its declaration. So all the names of
//! a region are declared as it is entered, and a use that comes too early finds the declaration that
//! it precedes. Each spelling has a stack of its meanings, so a look-up takes constant time.

use std::ops::Range;

use foldhash::{HashMap, HashSet};
use optable::Token;

use super::Checker;
use super::report::fault;
use crate::Diagnostic;
use crate::iso::code;
use crate::iso::model::{ScopeData, ScopeId, ScopeKind, SymbolData, SymbolId, SymbolKind, TypeId, quoted};

/// A spelling, without its letter case or a label's leading zeros.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Key(usize);

pub(super) struct Names {
    keys: HashMap<String, Key>,
    /// Room to fold a name in, so that a look-up does not allocate.
    spelling: String,
    /// By key, the symbols of the open scopes, innermost last.
    meanings: Vec<Vec<SymbolId>>,
    /// The same symbols in the order in which they came into view.
    in_view: Vec<(Key, SymbolId)>,
    /// The open scopes, each with the length that `in_view` had before it.
    open: Vec<(ScopeId, usize)>,
    /// By the offset of the declaring token.
    declared: HashMap<usize, SymbolId>,
    /// A lacking declaration is one fault, however often the name is used.
    undeclared: HashSet<Key>,
    used_early: HashSet<SymbolId>,
    /// How many more short names the searches for a likely one may compare.
    fuel: usize,
}

/// How many names a search may compare when the fuel is spent.
const NEAREST: usize = 8;

impl Names {
    pub fn new(source: &str) -> Self {
        Self {
            keys: HashMap::default(),
            spelling: String::new(),
            meanings: Vec::new(),
            in_view: Vec::new(),
            open: Vec::new(),
            declared: HashMap::default(),
            undeclared: HashSet::default(),
            used_early: HashSet::default(),
            fuel: 100_000 + source.len() / 4,
        }
    }

    pub fn key(&mut self, text: &str) -> Key {
        let mut text = text.trim_start_matches('0');
        if text.bytes().any(|byte| byte.is_ascii_uppercase()) {
            self.spelling.clear();
            self.spelling.push_str(text);
            self.spelling.make_ascii_lowercase();
            text = &self.spelling;
        }
        self.keys.get(text).copied().unwrap_or_else(|| {
            let key = Key(self.meanings.len());
            self.meanings.push(Vec::new());
            self.keys.insert(text.to_owned(), key);
            key
        })
    }

    pub fn meaning(&self, key: Key) -> Option<SymbolId> {
        self.meanings[key.0].last().copied()
    }

    /// The innermost open scope.
    pub fn scope(&self) -> ScopeId {
        self.open.last().expect("the scope of the required identifiers is never closed").0
    }

    /// The symbol that was made for this token.
    pub fn declared_by(&self, token: Token<'_>) -> Option<SymbolId> {
        self.declared.get(&token.span().start).copied().filter(|_| !token.is_missing())
    }

    /// Whether this is the first that is heard of a name being undeclared.
    pub fn note_undeclared(&mut self, key: Key) -> bool {
        self.undeclared.insert(key)
    }

    fn show(&mut self, key: Key, symbol: SymbolId) {
        self.meanings[key.0].push(symbol);
        self.in_view.push((key, symbol));
    }

    pub fn close_scope(&mut self) {
        let length = self.open.pop().map_or(0, |(_, length)| length);
        for (key, _) in self.in_view.drain(length..) {
            self.meanings[key.0].pop();
        }
    }
}

impl<'s> Checker<'s> {
    pub(super) fn open_scope(
        &mut self,
        kind: ScopeKind,
        span: Range<usize>,
        owner: Option<SymbolId>,
    ) -> ScopeId {
        let parent = self.names.open.last().map(|&(scope, _)| scope);
        let scope = self.model.add_scope(ScopeData { kind, span, parent, owner, members: Vec::new() });
        self.reopen_scope(scope);
        scope
    }

    pub(super) fn reopen_scope(&mut self, scope: ScopeId) {
        self.names.open.push((scope, self.names.in_view.len()));
        for &member in &self.model[scope].members {
            let key = self.names.key(self.model[member].name);
            self.names.show(key, member);
        }
    }

    /// What the innermost scope itself has under this name.
    pub(super) fn local(&mut self, name: &str) -> Option<SymbolId> {
        let key = self.names.key(name);
        self.names.meaning(key).filter(|&symbol| self.model[symbol].scope == self.names.scope())
    }

    pub(super) fn add_member(&mut self, symbol: SymbolId) {
        let key = self.names.key(self.model[symbol].name);
        self.names.show(key, symbol);
        self.model[self.names.scope()].members.push(symbol);
    }

    /// Makes a symbol in the innermost scope. Its type comes later.
    pub(super) fn declare(&mut self, token: Token<'_>, kind: SymbolKind) -> SymbolId {
        let (span, name): (_, &'s str) = (token.span(), &self.source[token.span()]);
        let symbol = self.model.add_symbol(SymbolData {
            span: Some(span.clone()),
            usable_from: span.start,
            doubtful: self.muted,
            ..SymbolData::new(name, kind, self.names.scope())
        });
        if token.is_missing() {
            return symbol;
        }
        self.names.declared.insert(span.start, symbol);
        self.model.declarations.push((span, symbol));
        match self.local(name) {
            Some(other) => self.redeclared(other, symbol),
            None => self.add_member(symbol),
        }
        symbol
    }

    fn redeclared(&mut self, known: SymbolId, new: SymbolId) {
        // A use may mean either of them.
        self.model[known].doubtful = true;
        self.model[new].doubtful = true;
        let [Some(first), Some(second)] = [known, new].map(|symbol| self.model[symbol].span.clone()) else {
            return;
        };
        if !self.damage.touches(&first) {
            let place =
                if self.model[self.names.scope()].kind == ScopeKind::Record { "record" } else { "scope" };
            let message = format!("{} is already declared in this {place}", quoted(self.model[new].name));
            self.report(
                fault((code::REDECLARED, "6.2.2.7"), second, message).label(first, "first declared here"),
            );
        }
    }

    /// What a use of a name stands for, wherever the declaration is in its region. There is nothing
    /// after a fault. `plausible` picks the kinds of symbol that a misspelt name may have meant.
    pub(super) fn look_up(
        &mut self,
        token: Token<'_>,
        plausible: fn(SymbolKind) -> bool,
    ) -> Option<SymbolId> {
        if token.is_missing() {
            return None;
        }
        let key = self.names.key(token.text());
        let field = self.withs.field(key, &self.records);
        let in_unknown_record = self.withs.has_unknown_record() && token.is("Name");
        let Some(symbol) = field.or(self.names.meaning(key)) else {
            // Within `with`, it may be a field that is also missed after a dot.
            let known =
                self.withs.innermost(NEAREST).filter(|&record| !self.records.note_lacking(record, key));
            let is_excused = known.count() > 0 || in_unknown_record;
            if !is_excused && self.names.note_undeclared(key) && !self.damage.may_hide(token) {
                self.undeclared(token, plausible);
            }
            return None;
        };
        if in_unknown_record && !self.records.with_field(key).is_empty() {
            return None;
        }
        self.model.references.push((token.span(), symbol));
        Some(symbol).filter(|&symbol| !self.model[symbol].doubtful)
    }

    /// The same, where the declaration must come first (6.2.2.9).
    pub(super) fn resolve(
        &mut self,
        token: Token<'_>,
        plausible: fn(SymbolKind) -> bool,
    ) -> Option<SymbolId> {
        let symbol = self.look_up(token, plausible)?;
        if token.span().start >= self.model[symbol].usable_from {
            return Some(symbol);
        }
        if self.names.used_early.insert(symbol) && !self.damage.may_mislead(&token.span()) {
            self.used_early(token, symbol);
        }
        None
    }

    fn used_early(&mut self, token: Token<'_>, symbol: SymbolId) {
        let data = &self.model[symbol];
        let in_own = data.span.as_ref().is_some_and(|span| span.start < token.span().start);
        let when = if in_own { "in its own definition" } else { "before its declaration" };
        let message = format!("{} is used {when}", self.model.describe_symbol(symbol));
        let mut diagnostic = fault((code::USED_BEFORE_DECLARATION, "6.2.2.9"), token.span(), message);
        let kind = data.kind;
        let key = self.names.key(token.text());
        if self.names.meanings[key.0].len() > 1 {
            diagnostic =
                diagnostic.help("a declaration hides an outer one throughout its scope: rename one of them");
        } else if matches!(kind, SymbolKind::Procedure | SymbolKind::Function) {
            diagnostic = diagnostic.help("move it up, or declare it `forward` before this use");
        }
        self.report_about(symbol, diagnostic);
    }

    fn undeclared(&mut self, token: Token<'_>, plausible: fn(SymbolKind) -> bool) {
        let (text, name) = (token.text(), quoted(token.text()));
        let undeclared = |message| fault((code::UNDECLARED, "6.2.2.1"), token.span(), message);
        let diagnostic = if token.is("Int") {
            undeclared(format!("the label {name} is not declared")).help("add it to the block's `label` part")
        } else if super::program::standard_file(token).is_some() {
            undeclared(format!("{name} is not declared")).help("add it to the program's parameters")
        } else {
            let fields = self.withs.innermost(NEAREST).flat_map(|record| &self.model[record].members);
            let candidates =
                fields.copied().chain(self.names.in_view.iter().rev().map(|&(_, symbol)| symbol));
            let diagnostic = undeclared(format!("{name} is not declared"));
            let (diagnostic, cost) = self.suggest(diagnostic, text, candidates, plausible);
            self.spend(cost);
            diagnostic
        };
        self.report(diagnostic);
    }

    /// Adds the candidate that was probably meant, and says what that cost. All searches draw
    /// on one store of fuel, so that many undeclared names among many declared ones stay linear.
    pub(super) fn suggest(
        &self,
        diagnostic: Diagnostic,
        name: &str,
        candidates: impl Iterator<Item = SymbolId>,
        plausible: fn(SymbolKind) -> bool,
    ) -> (Diagnostic, usize) {
        // Comparing two names takes the product of their lengths.
        let (mut cost, each) = (0, 1 + name.len().saturating_pow(2) / 256);
        let candidates = candidates.take(self.names.fuel.max(NEAREST) / each).inspect(|_| cost += each);
        let symbols = candidates.map(|symbol| &self.model[symbol]);
        let names = symbols.filter(|it| it.kind != SymbolKind::Label && plausible(it.kind)).map(|it| it.name);
        match optable::likely(name, names) {
            Some(meant) => (diagnostic.help(format!("did you mean {}?", quoted(meant))), cost),
            None => (diagnostic, cost),
        }
    }

    pub(super) fn spend(&mut self, cost: usize) {
        self.names.fuel = self.names.fuel.saturating_sub(cost);
    }

    /// The type that a name must stand for (6.4.1).
    pub(super) fn type_name(&mut self, token: Token<'_>) -> TypeId {
        match self.resolve(token, |kind| kind == SymbolKind::Type) {
            Some(symbol) if self.model[symbol].kind == SymbolKind::Type => return self.model[symbol].ty,
            Some(symbol) => self.wrong_kind("6.4.1", token.span(), "a type", symbol),
            None => {}
        }
        TypeId::UNKNOWN
    }

    /// Gives a type to the symbols that these tokens declared.
    pub(super) fn give_type<'t>(&mut self, names: impl IntoIterator<Item = Token<'t>>, ty: TypeId) {
        for symbol in names.into_iter().filter_map(|name| self.names.declared_by(name)) {
            self.model[symbol].ty = ty;
        }
    }
}
