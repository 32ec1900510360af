//! chumsky: its Pratt parser over logos's tokens, with the cheapest error type.

use std::cell::RefCell;

use chumsky::input::{MapExtra, ValueInput};
use chumsky::pratt::{infix, left, postfix, prefix};
use chumsky::prelude::*;
use logos::Logos;

use crate::flat::{Flat, Kind, Phrase};
use crate::token::Token;

pub fn parse(source: &str) -> Option<Flat> {
    let tokens: Vec<(Token, SimpleSpan)> = Token::lexer(source)
        .spanned()
        .map(|(token, span)| (token.unwrap_or(Token::Invalid), span.into()))
        .collect();
    let tree = RefCell::default();
    file(&tree)
        .parse(tokens.as_slice().map((source.len()..source.len()).into(), |(token, span)| (token, span)))
        .into_output()?;
    Some(tree.take())
}

fn file<'s, I: ValueInput<'s, Token = Token, Span = SimpleSpan>>(
    tree: &'s RefCell<Flat>,
) -> impl Parser<'s, I, Phrase> {
    type Extra<'s, 'b, I> = MapExtra<'s, 'b, I, extra::Default>;
    let expression = recursive(move |expression| {
        let atom = choice((
            select! { Token::Name => Kind::Var, Token::Int => Kind::Lit }.map_with(
                move |kind, extra: &mut Extra<'s, '_, I>| {
                    tree.borrow_mut().value(kind, extra.span().into_range())
                },
            ),
            (expression.clone().delimited_by(just(Token::Open), just(Token::Close))).map_with(
                move |inner, extra: &mut Extra<'s, '_, I>| {
                    tree.borrow_mut().around(Kind::Group, extra.span().start, inner, extra.span().end)
                },
            ),
        ));
        let name = just(Token::Name).map_with(move |_, extra: &mut Extra<'s, '_, I>| {
            tree.borrow_mut().value(Kind::Name, extra.span().into_range())
        });
        // An ignored parser builds nothing, so operands that only leave nodes are collected or mapped.
        let suffix = choice((
            expression
                .clone()
                .map(drop)
                .separated_by(just(Token::Comma))
                .collect::<()>()
                .delimited_by(just(Token::Open), just(Token::Close))
                .map(|()| Kind::Call),
            expression
                .clone()
                .delimited_by(just(Token::OpenSquare), just(Token::CloseSquare))
                .map(|_| Kind::Index),
            just(Token::Dot).ignore_then(name).map(|_| Kind::Field),
        ));
        let binary = move |a: Phrase, kind: Kind, b: Phrase, _: &mut Extra<'s, '_, I>| {
            tree.borrow_mut().over(kind, a, b.end)
        };
        let simple = atom.pratt((
            postfix(11, suffix, move |a, kind, extra: &mut Extra<'s, '_, I>| tree.borrow_mut().over(kind, a, extra.span().end)),
            prefix(
                10,
                select! { Token::Minus => Kind::Neg, Token::Bang => Kind::Not, Token::Tilde => Kind::Invert },
                move |kind, a: Phrase, extra: &mut Extra<'s, '_, I>| tree.borrow_mut().around(kind, extra.span().start, a, a.end),
            ),
            infix(left(9), select! { Token::Star => Kind::Mul, Token::Slash => Kind::Div, Token::Percent => Kind::Rem }, binary),
            infix(left(8), select! { Token::Plus => Kind::Add, Token::Minus => Kind::Sub }, binary),
            infix(left(7), select! { Token::Lt => Kind::Lt, Token::Le => Kind::Le, Token::Gt => Kind::Gt, Token::Ge => Kind::Ge }, binary),
            infix(left(6), select! { Token::Eq => Kind::Eq, Token::Ne => Kind::Ne }, binary),
            infix(left(5), just(Token::BitAnd).to(Kind::BitAnd), binary),
            infix(left(4), just(Token::BitOr).to(Kind::BitOr), binary),
            infix(left(3), just(Token::And).to(Kind::And), binary),
            infix(left(2), just(Token::Or).to(Kind::Or), binary),
        ));
        // A Pratt operator may be read and then given back, so one that holds an operand stays outside.
        let join = move |kind| {
            move |(a, b): (Phrase, Option<Phrase>)| b.map_or(a, |b| tree.borrow_mut().over(kind, a, b.end))
        };
        let middle = expression.clone().delimited_by(just(Token::Question), just(Token::Colon));
        let cond =
            recursive(|cond| simple.then(middle.then(cond).map(|(_, no)| no).or_not()).map(join(Kind::Cond)));
        cond.then(just(Token::Assign).ignore_then(expression).or_not()).map(join(Kind::Assign))
    });
    let statement = expression.then_ignore(just(Token::Semicolon));
    (statement.clone().foldl(statement.repeated(), |first, _| first)).map_with(
        move |first, extra: &mut Extra<'s, '_, I>| {
            tree.borrow_mut().over(Kind::Statements, first, extra.span().end)
        },
    )
}
