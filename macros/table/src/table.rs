//! A table as its author wrote it: nothing is resolved or checked yet.

use proc_macro2::{Span, TokenStream};

/// A path, type or pattern in Rust, which is passed on as it is.
pub type RustText = TokenStream;

/// A name or the text of a string, and where it stands.
#[derive(Clone, Debug)]
pub struct Word {
    /// The text, without quotes or `r#`.
    pub text: String,
    /// Its place.
    pub span: Span,
}

/// The attributes of a module, sort, level, operator or token.
#[derive(Clone, Debug, Default)]
pub struct Attributes {
    /// The lines of its doc comments.
    pub docs: Vec<String>,
    /// `#[ignore_case]`.
    pub ignore_case: bool,
    /// `#[non_exhaustive]`.
    pub non_exhaustive: bool,
    /// `#[allow(unused)]`.
    pub allow_unused: bool,
    /// `#[name = "…"]`: what error messages call it.
    pub noun: Option<String>,
    /// `#[greedy]` or `#[when(path)]`.
    pub mark: Option<Mark>,
}

/// An operator's answer to a conflict.
#[derive(Clone, Debug)]
pub struct Mark {
    /// The attribute's place.
    pub span: Span,
    /// The guard's path; without one the operator is greedy.
    pub guard: Option<TokenStream>,
}

/// The whole body of the macro.
#[derive(Clone, Debug, Default)]
pub struct Table {
    /// The module's attributes.
    pub attributes: Attributes,
    /// The module's visibility.
    pub visibility: TokenStream,
    /// The module's name, if the table gives one.
    pub name: Option<Word>,
    /// The type that guards and callbacks can read.
    pub context: Option<TokenStream>,
    /// The `tokens` block.
    pub tokens: Tokens,
    /// The sorts.
    pub sorts: Vec<Sort>,
}

impl Table {
    /// Each literal in a pattern, with its operator.
    pub(crate) fn literals(&self) -> impl Iterator<Item = (&Operator, &Word)> {
        let operators = self.sorts.iter().flat_map(|sort| &sort.levels).flat_map(|level| &level.operators);
        let items = operators.flat_map(|operator| {
            operator.pattern.iter().flat_map(Pattern::items).map(move |item| (operator, item))
        });
        items.filter_map(
            |(operator, item)| if let Item::Literal(word) = item { Some((operator, word)) } else { None },
        )
    }
}

/// The `tokens` block.
#[derive(Clone, Debug, Default)]
pub struct Tokens {
    /// The user's own token type, after `tokens from`.
    pub from: Option<TokenStream>,
    /// Classes and skips, in order. After `tokens from`, classes and literals.
    pub rules: Vec<Rule>,
    /// Other spellings, each with its literal.
    pub aliases: Vec<(Word, Word)>,
    /// Soft words, each with its class if one is given.
    pub softs: Vec<(Word, Option<Word>)>,
    /// Tokens that can be split, each with its two parts if they are given.
    pub splits: Vec<(Word, Option<(Word, Word)>)>,
}

/// An entry of `tokens` that says how to recognise something.
#[derive(Clone, Debug)]
pub struct Rule {
    /// Its attributes.
    pub attributes: Attributes,
    /// What it recognises.
    pub subject: Subject,
    /// How.
    pub body: Body,
}

/// What a [`Rule`] recognises.
#[derive(Clone, Debug)]
pub enum Subject {
    /// A token of this class.
    Class(Word),
    /// This literal.
    Literal(Word),
    /// Text between tokens.
    Skip,
}

/// How a [`Rule`] recognises its subject.
#[derive(Clone, Debug)]
pub enum Body {
    /// By a regex, and perhaps a callback's path.
    Regex(Word, Option<TokenStream>),
    /// By a Rust pattern over the user's token type.
    Pattern(TokenStream),
    /// It could not be read, and an error says so.
    Broken,
}

/// A kind of phrase.
#[derive(Clone, Debug)]
pub struct Sort {
    /// Its attributes.
    pub attributes: Attributes,
    /// Its name.
    pub name: Word,
    /// Its levels, loosest first.
    pub levels: Vec<Level>,
    /// Whether a part of it could not be read.
    pub broken: bool,
}

/// How the operators of a level group.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Associativity {
    /// `left`.
    Left,
    /// `right`.
    Right,
    /// `none`.
    None,
}

