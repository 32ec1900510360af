//! Reads the notation `a -> "X" b* | ε`.

use std::collections::VecDeque;

use optable::{Report, Token};

use self::syntax::{Atom, Choice, Declaration, Entry, File, Part, Sequence, node};
use super::rules::{Builder, Grammar, Item, Pattern, unquoted};

optable::operator_table! {
    /// A rule needs no mark at its end: the second token tells a name in it from the next rule's.
    mod syntax;

    tokens {
        #[name = "a regex"] Regex = r##"r"[^"]*"|r#"([^"]|"+[^"#])*"+#"##,
        #[name = "a name"] Name = r"[\p{L}_][\p{L}0-9_]*(-[\p{L}0-9_]+)*'*|<[^<>\s][^<>\n]*>",
        #[name = "a quoted text"] Text = r#""([^"\\\n]|\\.)*"|'([^'\\\n]|\\.)*'"#,
        skip r"\s+",
        skip r"(#|//)[^\n]*",
        skip r"/\*([^*]|\*+[^*/])*\*+/",
        alias "→" = "->",
        alias "::=" = "->",
        alias "ϵ" = "ε",
        alias "epsilon" = "ε",
        soft "tokens" "skip",
    }

    sort File { none { Entries = Entry* } }

    #[name = "a rule"]
    sort Entry {
        none {
            Tokens = "tokens" "{" (Declaration ","?)* "}",
            Rule = name:Name "->" body:Choice? ";"?,
        }
    }

    #[name = "a token's declaration"]
    sort Declaration { none { Token = name:Name "=" body:(Regex | Text), Skip = "skip" Regex } }

    #[name = "an item"]
    sort Choice { none { Alternatives = (first:Sequence rest:Other* | rest:Other+) } }

    #[name = "`|`"]
    sort Other { none { Bar = "|" Sequence? } }

    #[name = "an item"]
    sort Sequence { none { Parts = Part+ } }

    #[name = "an item"]
    sort Part { none { Counted = atom:Atom sign:("*" | "+" | "?")?, Empty = "ε" } }

    #[name = "an item"]
    sort Atom { none { Named = Name, Quoted = Text, Group = "(" Choice ")" } }
}

pub fn read(text: &str) -> Result<Grammar, Vec<Report>> {
    let (tree, errors) = syntax::parse_recovering(text);
    let (File::Entries(entries), true) = (tree.root().view(), errors.is_empty()) else {
        return Err(errors.iter().map(Report::from).collect());
    };
    let (mut builder, mut definitions) = (Builder::new(), Vec::new());
    for entry in entries {
        match entry.view() {
            Entry::Tokens(declarations) => {
                builder.patterns();
                declarations.for_each(|declaration| declare(&mut builder, declaration));
            }
            Entry::Rule { name, body } => definitions.push((name, body)),
            Entry::SyntaxError(_) => {}
        }
    }
    let mut open: VecDeque<Body<'_>> = VecDeque::new();
    for (name, choice) in definitions {
        let symbol = builder.define(name);
        open.push_back(Body { symbol, owner: symbol, place: name.span(), choice });
    }
    let Some(start) = builder.root().or(open.front().map(|first| first.symbol)) else {
        return Err(vec![
            Report::error(0..0, "the grammar has no rule").help("write one, as in `list -> \"a\" list | ε`"),
        ]);
    };
    while let Some(body) = open.pop_front() {
        add_rules(&mut builder, &body, &mut open);
    }
    builder.finish(start)
}

/// The alternatives of a definition of `owner`, or of a group in one.
struct Body<'t> {
    symbol: usize,
    owner: usize,
    place: std::ops::Range<usize>,
    choice: Option<node::Choice<'t>>,
}

fn add_rules<'t>(builder: &mut Builder, body: &Body<'t>, open: &mut VecDeque<Body<'t>>) {
    let mut alternatives = vec![(None, body.place.clone())];
    if let Some(Choice::Alternatives { first, rest }) = body.choice.map(node::Choice::view) {
        alternatives[0].0 = first;
        alternatives.extend(rest.map(|other| match other.view() {
            syntax::Other::Bar(sequence) => (sequence, other.span()),
            syntax::Other::SyntaxError(_) => (None, other.span()),
        }));
    }
    for (sequence, place) in alternatives {
        let mut items = Vec::new();
        let parts =
            sequence.and_then(|it| if let Sequence::Parts(parts) = it.view() { Some(parts) } else { None });
        for part in parts.into_iter().flatten() {
            let Part::Counted { atom, sign } = part.view() else { continue };
            let item = match atom.view() {
                Atom::Named(name) => builder.named(name),
                Atom::Quoted(text) => builder.quoted(text),
                Atom::Group(choice) => {
                    let symbol = builder.group(body.owner, atom.span());
                    open.push_back(Body {
                        symbol,
                        owner: body.owner,
                        place: atom.span(),
                        choice: Some(choice),
                    });
                    Item::Symbol(symbol)
                }
                Atom::SyntaxError(_) => continue,
            };
            if sign.is_none_or(|sign| sign.is("+")) {
                items.push(item);
            }
            items.extend(sign.map(|sign| builder.optional(item, !sign.is("?"), part.span())));
        }
        builder.rule(body.symbol, items, sequence.map_or(place, node::Sequence::span));
    }
}

fn declare(builder: &mut Builder, declaration: node::Declaration<'_>) {
    let (terminal, body): (_, Token<'_>) = match declaration.view() {
        Declaration::Token { name, body } if body.is("Text") => {
            builder.token(name.text(), Some(unquoted(body.text())), declaration.span());
            return;
        }
        Declaration::Token { name, body } => (Some(builder.token(name.text(), None, name.span())), body),
        Declaration::Skip(body) => (None, body),
        Declaration::SyntaxError(_) => return,
    };
    let quoted = body.text()[1..].trim_matches('#');
    builder.patterns().push(Pattern {
        terminal,
        regex: quoted[1..quoted.len() - 1].to_owned(),
        span: body.span(),
    });
}
