//! Puts a fault into words.

use alloc::borrow::ToOwned;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::Write;
use core::ops::Range;

use optable_table::plan::{END, INVALID, Kind, Plan, Step};

use super::Recovery;
use super::expectation::{self, Expectation, Misfit};
use super::repair::Edit;
use crate::error::{Error, ErrorKind, Expected};
use crate::lines::Lines;
use crate::machine::Refusal;
use crate::raw::Raw;
use crate::token::printable;
use crate::tokens::Tokens;

const END_OF_INPUT: &str = "the end of the input";

/// Where an error at `found` points.
pub(super) fn span(found: Raw, previous: Raw) -> Range<usize> {
    if found.kind == END { previous.end as usize..previous.end as usize } else { found.span() }
}

fn shortened(text: &str) -> String {
    text.char_indices().nth(40).map_or_else(|| text.to_owned(), |(cut, _)| format!("{}…", &text[..cut]))
}

fn quoted(text: &str) -> String {
    format!("`{}`", printable(&shortened(text)))
}

/// "a, b or c", cut short if it is long.
fn listed(mut words: Vec<String>) -> String {
    const MOST: usize = 8;
    if words.len() > MOST {
        let more = format!("one of {} more", words.len() - (MOST - 2));
        words.splice(MOST - 2.., [more]);
    }
    match words.split_last() {
        Some((last, [])) => last.clone(),
        Some((last, rest)) => format!("{} or {last}", rest.join(", ")),
        None => "something else".to_owned(),
    }
}

/// A class or literal, as data and in words.
fn described(plan: &Plan, kind: Kind) -> (Expected, String) {
    let token = &plan.tokens[usize::from(kind)];
    let name = plan.name(token.name);
    if token.class {
        (Expected::Class(name.to_owned()), plan.name(token.noun).to_owned())
    } else {
        (Expected::Literal(name.to_owned()), quoted(name))
    }
}

/// "expected …, found …" at the current token.
fn mismatch(
    tokens: &Tokens<'_>,
    lines: &mut Lines<'_>,
    expected: Vec<Expected>,
    words: Vec<String>,
) -> Error {
    let span = span(tokens.current, tokens.previous);
    let found = tokens.current.is_token().then(|| shortened(&tokens.input.source[span.clone()]));
    let message = format!(
        "expected {}, found {}",
        listed(words),
        found.as_deref().map_or_else(|| END_OF_INPUT.to_owned(), quoted)
    );
    let kind = match tokens.current.kind {
        END => ErrorKind::UnexpectedEnd,
        INVALID => ErrorKind::InvalidToken,
        _ if expected.contains(&Expected::End) => ErrorKind::LeftOver,
        _ => ErrorKind::UnexpectedToken,
    };
    let mut error = Error::new(kind, span.clone(), lines.position(span.start), message);
    (error.0.expected, error.0.found) = (expected, found);
    error
}

/// The error of a hand-written parser that wants this literal or class.
pub(crate) fn expected_one(tokens: &Tokens<'_>, lines: &mut Lines<'_>, name: &str) -> Error {
    let plan = tokens.input.plan;
    let class = (0..).zip(plan.tokens.iter()).find(|(_, token)| token.class && plan.name(token.name) == name);
    let (expected, word) = class.map_or_else(
        || (Expected::Literal(name.to_owned()), quoted(name)),
        |(kind, _)| described(plan, kind),
    );
    mismatch(tokens, lines, alloc::vec![expected], alloc::vec![word])
}

