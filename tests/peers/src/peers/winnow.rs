//! winnow: combinators with `dispatch!`, and precedence climbing so that operators can carry spans.

use winnow::Parser;
use winnow::combinator::{dispatch, empty, fail, opt, peek, repeat, separated, terminated};
use winnow::error::EmptyError;
use winnow::stream::{LocatingSlice, Location, Stateful, Stream};
use winnow::token::{any, take_while};

use crate::flat::{Flat, Kind, Phrase};

type Input<'s, 't> = Stateful<LocatingSlice<&'s [u8]>, &'t mut Flat>;
type Result<T> = winnow::Result<T, EmptyError>;

pub fn parse(source: &str) -> Option<Flat> {
    let mut tree = Flat::default();
    file.parse(Stateful { input: LocatingSlice::new(source.as_bytes()), state: &mut tree }).ok()?;
    Some(tree)
}

/// Skips blanks, and returns the offset before them.
fn blanks(input: &mut Input<'_, '_>) -> Result<usize> {
    take_while(0.., [b' ', b'\t', b'\n']).span().map(|span| span.start).parse_next(input)
}

fn sign(mut byte: u8, input: &mut Input<'_, '_>) -> Result<usize> {
    byte.parse_next(input)?;
    blanks(input)
}

fn word(input: &mut Input<'_, '_>) -> Result<std::ops::Range<usize>> {
    terminated(take_while(1.., (b'a'..=b'z', b'A'..=b'Z', b'0'..=b'9', b'_')).span(), blanks)
        .parse_next(input)
}

fn file(input: &mut Input<'_, '_>) -> Result<()> {
    blanks(input)?;
    let (first, end) = statement(input)?;
    let end = repeat(0.., statement).fold(|| end, |_, (_, end)| end).parse_next(input)?;
    input.state.over(Kind::Statements, first, end);
    Ok(())
}

fn statement(input: &mut Input<'_, '_>) -> Result<(Phrase, usize)> {
    Ok((expression(input, 0)?, sign(b';', input)?))
}

/// An operator after an operand: its node, and its binding powers to the left and to the right.
fn operator(input: &mut Input<'_, '_>) -> Result<(Kind, u8, u8)> {
    let pair =
        |second: u8, long, short| opt(second).map(move |second| if second.is_some() { long } else { short });
    dispatch! { any;
        b'=' => pair(b'=', (Kind::Eq, 6, 7), (Kind::Assign, 0, 0)),
        b'?' => empty.value((Kind::Cond, 1, 1)),
        b'|' => pair(b'|', (Kind::Or, 2, 3), (Kind::BitOr, 4, 5)),
        b'&' => pair(b'&', (Kind::And, 3, 4), (Kind::BitAnd, 5, 6)),
        b'!' => b'='.value((Kind::Ne, 6, 7)),
        b'<' => pair(b'=', (Kind::Le, 7, 8), (Kind::Lt, 7, 8)),
        b'>' => pair(b'=', (Kind::Ge, 7, 8), (Kind::Gt, 7, 8)),
        b'+' => empty.value((Kind::Add, 8, 9)),
        b'-' => empty.value((Kind::Sub, 8, 9)),
        b'*' => empty.value((Kind::Mul, 9, 10)),
        b'/' => empty.value((Kind::Div, 9, 10)),
        b'%' => empty.value((Kind::Rem, 9, 10)),
        b'(' => empty.value((Kind::Call, 11, 0)),
        b'[' => empty.value((Kind::Index, 11, 0)),
        b'.' => empty.value((Kind::Field, 11, 0)),
        _ => fail,
    }
    .parse_next(input)
}

fn operand(input: &mut Input<'_, '_>) -> Result<Phrase> {
    let (start, first) = (input.current_token_start(), peek(any).parse_next(input)?);
    let kind = match first {
        b'-' => Kind::Neg,
        b'!' => Kind::Not,
        b'~' => Kind::Invert,
        b'(' => Kind::Group,
        _ => {
            return word(input).map(|span| {
                input.state.value(if first.is_ascii_digit() { Kind::Lit } else { Kind::Var }, span)
            });
        }
    };
    sign(first, input)?;
    let inner = expression(input, if kind == Kind::Group { 0 } else { 10 })?;
    let end = if kind == Kind::Group { sign(b')', input)? } else { inner.end };
    Ok(input.state.around(kind, start, inner, end))
}

fn expression(input: &mut Input<'_, '_>, min: u8) -> Result<Phrase> {
    let mut left = operand(input)?;
    loop {
        let before = input.checkpoint();
        let Some((kind, _, right)) = operator(input).ok().filter(|operator| operator.1 >= min) else {
            input.reset(&before);
            return Ok(left);
        };
        blanks(input)?;
        let end = match kind {
            Kind::Call => {
                separated::<_, _, (), _, _, _, _>(
                    0..,
                    |input: &mut Input<'_, '_>| expression(input, 0),
                    (b',', blanks),
                )
                .parse_next(input)?;
                sign(b')', input)?
            }
            Kind::Index => expression(input, 0).and_then(|_| sign(b']', input))?,
            Kind::Field => word(input).map(|span| input.state.value(Kind::Name, span).end)?,
            Kind::Cond => {
                expression(input, 0)
                    .and_then(|_| sign(b':', input))
                    .and_then(|_| expression(input, right))?
                    .end
            }
            _ => expression(input, right)?.end,
        };
        left = input.state.over(kind, left, end);
    }
}
