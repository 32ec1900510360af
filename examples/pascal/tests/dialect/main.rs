//! Turbo Pascal, Free Pascal and Delphi: the table, the preprocessor and the command.

#![cfg(feature = "cli")]

mod command;
mod preprocessor;
#[path = "../support/mod.rs"]
mod support;
mod syntax;
mod units;

use optable::Lines;
use optable_pascal::dialect::{Dialect, File, Options, Source};

/// The first of `files`, which can include the others.
fn read(dialect: Dialect, files: &[(&str, &str)]) -> Source {
    let mut resolver = |name: &str, _: &str| {
        files
            .iter()
            .find(|file| file.0 == name)
            .map(|file| File::new(file.0, file.1))
            .ok_or_else(|| "none".to_owned())
    };
    Source::read(&File::new(files[0].0, files[0].1), &Options::new(dialect), &mut resolver)
}

/// Each finding as `file:line:column: severity[code]: message`.
fn findings(source: &Source) -> Vec<String> {
    let show = |finding: &optable_pascal::dialect::Finding| {
        let (file, it) = (&source.files()[finding.file], &finding.diagnostic);
        let position = Lines::new(file.text()).position(it.span.start);
        format!("{}:{position}: {}[{}]: {}", file.name(), it.severity.as_str(), it.code, it.message)
    };
    source.check().findings().iter().map(show).collect()
}

/// The findings of one text, a line each.
fn check(dialect: Dialect, text: &str) -> String {
    findings(&read(dialect, &[("m", text)])).join("\n")
}

#[track_caller]
fn assert_has(text: &str, part: &str) {
    assert!(text.contains(part), "`{part}` is not in:\n{text}");
}
