//! Guards and callbacks for run-time tables.

use std::collections::BTreeMap;
use std::fmt;
use std::string::{String, ToString};
use std::sync::Arc;
use std::vec::Vec;

use optable_table::grammar::Grammar;
use optable_table::table::{RustText, Table};

use super::{Fault, Faults};
use crate::hooks::{Host, Lookahead, Scan, Scanned};
use crate::raw::Raw;
use crate::token::Token;
use crate::tokens::Tokens;

type Guard = Arc<dyn Fn(&mut Lookahead<'_>) -> bool + Send + Sync>;
type Callback = Arc<dyn Fn(&Scan<'_>) -> Scanned + Send + Sync>;

/// The guards and callbacks that a table names. In place of a context, they capture what they need.
#[derive(Clone, Default)]
#[must_use]
pub struct Functions {
    guards: BTreeMap<String, Guard>,
    callbacks: BTreeMap<String, Callback>,
}

impl Functions {
    /// None.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds the guard that `#[when(path)]` means.
    pub fn guard(
        mut self,
        path: &str,
        guard: impl Fn(&mut Lookahead<'_>) -> bool + Send + Sync + 'static,
    ) -> Self {
        self.guards.insert(path.replace(' ', ""), Arc::new(guard));
        self
    }

    /// Adds the callback that `=> path` means.
    pub fn callback(
        mut self,
        path: &str,
        callback: impl Fn(&Scan<'_>) -> Scanned + Send + Sync + 'static,
    ) -> Self {
        self.callbacks.insert(path.replace(' ', ""), Arc::new(callback));
        self
    }

    pub(super) fn link(&self, text: &str, table: &Table, grammar: &Grammar) -> Result<Linked, Faults> {
        fn find<T: Clone>(
            known: &BTreeMap<String, T>,
            path: Option<&RustText>,
            lack: &mut impl FnMut(&RustText),
        ) -> Option<T> {
            let found = known.get(&path?.to_string().replace(' ', "")).cloned();
            path.filter(|_| found.is_none()).inspect(|path| lack(path));
            found
        }
        let place =
            |rust: &RustText| rust.clone().into_iter().next().map_or(0..0, |token| token.span().byte_range());
        let mut faults = Vec::new();
        if let Some(from) = &table.tokens.from {
            faults.push(
                Fault::new("notation", "`tokens from` needs Rust code, so only the macro takes it")
                    .at(text, place(from)),
            );
        }
        let mut lack = |path: &RustText| {
            let message = std::format!(
                "the table needs the Rust function `{}`, and was not given it",
                path.to_string().replace(' ', "")
            );
            faults.push(Fault::new("unknown-name", &message).at(text, place(path)));
        };
        let callbacks = grammar
            .lexicon
            .rules
            .iter()
            .map(|rule| find(&self.callbacks, rule.callback.as_ref(), &mut lack))
            .collect();
        let paths = grammar
            .operators
            .iter()
            .map(|operator| operator.attributes.mark.as_ref().and_then(|mark| mark.guard.as_ref()));
        let guards = paths.map(|path| find(&self.guards, path, &mut lack)).collect();
        let empty = self.guards.is_empty() && self.callbacks.is_empty();
        if faults.is_empty() { Ok(Linked { guards, callbacks, empty }) } else { Err(Faults(faults)) }
    }
}

impl fmt::Debug for Functions {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.guards.keys().chain(self.callbacks.keys())).finish()
    }
}

/// The guards by operator, and the callbacks by rule.
#[derive(Clone)]
pub(super) struct Linked {
    guards: Vec<Option<Guard>>,
    callbacks: Vec<Option<Callback>>,
    empty: bool,
}

impl Linked {
    pub fn is_empty(&self) -> bool {
        self.empty
    }
}

impl Host for &Linked {
    fn guard(&self, operator: u16, tokens: &mut Tokens<'_>) -> bool {
        self.guards[usize::from(operator)]
            .as_ref()
            .is_some_and(|guard| guard(&mut Lookahead::new(tokens, &())))
    }

    fn callback(&self, rule: u16, matched: Token<'_>, previous: Raw) -> Scanned {
        let scan = Scan { matched, previous, context: &() };
        self.callbacks[usize::from(rule)].as_ref().map_or_else(|| scan.decline(), |callback| callback(&scan))
    }
}
