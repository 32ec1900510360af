//! The command `json`.

use clap::Parser;
use optable_languages::driver::Input;
use optable_languages::json::syntax;

/// Prints the tree of a JSON text.
#[derive(Parser)]
#[command(name = "json")]
struct Arguments {
    #[command(flatten)]
    input: Input,
}

fn main() -> std::process::ExitCode {
    let Arguments { input } = Arguments::parse();
    input.run(|source| input.show(syntax::parse_recovering(source)))
}
