//! Collects a table's tokens from their declarations and its patterns, and numbers them.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use proc_macro2::Span;

use super::{Lexicon, Rule, Spelling};
use crate::diagnostic::{Code, Diagnostic};
use crate::plan::FIRST_KIND;
use crate::regex::Regex;
use crate::table::{Attributes, Body, Subject, Table, Word};

impl Lexicon {
    pub(crate) fn new(table: &Table, errors: &mut Vec<Diagnostic>) -> Self {
        let mut lexicon = Self { ignore_case: table.attributes.ignore_case, ..Self::default() };
        for _ in 0..FIRST_KIND {
            lexicon.placeholder();
        }
        let regexes: Vec<Option<Regex>> = (table.tokens.rules.iter())
            .map(|rule| match &rule.body {
                Body::Regex(word, _) => {
                    Regex::new(word, lexicon.ignore_case).map_err(|error| errors.push(*error)).ok()
                }
                _ => None,
            })
            .collect();
        let aliases = lexicon.aliases(table, errors);
        let mut literals = lexicon.mentions(table, &aliases, errors);
        let mut softs = lexicon.softs(table, &regexes, &aliases, errors);
        for (index, (rule, regex)) in table.tokens.rules.iter().zip(regexes).enumerate() {
            let kind = match &rule.subject {
                Subject::Class(name) => Some(lexicon.add_class(name, &rule.attributes, errors)),
                Subject::Skip | Subject::Literal(_) => None,
            };
            for key in softs.remove(&index).unwrap_or_default() {
                if let Some(word) = literals.remove(&key) {
                    lexicon.add_literal(key, word, kind);
                }
            }
            if let (Some(regex), Body::Regex(written, callback)) = (regex, &rule.body) {
                let noun = rule.attributes.noun.clone();
                lexicon.rules.push(Rule {
                    kind,
                    regex,
                    written: written.clone(),
                    callback: callback.clone(),
                    noun,
                });
            }
        }
        for (key, word) in literals {
            lexicon.add_literal(key, word, None);
        }
        for (key, (word, target)) in aliases {
            if let Some(kind) = lexicon.literal(&target.text) {
                lexicon.add_spelling(key, word.span, kind);
            }
        }
        lexicon.add_splits(table, errors);
        if table.tokens.from.is_some() {
            lexicon.add_patterns(table, errors);
        }
        lexicon
    }

    fn add_class(&mut self, name: &Word, attributes: &Attributes, errors: &mut Vec<Diagnostic>) -> usize {
        if let Some(kind) = self.class(&name.text) {
            errors.push(Diagnostic::duplicate(
                name.span,
                self.tokens[kind].name.span,
                &format!("the class `{}`", name.text),
            ));
            return kind;
        }
        let kind = self.add(name.clone(), true, None);
        self.tokens[kind].attributes = attributes.clone();
        self.classes.insert(name.text.clone(), kind);
        kind
    }

    fn add_literal(&mut self, key: String, word: Word, soft: Option<usize>) {
        let span = word.span;
        let kind = self.add(word, false, soft);
        self.add_spelling(key, span, kind);
    }

    fn add_spelling(&mut self, key: String, span: Span, kind: usize) {
        let regex = Regex::literal(&key, self.ignore_case);
        self.literals.insert(key.clone(), kind);
        self.spellings.push(Spelling { text: Word { text: key, span }, kind, regex });
    }

    /// Each alias by its key, with the literal that it stands for in the end.
    fn aliases(&self, table: &Table, errors: &mut Vec<Diagnostic>) -> BTreeMap<String, (Word, Word)> {
        let mut aliases: BTreeMap<String, (Word, Word)> = BTreeMap::new();
        for (word, target) in &table.tokens.aliases {
            let other = |word: &Word| {
                table.tokens.aliases.iter().any(|(alias, _)| self.key(&alias.text) == self.key(&word.text))
            };
            if other(target) {
                let error = Diagnostic::new(
                    Code::Notation,
                    target.span,
                    format!("`{}` is itself an alias", target.text),
                );
                errors.push(error.help("an alias stands for the literal that the patterns use"));
            } else if word.text.is_empty() {
                errors.push(empty(word));
            } else if let Some((first, _)) =
                aliases.insert(self.key(&word.text), (word.clone(), target.clone()))
            {
                errors.push(Diagnostic::duplicate(
                    word.span,
                    first.span,
                    &format!("the alias `{}`", word.text),
                ));
            }
        }
        aliases
    }

    /// Every literal by its key, at its first mention.
    fn mentions(
        &self,
        table: &Table,
        aliases: &BTreeMap<String, (Word, Word)>,
        errors: &mut Vec<Diagnostic>,
    ) -> BTreeMap<String, Word> {
        let mut words: Vec<Word> = table.literals().map(|(_, word)| word.clone()).collect();
        for rule in &table.tokens.rules {
            if let Subject::Literal(word) = &rule.subject {
                words.push(word.clone());
            }
        }
        words.extend(aliases.values().map(|(_, target)| target.clone()));
        words.extend(table.tokens.softs.iter().map(|(word, _)| word.clone()));
        for (word, given) in &table.tokens.splits {
            words.push(word.clone());
            words.extend(parts(word, given.as_ref()).into_iter().flatten());
        }
        let mut literals = BTreeMap::new();
        for word in words {
            if word.text.is_empty() {
                errors.push(empty(&word));
            } else if !aliases.contains_key(&self.key(&word.text)) {
                literals.entry(self.key(&word.text)).or_insert(word);
            }
        }
        literals
    }

