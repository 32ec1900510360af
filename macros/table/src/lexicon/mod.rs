//! A table's classes and literals by their numbers, and the rules of its lexer.

mod collect;

use std::collections::HashMap;

use proc_macro2::{Span, TokenStream};

use crate::regex::Regex;
use crate::table::{Attributes, Word};

/// A class or a literal. Its index in [`Lexicon::tokens`] is its kind.
#[derive(Clone, Debug)]
pub struct Token {
    /// The class's name or the literal's text, at its first mention.
    pub name: Word,
    /// Whether it is a class.
    pub class: bool,
    /// A class's attributes.
    pub attributes: Attributes,
    /// The class that a soft literal is also a member of.
    pub soft: Option<usize>,
    /// The two tokens that it can be read as.
    pub split: Option<(usize, usize)>,
}

/// A class or a skip of the generated lexer. On a tie, the earlier one wins.
#[derive(Clone, Debug)]
pub struct Rule {
    /// The class, or none for a skip.
    pub kind: Option<usize>,
    /// What it matches.
    pub regex: Regex,
    /// The regex as written.
    pub written: Word,
    /// The function that reads on.
    pub callback: Option<TokenStream>,
    /// What messages call it, if the table says.
    pub noun: Option<String>,
}

/// A literal or an alias for one.
#[derive(Clone, Debug)]
pub struct Spelling {
    /// Its text, in lower case if case is ignored.
    pub text: Word,
    /// The literal.
    pub kind: usize,
    /// What it matches.
    pub regex: Regex,
}

/// All tokens of a table.
#[derive(Clone, Debug, Default)]
pub struct Lexicon {
    /// The tokens by kind. Soft words follow their class, and other literals are in the order of
    /// their texts, so that the order of operators never shows in a kind.
    pub tokens: Vec<Token>,
    /// Classes and skips.
    pub rules: Vec<Rule>,
    /// Literals and aliases.
    pub spellings: Vec<Spelling>,
    /// After `tokens from`: a Rust pattern for each kind, in the order to try them.
    pub patterns: Vec<(TokenStream, usize)>,
    /// Whether letter case is ignored.
    pub ignore_case: bool,
    classes: HashMap<String, usize>,
    literals: HashMap<String, usize>,
}

impl Lexicon {
    /// The kind of a class.
    #[must_use]
    pub fn class(&self, name: &str) -> Option<usize> {
        self.classes.get(name).copied()
    }

    /// The kind of a literal, in any of its spellings.
    #[must_use]
    pub fn literal(&self, text: &str) -> Option<usize> {
        self.literals.get(&self.key(text)).copied()
    }

    /// A kind that nothing else uses, to stand in for the pattern of a faulty operator.
    pub(crate) fn placeholder(&mut self) -> usize {
        self.add(Word { text: "…".to_owned(), span: Span::call_site() }, false, None)
    }

    /// Text that is a token of this kind.
    pub(crate) fn sample(&self, kind: usize, variant: usize) -> String {
        let wins = |index: usize, text: &String| {
            self.literal(text).is_none()
                && !text.contains(char::is_whitespace)
                && !self.rules[..index].iter().any(|rule| rule.regex.matches(text))
        };
        let index = self.rules.iter().position(|rule| rule.kind == Some(kind) && rule.callback.is_none());
        index
            .and_then(|index| {
                (0..40)
                    .map(|n| self.rules[index].regex.sample(n))
                    .filter(|text| wins(index, text))
                    .cycle()
                    .nth(variant)
            })
            .unwrap_or_else(|| self.tokens[kind].name.text.clone())
    }

    fn key(&self, text: &str) -> String {
        if self.ignore_case { text.to_lowercase() } else { text.to_owned() }
    }

    fn add(&mut self, name: Word, class: bool, soft: Option<usize>) -> usize {
        self.tokens.push(Token { name, class, attributes: Attributes::default(), soft, split: None });
        self.tokens.len() - 1
    }
}
