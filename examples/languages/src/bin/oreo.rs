//! The command `oreo`.

use clap::Parser;
use optable_languages::driver::Input;
use optable_languages::oreo::syntax;

/// Prints the tree of an Oreo program.
#[derive(Parser)]
#[command(name = "oreo")]
struct Arguments {
    #[command(flatten)]
    input: Input,
}

fn main() -> std::process::ExitCode {
    let Arguments { input } = Arguments::parse();
    input.run(|source| input.show(syntax::parse_recovering(source)))
}
