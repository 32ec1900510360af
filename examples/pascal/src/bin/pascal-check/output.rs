//! Puts one file's diagnostics into each format, and keeps count of them.

use std::fmt::{self, Display, Write as _};
use std::io::{self, Write as _};
use std::ops::AddAssign;
use std::process::ExitCode;

use clap::ValueEnum;
use optable::{Lines, Position, Report, printable};
use optable_pascal::{Diagnostic, Severity};

use crate::input::Problem;

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Format {
    /// With the source line and a caret.
    Human,
    /// `file:line:column: severity[code]: message`.
    Short,
    /// One JSON object a line.
    Json,
}

/// Says something on standard error, if that is open.
pub fn complain(message: &str) {
    _ = writeln!(io::stderr(), "pascal-check: {}", printable(message));
}

/// What has been checked and found. It prints as the summary.
#[derive(Clone, Copy, Default)]
pub struct Tally {
    pub files: usize,
    /// How many of the files are not ISO Pascal, and so had only their syntax checked.
    pub beyond_iso: usize,
    errors: usize,
    warnings: usize,
    unreadable: usize,
}

impl Tally {
    pub fn status(self) -> ExitCode {
        ExitCode::from(if self.unreadable > 0 { 2 } else { u8::from(self.errors > 0) })
    }
}

impl AddAssign for Tally {
    fn add_assign(&mut self, other: Self) {
        self.files += other.files;
        self.beyond_iso += other.beyond_iso;
        self.errors += other.errors;
        self.warnings += other.warnings;
        self.unreadable += other.unreadable;
    }
}

impl Display for Tally {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let count = |count: usize, noun: &str| format!("{count} {noun}{}", if count == 1 { "" } else { "s" });
        let (errors, warnings) = (count(self.errors, "error"), count(self.warnings, "warning"));
        write!(f, "{} checked: {errors}, {warnings}", count(self.files, "file"))?;
        if self.unreadable > 0 {
            write!(f, ", {} not read", self.unreadable)?;
        }
        if self.beyond_iso > 0 {
            let files = count(self.beyond_iso, "file");
            write!(f, " (syntax only in {files}: names and types are checked for ISO Pascal only)")?;
        }
        Ok(())
    }
}

/// What is to be printed about one file.
pub struct Output {
    format: Format,
    colour: bool,
    pub text: String,
    pub tally: Tally,
}

impl Output {
    pub fn new(format: Format, colour: bool) -> Self {
        Self { format, colour, text: String::new(), tally: Tally::default() }
    }

    /// `route` is the places of the directives that included the file `name`, innermost first.
    pub fn diagnostic(
        &mut self,
        name: &str,
        lines: &mut Lines<'_>,
        diagnostic: &Diagnostic,
        route: &[String],
    ) {
        let is_error = diagnostic.severity == Severity::Error;
        *(if is_error { &mut self.tally.errors } else { &mut self.tally.warnings }) += 1;
        if self.format == Format::Human {
            let report = route
                .iter()
                .fold(report(diagnostic), |report, place| report.note(&format!("included from {place}")));
            _ = writeln!(self.text, "{}\n", report.render(name, lines, self.colour));
            return;
        }
        let mut message = diagnostic.message.clone();
        if !route.is_empty() {
            _ = write!(message, " (included from {})", route.join(", from "));
        }
        let place = [diagnostic.span.start, diagnostic.span.end].map(|offset| lines.position(offset));
        self.line(name, place, diagnostic.severity, diagnostic.code, &message);
    }

    pub fn problem(&mut self, name: &str, problem: &Problem) {
        let (code, message) = match problem {
            Problem::Unreadable(reason) => {
                self.tally.unreadable += 1;
                ("unreadable", reason.as_str())
            }
            Problem::Empty => {
                self.tally.files += 1;
                self.tally.errors += 1;
                ("empty", "this file is empty")
            }
        };
        if self.format == Format::Human {
            _ = writeln!(self.text, "error[{code}]: {}: {}\n", printable(name), printable(message));
        } else {
            self.line(name, [Position { line: 1, column: 1 }; 2], Severity::Error, code, message);
        }
    }

    fn line(
        &mut self,
        name: &str,
        [start, end]: [Position; 2],
        severity: Severity,
        code: &str,
        message: &str,
    ) {
        let severity = severity.as_str();
        if self.format == Format::Short {
            _ = writeln!(
                self.text,
                "{}:{start}: {severity}[{code}]: {}",
                printable(name),
                printable(message)
            );
            return;
        }
        let object = serde_json::json!({
            "file": name, "line": start.line, "column": start.column, "end_line": end.line, "end_column": end.column,
            "severity": severity, "code": code, "message": message,
        });
        _ = writeln!(self.text, "{object}");
    }

    pub fn tree(&mut self, tree: &impl Display) {
        _ = writeln!(self.text, "{}", printable(&tree.to_string()));
    }
}

fn report(diagnostic: &Diagnostic) -> Report {
    let make = if diagnostic.severity == Severity::Error { Report::error } else { Report::warning };
    let mut report = make(diagnostic.span.clone(), &diagnostic.message).code(diagnostic.code);
    for label in &diagnostic.labels {
        report = report.label(label.span.clone(), &label.text);
    }
    if let Some(clause) = diagnostic.clause {
        report = report.note(&format!("ISO 7185, clause {clause}"));
    }
    diagnostic.help.iter().fold(report, |report, help| report.help(help))
}
