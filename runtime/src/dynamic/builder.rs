//! The steps by which a program makes or extends a table.

use std::borrow::ToOwned;
use std::fmt;
use std::format;
use std::string::String;
use std::vec::Vec;

use optable_table::table;

use super::draft::{Draft, Level, Sort};
use super::{Fault, Faults, Functions, Operator, Table};
use crate::reader::Limits;

/// How the operators of a level group.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Associativity {
    /// `a - b - c` is `(a - b) - c`.
    Left,
    /// `a = b = c` is `a = (b = c)`.
    Right,
    /// `a < b < c` is an error.
    None,
}

/// Makes a [`Table`] in steps, or [extends](Table::extend) one. It prints as the table's text.
///
/// It is always at some sort and level, where the next level or operator goes. A mistake in a step
/// is reported by [`build`](Self::build).
///
/// ```
/// use optable::dynamic::{Associativity, Builder, Operator};
///
/// let table = Builder::new()
///     .skip(r"\s+")
///     .level(Associativity::Left)
///     .operator(Operator::infix("Add", "+"))
///     .level(Associativity::None)
///     .operator(Operator::mixfix("A", false, &["a"], false))
///     .operator(Operator::mixfix("Group", false, &["(", ")"], false))
///     .build()?;
/// assert_eq!(table.parse("a + (a)")?.to_string(), "(Add (A) (Group (A)))");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Builder {
    draft: Draft,
    at: (usize, usize),
    functions: Functions,
    faults: Vec<Fault>,
    /// Those of the table that is being extended.
    limits: Limits,
}

impl Builder {
    /// An empty table. Unless a sort is named first, levels go into one called `Expr`.
    pub fn new() -> Self {
        Self::default()
    }

    pub(super) fn of(table: &table::Table, functions: &Functions) -> Self {
        let draft = Draft::of(table);
        let at = (0, draft.sorts[0].levels.len().saturating_sub(1));
        Self { draft, at, functions: functions.clone(), ..Self::default() }
    }

    pub(super) fn with_limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }

    fn refuse(mut self, code: &'static str, message: &str) -> Self {
        self.faults.push(Fault::new(code, message));
        self
    }

    /// Goes on with `step` if `name` can be one, so that it cannot carry notation into the table.
    fn named(self, name: &str, step: impl FnOnce(Self) -> Self) -> Self {
        let is_name = name.chars().all(|c| c.is_alphanumeric() || c == '_')
            && name.starts_with(|c: char| !c.is_numeric());
        if is_name {
            step(self)
        } else {
            self.refuse("notation", &format!("`{name}` is not a name: use letters, digits and `_`"))
        }
    }

    /// Makes literals and classes ignore letter case.
    pub fn ignore_case(mut self) -> Self {
        self.draft.ignore_case = true;
        self
    }

    /// Sets the guards and callbacks.
    pub fn functions(self, functions: Functions) -> Self {
        Self { functions, ..self }
    }

    /// Declares a class.
    pub fn class(self, name: &str, regex: &str) -> Self {
        self.named(name, |this| this.tokens(&format!("{name} = {regex:?}")))
    }

    /// Declares text to skip.
    pub fn skip(self, regex: &str) -> Self {
        self.tokens(&format!("skip {regex:?}"))
    }

    /// Adds any entry of `tokens { }`, in the table's notation.
    pub fn tokens(mut self, entry: &str) -> Self {
        self.draft.tokens.push(entry.to_owned());
        self
    }

    /// Goes to the tightest level of a sort, which is added if it is new.
    pub fn sort(self, name: &str) -> Self {
        self.named(name, |mut this| {
            let index = this.draft.sorts.iter().position(|sort| sort.name == name).unwrap_or_else(|| {
                this.draft.sorts.push(Sort {
                    attributes: String::new(),
                    name: name.to_owned(),
                    levels: Vec::new(),
                });
                this.draft.sorts.len() - 1
            });
            Self { at: (index, this.draft.sorts[index].levels.len().saturating_sub(1)), ..this }
        })
    }

    fn levels(&self) -> &[Level] {
        self.draft.sorts.get(self.at.0).map_or(&[], |sort| &sort.levels)
    }

    /// Adds a level that is tighter than all of the sort's others, and goes to it.
    pub fn level(self, associativity: Associativity) -> Self {
        let index = self.levels().len();
        self.level_at(index, associativity)
    }

    /// Adds a level so that it has this index, where 0 is the loosest, and goes to it.
    pub fn level_at(self, index: usize, associativity: Associativity) -> Self {
        if index > self.levels().len() {
            return self.refuse(
                "unknown-name",
                &format!("a new level cannot have the index {index}: the sort has too few"),
            );
        }
        let mut this = if self.draft.sorts.is_empty() { self.sort("Expr") } else { self };
        let associativity = match associativity {
            Associativity::Left => "left",
            Associativity::Right => "right",
            Associativity::None => "none",
        };
        this.draft.sorts[this.at.0]
            .levels
            .insert(index, Level { label: None, associativity, operators: Vec::new() });
        this.at.1 = index;
        this
    }

    /// The index of the sort's level that has this label, or else an operator of this name.
    #[must_use]
    pub fn level_of(&self, label_or_operator: &str) -> Option<usize> {
        let labelled =
            self.levels().iter().position(|level| level.label.as_deref() == Some(label_or_operator));
        labelled.or_else(|| {
            self.levels()
                .iter()
                .position(|level| level.operators.iter().any(|it| it.name == label_or_operator))
        })
    }

    /// Goes to the level that [`level_of`](Self::level_of) finds.
    pub fn beside(self, label_or_operator: &str) -> Self {
        match self.level_of(label_or_operator) {
            Some(level) => Self { at: (self.at.0, level), ..self },
            None => self
                .refuse("unknown-name", &format!("the sort has no label or operator `{label_or_operator}`")),
        }
    }

    fn in_level(mut self, change: impl FnOnce(&mut Level)) -> Self {
        let Some(level) = self.draft.sorts.get_mut(self.at.0).and_then(|sort| sort.levels.get_mut(self.at.1))
        else {
            return self.refuse("notation", "a label or an operator needs a level: add one first");
        };
        change(level);
        self
    }

    /// Labels the level.
    pub fn label(self, label: &str) -> Self {
        self.named(label, |this| this.in_level(|level| level.label = Some(label.to_owned())))
    }

    /// Adds an operator to the level.
    pub fn operator(self, operator: Operator) -> Self {
        self.named(&operator.name.clone(), |this| this.in_level(|level| level.operators.push(operator)))
    }

    /// Checks the table.
    ///
    /// # Errors
    /// The steps that could not be taken, or else every independent mistake in the table.
    pub fn build(&self) -> Result<Table, Faults> {
        if !self.faults.is_empty() {
            return Err(Faults(self.faults.clone()));
        }
        Ok(Table { limits: self.limits, ..Table::with_functions(&format!("{self}"), &self.functions)? })
    }
}

impl fmt::Display for Builder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.draft.fmt(f)
    }
}
