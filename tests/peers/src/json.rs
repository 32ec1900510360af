//! JSON: long tokens in an order that is easy to predict, and no operators. That is the best case for
//! a lexer that branches, and the worst for optable's.

use fastrand::Rng;
use logos::{Lexer, Logos};

use crate::flat::{Flat, Kind};
use crate::measure::{compare, keep};

optable::operator_table! {
    mod table;

    tokens {
        Text = r#""([^"\\\x00-\x1F]|\\(["\\/bfnrt]|u[0-9a-fA-F]{4}))*""#,
        Number = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?",
        skip r"[ \t\r\n]+",
    }

    sort Value {
        none {
            Object = "{" Member ** "," "}",
            Array = "[" _ ** "," "]",
            Lit = value:(Text | Number | "true" | "false" | "null"),
        }
    }
    sort Member { none { Member = Text ":" Value } }
}

#[derive(Logos, Clone, Copy, PartialEq, Eq)]
#[logos(skip r"[ \t\r\n]+")]
#[rustfmt::skip]
enum Token {
    #[regex(r#""([^"\\\x00-\x1F]|\\(["\\/bfnrt]|u[0-9a-fA-F]{4}))*""#)] Text,
    #[regex(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?")]
    #[token("true")] #[token("false")] #[token("null")] Other,
    #[token("{")] Open, #[token("}")] Close, #[token("[")] OpenSquare, #[token("]")] CloseSquare,
    #[token(",")] Comma, #[token(":")] Colon,
}

struct Parser<'s> {
    lexer: Lexer<'s, Token>,
    tree: Flat,
}

impl Parser<'_> {
    fn next(&mut self) -> Option<Token> {
        self.lexer.next()?.ok()
    }

    fn value(&mut self, first: Token) -> Option<()> {
        let start = self.tree.start(self.lexer.span().start);
        let kind = match first {
            Token::Text | Token::Other => Kind::Lit,
            Token::Open => self.list(Token::Close, Self::member).map(|()| Kind::Object)?,
            Token::OpenSquare => self.list(Token::CloseSquare, Self::value).map(|()| Kind::Array)?,
            _ => return None,
        };
        self.tree.push(kind, start, self.lexer.span().end);
        Some(())
    }

    fn member(&mut self, first: Token) -> Option<()> {
        let start = self.tree.leaf(Kind::Name, self.lexer.span());
        if first != Token::Text || self.next()? != Token::Colon {
            return None;
        }
        let first = self.next()?;
        self.value(first)?;
        self.tree.push(Kind::Member, start, self.lexer.span().end);
        Some(())
    }

    fn list(&mut self, close: Token, item: impl Fn(&mut Self, Token) -> Option<()>) -> Option<()> {
        let mut first = self.next()?;
        if first == close {
            return Some(());
        }
        loop {
            item(self, first)?;
            match self.next()? {
                Token::Comma => first = self.next()?,
                other => return (other == close).then_some(()),
            }
        }
    }
}

fn by_hand(source: &str) -> Option<Flat> {
    let mut parser = Parser { lexer: Token::lexer(source), tree: Flat::default() };
    let first = parser.next()?;
    parser.value(first)?;
    parser.lexer.next().is_none().then_some(parser.tree)
}

/// Indented records with the same fields.
fn records(bytes: usize) -> String {
    let (mut rng, mut records, mut length) = (Rng::with_seed(3), Vec::new(), 0);
    let words = |rng: &mut Rng, most: usize| {
        let word = |rng: &mut Rng| (0..rng.usize(2..10)).map(|_| rng.lowercase()).collect::<String>();
        (0..rng.usize(1..=most)).map(|_| word(rng)).collect::<Vec<_>>().join(" ")
    };
    while length < bytes {
        let tags: Vec<String> = (0..rng.usize(..4)).map(|_| format!("{:?}", words(&mut rng, 1))).collect();
        let fields = [
            ("id", rng.u32(..1_000_000).to_string()),
            ("name", format!("{:?}", words(&mut rng, 3))),
            ("description", format!("{:?}", words(&mut rng, 20))),
            ("active", rng.bool().to_string()),
            ("price", format!("{:.2}", rng.f64() * 500.0)),
            ("tags", format!("[{}]", tags.join(", "))),
        ];
        let record = fields.map(|(name, value)| format!("    {name:?}: {value}")).join(",\n");
        length += record.len() + 10;
        records.push(format!("  {{\n{record}\n  }}"));
    }
    format!("[\n{}\n]\n", records.join(",\n"))
}

pub fn run() {
    let source = &records(crate::SIZE);
    assert!(by_hand(source).unwrap().agrees_with(&table::parse(source).unwrap()));
    compare(
        "10 MB of JSON",
        41,
        &[
            ("hand-written, over logos", &|| keep(by_hand(source))),
            ("optable", &|| keep(table::parse(source))),
        ],
    );
}
