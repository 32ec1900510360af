//! Writes the documentation of a generated module: the table itself, as Markdown.

use optable_table::grammar::{Grammar, Operator, Sort};
use optable_table::table::{Body, Subject, Table};

/// A code span that holds any text as it is.
fn code(text: &str) -> String {
    let longest = text.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    let (fence, text) = ("`".repeat(longest + 1), text.replace(['\n', '\r'], " "));
    if longest > 0 { format!("{fence} {text} {fence}") } else { format!("{fence}{text}{fence}") }
}

/// The first paragraph of a doc comment, on one line.
fn summary(docs: &[String]) -> String {
    let lines = docs.iter().flat_map(|doc| doc.split('\n')).map(str::trim).skip_while(|line| line.is_empty());
    lines.take_while(|line| !line.is_empty() && !line.starts_with("```")).collect::<Vec<_>>().join(" ")
}

fn row(cells: &[&str]) -> String {
    format!(" | {} |", cells.iter().map(|cell| cell.replace('|', "\\|")).collect::<Vec<_>>().join(" | "))
}

/// A doc comment, or `otherwise` if there is none.
fn or(docs: &[String], otherwise: String) -> Vec<String> {
    if docs.is_empty() { vec![otherwise] } else { docs.to_vec() }
}

pub(crate) fn module(table: &Table, grammar: &Grammar) -> Vec<String> {
    let mut lines = or(&table.attributes.docs, " The parser of an operator table.".to_owned());
    for sort in &grammar.sorts {
        lines.extend([
            String::new(),
            format!(" # {}", code(&sort.name.text)),
            String::new(),
            format!(" {}", summary(&sort.attributes.docs)),
            String::new(),
        ]);
        lines.extend([row(&["Level", "Associativity", "Operator", "Pattern", "Notes"]), row(&["---"; 5])]);
        let mut previous = None;
        for operator in sort.operators.iter().map(|&index| &grammar.operators[index]) {
            let (level, first) =
                (&sort.levels[operator.level], previous.replace(operator.level) != Some(operator.level));
            let label =
                level.label.as_ref().map(|label| format!(" {}", code(&label.text))).unwrap_or_default();
            let (number, associativity) = if first {
                (format!("{}{label}", operator.level), level.associativity.as_str())
            } else {
                (String::new(), "")
            };
            let pattern =
                operator.pattern.as_ref().map(|pattern| code(&pattern.written(None))).unwrap_or_default();
            let mark = operator
                .attributes
                .mark
                .as_ref()
                .map(|mark| if mark.guard.is_some() { "Guarded." } else { "Greedy." });
            let notes = [
                if first { summary(&level.docs) } else { String::new() },
                summary(&operator.attributes.docs),
                mark.unwrap_or("").to_owned(),
            ];
            lines.push(row(&[
                &number,
                associativity,
                &code(&operator.name.text),
                &pattern,
                notes.join(" ").trim(),
            ]));
        }
    }
    lines.extend(["", " Level 0 is the loosest.", "", " # Tokens", ""].map(str::to_owned));
    lines.extend([row(&["Token", "Matches", "Notes"]), row(&["---"; 3])]);
    for rule in &table.tokens.rules {
        let subject = match &rule.subject {
            Subject::Class(name) => code(&name.text),
            Subject::Literal(word) => code(&format!("{:?}", word.text)),
            Subject::Skip => "skipped".to_owned(),
        };
        let body = match &rule.body {
            Body::Regex(regex, _) => code(&regex.text),
            Body::Pattern(pattern) => code(&pattern.to_string()),
            Body::Broken => String::new(),
        };
        lines.push(row(&[&subject, &body, &summary(&rule.attributes.docs)]));
    }
    let literal = |text: &str| code(&format!("{text:?}"));
    lines.extend(
        table
            .tokens
            .aliases
            .iter()
            .map(|(alias, word)| row(&[&literal(&word.text), &literal(&alias.text), "An alias."])),
    );
    lines.extend(table.tokens.softs.iter().map(|(word, _)| row(&[&literal(&word.text), "", "Soft."])));
    lines.extend(
        table.tokens.splits.iter().map(|(word, _)| row(&[&literal(&word.text), "", "Can be split."])),
    );
    if table.attributes.ignore_case {
        lines.extend(["", " Letter case is ignored."].map(str::to_owned));
    }
    lines
}

pub(crate) fn sort_summary(sort: &Sort) -> Vec<String> {
    let summary = summary(&sort.attributes.docs);
    vec![if summary.is_empty() {
        format!(" The sort {}.", code(&sort.name.text))
    } else {
        format!(" {summary}")
    }]
}

pub(crate) fn operator(operator: &Operator) -> Vec<String> {
    let mut lines = operator.attributes.docs.clone();
    lines.extend((!lines.is_empty()).then(String::new));
    lines.push(format!(" {}", code(&operator.written(None))));
    lines
}

pub(crate) fn level_function(grammar: &Grammar, sort: usize, level: usize) -> String {
    let own = grammar.sorts[sort]
        .operators
        .iter()
        .map(|&index| &grammar.operators[index])
        .filter(|operator| operator.level == level);
    let names: Vec<String> = own.map(|operator| code(&operator.name.text)).collect();
    format!(
        " Reads a phrase of this level ({}) or tighter, and stops at the first token that cannot continue it.",
        names.join(", ")
    )
}