impl Recovery<'_, '_> {
    pub(super) fn explain(&mut self, refusal: Refusal, lines: &mut Lines<'_>) -> Error {
        if refusal == Refusal::TooDeep {
            let (span, message) = (
                self.fault_span(),
                format!("the input is nested deeper than the limit of {}", self.machine.max_nesting),
            );
            return Error::new(ErrorKind::TooDeep, span.clone(), lines.position(span.start), message);
        }
        self.blame_unclosed();
        let suggestion = self.suggestion();
        let expectation = self.expectation();
        let (plan, source, found) = (self.machine.plan, self.tokens.input.source, self.token(self.fault()));
        self.tokens.rewind(&self.history[self.fault()].tokens);
        let (expected, words) = self.alternatives(&expectation);
        let mut error = mismatch(self.tokens, lines, expected, words);
        if found.kind == INVALID && self.describe_invalid(found, &mut error) {
            return error;
        }
        let parts = &mut *error.0;
        let token = quoted(&source[found.span()]);
        let enclosable = |misfit: &Misfit| {
            let (Misfit::Begins(sort) | Misfit::Follows(sort) | Misfit::Loosens(sort)) = *misfit;
            expectation::has_parentheses(plan, sort)
        };
        let noun = |sort: u16| plan.name(plan.sorts[usize::from(sort)].noun);
        // Where an operand is wanted, the keyword before it is no news.
        let worth_naming = |&((start, _), blocks): &((u32, u32), bool)| {
            let is_word = source[start as usize..].starts_with(char::is_alphabetic);
            found.kind == END
                || blocks && (expectation.sorts.is_empty() || !is_word || !expectation.tokens.is_empty())
        };
        if let Refusal::Chained(begins) = refusal {
            let operator = if begins { &token } else { "the operator here" };
            (parts.kind, parts.message) = (
                ErrorKind::Chained,
                format!("{operator} cannot be chained with the operator before it: add parentheses"),
            );
        } else if let Some(misfit) = expectation.misfit.filter(enclosable).filter(|_| suggestion.is_none()) {
            parts.kind = ErrorKind::NeedsParentheses;
            parts.message = match misfit {
                Misfit::Begins(sort) => {
                    format!("{} that begins with {token} needs parentheses here", noun(sort))
                }
                Misfit::Follows(_) => format!("the operand before {token} needs parentheses"),
                Misfit::Loosens(sort) => format!("{} with {token} needs parentheses here", noun(sort)),
            };
        } else if let Some(((start, end), _)) = expectation.open.filter(worth_naming) {
            _ = write!(
                parts.message,
                "; {} at {} is still open",
                quoted(&source[start as usize..end as usize]),
                lines.position(start as usize)
            );
            parts.labels.push((start as usize..end as usize, "still open".to_owned()));
        }
        parts.open = expectation.open.map(|((start, end), _)| start as usize..end as usize);
        if let Some((span, literal)) = &suggestion {
            let place = if *span == parts.span {
                String::new()
            } else {
                format!(" for {}", quoted(&source[span.clone()]))
            };
            _ = write!(parts.message, "; did you mean {}{place}?", quoted(literal));
            parts.labels.extend(
                (*span != parts.span).then(|| (span.clone(), format!("did you mean {}?", quoted(literal)))),
            );
        }
        parts.suggestion = suggestion;
        error
    }

    /// Gives text that is no token a message of its own, if more is known of it.
    fn describe_invalid(&self, found: Raw, error: &mut Error) -> bool {
        let (plan, input, parts) = (self.machine.plan, &self.tokens.input, &mut *error.0);
        if let Some(message) = self.tokens.failure(found) {
            parts.message = printable(message);
        } else if let Some((opener, end)) = self.opener_at(found) {
            let (text, noun) = (plan.name(opener.text), plan.name(opener.noun));
            parts.span.end = parts.span.start + text.len();
            parts.message = if found.end as usize >= end {
                parts.kind = ErrorKind::Unclosed;
                format!(
                    "{} begins {noun} that is {}",
                    quoted(text),
                    if opener.multiline { "never closed" } else { "not closed on its line" }
                )
            } else {
                let next =
                    input.source[found.end as usize..].chars().next().map(String::from).unwrap_or_default();
                format!(
                    "{} begins {noun} that cannot go on with {} after {}",
                    quoted(text),
                    quoted(&next),
                    quoted(&input.source[found.span()])
                )
            };
        } else {
            return false;
        }
        true
    }

