//! Turns a [`Table`] into a [`Grammar`]: looks up each name, and gives each `_` its level.

use std::collections::HashMap;

use crate::diagnostic::{Code, Diagnostic};
use crate::grammar::{Grammar, Item, Level, Operand, Operator, Sort, Symbol};
use crate::lexicon::Lexicon;
use crate::table::{self, Associativity, Pattern, Table, Word};

pub(crate) fn grammar(table: &Table, errors: &mut Vec<Diagnostic>) -> Grammar {
    let mut grammar = Grammar { lexicon: Lexicon::new(table, errors), ..Grammar::default() };
    let mut names: HashMap<&str, usize> = HashMap::new();
    let mut sorts = Vec::new();
    for sort in &table.sorts {
        let name = &sort.name;
        let class = grammar.lexicon.class(&name.text).map(|kind| grammar.lexicon.tokens[kind].name.span);
        let twin = names.get(name.text.as_str()).copied();
        if let Some(first) = twin.map(|index| grammar.sorts[index].name.span).or(class) {
            errors.push(Diagnostic::duplicate(name.span, first, &format!("the name `{}`", name.text)));
        }
        if let Some(index) = twin {
            grammar.sorts[index].broken = true;
            continue;
        }
        names.insert(&name.text, sorts.len());
        sorts.push(sort);
        grammar.sorts.push(declare(sort, errors));
    }
    for (index, sort) in sorts.into_iter().enumerate() {
        let mut seen: HashMap<&str, &Word> = HashMap::new();
        let levels = sort.levels.iter().enumerate();
        for (level, written) in
            levels.flat_map(|(index, level)| level.operators.iter().map(move |it| (index, it)))
        {
            if let Some(first) = seen.insert(&written.name.text, &written.name) {
                errors.push(Diagnostic::duplicate(
                    written.name.span,
                    first.span,
                    &format!("the operator `{}`", first.text),
                ));
                grammar.sorts[index].broken = true;
            }
            let before = errors.len();
            let operator =
                Resolver { grammar: &grammar, sorts: &names, errors, sort: index, level }.operator(written);
            let id = grammar.operators.len();
            let faulty = errors.len() > before || operator.items.is_empty();
            grammar.operators.push(operator);
            grammar.sorts[index].operators.push(id);
            if faulty {
                grammar.sorts[index].broken = true;
                grammar.withdraw(id);
            }
        }
        if sort.broken {
            grammar.prop_up(index);
        }
    }
    grammar
}

fn declare(sort: &table::Sort, errors: &mut Vec<Diagnostic>) -> Sort {
    let mut labels: HashMap<&str, &Word> = HashMap::new();
    let mut levels = Vec::new();
    for level in &sort.levels {
        let mut label = level.label.as_ref();
        if let Some(again) = label
            && let Some(first) = labels.insert(&again.text, again)
        {
            errors.push(Diagnostic::duplicate(
                again.span,
                first.span,
                &format!("the label `{}`", first.text),
            ));
            label = None;
        }
        levels.push(Level {
            label: label.cloned(),
            associativity: level.associativity,
            docs: level.attributes.docs.clone(),
        });
    }
    if levels.is_empty() {
        levels.push(Level { label: None, associativity: Associativity::None, docs: Vec::new() });
    }
    Sort {
        name: sort.name.clone(),
        attributes: sort.attributes.clone(),
        levels,
        operators: Vec::new(),
        broken: sort.broken,
    }
}

/// The items that a part of a pattern can begin and end with.
#[derive(Clone)]
struct Edges {
    first: Vec<usize>,
    last: Vec<usize>,
    nullable: bool,
}

struct Resolver<'a> {
    grammar: &'a Grammar,
    sorts: &'a HashMap<&'a str, usize>,
    errors: &'a mut Vec<Diagnostic>,
    sort: usize,
    level: usize,
}

