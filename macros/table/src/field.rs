//! Groups the items of a pattern into the fields of its typed view.

use std::collections::{HashMap, HashSet};

use heck::ToSnakeCase;

use crate::diagnostic::{Code, Diagnostic};
use crate::grammar::{Grammar, Operator, Symbol};
use crate::table::{self, Pattern, Word};

/// How many children a field has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Count {
    /// Exactly one.
    One,
    /// None or one.
    Optional,
    /// Any number.
    Many,
}

/// A field of an operator.
#[derive(Clone, Debug)]
pub struct Field {
    /// Its name, which is distinct within the operator.
    pub name: String,
    /// Whether the table gives the name.
    pub named: bool,
    /// The sort of its children, or none if they are tokens.
    pub sort: Option<usize>,
    /// How many it has.
    pub count: Count,
    /// What its children are tagged with. A first operand has 0.
    pub tag: usize,
}

/// What makes items one field.
#[derive(Clone, PartialEq, Eq)]
enum Key {
    Named(String),
    /// An unnamed item, or a choice of single tokens, by its first item.
    Unnamed(usize),
}

struct Grouper<'a> {
    grammar: &'a Grammar,
    operator: &'a Operator,
    errors: &'a mut Vec<Diagnostic>,
    keys: Vec<Option<Key>>,
}

/// Fills in the operator's fields, and the tags of its items.
pub(crate) fn assign(
    grammar: &Grammar,
    operator: &mut Operator,
    pattern: &Pattern,
    errors: &mut Vec<Diagnostic>,
) {
    names(pattern, errors);
    let mut grouper = Grouper { grammar, operator, errors, keys: vec![None; operator.items.len()] };
    grouper.group(pattern, None, false);
    let mut groups: Vec<(Key, Option<usize>, Vec<usize>)> = Vec::new();
    for (index, key) in grouper.keys.into_iter().enumerate() {
        let Some(key) = key else { continue };
        let sort = if let Symbol::Operand(operand) = operator.items[index].symbol {
            Some(operand.sort)
        } else {
            None
        };
        match groups.iter_mut().find(|group| group.0 == key && group.1 == sort) {
            Some(group) => group.2.push(index),
            None => groups.push((key, sort, vec![index])),
        }
    }
    let is_first_operand =
        |item: &usize| operator.first.contains(item) && operator.first_operand(*item).is_some();
    let left = groups.iter().position(|group| group.2.iter().any(is_first_operand));
    let mut taken: HashSet<String> = HashSet::new();
    let sole = |key: &Key| groups.iter().filter(|group| group.0 == *key).count() == 1;
    taken.extend(
        groups
            .iter()
            .filter_map(|group| if let Key::Named(name) = &group.0 { Some(name.clone()) } else { None }),
    );
    let written = pattern.items();
    for (index, (key, sort, items)) in groups.iter().enumerate() {
        let noun = match operator.items[items[0]].symbol {
            Symbol::Operand(operand) => grammar.sorts[operand.sort].name.text.to_snake_case(),
            Symbol::Token(kind) if items.len() == 1 && grammar.lexicon.tokens[kind].class => {
                grammar.lexicon.tokens[kind].name.text.to_snake_case()
            }
            Symbol::Token(_) => "token".to_owned(),
        };
        let own_last = matches!(written[items[0]], table::Item::Own(_)) && operator.items[items[0]].last;
        let name = match key {
            Key::Named(name) if sole(key) => name.clone(),
            Key::Named(name) => fresh(&format!("{name}_{noun}"), &mut taken),
            Key::Unnamed(_) if left == Some(index) => fresh("left", &mut taken),
            Key::Unnamed(_) if left.is_some() && own_last => fresh("right", &mut taken),
            Key::Unnamed(_) => {
                fresh(if noun.starts_with(char::is_alphabetic) { &noun } else { "item" }, &mut taken)
            }
        };
        let count = match occurrences(pattern, items) {
            (1, 1) => Count::One,
            (0, 1) => Count::Optional,
            _ => Count::Many,
        };
        let tag = match left {
            Some(left) if index == left => 0,
            Some(left) if index < left => index + 1,
            _ => index,
        };
        for &item in items {
            operator.items[item].tag = Some(tag);
        }
        operator.fields.push(Field { name, named: matches!(key, Key::Named(_)), sort: *sort, count, tag });
    }
}

fn fresh(name: &str, taken: &mut HashSet<String>) -> String {
    let mut candidate = name.to_owned();
    let mut number = 1;
    while !taken.insert(candidate.clone()) {
        number += 1;
        candidate = format!("{name}_{number}");
    }
    candidate
}

