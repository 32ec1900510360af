//! Prints an analysis as text, or its action table as CSV.

use std::io::{self, Write};

use optable::Lines;

use super::analysis::{Analysis, Terminals};
use super::rules::END;

/// Longer names are not waited for, so that one of them cannot widen every line.
const WIDEST: usize = 32;

pub fn text(analysis: &Analysis<'_>, source: &str, out: &mut impl Write) -> io::Result<()> {
    let grammar = analysis.grammar;
    let mut lines = Lines::new(source);
    let name = |symbol: usize| grammar.symbols[symbol].name.as_str();
    let rule = |rule: usize| format!("{:>5}  {}", rule + 1, grammar.written(rule));
    section(out, "Rules", (0..grammar.rules.len()).map(rule))?;

    let mut placed = |symbol: usize| {
        let own = &grammar.symbols[symbol];
        let why =
            if own.rules.is_empty() { format!(": it has no rule{}", own.hint()) } else { String::new() };
        format!("{} (line {}){why}", own.name, lines.position(own.span.start).line)
    };
    section(out, "Unproductive symbols", analysis.unproductive().map(&mut placed))?;
    section(out, "Unreachable symbols", analysis.unreachable().map(&mut placed))?;
    let recursions = analysis.left_recursions.iter().flat_map(|recursion| {
        let names: Vec<&str> = recursion.symbols.iter().map(|&symbol| name(symbol)).collect();
        std::iter::once(format!("{}, through:", names.join(", ")))
            .chain(recursion.cycle.iter().copied().map(rule))
    });
    section(out, "Left recursion", recursions)?;

    let width = rows(analysis).map(|symbol| name(symbol).chars().count()).max().unwrap_or(0).min(WIDEST);
    let set = |symbol: usize, terminals: &Terminals, empty: bool| {
        let names = terminals.iter().map(|&terminal| grammar.terminals[terminal].name.as_str());
        format!(
            "{:width$}  {}",
            name(symbol),
            names.chain(empty.then_some("ε")).collect::<Vec<_>>().join(" ")
        )
    };
    section(
        out,
        "FIRST",
        rows(analysis).map(|symbol| set(symbol, &analysis.first[symbol], analysis.nullable[symbol])),
    )?;
    section(out, "FOLLOW", rows(analysis).map(|symbol| set(symbol, &analysis.follow[symbol], false)))?;

    let mut widths = vec![0; grammar.terminals.len() + 1];
    for row in action_table(analysis) {
        widths
            .iter_mut()
            .zip(row)
            .for_each(|(width, cell)| *width = cell.chars().count().clamp(*width, WIDEST));
    }
    let aligned = |row: Vec<String>| {
        let cells: Vec<String> = row
            .iter()
            .zip(&widths)
            .map(|(cell, &width)| format!("{:width$}", if cell.is_empty() { "." } else { cell }))
            .collect();
        cells.join("  ").trim_end().to_owned()
    };
    section(out, "Action table", action_table(analysis).map(aligned))?;

    let conflicts = analysis.conflicts().flat_map(|(symbol, terminal, rules)| {
        let numbers: Vec<String> = rules.iter().map(|rule| (rule + 1).to_string()).collect();
        let title = format!(
            "conflict: {} on {}: rules {}",
            name(symbol),
            grammar.terminals[terminal].name,
            numbers.join(" and ")
        );
        let reason = |&index: &usize| {
            let own = &grammar.rules[index];
            let how = if analysis.first_of(&own.items).contains(&terminal) {
                "begins with it"
            } else {
                "can be empty before it"
            };
            format!("{}  (line {}: {how})", rule(index), lines.position(own.span.start).line)
        };
        std::iter::once(title).chain(rules.iter().map(reason)).collect::<Vec<_>>()
    });
    section(out, "Conflicts", conflicts)?;
    match analysis.conflicts().count() {
        0 if !analysis.productive[grammar.start] => writeln!(out, "The grammar derives no input."),
        0 if analysis.unproductive().next().is_some() => {
            writeln!(out, "Without its unproductive symbols, the grammar is LL(1).")
        }
        0 => writeln!(out, "The grammar is LL(1)."),
        1 => writeln!(out, "The grammar is not LL(1): 1 conflict."),
        count => writeln!(out, "The grammar is not LL(1): {count} conflicts."),
    }
}

pub fn csv(analysis: &Analysis<'_>, out: &mut impl Write) -> io::Result<()> {
    let mut writer = csv::Writer::from_writer(out);
    action_table(analysis).try_for_each(|row| writer.write_record(row))?;
    writer.flush()
}

fn section(out: &mut impl Write, title: &str, lines: impl Iterator<Item = String>) -> io::Result<()> {
    let mut lines = lines.peekable();
    writeln!(out, "{title}:{}", if lines.peek().is_none() { " none" } else { "" })?;
    lines.try_for_each(|line| writeln!(out, "  {line}"))?;
    writeln!(out)
}

fn rows(analysis: &Analysis<'_>) -> impl Iterator<Item = usize> {
    (0..analysis.reachable.len()).filter(|&symbol| analysis.reachable[symbol])
}

/// A row of terminals, and then one of rule numbers for each symbol. The end of the input comes last.
fn action_table(analysis: &Analysis<'_>) -> impl Iterator<Item = Vec<String>> {
    let grammar = analysis.grammar;
    let row = |title: &str, cell: &dyn Fn(usize) -> String| -> Vec<String> {
        std::iter::once(title.to_owned()).chain((1..grammar.terminals.len()).chain([END]).map(cell)).collect()
    };
    let header = row("symbol", &|terminal| grammar.terminals[terminal].name.clone());
    std::iter::once(header).chain(rows(analysis).map(move |symbol| {
        row(&grammar.symbols[symbol].name, &|terminal| {
            let rules = analysis.actions[symbol].get(&terminal).into_iter().flatten();
            rules.map(|rule| (rule + 1).to_string()).collect::<Vec<_>>().join(" or ")
        })
    }))
}
