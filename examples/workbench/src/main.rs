//! The command `optable`: its arguments and its exit status.

mod grammar;
mod source;
mod table;

use std::io::{self, BufWriter, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use clap::{Args, Parser, Subcommand, ValueEnum};

/// Checks, explains and tries operator tables and plain grammars.
#[derive(Parser)]
#[command(name = "optable", version)]
#[command(
    after_help = "Exit status: 0 for no errors, 1 for errors in what was checked, 2 for a wrong call or an unreadable file."
)]
enum Command {
    /// Report a table's errors and warnings, as the macro would.
    Check(TableFile),
    /// Print a table, its grammar, FIRST and FOLLOW, and the choices that one token does not decide.
    Explain(TableFile),
    /// Parse an input with a table, and print its tree.
    Parse(TableParse),
    /// Work on a plain grammar file.
    #[command(subcommand)]
    Grammar(GrammarCommand),
}

#[derive(Args)]
struct TableFile {
    /// A `.ops` file, or a Rust file that holds `operator_table!`.
    table: PathBuf,
    /// Of several tables in the file, take the one with this `mod` name.
    #[arg(long, value_name = "NAME")]
    module: Option<String>,
}

#[derive(Args)]
struct TableParse {
    #[command(flatten)]
    file: TableFile,
    /// The file to parse. `-`, or none, is standard input; none on a terminal gives a prompt.
    input: Option<PathBuf>,
    /// How to print the tree.
    #[arg(long, value_enum, default_value_t = Format::Sexp)]
    format: Format,
    /// Take each line as an input, and print its tree or `error at column N`.
    #[arg(long)]
    lines: bool,
    /// Parse the input as this sort, not as the table's first.
    #[arg(long, value_name = "NAME")]
    sort: Option<String>,
    /// Print the tree even if the input has errors.
    #[arg(long, conflicts_with = "lines")]
    recover: bool,
}

#[derive(Subcommand)]
enum GrammarCommand {
    /// Report useless symbols, left recursion, FIRST, FOLLOW, the LL(1) table and its conflicts.
    #[command(alias = "analyze")]
    Analyse {
        /// The grammar file.
        grammar: PathBuf,
        /// `csv` prints the action table alone.
        #[arg(long, value_enum, default_value_t = Layout::Text)]
        format: Layout,
    },
    /// Parse an input with any grammar, by backtracking.
    Parse(GrammarParse),
}

#[derive(Args)]
struct GrammarParse {
    /// The grammar file.
    grammar: PathBuf,
    /// The file to parse. `-`, or none, is standard input.
    input: Option<PathBuf>,
    /// Print the rule numbers of the leftmost derivation. The tree is then printed only with `--format`.
    #[arg(long)]
    derivation: bool,
    /// First print each step of the search.
    #[arg(long)]
    trace: bool,
    /// How to print the tree [default: sexp].
    #[arg(long, value_enum)]
    format: Option<Format>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    /// An S-expression.
    Sexp,
    /// An indented drawing.
    Tree,
    /// JSON on one line.
    Json,
    /// A Graphviz graph.
    Dot,
}

#[derive(Clone, Copy, ValueEnum)]
enum Layout {
    Text,
    Csv,
}

/// Why a command does not end with status 0.
enum Failure {
    /// What was checked has errors, which have been printed.
    Reported,
    /// A wrong call or an unreadable file.
    Call(String),
    /// The result cannot be written.
    Output(io::Error),
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::Output(error)
    }
}

/// Ends a command that has printed all it had to say.
fn verdict(fine: bool) -> Result<(), Failure> {
    if fine { Ok(()) } else { Err(Failure::Reported) }
}

/// Standard output. Once its reader has gone it discards what it is given, so that the exit status
/// still tells the verdict.
struct Output(Option<io::Stdout>);

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match self.0.as_mut().map(|out| out.write_all(bytes).and_then(|()| out.flush())) {
            Some(Err(error)) if error.kind() == io::ErrorKind::BrokenPipe => self.0 = None,
            Some(Err(error)) => return Err(error),
            _ => {}
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

fn main() -> ExitCode {
    let out = &mut BufWriter::new(Output(Some(io::stdout())));
    let result = match Command::parse() {
        Command::Check(file) => table::check(&file, out),
        Command::Explain(file) => table::explain(&file, out),
        Command::Parse(arguments) => table::parse(&arguments, out),
        Command::Grammar(GrammarCommand::Analyse { grammar, format }) => {
            grammar::analyse(&grammar, format, out)
        }
        Command::Grammar(GrammarCommand::Parse(arguments)) => grammar::parse(&arguments, out),
    };
    let complaint = match out.flush().map_err(Failure::Output).and(result) {
        Ok(()) => return ExitCode::SUCCESS,
        Err(Failure::Reported) => return ExitCode::FAILURE,
        Err(Failure::Call(message)) => message,
        Err(Failure::Output(error)) => format!("cannot write the result: {error}"),
    };
    _ = writeln!(io::stderr(), "error: {}", optable::printable(&complaint));
    ExitCode::from(2)
}
