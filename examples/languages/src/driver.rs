//! What the languages' commands share: read a file, then print a result and the errors.

use std::fmt::Display;
use std::io::{self, Read, Write};
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use optable::{Error, Lines, Report, Tree, printable};

/// The arguments of every language's command.
#[derive(clap::Args, Debug)]
#[command(
    after_help = "Exit status: 0 for no errors, 1 for errors, 2 for a wrong call or an unreadable file."
)]
pub struct Input {
    /// The file to read. `-` is standard input.
    #[arg(default_value = "-")]
    file: PathBuf,
    /// How to print the tree.
    #[arg(long, value_enum, default_value_t = Format::Sexp)]
    format: Format,
}

#[derive(clap::ValueEnum, Clone, Copy, Debug)]
enum Format {
    Sexp,
    Tree,
    Json,
    Dot,
}

/// An error of syntax or of meaning.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fault {
    /// Its bytes in the source.
    pub span: Range<usize>,
    /// What is wrong.
    pub message: String,
}

impl From<Error> for Fault {
    fn from(error: Error) -> Self {
        Self { span: error.span(), message: error.message().to_owned() }
    }
}

impl Input {
    /// A tree in the chosen format, or nothing if it has errors; and those errors.
    pub fn show<S>(&self, (tree, errors): (Tree<'_, S>, Vec<impl Into<Fault>>)) -> (String, Vec<Fault>) {
        let text = match self.format {
            _ if !errors.is_empty() => String::new(),
            Format::Sexp => printable(&tree.to_string()),
            Format::Tree => tree.drawing().to_string(),
            Format::Json => tree.json().to_string(),
            Format::Dot => tree.dot().to_string(),
        };
        (text, errors.into_iter().map(Into::into).collect())
    }

    /// Gives the file's text to `language`, and prints the text and the faults that it returns.
    pub fn run(&self, language: impl FnOnce(&str) -> (String, Vec<Fault>)) -> ExitCode {
        let piped = self.file == Path::new("-");
        let name = if piped { "<stdin>".to_owned() } else { printable(&self.file.to_string_lossy()) };
        let mut bytes = Vec::new();
        let read = if piped {
            io::stdin().read_to_end(&mut bytes).map(|_| bytes)
        } else {
            std::fs::read(&self.file)
        };
        let source = match read.and_then(|bytes| optable::decode(&bytes).map_err(io::Error::other)) {
            Ok(source) => source,
            Err(error) => return give_up(format_args!("{name}: error: cannot read this: {error}")),
        };
        let (text, faults) = language(&source);
        match print(&name, &source, &text, &faults) {
            Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
                give_up(format_args!("error: cannot write the result: {error}"))
            }
            _ => ExitCode::from(u8::from(!faults.is_empty())),
        }
    }
}

fn print(name: &str, source: &str, text: &str, faults: &[Fault]) -> io::Result<()> {
    if !text.is_empty() {
        writeln!(io::stdout(), "{text}")?;
    }
    let (mut lines, colour) = (Lines::new(source), optable::colour_wanted(&io::stderr()));
    for Fault { span, message } in faults {
        let report = Report::error(span.clone(), message).render(name, &mut lines, colour);
        // Editors look for the place at the start of the message, so its own line is left out.
        let (title, rest) = report.split_once('\n').unwrap_or_default();
        let (_, excerpt) = rest.split_once('\n').unwrap_or_default();
        writeln!(io::stderr(), "{name}:{}: {title}\n{excerpt}", lines.position(span.start))?;
    }
    Ok(())
}

fn give_up(message: impl Display) -> ExitCode {
    _ = writeln!(io::stderr(), "{message}");
    ExitCode::from(2)
}
