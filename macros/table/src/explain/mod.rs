//! Describes a sound table: its levels, its grammar, FIRST and FOLLOW, and its harder choices.

mod decisions;

use crate::Compiled;
use crate::bits::Bits;
use crate::grammar::{Grammar, Operand, Operator, Symbol};
use crate::planner::Analysis;
use crate::planner::follow::Follow;
use crate::table::{Item, Pattern, Repeat, Word};

/// The text that `optable explain` prints, unless the table has errors.
#[must_use]
pub fn explain(compiled: &Compiled) -> Option<String> {
    compiled.plan.as_ref()?;
    let grammar = &compiled.grammar;
    let analysis = Analysis::new(grammar).ok()?;
    let follow = Follow::new(&analysis.automaton);
    let levels = || {
        let sorts = grammar.sorts.iter().enumerate();
        sorts.flat_map(|(sort, own)| (0..own.levels.len()).map(move |level| Operand { sort, level }))
    };
    let first = |operand: Operand| {
        let mut terminals = Bits::default();
        follow.add_first(Symbol::Operand(operand), &mut terminals);
        let empty = grammar.operators_of(operand).any(|(_, operator)| operator.nullable);
        vec![level_name(grammar, operand), tokens(grammar, &terminals) + if empty { " ε" } else { "" }]
    };
    let after = |operand: Operand| {
        vec![
            level_name(grammar, operand),
            tokens(grammar, &follow.terminals_after(operand.sort, operand.level, None)),
        ]
    };
    let name = compiled.table.name.as_ref().map_or_else(String::new, |name| format!(" `{}`", name.text));
    let mut sections = vec![
        (
            format!("Table{name}, loosest level first"),
            aligned(levels().flat_map(|level| chart(grammar, level))),
        ),
        ("Grammar".to_owned(), aligned(levels().flat_map(|level| rules(grammar, level)))),
        ("FIRST".to_owned(), aligned(levels().map(first))),
        ("FOLLOW".to_owned(), aligned(levels().map(after))),
    ];
    sections.extend(decisions::sections(&analysis, &follow));
    let mut text = String::new();
    for (title, lines) in sections {
        text.extend([title.as_str(), if lines.is_empty() { ": none\n" } else { ":\n" }]);
        text.extend(lines.iter().flat_map(|line| ["  ", line, "\n"]).chain(["\n"]));
    }
    Some(text)
}

/// `Sort.label` or `Sort.index`; the loosest level is just the sort.
fn level_name(grammar: &Grammar, Operand { sort, level }: Operand) -> String {
    let sort = &grammar.sorts[sort];
    match &sort.levels[level].label {
        Some(label) => format!("{}.{}", sort.name.text, label.text),
        None if level == 0 => sort.name.text.clone(),
        None => format!("{}.{level}", sort.name.text),
    }
}

fn symbol_name(grammar: &Grammar, symbol: Symbol) -> String {
    match symbol {
        Symbol::Operand(operand) => level_name(grammar, operand),
        Symbol::Token(kind) if kind == usize::from(crate::plan::END) => "end-of-input".to_owned(),
        Symbol::Token(kind) => {
            let token = &grammar.lexicon.tokens[kind];
            if token.class { token.name.text.clone() } else { format!("{:?}", token.name.text) }
        }
    }
}

/// Some terminals in words. Of the ends of inputs, only that of the first sort's counts.
fn tokens(grammar: &Grammar, terminals: &Bits) -> String {
    let count = grammar.lexicon.tokens.len();
    let kinds = terminals.iter().take_while(|&kind| kind <= count).map(|kind| kind % count);
    kinds.map(|kind| symbol_name(grammar, Symbol::Token(kind))).collect::<Vec<_>>().join(" ")
}

fn operators(grammar: &Grammar, level: Operand) -> impl Iterator<Item = &Operator> {
    grammar
        .operators_of(level)
        .map(|(_, operator)| operator)
        .filter(move |operator| operator.level == level.level)
}

fn chart(grammar: &Grammar, level: Operand) -> Vec<Vec<String>> {
    let associativity = grammar.sorts[level.sort].levels[level.level].associativity;
    let mut heading = Some([level_name(grammar, level), associativity.as_str().to_owned()]);
    let row = |operator: &Operator| {
        let mark = operator.attributes.mark.as_ref().map_or_else(String::new, |mark| match &mark.guard {
            Some(guard) => format!("#[when({})] ", guard.to_string().replace(' ', "")),
            None => "#[greedy] ".to_owned(),
        });
        heading.take().unwrap_or_default().into_iter().chain([mark + &operator.written(None)]).collect()
    };
    operators(grammar, level).map(row).collect()
}

/// A level is one of its operators, or the next level.
fn rules(grammar: &Grammar, level: Operand) -> Vec<Vec<String>> {
    let own = operators(grammar, level).filter_map(|operator| {
        let pattern = resolved(grammar, operator, operator.pattern.as_ref()?);
        Some(format!("{}   # {}", pattern.written(None), operator.name.text))
    });
    let next = Operand { level: level.level + 1, ..level };
    let next = (next.level < grammar.sorts[level.sort].levels.len()).then(|| level_name(grammar, next));
    let mut name = Some(level_name(grammar, level));
    let row = |body: String| match name.take() {
        Some(name) => vec![name, format!("-> {body}")],
        None => vec![String::new(), format!(" | {body}")],
    };
    own.chain(next).map(row).collect()
}

/// A pattern without its field names, and with the level of each operand.
fn resolved(grammar: &Grammar, operator: &Operator, pattern: &Pattern) -> Pattern {
    let inner = |pattern: &Pattern| resolved(grammar, operator, pattern);
    match pattern {
        Pattern::Item(index, item) => {
            let text = symbol_name(grammar, operator.items[*index].symbol);
            Pattern::Item(*index, Item::Named(Word { text, span: item.span() }, None))
        }
        Pattern::Field(_, pattern) => inner(pattern),
        Pattern::Sequence(parts) => Pattern::Sequence(parts.iter().map(inner).collect()),
        Pattern::Choice(parts) => Pattern::Choice(parts.iter().map(inner).collect()),
        Pattern::Optional(pattern) => Pattern::Optional(Box::new(inner(pattern))),
        Pattern::Repeat(repeat) => {
            let (item, separator) = (inner(&repeat.item), repeat.separator.as_ref().map(inner));
            Pattern::Repeat(Box::new(Repeat { item, separator, ..**repeat }))
        }
    }
}

/// Rows of cells as lines, with every column but the last padded to one width.
fn aligned(rows: impl Iterator<Item = Vec<String>>) -> Vec<String> {
    let rows: Vec<Vec<String>> = rows.collect();
    let width = |column: usize| rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0).min(40);
    let widths: Vec<usize> = (0..rows.first().map_or(0, Vec::len)).map(width).collect();
    let line = |row: &Vec<String>| {
        let cells: Vec<String> =
            row.iter().zip(&widths).map(|(cell, &width)| format!("{cell:width$}")).collect();
        cells.join("  ").trim_end().to_owned()
    };
    rows.iter().map(line).collect()
}
