//! A table with its names resolved: each pattern is a small automaton over its own items.

use crate::field::Field;
use crate::lexicon::Lexicon;
use crate::table::{Associativity, Attributes, Pattern, Word};

/// A phrase of a sort, of a given level or tighter.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Operand {
    /// The sort's index.
    pub sort: usize,
    /// The level's index; 0 is the loosest.
    pub level: usize,
}

/// What an item of a pattern reads.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Symbol {
    /// A token of this kind.
    Token(usize),
    /// An operand.
    Operand(Operand),
}

/// A literal, class or operand in its place in a pattern.
#[derive(Clone, Debug)]
pub struct Item {
    /// What it reads.
    pub symbol: Symbol,
    /// Where it is written.
    pub span: proc_macro2::Span,
    /// The tag of its field, if it is kept in the tree.
    pub tag: Option<usize>,
    /// The items that can come next.
    pub next: Vec<usize>,
    /// Whether the pattern can end with it.
    pub last: bool,
}

/// An operator.
#[derive(Clone, Debug)]
pub struct Operator {
    /// Its name.
    pub name: Word,
    /// Its attributes.
    pub attributes: Attributes,
    /// Its sort.
    pub sort: usize,
    /// Its level.
    pub level: usize,
    /// Its pattern as written. A faulty operator has none, and its one item is a placeholder.
    pub pattern: Option<Pattern>,
    /// Its items in written order.
    pub items: Vec<Item>,
    /// The items that it can begin with.
    pub first: Vec<usize>,
    /// Whether it can match nothing.
    pub nullable: bool,
    /// Its fields in written order.
    pub fields: Vec<Field>,
}

impl Operator {
    /// If this item begins the operator as a *first operand*, a complete phrase of its own sort that
    /// the parser already holds: the loosest level that the phrase may have.
    #[must_use]
    pub fn first_operand(&self, item: usize) -> Option<usize> {
        match self.items[item].symbol {
            Symbol::Operand(Operand { sort, level }) if sort == self.sort && level >= self.level => {
                Some(level)
            }
            _ => None,
        }
    }

    /// The operands of its pattern, each with its item's index.
    pub fn operands(&self) -> impl Iterator<Item = (usize, Operand)> + '_ {
        self.items.iter().enumerate().filter_map(|(index, item)| match item.symbol {
            Symbol::Operand(operand) => Some((index, operand)),
            Symbol::Token(_) => None,
        })
    }

    /// `Name = pattern`, with the item at one index replaced if that is asked.
    #[must_use]
    pub fn written(&self, replaced: Option<(usize, &str)>) -> String {
        let pattern =
            self.pattern.as_ref().map_or_else(|| "…".to_owned(), |pattern| pattern.written(replaced));
        format!("{} = {pattern}", self.name.text)
    }
}

/// A level.
#[derive(Clone, Debug)]
pub struct Level {
    /// Its label.
    pub label: Option<Word>,
    /// Its associativity.
    pub associativity: Associativity,
    /// The lines of its doc comments.
    pub docs: Vec<String>,
}

/// A sort.
#[derive(Clone, Debug)]
pub struct Sort {
    /// Its name.
    pub name: Word,
    /// Its attributes.
    pub attributes: Attributes,
    /// Its levels, loosest first. There is at least one.
    pub levels: Vec<Level>,
    /// The indices of its operators, loosest first.
    pub operators: Vec<usize>,
    /// Whether a mistake leaves the shape of its typed view unknown.
    pub broken: bool,
}

/// All sorts, operators and tokens of a table.
#[derive(Clone, Debug, Default)]
pub struct Grammar {
    /// The tokens.
    pub lexicon: Lexicon,
    /// The sorts; parsing starts at the first.
    pub sorts: Vec<Sort>,
    /// The operators of all sorts.
    pub operators: Vec<Operator>,
}

impl Grammar {
    /// Replaces a faulty operator's pattern with a token of its own. The other checks can then go
    /// on, and find only mistakes that do not follow from this one.
    pub(crate) fn withdraw(&mut self, operator: usize) {
        let symbol = Symbol::Token(self.lexicon.placeholder());
        let operator = &mut self.operators[operator];
        operator.items =
            vec![Item { symbol, span: operator.name.span, tag: None, next: Vec::new(), last: true }];
        operator.first = vec![0];
        operator.nullable = false;
        operator.pattern = None;
    }

    /// Gives a sort that lacks one a value on its tightest level, to the same end.
    pub(crate) fn prop_up(&mut self, sort: usize) {
        let owner = &mut self.sorts[sort];
        owner.broken = true;
        owner.operators.push(self.operators.len());
        self.operators.push(Operator {
            name: owner.name.clone(),
            attributes: Attributes::default(),
            sort,
            level: owner.levels.len() - 1,
            pattern: None,
            items: Vec::new(),
            first: Vec::new(),
            nullable: false,
            fields: Vec::new(),
        });
        self.withdraw(self.operators.len() - 1);
    }

    /// The operators that can be the outermost of such an operand.
    pub(crate) fn operators_of(&self, operand: Operand) -> impl Iterator<Item = (usize, &Operator)> {
        let all = self.sorts[operand.sort].operators.iter().map(|&index| (index, &self.operators[index]));
        all.filter(move |(_, operator)| operator.level >= operand.level)
    }

    /// An operand in words, without closing its sentence.
    pub(crate) fn describe(&self, operand: Operand) -> String {
        let sort = &self.sorts[operand.sort];
        match (&sort.levels[operand.level].label, self.operators_of(operand).next()) {
            _ if operand.level == 0 => format!("`{}`", sort.name.text),
            (Some(label), _) => format!("`{}.{}`", sort.name.text, label.text),
            (None, Some((_, operator))) => {
                format!("`{}` from the level of `{}` on", sort.name.text, operator.name.text)
            }
            (None, None) => format!("`{}` at an empty level", sort.name.text),
        }
    }

    /// `Sort.Operator`.
    pub(crate) fn path(&self, operator: usize) -> String {
        let operator = &self.operators[operator];
        format!("{}.{}", self.sorts[operator.sort].name.text, operator.name.text)
    }
}