impl Resolver<'_> {
    /// The operator has no items if one of them could not be resolved.
    fn operator(&mut self, written: &table::Operator) -> Operator {
        let mut operator = Operator {
            name: written.name.clone(),
            attributes: written.attributes.clone(),
            sort: self.sort,
            level: self.level,
            pattern: written.pattern.clone(),
            items: Vec::new(),
            first: Vec::new(),
            nullable: false,
            fields: Vec::new(),
        };
        let Some(pattern) = &written.pattern else { return operator };
        let items = pattern.items();
        let mut next = vec![Vec::new(); items.len()];
        let edges = self.link(pattern, &mut next);
        let mut resolved = Vec::new();
        let mut level_lacking = false;
        for (index, item) in items.iter().enumerate() {
            let (first, last) = (edges.first.contains(&index), edges.last.contains(&index));
            let symbol = match item {
                table::Item::Literal(word) => self.grammar.lexicon.literal(&word.text).map(Symbol::Token),
                table::Item::Named(name, label) => self.named(name, label.as_ref()),
                table::Item::Own(span) if first && next.iter().any(|next| next.contains(&index)) => {
                    let message = format!(
                        "this `_` begins `{}` on some paths only, so its level is unclear",
                        written.name.text
                    );
                    let help = format!(
                        "label a level and name it here, as in `{}.label`",
                        self.grammar.sorts[self.sort].name.text
                    );
                    self.errors.push(Diagnostic::new(Code::SometimesFirst, *span, message).help(help));
                    None
                }
                table::Item::Own(span) => {
                    let own = self.own(first, last);
                    if own.is_none() && !std::mem::replace(&mut level_lacking, true) {
                        let message = format!(
                            "this operand of `{}` needs a tighter level, and there is none",
                            written.name.text
                        );
                        let help = "move the operators that need no such operand, like names and numbers, to a new last level: `none { … }`";
                        self.errors.push(Diagnostic::new(Code::NoTighterLevel, *span, message).help(help));
                    }
                    own
                }
            };
            let mut next = next[index].clone();
            next.sort_unstable();
            next.dedup();
            resolved.push(symbol.map(|symbol| Item { symbol, span: item.span(), tag: None, next, last }));
        }
        if let Some(items) = resolved.into_iter().collect() {
            (operator.items, operator.first, operator.nullable) = (items, edges.first, edges.nullable);
            crate::field::assign(self.grammar, &mut operator, pattern, self.errors);
        }
        operator
    }

    fn own(&self, first: bool, last: bool) -> Option<Symbol> {
        let levels = &self.grammar.sorts[self.sort].levels;
        let edge = |side| self.level + usize::from(levels[self.level].associativity != side);
        let level = match (first, last) {
            (true, _) => edge(Associativity::Left),
            (false, true) => edge(Associativity::Right),
            (false, false) => 0,
        };
        (level < levels.len()).then_some(Symbol::Operand(Operand { sort: self.sort, level }))
    }

    fn named(&mut self, name: &Word, label: Option<&Word>) -> Option<Symbol> {
        let grammar = self.grammar;
        let error = match (self.sorts.get(name.text.as_str()), grammar.lexicon.class(&name.text), label) {
            (Some(&sort), _, None) => return Some(Symbol::Operand(Operand { sort, level: 0 })),
            (None, Some(kind), None) => return Some(Symbol::Token(kind)),
            (Some(&sort), _, Some(label)) => {
                let labels = || {
                    grammar.sorts[sort]
                        .levels
                        .iter()
                        .map(|level| level.label.as_ref().map(|it| it.text.as_str()))
                };
                if let Some(level) = labels().position(|known| known == Some(&label.text)) {
                    return Some(Symbol::Operand(Operand { sort, level }));
                }
                Diagnostic::new(
                    Code::UnknownName,
                    label.span,
                    format!("`{}` has no level labelled `{}`", name.text, label.text),
                )
                .suggest(
                    &label.text,
                    labels().flatten(),
                    format!("label a level, as in `{}: left {{ … }}`", label.text),
                )
            }
            (None, Some(_), Some(label)) => Diagnostic::new(
                Code::UnknownName,
                label.span,
                format!("`{}` is a class, and only a sort has levels", name.text),
            )
            .help(format!("remove `.{}`", label.text)),
            (None, None, _) => {
                let classes = grammar
                    .lexicon
                    .tokens
                    .iter()
                    .filter(|token| token.class)
                    .map(|token| token.name.text.as_str());
                Diagnostic::new(
                    Code::UnknownName,
                    name.span,
                    format!("no sort or class is named `{}`", name.text),
                )
                .suggest(
                    &name.text,
                    self.sorts.keys().copied().chain(classes),
                    format!("declare it, or write `{:?}` for the literal", name.text),
                )
            }
        };
        self.errors.push(error);
        None
    }

    /// Records in `next` which items can follow each other within `pattern`.
    fn link(&mut self, pattern: &Pattern, next: &mut [Vec<usize>]) -> Edges {
        fn join(before: &Edges, after: &Edges, next: &mut [Vec<usize>]) -> Edges {
            for &item in &before.last {
                next[item].extend(&after.first);
            }
            let both = |always: &[usize], also: &[usize], if_empty| {
                [always, if if_empty { also } else { &[] }].concat()
            };
            Edges {
                first: both(&before.first, &after.first, before.nullable),
                last: both(&after.last, &before.last, after.nullable),
                nullable: before.nullable && after.nullable,
            }
        }
        let nothing = |nullable| Edges { first: Vec::new(), last: Vec::new(), nullable };
        let mut edges = match pattern {
            Pattern::Item(index, _) => Edges { first: vec![*index], last: vec![*index], nullable: false },
            Pattern::Field(_, inner) => self.link(inner, next),
            Pattern::Optional(inner) => Edges { nullable: true, ..self.link(inner, next) },
            Pattern::Sequence(parts) => {
                parts.iter().fold(nothing(true), |before, part| join(&before, &self.link(part, next), next))
            }
            Pattern::Choice(parts) => parts.iter().fold(nothing(false), |mut all, part| {
                let one = self.link(part, next);
                all.first.extend(one.first);
                all.last.extend(one.last);
                Edges { nullable: all.nullable || one.nullable, ..all }
            }),
            Pattern::Repeat(repeat) => {
                let item = self.link(&repeat.item, next);
                let separator =
                    repeat.separator.as_ref().map_or(nothing(true), |separator| self.link(separator, next));
                let more = join(&separator, &item, next);
                if more.nullable {
                    let message = format!(
                        "`{}` can match nothing, so it could repeat for ever",
                        repeat.item.written(None)
                    );
                    let help = "make the repeated item take at least one token: write `Name*` for `(Name?)*`";
                    self.errors.push(Diagnostic::new(Code::EmptyRepetition, repeat.span, message).help(help));
                }
                join(&more, &more, next);
                let list = join(&item, &Edges { nullable: true, ..more }, next);
                Edges { nullable: list.nullable || !repeat.required, ..list }
            }
        };
        for items in [&mut edges.first, &mut edges.last] {
            items.sort_unstable();
            items.dedup();
        }
        edges
    }
}
