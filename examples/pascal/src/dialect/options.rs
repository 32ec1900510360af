//! What a compiler's command line would say about a file.

use super::mode::Dialect;
use super::symbols::Symbols;

/// The dialect in which a file starts, and changes to its predefined symbols.
#[derive(Clone, Debug, Default)]
pub struct Options {
    pub(super) dialect: Dialect,
    /// The dialects to try if the file has errors and names no mode.
    pub(super) fallbacks: Vec<Dialect>,
    changes: Vec<Change>,
}

#[derive(Clone, Debug)]
enum Change {
    Define(String, Option<String>),
    Undefine(String),
    UndefineAll,
}

impl Options {
    /// The dialect with its predefined symbols.
    #[must_use]
    pub fn new(dialect: Dialect) -> Self {
        Self { dialect, ..Self::default() }
    }

    /// Defines a symbol. With a value it can stand in `{$if}`, and is a macro after `{$macro on}`.
    #[must_use]
    pub fn define(mut self, name: &str, value: Option<&str>) -> Self {
        self.changes.push(Change::Define(name.to_owned(), value.map(str::to_owned)));
        self
    }

    /// Undefines a symbol.
    #[must_use]
    pub fn undefine(mut self, name: &str) -> Self {
        self.changes.push(Change::Undefine(name.to_owned()));
        self
    }

    /// Undefines every symbol so far, the predefined ones too.
    #[must_use]
    pub fn undefine_all(mut self) -> Self {
        self.changes.push(Change::UndefineAll);
        self
    }

    pub(super) fn apply(&self, symbols: &mut Symbols) {
        for change in &self.changes {
            match change {
                Change::Define(name, value) => symbols.define(name, value.as_deref()),
                Change::Undefine(name) => symbols.undefine(name),
                Change::UndefineAll => *symbols = Symbols::default(),
            }
        }
    }
}
