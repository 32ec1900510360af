//! The lexer of a run-time table: one automaton for all literals, classes and skips.

use std::string::String;
use std::vec::Vec;

use optable_table::lexicon::Lexicon;
use optable_table::plan::{END, INVALID, Kind};
use regex_automata::dfa::{Automaton, StartKind, dense};
use regex_automata::util::primitives::StateID;
use regex_automata::{Anchored, MatchKind};

use crate::lexer::{Input, Lex, Raw, SKIP, boundary, call_back};

/// Finds the longest match among some regexes; on a tie, the first.
#[derive(Clone)]
struct Matcher {
    dfa: dense::DFA<Vec<u32>>,
    start: StateID,
    /// By state, the regex that matches if the text ends there.
    winners: Vec<Option<u16>>,
}

impl Matcher {
    fn new(regexes: &[String]) -> Option<Self> {
        const LIMIT: Option<usize> = Some(64 << 20);
        let config =
            dense::Config::new().match_kind(MatchKind::All).start_kind(StartKind::Anchored).accelerate(false);
        let dfa = dense::Builder::new()
            .configure(config.dfa_size_limit(LIMIT).determinize_size_limit(LIMIT))
            .build_many(regexes)
            .ok()?;
        let start = dfa.universal_start_state(Anchored::Yes)?;
        let (mut winners, mut seen, mut open) =
            (Vec::new(), std::collections::HashSet::from([start]), std::vec![start]);
        while let Some(state) = open.pop() {
            let (index, end) = (state.as_usize() >> dfa.stride2(), dfa.next_eoi_state(state));
            winners.resize(winners.len().max(index + 1), None);
            if dfa.is_match_state(end) {
                winners[index] = (0..dfa.match_len(end))
                    .filter_map(|nth| dfa.match_pattern(end, nth).as_u32().try_into().ok())
                    .min();
            }
            open.extend(
                (0..=u8::MAX).map(|byte| dfa.next_state(state, byte)).filter(|&next| seen.insert(next)),
            );
        }
        Some(Self { dfa, start, winners })
    }

    /// The regex and the end of its match, or else where the attempt failed.
    #[inline]
    fn longest(&self, source: &str, start: usize) -> Result<(u16, usize), usize> {
        let (mut state, mut best) = (self.start, None);
        for (at, &byte) in (start..).zip(&source.as_bytes()[start..]) {
            state = self.dfa.next_state(state, byte);
            match self.winners[state.as_usize() >> self.dfa.stride2()] {
                Some(winner) => best = Some((winner, at + 1)),
                None if self.dfa.is_dead_state(state) => return best.ok_or(at),
                None => {}
            }
        }
        best.ok_or(source.len())
    }
}

#[derive(Clone)]
pub(super) struct Lexer {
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
        Some(Self { plain: Matcher::new(&regexes)?, results, callbacks })
    }
}

impl Lex for Lexer {
    fn after(&self, input: &mut Input<'_>, previous: Raw) -> Raw {
        let (source, mut start) = (input.source, previous.end as usize);
        while start < source.len() {
            let ((kind, rank), end) = match self.plain.longest(source, start) {
                Ok((winner, end)) => (self.results[usize::from(winner)], end),
                Err(end) => ((INVALID, u16::MAX), boundary(source, end.max(start + 1))),
            };
            let mut raw = Raw::new(kind, start..end);
            if !self.callbacks.is_empty() {
                let matches = self
                    .callbacks
                    .iter()
                    .filter_map(|(rule, kind, own)| Some((*rule, *kind, own.longest(source, start).ok()?.1)));
                raw = call_back(input, previous, raw, rank, &matches);
            }
            if raw.kind != SKIP {
                return raw;
            }
            start = raw.end as usize;
        }
        Raw::new(END, source.len()..source.len())
    }
}