impl Associativity {
    /// The word for it in a table.
    #[must_use]
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Left => "left",
            Self::Right => "right",
            Self::None => "none",
        }
    }
}

/// A level of a sort.
#[derive(Clone, Debug)]
pub struct Level {
    /// Its attributes.
    pub attributes: Attributes,
    /// Its label.
    pub label: Option<Word>,
    /// Its associativity.
    pub associativity: Associativity,
    /// Its operators.
    pub operators: Vec<Operator>,
}

/// A name and a pattern.
#[derive(Clone, Debug)]
pub struct Operator {
    /// Its attributes.
    pub attributes: Attributes,
    /// Its name.
    pub name: Word,
    /// Its pattern, if that could be read.
    pub pattern: Option<Pattern>,
}

/// A pattern or a part of one.
#[derive(Clone, Debug)]
pub enum Pattern {
    /// A literal, class or operand, and its index among those of the whole pattern.
    Item(usize, Item),
    /// `name:pattern`.
    Field(Word, Box<Pattern>),
    /// Patterns in a row.
    Sequence(Vec<Pattern>),
    /// One of several.
    Choice(Vec<Pattern>),
    /// `pattern?`.
    Optional(Box<Pattern>),
    /// `*`, `+`, `**` or `++`.
    Repeat(Box<Repeat>),
}

/// A repetition or a separated list.
#[derive(Clone, Debug)]
pub struct Repeat {
    /// What is repeated.
    pub item: Pattern,
    /// What stands between two of them.
    pub separator: Option<Pattern>,
    /// Whether there is at least one.
    pub required: bool,
    /// The place of its sign.
    pub span: Span,
}

/// The smallest part of a pattern.
#[derive(Clone, Debug)]
pub enum Item {
    /// `"text"`.
    Literal(Word),
    /// `_`.
    Own(Span),
    /// A class, or a sort with an optional label.
    Named(Word, Option<Word>),
}

impl Item {
    /// Its place.
    #[must_use]
    pub fn span(&self) -> Span {
        match self {
            Self::Literal(word) | Self::Named(word, _) => word.span,
            Self::Own(span) => *span,
        }
    }
}

impl Pattern {
    /// Its items in the order of their indices, which is the order in which they are written.
    #[must_use]
    pub fn items(&self) -> Vec<&Item> {
        match self {
            Self::Item(_, item) => vec![item],
            Self::Field(_, inner) | Self::Optional(inner) => inner.items(),
            Self::Sequence(parts) | Self::Choice(parts) => parts.iter().flat_map(Self::items).collect(),
            Self::Repeat(repeat) => [Some(&repeat.item), repeat.separator.as_ref()]
                .into_iter()
                .flatten()
                .flat_map(Self::items)
                .collect(),
        }
    }

    /// The pattern in the table's notation, with the item at one index replaced if that is asked.
    #[must_use]
    pub fn written(&self, replaced: Option<(usize, &str)>) -> String {
        let grouped = |part: &Self, group: bool| {
            if group { format!("({})", part.written(replaced)) } else { part.written(replaced) }
        };
        let atom = |part: &Self| grouped(part, !matches!(part, Self::Item(..) | Self::Choice(_)));
        let joined = |parts: &[Self], between| {
            parts.iter().map(|part| part.written(replaced)).collect::<Vec<_>>().join(between)
        };
        match self {
            Self::Item(index, item) => match (item, replaced) {
                (_, Some((at, text))) if at == *index => text.to_owned(),
                (Item::Literal(word), _) => format!("{:?}", word.text),
                (Item::Own(_), _) => "_".to_owned(),
                (Item::Named(name, None), _) => name.text.clone(),
                (Item::Named(name, Some(label)), _) => format!("{}.{}", name.text, label.text),
            },
            Self::Field(name, inner) => {
                format!(
                    "{}:{}",
                    name.text,
                    grouped(inner, matches!(**inner, Self::Sequence(_) | Self::Field(..)))
                )
            }
            Self::Sequence(parts) => joined(parts, " "),
            Self::Choice(parts) => format!("({})", joined(parts, " | ")),
            Self::Optional(inner) => format!("{}?", atom(inner)),
            Self::Repeat(repeat) => {
                let sign = if repeat.required { "+" } else { "*" };
                match &repeat.separator {
                    Some(separator) => format!("{} {sign}{sign} {}", atom(&repeat.item), atom(separator)),
                    None => format!("{}{sign}", atom(&repeat.item)),
                }
            }
        }
    }
}