    /// The keys of the soft words, by the index of their class among the table's rules.
    fn softs(
        &self,
        table: &Table,
        regexes: &[Option<Regex>],
        aliases: &BTreeMap<String, (Word, Word)>,
        errors: &mut Vec<Diagnostic>,
    ) -> HashMap<usize, Vec<String>> {
        let classes: Vec<(usize, &str)> = (table.tokens.rules.iter().enumerate())
            .filter_map(|(index, rule)| {
                if let Subject::Class(name) = &rule.subject {
                    Some((index, name.text.as_str()))
                } else {
                    None
                }
            })
            .collect();
        let mut softs: HashMap<usize, Vec<String>> = HashMap::new();
        for (word, given) in &table.tokens.softs {
            // A class whose regex is faulty might have matched.
            let fits = |index: usize| {
                table.tokens.from.is_none()
                    && regexes[index].as_ref().is_none_or(|regex| regex.matches(&word.text))
            };
            let class = classes.iter().find(|&&(index, name)| {
                given.as_ref().map_or_else(|| fits(index), |given| given.text == name)
            });
            match (class, given) {
                (Some(&(index, _)), _) => {
                    let key = self.key(&word.text);
                    softs
                        .entry(index)
                        .or_default()
                        .push(aliases.get(&key).map_or(key, |(_, target)| self.key(&target.text)));
                }
                (None, Some(name)) => {
                    let error = Diagnostic::new(
                        Code::UnknownName,
                        name.span,
                        format!("no class is named `{}`", name.text),
                    );
                    errors.push(error.suggest(
                        &name.text,
                        classes.iter().map(|class| class.1),
                        "declare it in `tokens`",
                    ));
                }
                (None, None) => {
                    let error = Diagnostic::new(
                        Code::SoftWithoutClass,
                        word.span,
                        format!("no class matches the soft word `{}`", word.text),
                    );
                    errors.push(error.help(format!(
                        "name the class that it may stand for: `soft {:?} as Name`",
                        word.text
                    )));
                }
            }
        }
        // Words that the same operators use get neighbouring kinds, and so share an arm of a `match`.
        let mut users: HashMap<String, BTreeSet<&str>> = HashMap::new();
        for (operator, word) in table.literals() {
            users.entry(self.key(&word.text)).or_default().insert(&operator.name.text);
        }
        for words in softs.values_mut() {
            words.sort_by(|a, b| (users.get(a), a).cmp(&(users.get(b), b)));
        }
        softs
    }

    fn add_splits(&mut self, table: &Table, errors: &mut Vec<Diagnostic>) {
        for (word, given) in &table.tokens.splits {
            let shorter = |parts: &[Word; 2]| parts.iter().all(|part| part.text.len() < word.text.len());
            let kinds = parts(word, given.as_ref())
                .filter(shorter)
                .map(|parts| parts.map(|part| self.literal(&part.text)));
            match (self.literal(&word.text), kinds) {
                (Some(kind), Some([Some(first), Some(rest)]))
                    if first != kind && self.tokens[first].split.is_none() =>
                {
                    self.tokens[kind].split = Some((first, rest));
                }
                _ => {
                    let error = Diagnostic::new(
                        Code::BadSplit,
                        word.span,
                        format!("`{}` cannot be read as two shorter tokens", word.text),
                    );
                    errors
                        .push(error.help("a split token has at least two characters, as in `split \">>\"`"));
                }
            }
        }
    }

    fn add_patterns(&mut self, table: &Table, errors: &mut Vec<Diagnostic>) {
        let mut mapped: HashMap<usize, &Word> = HashMap::new();
        for rule in &table.tokens.rules {
            let (word, kind) = match &rule.subject {
                Subject::Class(name) => (name, self.class(&name.text)),
                Subject::Literal(word) => (word, self.literal(&word.text)),
                Subject::Skip => continue,
            };
            let Some(kind) = kind else { continue };
            if let Some(first) = mapped.insert(kind, word).filter(|_| !self.tokens[kind].class) {
                errors.push(Diagnostic::duplicate(
                    word.span,
                    first.span,
                    &format!("the literal `{}`", word.text),
                ));
            }
            if let Body::Pattern(pattern) = &rule.body {
                self.patterns.push((pattern.clone(), kind));
            }
        }
        // As in a generated lexer, a literal wins over a class.
        self.patterns.sort_by_key(|&(_, kind)| self.tokens[kind].class);
        for (kind, token) in self.tokens.iter().enumerate().skip(FIRST_KIND.into()) {
            let from_split = self
                .tokens
                .iter()
                .filter_map(|token| token.split)
                .any(|(first, rest)| kind == first || kind == rest);
            if !mapped.contains_key(&kind) && !from_split {
                let text = &token.name.text;
                let error = Diagnostic::new(
                    Code::UnknownName,
                    token.name.span,
                    format!("the literal `{text}` is none of your tokens"),
                );
                errors.push(error.help(format!("map it in `tokens from`, as in `{text:?} = Token::Name`")));
            }
        }
    }
}

fn empty(word: &Word) -> Diagnostic {
    Diagnostic::new(Code::EmptyToken, word.span, "a literal cannot be empty")
        .help("remove it; `?` makes an item optional")
}

/// The two parts of a split token: as given, or its first character and the rest.
fn parts(word: &Word, given: Option<&(Word, Word)>) -> Option<[Word; 2]> {
    if let Some(given) = given {
        return Some(given.clone().into());
    }
    let (cut, _) = word.text.char_indices().nth(1)?;
    Some([&word.text[..cut], &word.text[cut..]].map(|text| Word { text: text.to_owned(), span: word.span }))
}
