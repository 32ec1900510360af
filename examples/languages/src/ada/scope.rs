//! The identifier table: what each name means in the scopes that are open.

use std::collections::HashMap;
use std::fmt;
use std::ops::Range;
use std::rc::Rc;

use optable::Token;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Type {
    Integer,
    Float,
    Boolean,
    Character,
    String,
    /// The type of what already has an error. It fits everywhere, so one mistake is reported once.
    Unknown,
}

impl Type {
    pub fn fits(self, other: Self) -> bool {
        self == other || self == Self::Unknown || other == Self::Unknown
    }
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(self, f)
    }
}

/// What a call must fit.
#[derive(PartialEq, Eq)]
pub(super) struct Profile {
    pub parameters: Vec<Type>,
    /// How many arguments are needed; the parameters after them have defaults.
    pub required: usize,
    /// A procedure has none.
    pub result: Option<Type>,
}

#[derive(Clone)]
pub(super) enum Meaning {
    Type(Type),
    Constant(Type),
    Variable(Type),
    Subprogram { profile: Rc<Profile>, has_body: bool },
}

impl fmt::Display for Meaning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Type(_) => f.write_str("a type"),
            Self::Constant(of) => write!(f, "a constant of type {of}"),
            Self::Variable(of) => write!(f, "a variable of type {of}"),
            Self::Subprogram { profile, .. } => match profile.result {
                Some(result) => write!(f, "a function that returns {result}"),
                None => f.write_str("a procedure"),
            },
        }
    }
}

/// A name as it is written, which may have dots.
pub(super) struct Name {
    pub text: String,
    pub span: Range<usize>,
}

impl Name {
    pub fn of<'t>(parts: impl IntoIterator<Item = Token<'t>>) -> Self {
        let parts: Vec<Token<'_>> = parts.into_iter().collect();
        let span = parts.first().zip(parts.last()).map_or(0..0, |(a, z)| a.span().start..z.span().end);
        Self { text: parts.iter().map(Token::text).collect::<Vec<_>>().join("."), span }
    }

    pub fn key(&self) -> String {
        self.text.to_ascii_lowercase()
    }
}

/// An entry of the identifier table.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Declared {
    /// The name as it is written.
    pub name: String,
    /// Its bytes in the source.
    pub span: Range<usize>,
    /// Whether it is local to the last subprogram before it.
    pub local: bool,
    /// What it is, as in "a variable of type Integer".
    pub meaning: String,
}

/// The open scopes, outermost first: the predefined names, the file, and perhaps a subprogram.
pub(super) struct Scopes(Vec<HashMap<String, Meaning>>);

impl Scopes {
    pub fn new() -> Self {
        let types = [Type::Integer, Type::Float, Type::Boolean, Type::Character, Type::String];
        let types = types.map(|it| (it.to_string().to_ascii_lowercase(), Meaning::Type(it)));
        let truths = ["true", "false"].map(|name| (name.to_owned(), Meaning::Constant(Type::Boolean)));
        Self(vec![types.into_iter().chain(truths).collect(), HashMap::new()])
    }

    pub fn open(&mut self) {
        self.0.push(HashMap::new());
    }

    pub fn close(&mut self) {
        self.0.pop();
    }

    pub fn find(&self, name: &Name) -> Option<Meaning> {
        let key = name.key();
        self.0.iter().rev().find_map(|scope| scope.get(&key)).cloned()
    }

    pub fn innermost(&mut self) -> &mut HashMap<String, Meaning> {
        self.0.last_mut().expect("the file's scope is never closed")
    }
}
