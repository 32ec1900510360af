//! The command `pascal-check`.

mod input;
mod output;

use std::io::{self, ErrorKind};
use std::path::PathBuf;
use std::process::ExitCode;

use clap::{Parser, ValueEnum};
use optable_pascal::iso;

use self::input::Input;
use self::output::{Format, Output};

/// Checks Pascal programs.
#[derive(Parser)]
#[command(name = "pascal-check", version)]
#[command(
    after_help = "Exit status: 0 for no errors, 1 for errors in a program, 2 for a wrong call or an unreadable file."
)]
struct Arguments {
    /// Files, or folders to search for Pascal files. `-`, or none, is standard input.
    paths: Vec<PathBuf>,
    /// The kind of Pascal.
    #[arg(long, value_enum, default_value_t = Dialect::Iso)]
    dialect: Dialect,
    /// Check the syntax, and not names or types.
    #[arg(long)]
    syntax_only: bool,
    /// How to print errors and warnings.
    #[arg(long, value_enum, default_value_t = Format::Human)]
    format: Format,
    /// Print each program's tree.
    #[arg(long)]
    tree: bool,
}

#[derive(Clone, Copy, ValueEnum)]
enum Dialect {
    /// ISO 7185, level 1.
    Iso,
}

fn main() -> ExitCode {
    let arguments = Arguments::parse();
    let mut output = Output::new(arguments.format);
    match check_all(&arguments, &mut output) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            output::complain(&format!("cannot write the result: {error}"));
            ExitCode::from(2)
        }
        _ => output.status(),
    }
}

fn check_all(arguments: &Arguments, output: &mut Output) -> io::Result<()> {
    for Input { name, text } in input::all(&arguments.paths) {
        let source = match text {
            Ok(source) => source,
            Err(problem) => {
                output.problem(&name, &problem)?;
                continue;
            }
        };
        let checked = if arguments.syntax_only { iso::check_syntax(&source) } else { iso::check(&source) };
        output.file(&name, &source, checked.diagnostics())?;
        if arguments.tree {
            output.tree(checked.tree())?;
        }
    }
    output.finish()
}