    fn suggestion(&mut self) -> Option<(Range<usize>, String)> {
        let plan = self.machine.plan;
        // Of literals that do equally well, the likeliest is a sign that was meant once or twice, as `==`
        // for `=`, and then the one that the table reads in most places.
        let likelihood = |text: &str, literal: Kind| {
            let name = plan.name(plan.tokens[usize::from(literal)].name);
            let reads = |step: &Step| matches!(*step, Step::Token { kind, .. } if kind == literal);
            (name == text.repeat(2) || text == name.repeat(2), plan.steps.all().filter(reads).count())
        };
        let mut best: Option<(usize, usize, Kind)> = None;
        for edit in self.near_misses() {
            let Edit::Replace(index, kind) = edit else { continue };
            // The further back a change is, the more it must prove.
            let needed = if index == self.fault() { 2 } else { 3 };
            let score = if self.machine.fuel > 0 { self.score(edit, 8) } else { 0 };
            let text = self.tokens.input.token(self.token(index)).text();
            let beats = |(known, place, other)| {
                score > known
                    || score == known && index == place && likelihood(text, kind) > likelihood(text, other)
            };
            if score >= needed && best.is_none_or(beats) {
                best = Some((score, index, kind));
            }
        }
        best.map(|(_, index, kind)| {
            (self.token(index).span(), plan.name(plan.tokens[usize::from(kind)].name).to_owned())
        })
    }

    fn expectation(&mut self) -> Expectation {
        let (plan, fault) = (self.machine.plan, self.fault());
        let found = self.token(fault).kind;
        // Choices that looked ahead to the faulty token would have gone other ways for others.
        let mut probed = Vec::new();
        if self.history.iter().rev().skip(1).take(2).any(|checkpoint| checkpoint.looked_ahead) {
            probed.extend(self.own_kinds().filter(|&kind| self.takes(Edit::Replace(fault, kind), fault)));
        }
        self.back_to_fault();
        let astray = self.tokens.current.start != self.token(fault).start;
        let mut expectation =
            if astray { Expectation::default() } else { Expectation::new(&mut self.machine, found) };
        let class = |kind: Kind| plan.tokens[usize::from(kind)].soft;
        for &kind in probed.iter().filter(|&&kind| !probed.contains(&class(kind))) {
            if !expectation.covered.contains(&kind) && expectation.tokens.iter().all(|known| known.0 != kind)
            {
                expectation.add_token(kind, expectation::is_operator(plan, kind));
            }
        }
        expectation.tokens.retain(|token| token.0 != found);
        expectation
    }

    /// What could have come, as data and in words. Many operators are just "an operator".
    fn alternatives(&self, expectation: &Expectation) -> (Vec<Expected>, Vec<String>) {
        let plan = self.machine.plan;
        let sorts = expectation.sorts.iter().map(|&sort| &plan.sorts[usize::from(sort)]);
        let (mut expected, mut words): (Vec<_>, Vec<_>) = sorts
            .map(|sort| (Expected::Sort(plan.name(sort.name).to_owned()), plan.name(sort.noun).to_owned()))
            .unzip();
        let many = expectation.tokens.iter().filter(|token| token.1).count() > 3;
        for &(kind, is_operator) in &expectation.tokens {
            let (data, word) = described(plan, kind);
            expected.push(data);
            words.extend((!many || !is_operator).then_some(word));
        }
        words.extend(many.then(|| "an operator".to_owned()));
        if expectation.end && self.task.whole {
            expected.push(Expected::End);
            words.push(END_OF_INPUT.to_owned());
        }
        let mut distinct = Vec::new();
        for word in words {
            if !distinct.contains(&word) {
                distinct.push(word);
            }
        }
        (expected, distinct)
    }
}
