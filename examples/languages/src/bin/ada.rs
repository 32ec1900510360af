//! The command `ada`.

use clap::Parser;
use optable::Lines;
use optable_languages::ada::{self, Declared};
use optable_languages::driver::Input;

/// Checks Ada procedures and functions, and prints their tree.
#[derive(Parser)]
#[command(name = "ada")]
struct Arguments {
    #[command(flatten)]
    input: Input,
    /// Print the identifier table instead.
    #[arg(long)]
    symbols: bool,
}

fn main() -> std::process::ExitCode {
    let Arguments { input, symbols } = Arguments::parse();
    input.run(|source| {
        let checked = ada::check(source);
        if !symbols {
            return input.show((checked.tree, checked.faults));
        }
        let mut lines = Lines::new(source);
        let row = |Declared { name, span, local, meaning }| {
            format!("{}\t{}{name}\t{meaning}", lines.position(span.start), if local { "  " } else { "" })
        };
        (checked.identifiers.into_iter().map(row).collect::<Vec<_>>().join("\n"), checked.faults)
    })
}