/// The field names in `pattern`. Only the alternatives of a choice may share one.
fn names<'a>(pattern: &'a Pattern, errors: &mut Vec<Diagnostic>) -> Vec<&'a Word> {
    let parts: Vec<Vec<&Word>> = match pattern {
        Pattern::Item(..) => Vec::new(),
        Pattern::Field(name, inner) => vec![vec![name], names(inner, errors)],
        Pattern::Optional(inner) => vec![names(inner, errors)],
        Pattern::Sequence(parts) => parts.iter().map(|part| names(part, errors)).collect(),
        Pattern::Choice(parts) => vec![parts.iter().flat_map(|part| names(part, errors)).collect()],
        Pattern::Repeat(repeat) => {
            std::iter::once(&repeat.item).chain(&repeat.separator).map(|part| names(part, errors)).collect()
        }
    };
    let mut seen: HashMap<&str, &Word> = HashMap::new();
    let mut all = Vec::new();
    for part in parts {
        let before = all.len();
        for name in part {
            match seen.get(name.text.as_str()) {
                Some(first) => errors.push(Diagnostic::duplicate(
                    name.span,
                    first.span,
                    &format!("the field `{}`", name.text),
                )),
                None => all.push(name),
            }
        }
        seen.extend(all[before..].iter().map(|&name: &&Word| (name.text.as_str(), name)));
    }
    all
}

/// The fewest and the most times that `items` occur in a match; 2 stands for more.
fn occurrences(pattern: &Pattern, items: &[usize]) -> (usize, usize) {
    let (fewest, most) = match pattern {
        Pattern::Item(index, _) => (usize::from(items.contains(index)), usize::from(items.contains(index))),
        Pattern::Field(_, inner) => occurrences(inner, items),
        Pattern::Optional(inner) => (0, occurrences(inner, items).1),
        Pattern::Sequence(parts) => {
            parts.iter().map(|part| occurrences(part, items)).fold((0, 0), |a, b| (a.0 + b.0, a.1 + b.1))
        }
        Pattern::Choice(parts) => parts
            .iter()
            .map(|part| occurrences(part, items))
            .fold((2, 0), |a, b| (a.0.min(b.0), a.1.max(b.1))),
        Pattern::Repeat(repeat) => {
            let most: usize = std::iter::once(&repeat.item)
                .chain(&repeat.separator)
                .map(|part| occurrences(part, items).1)
                .sum();
            (0, most * 2)
        }
    };
    (fewest.min(2), most.min(2))
}

impl Grouper<'_> {
    fn is_literal(&self, item: usize) -> bool {
        matches!(self.operator.items[item].symbol, Symbol::Token(kind) if !self.grammar.lexicon.tokens[kind].class)
    }

    /// Whether it has only literals, bar its separators and what has a name of its own.
    fn only_literals(&self, pattern: &Pattern) -> bool {
        match pattern {
            Pattern::Item(index, _) => self.is_literal(*index),
            Pattern::Field(..) => true,
            Pattern::Optional(inner) => self.only_literals(inner),
            Pattern::Sequence(parts) | Pattern::Choice(parts) => {
                parts.iter().all(|part| self.only_literals(part))
            }
            Pattern::Repeat(repeat) => self.only_literals(&repeat.item),
        }
    }

    /// A name goes to the operands and classes under it. It goes to literals as well while
    /// `literals` holds, which is until they stand in a row with an operand or a class.
    fn group(&mut self, pattern: &Pattern, name: Option<&str>, literals: bool) {
        match pattern {
            Pattern::Item(index, _) if self.is_literal(*index) && !literals => {}
            Pattern::Item(index, _) => {
                self.keys[*index] =
                    Some(name.map_or(Key::Unnamed(*index), |name| Key::Named(name.to_owned())))
            }
            Pattern::Field(name, inner) => {
                self.group(inner, Some(&name.text), true);
                if !self.keys.contains(&Some(Key::Named(name.text.clone()))) {
                    let message =
                        format!("`{}` names nothing: everything in it has a name of its own", name.text);
                    self.errors.push(
                        Diagnostic::new(Code::EmptyField, name.span, message)
                            .help(format!("remove `{}:`", name.text)),
                    );
                }
            }
            Pattern::Optional(inner) => self.group(inner, name, literals),
            Pattern::Sequence(parts) => {
                let literals = literals && self.only_literals(pattern);
                parts.iter().for_each(|part| self.group(part, name, literals));
            }
            Pattern::Choice(parts) => {
                parts.iter().for_each(|part| self.group(part, name, literals));
                let token = |part: &Pattern| match part {
                    Pattern::Item(index, _)
                        if matches!(self.operator.items[*index].symbol, Symbol::Token(_)) =>
                    {
                        Some(*index)
                    }
                    _ => None,
                };
                if let (None, Some(tokens)) = (name, parts.iter().map(token).collect::<Option<Vec<_>>>()) {
                    for &index in &tokens {
                        self.keys[index] = self.keys[index].as_ref().map(|_| Key::Unnamed(tokens[0]));
                    }
                }
            }
            Pattern::Repeat(repeat) => {
                self.group(&repeat.item, name, literals);
                repeat.separator.iter().for_each(|separator| self.group(separator, None, false));
            }
        }
    }
}
