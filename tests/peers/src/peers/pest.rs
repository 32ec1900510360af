//! pest, with its `PrattParser` over the pairs.

use std::cell::RefCell;
use std::sync::LazyLock;

use pest::Parser;
use pest::iterators::Pair;
use pest::pratt_parser::{Assoc, Op, PrattParser};

use crate::flat::{Flat, Kind, Phrase};

#[derive(pest_derive::Parser)]
#[grammar_inline = r#"
WHITESPACE = _{ " " | "\t" | "\n" }
file = _{ SOI ~ statement+ ~ EOI }
statement = { expr ~ ";" }
expr = { prefix* ~ primary ~ postfix* ~ (infix ~ prefix* ~ primary ~ postfix*)* }
infix = _{ Add | Sub | Mul | Div | Rem | Eq | Ne | Le | Lt | Ge | Gt | And | Or | BitAnd | BitOr | Assign | Cond }
prefix = _{ Neg | Not | Invert }
postfix = _{ Field | Call | Index }
primary = _{ Var | Lit | Group }
Add = { "+" } Sub = { "-" } Mul = { "*" } Div = { "/" } Rem = { "%" } Eq = { "==" } Ne = { "!=" }
Le = { "<=" } Lt = { "<" } Ge = { ">=" } Gt = { ">" } And = { "&&" } Or = { "||" } BitAnd = { "&" } BitOr = { "|" }
Assign = { "=" } Cond = { "?" ~ expr ~ ":" } Neg = { "-" } Not = { "!" } Invert = { "~" }
Field = { "." ~ Var } Call = { "(" ~ (expr ~ ("," ~ expr)*)? ~ ")" } Index = { "[" ~ expr ~ "]" }
Var = @{ (ASCII_ALPHA | "_") ~ (ASCII_ALPHANUMERIC | "_")* } Lit = @{ ASCII_DIGIT+ } Group = { "(" ~ expr ~ ")" }
"#]
struct Language;

static PRATT: LazyLock<PrattParser<Rule>> = LazyLock::new(|| {
    let left = |rule| Op::infix(rule, Assoc::Left);
    PrattParser::new()
        .op(Op::infix(Rule::Assign, Assoc::Right))
        .op(Op::infix(Rule::Cond, Assoc::Right))
        .op(left(Rule::Or))
        .op(left(Rule::And))
        .op(left(Rule::BitOr))
        .op(left(Rule::BitAnd))
        .op(left(Rule::Eq) | left(Rule::Ne))
        .op(left(Rule::Lt) | left(Rule::Le) | left(Rule::Gt) | left(Rule::Ge))
        .op(left(Rule::Add) | left(Rule::Sub))
        .op(left(Rule::Mul) | left(Rule::Div) | left(Rule::Rem))
        .op(Op::prefix(Rule::Neg) | Op::prefix(Rule::Not) | Op::prefix(Rule::Invert))
        .op(Op::postfix(Rule::Call) | Op::postfix(Rule::Index) | Op::postfix(Rule::Field))
});

fn kind(rule: Rule) -> Kind {
    macro_rules! same {
        ($($name:ident)*) => { match rule { $(Rule::$name => Kind::$name,)* _ => unreachable!("{rule:?} makes no node") } };
    }
    same!(Assign Cond Or And BitOr BitAnd Eq Ne Lt Le Gt Ge Add Sub Mul Div Rem Neg Not Invert Call Index Field Var Lit Group)
}

pub fn parse(source: &str) -> Option<Flat> {
    let (tree, mut whole) = (RefCell::default(), None::<Phrase>);
    for statement in
        Language::parse(Rule::file, source).ok()?.filter(|pair| pair.as_rule() == Rule::statement)
    {
        let (end, phrase) = (statement.as_span().end(), expression(statement.into_inner().next()?, &tree));
        whole = Some(Phrase { end, ..whole.unwrap_or(phrase) });
    }
    tree.borrow_mut().over(Kind::Statements, whole?, whole?.end);
    Some(tree.take())
}

fn expression(pair: Pair<'_, Rule>, tree: &RefCell<Flat>) -> Phrase {
    let range = |pair: &Pair<'_, Rule>| pair.as_span().start()..pair.as_span().end();
    // The middle of `? :` comes before the last operand in the tree, so it is read as it passes.
    let middle = std::cell::Cell::new(None::<Pair<'_, Rule>>);
    let pairs = pair.into_inner().inspect(|pair| {
        if let Some(cond) = middle.replace((pair.as_rule() == Rule::Cond).then(|| pair.clone())) {
            cond.into_inner().for_each(|inner| _ = expression(inner, tree));
        }
    });
    PRATT
        .map_primary(|pair| match (kind(pair.as_rule()), range(&pair)) {
            (Kind::Group, span) => {
                let inner = expression(pair.into_inner().next().expect("a group has an expression"), tree);
                tree.borrow_mut().around(Kind::Group, span.start, inner, span.end)
            }
            (kind, span) => tree.borrow_mut().value(kind, span),
        })
        .map_prefix(|pair, a| tree.borrow_mut().around(kind(pair.as_rule()), range(&pair).start, a, a.end))
        .map_postfix(|a, pair| {
            let (kind, end) = (kind(pair.as_rule()), range(&pair).end);
            for inner in pair.into_inner() {
                _ = if kind == Kind::Field {
                    tree.borrow_mut().value(Kind::Name, range(&inner))
                } else {
                    expression(inner, tree)
                };
            }
            tree.borrow_mut().over(kind, a, end)
        })
        .map_infix(|a, pair, b| tree.borrow_mut().over(kind(pair.as_rule()), a, b.end))
        .parse(pairs)
}
