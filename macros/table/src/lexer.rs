//! Builds the one automaton that reads all of a table's tokens.
//!
//! regex-automata determinises the classes and skips. Literals are laid over the result afterwards,
//! which takes a fraction of the time that it would need for a hundred keywords.

use std::collections::HashMap;

use proc_macro2::Span;
use regex_automata::Anchored;
use regex_automata::dfa::Automaton;

use crate::diagnostic::{Code, Diagnostic};
use crate::lexicon::{Lexicon, Spelling};
use crate::plan::{Contender, INVALID, Kind, Lexer, SKIP};
use crate::planner::{long, short};
use crate::regex::{self, Regex};

/// The most bytes that the automaton may take, and the making of it.
const LARGEST: usize = 32 << 20;

const DEAD: usize = 0;
const START: usize = 1;

/// A state: what the text that leads to it is, and where each column goes on.
#[derive(Clone)]
struct Row {
    /// The best match that needs no callback, or [`INVALID`].
    kind: Kind,
    /// The rules with callbacks that match too and rank above that, each with its kind, best first.
    contenders: Vec<(u16, Kind)>,
    next: Vec<usize>,
    /// Whether the text is likely to stay in this row for long.
    is_run: bool,
}

struct Draft {
    columns: [u8; 256],
    rows: Vec<Row>,
    /// The rows from here on are each reached by one beginning of a literal, and by no other text.
    shared: usize,
}

pub(crate) fn build(lexicon: &Lexicon) -> Result<Lexer, Box<Diagnostic>> {
    // Beyond ASCII, a letter's cases differ in more than one byte, so such a literal is a regex.
    let (literals, folded): (Vec<&Spelling>, Vec<&Spelling>) =
        lexicon.spellings.iter().partition(|it| !lexicon.ignore_case || it.text.text.is_ascii());
    let draft = Draft::of_regexes(lexicon, &folded).and_then(|mut draft| {
        draft.add_runs();
        draft.separate(&literals, lexicon.ignore_case);
        for literal in literals {
            draft.add(literal, lexicon.ignore_case)?;
        }
        Some(draft)
    });
    draft.map(|draft| draft.finish()).ok_or_else(|| {
        let longest = lexicon.rules.iter().map(|rule| &rule.written).max_by_key(|word| word.text.len());
        let span = longest.map_or_else(Span::call_site, |word| word.span);
        let error = Diagnostic::new(Code::TooLarge, span, "these tokens need too large a lexer");
        Box::new(error.help("match more loosely, and check the rest in a callback: `=> path`"))
    })
}

impl Draft {
    /// regex-automata tells of a match one byte late. A row tells of it at once.
    fn of_regexes(lexicon: &Lexicon, literals: &[&Spelling]) -> Option<Self> {
        let rules = lexicon.rules.iter().enumerate().map(|(index, rule)| {
            (&rule.regex, (rule.callback.as_ref().map(|_| short(index)), rule.kind.map_or(SKIP, short)))
        });
        let (regexes, results): (Vec<&Regex>, Vec<(Option<u16>, Kind)>) =
            literals.iter().map(|it| (&it.regex, (None, short(it.kind)))).chain(rules).unzip();
        let dfa = regex::automaton(&regexes, LARGEST)?;
        let columns = every_byte(|byte| dfa.byte_classes().get(byte));
        let mut samples: Vec<u8> = (0..=u8::MAX).collect();
        samples.dedup_by_key(|byte| columns[usize::from(*byte)]);
        let matches = |state| {
            let end = dfa.next_eoi_state(state);
            let count = if dfa.is_match_state(end) { dfa.match_len(end) } else { 0 };
            let mut all: Vec<usize> = (0..count).map(|nth| dfa.match_pattern(end, nth).as_usize()).collect();
            all.sort_unstable();
            all.into_iter().map(|pattern| results[pattern])
        };
        let is_dead = |state| {
            matches(state).len() == 0
                && samples.iter().all(|&byte| dfa.is_dead_state(dfa.next_state(state, byte)))
        };
        let mut rows = vec![Row {
            kind: INVALID,
            contenders: Vec::new(),
            next: vec![DEAD; samples.len()],
            is_run: false,
        }];
        // The start has a row of its own, even if some text leads back to its state.
        let (mut states, mut known) = (vec![dfa.universal_start_state(Anchored::Yes)?], Vec::new());
        while let Some(&state) = states.get(rows.len() - START) {
            let next = samples.iter().map(|&byte| {
                let next = dfa.next_state(state, byte);
                let index = next.as_usize() >> dfa.stride2();
                known.resize(known.len().max(index + 1), None);
                *known[index].get_or_insert_with(|| {
                    if is_dead(next) {
                        return DEAD;
                    }
                    states.push(next);
                    states.len() - 1 + START
                })
            });
            rows.push(Row {
                kind: matches(state).find(|it| it.0.is_none()).map_or(INVALID, |it| it.1),
                contenders: matches(state).map_while(|(rule, kind)| Some((rule?, kind))).collect(),
                next: next.collect(),
                is_run: false,
            });
        }
        Some(Self { columns, shared: rows.len(), rows })
    }

