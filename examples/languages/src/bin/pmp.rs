//! The command `pmp`.

use clap::Parser;
use optable::{Lines, TokenKind, printable};
use optable_languages::driver::Input;
use optable_languages::pmp::{self, syntax};

/// Prints the tree of a Pascalmaispresque program.
#[derive(Parser)]
#[command(name = "pmp")]
struct Arguments {
    #[command(flatten)]
    input: Input,
    /// Print each token's place, kind and text instead.
    #[arg(long)]
    tokens: bool,
    /// Print each variable and its first line instead.
    #[arg(long)]
    symbols: bool,
}

fn main() -> std::process::ExitCode {
    let Arguments { input, tokens, symbols } = Arguments::parse();
    input.run(|source| {
        let (tree, faults) = input.show(syntax::parse_recovering(source));
        let (mut rows, mut lines) = (Vec::new(), Lines::new(source));
        if tokens {
            rows.extend(pmp::tokens(source).map(|token| {
                let kind = match token.kind() {
                    TokenKind::Class(class) => class,
                    TokenKind::Literal(text) if text.starts_with(char::is_alphabetic) => "Keyword",
                    TokenKind::Literal(_) => "Sign",
                    _ => "Invalid",
                };
                format!("{}\t{kind}\t{}", lines.position(token.span().start), printable(token.text()))
            }));
        }
        if symbols {
            rows.extend(pmp::symbols(source).iter().map(|(name, line)| format!("{name}\t{line}")));
        }
        (if tokens || symbols { rows.join("\n") } else { tree }, faults)
    })
}
