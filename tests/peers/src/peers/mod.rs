//! The C-like language in each other way to parse. All build the same [`Flat`] tree.

mod chumsky;
mod peg;
mod pest;
mod pratt;
mod winnow;

use logos::Logos;

use crate::flat::Flat;
use crate::token::Token;

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all)]
    grammar,
    "/peers/grammar.rs"
);

pub type Parse = fn(&str) -> Option<Flat>;

/// The baseline comes first.
pub const ALL: [(&str, Parse); 6] = [
    ("hand-written Pratt", |source| pratt::parse(source).ok()),
    ("winnow", winnow::parse),
    ("peg", peg::parse),
    ("LALRPOP", lalrpop),
    ("chumsky", chumsky::parse),
    ("pest", pest::parse),
];

fn lalrpop(source: &str) -> Option<Flat> {
    let tokens = Token::lexer(source)
        .spanned()
        .map(|(token, span)| (span.start, token.unwrap_or(Token::Invalid), span.end));
    let mut tree = Flat::default();
    grammar::FileParser::new().parse(&mut tree, tokens).ok().map(|_| tree)
}
