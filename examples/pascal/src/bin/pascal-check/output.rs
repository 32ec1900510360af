//! Prints diagnostics in each format, and keeps count of them.

use std::fmt::Display;
use std::io::{self, BufWriter, Stdout, Write};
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

pub struct Output {
    format: Format,
    out: BufWriter<Stdout>,
    colour: bool,
    files: usize,
    errors: usize,
    warnings: usize,
    unreadable: usize,
}

/// Says something on standard error, if that is open.
pub fn complain(message: &str) {
    _ = writeln!(io::stderr(), "pascal-check: {}", printable(message));
}

impl Output {
    pub fn new(format: Format) -> Self {
        let colour = optable::colour_wanted(&io::stdout());
        Self {
            format,
            out: BufWriter::new(io::stdout()),
            colour,
            files: 0,
            errors: 0,
            warnings: 0,
            unreadable: 0,
        }
    }

    pub fn file(&mut self, name: &str, source: &str, diagnostics: &[Diagnostic]) -> io::Result<()> {
        let errors = diagnostics.iter().filter(|diagnostic| diagnostic.severity == Severity::Error).count();
        self.files += 1;
        self.errors += errors;
        self.warnings += diagnostics.len() - errors;
        let mut lines = Lines::new(source);
        for diagnostic in diagnostics {
            if self.format == Format::Human {
                writeln!(self.out, "{}\n", report(diagnostic).render(name, &mut lines, self.colour))?;
            } else {
                let place = [diagnostic.span.start, diagnostic.span.end].map(|offset| lines.position(offset));
                self.line(name, place, diagnostic.severity, diagnostic.code, &diagnostic.message)?;
            }
        }
        self.out.flush()
    }

    pub fn problem(&mut self, name: &str, problem: &Problem) -> io::Result<()> {
        let (code, message) = match problem {
            Problem::Unreadable(reason) => {
                self.unreadable += 1;
                ("unreadable", reason.as_str())
            }
            Problem::Empty => {
                self.files += 1;
                self.errors += 1;
                ("empty", "this file is empty")
            }
        };
        if self.format == Format::Human {
            return writeln!(self.out, "error[{code}]: {}: {}\n", printable(name), printable(message));
        }
        self.line(name, [Position { line: 1, column: 1 }; 2], Severity::Error, code, message)
    }

    fn line(
        &mut self,
        name: &str,
        [start, end]: [Position; 2],
        severity: Severity,
        code: &str,
        message: &str,
    ) -> io::Result<()> {
        let severity = severity.as_str();
        if self.format == Format::Short {
            return writeln!(
                self.out,
                "{}:{start}: {severity}[{code}]: {}",
                printable(name),
                printable(message)
            );
        }
        let object = serde_json::json!({
            "file": name, "line": start.line, "column": start.column, "end_line": end.line, "end_column": end.column,
            "severity": severity, "code": code, "message": message,
        });
        writeln!(self.out, "{object}")
    }

    pub fn tree(&mut self, tree: &impl Display) -> io::Result<()> {
        writeln!(self.out, "{}", printable(&tree.to_string()))
    }

    pub fn finish(&mut self) -> io::Result<()> {
        self.out.flush()?;
        if self.format == Format::Human {
            let count =
                |count: usize, noun: &str| format!("{count} {noun}{}", if count == 1 { "" } else { "s" });
            let unread =
                if self.unreadable > 0 { format!(", {} not read", self.unreadable) } else { String::new() };
            complain(&format!(
                "{} checked: {}, {}{unread}",
                count(self.files, "file"),
                count(self.errors, "error"),
                count(self.warnings, "warning")
            ));
        }
        Ok(())
    }

    pub fn status(&self) -> ExitCode {
        ExitCode::from(if self.unreadable > 0 { 2 } else { u8::from(self.errors > 0) })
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
