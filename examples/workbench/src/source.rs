//! Reads a file, and shows messages about places in it.

use std::io::{self, Read, Write};
use std::ops::Range;
use std::path::Path;

use optable::{Lines, Report, printable};

use crate::Failure;

const STANDARD_INPUT: &str = "-";

pub struct Source {
    pub name: String,
    pub text: String,
}

impl Source {
    pub fn read(path: &Path) -> Result<Self, Failure> {
        let (name, bytes) = if path == Path::new(STANDARD_INPUT) {
            let mut bytes = Vec::new();
            ("<stdin>".to_owned(), io::stdin().read_to_end(&mut bytes).map(|_| bytes))
        } else {
            (path.display().to_string(), std::fs::read(path))
        };
        match bytes.and_then(|bytes| optable::decode(&bytes).map_err(io::Error::other)) {
            Ok(text) => Ok(Self { name, text }),
            Err(error) => Err(Failure::Call(format!("cannot read {name}: {error}"))),
        }
    }

    pub fn messages(&self) -> Messages<'_> {
        Messages { name: &self.name, lines: Lines::new(&self.text) }
    }
}

/// The path of the input that a table or grammar at `language` is to parse.
pub fn input_path<'p>(language: &Path, input: Option<&'p Path>) -> Result<&'p Path, Failure> {
    let input = input.unwrap_or(Path::new(STANDARD_INPUT));
    if input == language && input == Path::new(STANDARD_INPUT) {
        return Err(Failure::Call("standard input cannot hold both the language and its input".to_owned()));
    }
    Ok(input)
}

/// Writes messages about one source to standard error.
pub struct Messages<'s> {
    name: &'s str,
    lines: Lines<'s>,
}

impl Messages<'_> {
    pub fn show(&mut self, report: &Report) {
        self.write(report, "");
    }

    /// Shows these errors, and gives the failure that they amount to.
    pub fn refuse(&mut self, reports: impl IntoIterator<Item = Report>) -> Failure {
        reports.into_iter().for_each(|report| self.show(&report));
        Failure::Reported
    }

    /// Shows a message of several lines whole, before its source line, as the compiler does.
    pub fn show_whole(&mut self, warning: bool, span: Range<usize>, message: &str) {
        let (title, notes) = message.split_once('\n').unwrap_or((message, ""));
        self.write(&if warning { Report::warning(span, title) } else { Report::error(span, title) }, notes);
    }

    fn write(&mut self, report: &Report, notes: &str) {
        let text = report.render(self.name, &mut self.lines, optable::colour_wanted(&io::stderr()));
        let mut lines: Vec<String> = text.lines().map(str::to_owned).collect();
        lines.splice(1..1, notes.lines().map(printable));
        // There is nowhere left to report that standard error has failed.
        _ = writeln!(io::stderr(), "{}\n", lines.join("\n"));
    }
}

/// Text of several lines that is safe for a terminal.
pub fn safe(text: &str) -> String {
    let part = |part: &str| {
        let body = part.trim_end_matches(['\n', '\t']);
        printable(body) + &part[body.len()..]
    };
    text.split_inclusive(['\n', '\t']).map(part).collect()
}