    /// A row that takes any number of blanks is a run, as within a comment or a string. Leaving a run
    /// costs a branch, so where blanks are all there is, the run is a copy that a second one leads to.
    fn add_runs(&mut self) {
        let [blank, letter] = [b' ', b'e'].map(|byte| usize::from(self.columns[usize::from(byte)]));
        for own in START..self.rows.len() {
            let copy = self.rows.len();
            let row = &mut self.rows[own];
            if row.next[blank] != own || !row.contenders.is_empty() {
                continue;
            }
            row.is_run = row.next[letter] == own;
            if !row.is_run {
                row.next.iter_mut().filter(|next| **next == own).for_each(|next| *next = copy);
                let run = Row { is_run: true, ..row.clone() };
                self.rows.push(run);
            }
        }
        self.shared = self.rows.len();
    }

    /// Gives each byte of a literal a column of its own, and joins the other columns that are equal.
    fn separate(&mut self, literals: &[&Spelling], ignore_case: bool) {
        let mut is_used = [false; 256];
        for byte in literals.iter().flat_map(|literal| literal.text.text.bytes()) {
            is_used[usize::from(byte)] = true;
        }
        let mut firsts = HashMap::new();
        let equal: Vec<usize> = (0..self.rows[DEAD].next.len())
            .map(|old| {
                let column: Vec<usize> = self.rows.iter().map(|row| row.next[old]).collect();
                *firsts.entry(column).or_insert(old)
            })
            .collect();
        let mut keys = Vec::new();
        self.columns = every_byte(|byte| {
            let folded = if ignore_case { byte.to_ascii_lowercase() } else { byte };
            let old = equal[usize::from(self.columns[usize::from(byte)])];
            let key = (old, is_used[usize::from(folded)].then_some(folded));
            let column = keys.iter().position(|known| *known == key).unwrap_or_else(|| {
                keys.push(key);
                keys.len() - 1
            });
            column.try_into().unwrap_or(u8::MAX)
        });
        for row in &mut self.rows {
            row.next = keys.iter().map(|key| row.next[key.0]).collect();
        }
    }

    /// Copies the shared rows on a literal's way, so that its last can name it.
    fn add(&mut self, literal: &Spelling, ignore_case: bool) -> Option<()> {
        // There are several ways only if a regex tells the cases of a letter apart.
        let mut reached = vec![START];
        for byte in literal.text.text.bytes() {
            let cases = [byte, if ignore_case { byte.to_ascii_uppercase() } else { byte }];
            let mut copies = HashMap::new();
            for row in std::mem::take(&mut reached) {
                for column in cases.map(|byte| usize::from(self.columns[usize::from(byte)])) {
                    let mut next = self.rows[row].next[column];
                    if next < self.shared {
                        next = *copies.entry(next).or_insert_with(|| {
                            self.rows.push(self.rows[next].clone());
                            self.rows.len() - 1
                        });
                        self.rows[row].next[column] = next;
                    }
                    if !reached.contains(&next) {
                        reached.push(next);
                    }
                }
            }
            if self.rows.len() * self.rows[DEAD].next.len() * size_of::<u32>() > LARGEST {
                return None;
            }
        }
        for row in reached {
            self.rows[row].kind = short(literal.kind);
            self.rows[row].contenders.clear();
        }
        Some(())
    }

    /// Puts the rows in the order that [`Lexer`] describes, and leads each token's end into the next.
    fn finish(&self) -> Lexer {
        let (rows, width) = (&self.rows, self.rows[DEAD].next.len() + 1);
        let is_plain = |row: usize| row != DEAD && rows[row].contenders.is_empty();
        let rank = |row: usize| if is_plain(row) { 2 - u8::from(rows[row].is_run) } else { 0 };
        let mut order: Vec<usize> = (0..rows.len()).collect();
        order.sort_by_key(|&row| rank(row));
        let [first_run, first_plain] =
            [1, 2].map(|least| long(order.partition_point(|&row| rank(row) < least) * width));
        let mut offsets = vec![0; rows.len()];
        for (place, &row) in order.iter().enumerate() {
            offsets[row] = long(place * width);
        }
        let [(first_fresh, after_skip), (first_after_token, after_token)] = [(); 2].map(|()| {
            let (first, mut copies) = (long(order.len() * width), HashMap::new());
            let mut copy = |row: usize| {
                *copies.entry(row).or_insert_with(|| {
                    order.push(row);
                    long((order.len() - 1) * width)
                })
            };
            let fresh = rows[START].next.iter().map(|&row| if is_plain(row) { copy(row) } else { 0 });
            (first, fresh.collect::<Vec<u32>>())
        });
        let (mut cells, mut contenders) = (Vec::with_capacity(order.len() * width), Vec::new());
        for row in order.into_iter().map(|row| &rows[row]) {
            let own = long(cells.len());
            contenders.extend(row.contenders.iter().map(|&(rule, kind)| Contender { row: own, rule, kind }));
            cells.push(u32::from(row.kind).to_le_bytes());
            for (&next, &fresh) in
                row.next.iter().zip(if row.kind == SKIP { &after_skip } else { &after_token })
            {
                cells.push(
                    if next == DEAD && row.kind != INVALID { fresh } else { offsets[next] }.to_le_bytes(),
                );
            }
        }
        cells.extend([[0; 4]; Lexer::PADDING]);
        Lexer {
            columns: self.columns,
            cells: cells.into(),
            start: offsets[START],
            first_run,
            first_plain,
            first_fresh,
            first_after_token,
            contenders: contenders.into(),
        }
    }
}

fn every_byte(mut column: impl FnMut(u8) -> u8) -> [u8; 256] {
    let mut columns = [0; 256];
    for byte in 0..=u8::MAX {
        columns[usize::from(byte)] = column(byte);
    }
    columns
}
