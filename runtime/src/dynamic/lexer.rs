//! The lexer of a run-time table: one automaton for all literals, classes and skips.

use std::collections::HashMap;
use std::string::String;
use std::vec::Vec;

use optable_table::lexicon::Lexicon;
use optable_table::plan::{END, INVALID, Kind};
use regex_automata::dfa::{Automaton, StartKind, dense};
use regex_automata::{Anchored, MatchKind};

use crate::lexer::{Input, Lex, Raw, SKIP, boundary, byte_set, call_back, past_blanks};

/// Finds the longest match among some regexes; on a tie, the first.
#[derive(Clone)]
struct Matcher {
    /// By byte, its column.
    columns: [u16; 256],
    /// A row for each state: first the regex that matches if the text ends there, and then the
    /// offsets of the next states' rows. The row at 0 is dead.
    rows: Vec<u32>,
    start: u32,
}

const NO_MATCH: u32 = u32::MAX;

impl Matcher {
    /// regex-automata tells of a match one byte late, so its automaton is copied into a form that does not.
    fn new(regexes: &[String]) -> Option<Self> {
        const LIMIT: Option<usize> = Some(64 << 20);
        let config =
            dense::Config::new().match_kind(MatchKind::All).start_kind(StartKind::Anchored).accelerate(false);
        let dfa = dense::Builder::new()
            .configure(config.dfa_size_limit(LIMIT).determinize_size_limit(LIMIT))
            .build_many(regexes)
            .ok()?;
        let columns: [u16; 256] = core::array::from_fn(|byte| {
            1 + u16::from(dfa.byte_classes().get(byte.try_into().unwrap_or(u8::MAX)))
        });
        let mut samples: Vec<u8> = (0..=u8::MAX).collect();
        samples.dedup_by_key(|byte| columns[usize::from(*byte)]);
        let width = 1 + samples.len();
        let winner = |state| {
            let end = dfa.next_eoi_state(state);
            let count = if dfa.is_match_state(end) { dfa.match_len(end) } else { 0 };
            (0..count).map(|nth| dfa.match_pattern(end, nth).as_u32()).min().unwrap_or(NO_MATCH)
        };
        let is_dead = |state| {
            winner(state) == NO_MATCH
                && samples.iter().all(|&byte| dfa.is_dead_state(dfa.next_state(state, byte)))
        };
        let (mut states, mut offsets) =
            (std::vec![dfa.universal_start_state(Anchored::Yes)?], HashMap::new());
        let mut rows = std::vec![0; width];
        while let Some(&state) = states.get(rows.len() / width - 1) {
            rows.push(winner(state));
            for next in samples.iter().map(|&byte| dfa.next_state(state, byte)) {
                let offset = *offsets.entry(next).or_insert_with(|| {
                    states.extend(Some(next).filter(|_| !is_dead(next)));
                    if is_dead(next) { 0 } else { states.len() * width }
                });
                rows.push(offset.try_into().ok()?);
            }
        }
        Some(Self { columns, rows, start: width.try_into().ok()? })
    }

    /// The regex and the end of its match, or else where the attempt failed.
    #[inline]
    fn longest(&self, source: &str, start: usize) -> Result<(usize, usize), usize> {
        let (mut state, mut at, mut best) = (self.start, start, (NO_MATCH, start));
        while let Some(&byte) = source.as_bytes().get(at) {
            state = self.rows[state as usize + usize::from(self.columns[usize::from(byte)])];
            if state == 0 {
                break;
            }
            at += 1;
            let winner = self.rows[state as usize];
            best = if winner == NO_MATCH { best } else { (winner, at) };
        }
        if best.0 == NO_MATCH { Err(at) } else { Ok((best.0 as usize, best.1)) }
    }
}

#[derive(Clone)]
pub(super) struct Lexer {
    blanks: [bool; 256],
    plain: Matcher,
    /// The kind and rank of each of its regexes, as for a generated lexer with callbacks.
    results: Vec<(Kind, u16)>,
    /// Each rule with a callback: its index, its kind, and its regex.
    callbacks: Vec<(u16, Kind, Matcher)>,
}

impl Lexer {
    pub fn new(lexicon: &Lexicon) -> Option<Self> {
        let (mut regexes, mut results, mut callbacks) = (Vec::new(), Vec::new(), Vec::new());
        for spelling in lexicon.spellings.iter().rev() {
            regexes.push(spelling.regex.source());
            results.push((spelling.kind.try_into().ok()?, 0));
        }
        for (index, rule) in (0..).zip(&lexicon.rules) {
            let kind = rule.kind.map_or(Some(SKIP), |kind| kind.try_into().ok())?;
            if rule.callback.is_some() {
                callbacks.push((index, kind, Matcher::new(&[rule.regex.source()])?));
            } else {
                regexes.push(rule.regex.source());
                results.push((kind, index + 1));
            }
        }
        Some(Self { blanks: byte_set(&lexicon.blanks()), plain: Matcher::new(&regexes)?, results, callbacks })
    }
}

impl Lex for Lexer {
    fn advance(&self, input: &mut Input<'_>, token: &mut Raw) {
        let (source, mut start) = (input.source, token.end as usize);
        *token = loop {
            start = past_blanks(source, start, |byte| self.blanks[usize::from(byte)]);
            if start == source.len() {
                break Raw::new(END, start..start);
            }
            let ((kind, rank), end) = match self.plain.longest(source, start) {
                Ok((winner, end)) => (self.results[winner], end),
                Err(end) => ((INVALID, u16::MAX), boundary(source, end.max(start + 1))),
            };
            let mut raw = Raw::new(kind, start..end);
            if !self.callbacks.is_empty() {
                let matches = self
                    .callbacks
                    .iter()
                    .map(|(rule, kind, own)| (*rule, *kind, own.longest(source, start).map(|it| it.1)));
                raw = call_back(input, *token, raw, rank, &matches);
            }
            if raw.kind != SKIP {
                break raw;
            }
            start = raw.end as usize;
        };
    }
}
