//! Parses by recursive descent with full backtracking, on a stack of its own.
//!
//! A *call* is a symbol at a token. It is made once, and remembers where it can end and who waits
//! for it; each end is handed to each waiter. So a symbol can be re-entered for another end, left
//! recursion waits for itself, and the work is at most cubic. The action table and FOLLOW rule out
//! hopeless ways beforehand, which makes an LL(1) grammar linear.

use std::collections::BTreeSet;
use std::io::{self, Write};

use optable::{Lines, Report, printable};
use rustc_hash::{FxHashMap, FxHashSet};

use super::analysis::Analysis;
use super::lexer::Token;
use super::rules::{END, Item};
use super::tree::{Event, Tree};

/// How many steps may be kept, and how many tried, beyond what the input's length explains.
const SPARE: [usize; 2] = [10_000_000, 200_000_000];
/// The most steps that one token explains.
const PER_TOKEN: usize = 500;

/// An index that the limits above keep small. Steps are most of the memory.
type Id = u32;

fn id(index: usize) -> Id {
    Id::try_from(index).unwrap_or(Id::MAX)
}

/// A rule that a call has read up to `dot`, before the token `at`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Place {
    call: Id,
    rule: Id,
    dot: Id,
    at: Id,
}

/// A place, and the first way in which it was reached.
#[derive(Clone, Copy)]
struct Step {
    place: Place,
    previous: Option<Id>,
    /// If a symbol was read last, the step that completed it.
    child: Option<Id>,
}

#[derive(Default)]
struct Call {
    waiters: Vec<Id>,
    ends: Vec<Id>,
}

pub enum Outcome<'a> {
    Parsed(Tree<'a>),
    Refused(Report),
}

type Trace<'w> = Option<&'w mut dyn Write>;

pub struct Search<'a> {
    analysis: &'a Analysis<'a>,
    tokens: &'a [Token],
    lines: Lines<'a>,
    /// [`SPARE`], unless a test lowers it.
    pub spare: [usize; 2],
    /// The ways that are still to be tried; the last is next.
    open: Vec<Step>,
    steps: Vec<Step>,
    seen: FxHashSet<Place>,
    calls: Vec<Call>,
    /// By symbol and token.
    called: FxHashMap<(Id, Id), Id>,
    /// By call and token.
    ended: FxHashSet<(Id, Id)>,
    farthest: Id,
    /// The token at which nothing is ruled out beforehand, so that `expected` is complete.
    blamed: Option<Id>,
    expected: BTreeSet<usize>,
}

impl<'a> Search<'a> {
    pub fn new(analysis: &'a Analysis<'a>, source: &'a str, tokens: &'a [Token]) -> Self {
        Self {
            analysis,
            tokens,
            lines: Lines::new(source),
            spare: SPARE,
            open: Vec::new(),
            steps: Vec::new(),
            seen: FxHashSet::default(),
            calls: Vec::new(),
            called: FxHashMap::default(),
            ended: FxHashSet::default(),
            farthest: 0,
            blamed: None,
            expected: BTreeSet::new(),
        }
    }

    pub fn run(mut self, mut trace: Trace<'_>) -> io::Result<Outcome<'a>> {
        if let Some(outcome) = self.explore(&mut trace)? {
            return Ok(outcome);
        }
        let blamed = Some(self.farthest);
        self = Self { blamed, spare: self.spare, ..Self::new(self.analysis, self.lines.text(), self.tokens) };
        Ok(self.explore(&mut None)?.unwrap_or_else(|| Outcome::Refused(self.error())))
    }

    /// Gives nothing if every way fails.
    fn explore(&mut self, trace: &mut Trace<'_>) -> io::Result<Option<Outcome<'a>>> {
        let grammar = self.analysis.grammar;
        // Without a conflict, each place in a rule is reached at most once for each token.
        let places: usize = grammar.rules.iter().map(|rule| rule.items.len() + 1).sum();
        let explained = (2 * places).min(PER_TOKEN).saturating_mul(self.tokens.len());
        let [most_kept, most_tried] = self.spare.map(|spare| explained.saturating_add(spare).min(1 << 31));
        let mut tried = 0;
        self.call(grammar.start, 0, None, trace)?;
        while let Some(step) = self.open.pop() {
            tried += 1;
            if tried > most_tried || self.steps.len() + self.open.len() > most_kept {
                let message = "the grammar can read this input in too many ways to try them all";
                let report = Report::error(self.token(self.farthest).span.clone(), message);
                return Ok(Some(Outcome::Refused(
                    report.help("`optable grammar analyse` shows its conflicts"),
                )));
            }
            if !self.seen.insert(step.place) {
                continue;
            }
            let (this, Place { call, rule, dot, at }) = (id(self.steps.len()), step.place);
            self.steps.push(step);
            self.farthest = self.farthest.max(at);
            let own = &grammar.rules[rule as usize];
            if dot == 0 {
                self.note(trace, at, || format!("try    {}: {}", rule + 1, grammar.written(rule as usize)))?;
            }
            match own.items.get(dot as usize) {
                Some(&Item::Terminal(terminal)) => self.read(terminal, this, trace)?,
                // A repetition goes round within one call, or each of its tails would have its own ends.
                Some(&Item::Symbol(symbol)) if symbol == own.symbol && grammar.symbols[symbol].helper => {
                    self.predict(symbol, call, at, Some(this), trace)?;
                }
                Some(&Item::Symbol(symbol)) => self.call(symbol, at, Some(this), trace)?,
                None if call == 0 && self.token(at).class == Some(END) => {
                    self.note(trace, at, || format!("accept {}", grammar.symbols[own.symbol].name))?;
                    return Ok(Some(Outcome::Parsed(self.tree(this))));
                }
                None => self.end(own.symbol, this, trace)?,
            }
        }
        Ok(None)
    }

    fn token(&self, at: Id) -> &'a Token {
        &self.tokens[at as usize]
    }

    /// The terminals that can begin at a token.
    fn roles(&self, at: Id) -> impl Iterator<Item = usize> + use<> {
        let token = self.token(at);
        [token.literal, token.class, token.with_next].into_iter().flatten()
    }

    /// Goes on after the step `previous`, whose next item ends before the token `at`.
    fn advance(&mut self, previous: Id, at: Id, child: Option<Id>) {
        let place = self.steps[previous as usize].place;
        self.open.push(Step {
            place: Place { dot: place.dot + 1, at, ..place },
            previous: Some(previous),
            child,
        });
    }

    fn read(&mut self, terminal: usize, step: Id, trace: &mut Trace<'_>) -> io::Result<()> {
        let at = self.steps[step as usize].place.at;
        let name = &self.analysis.grammar.terminals[terminal].name;
        if !self.roles(at).any(|role| role == terminal) {
            self.expected.extend((self.blamed == Some(at)).then_some(terminal));
            return self.note(trace, at, || format!("fail   expected {name}"));
        }
        let length = if self.token(at).with_next == Some(terminal) { 2 } else { Id::from(terminal != END) };
        self.advance(step, at + length, None);
        self.note(trace, at, || format!("match  {name}"))
    }

    fn call(&mut self, symbol: usize, at: Id, waiter: Option<Id>, trace: &mut Trace<'_>) -> io::Result<()> {
        let fresh = id(self.calls.len());
        let call = *self.called.entry((id(symbol), at)).or_insert(fresh);
        if call == fresh {
            self.calls.push(Call { waiters: Vec::from_iter(waiter), ends: Vec::new() });
            return self.predict(symbol, call, at, None, trace);
        }
        let Some(waiter) = waiter else { return Ok(()) };
        self.calls[call as usize].waiters.push(waiter);
        for index in (0..self.calls[call as usize].ends.len()).rev() {
            let end = self.calls[call as usize].ends[index];
            self.advance(waiter, self.steps[end as usize].place.at, Some(end));
        }
        let name = &self.analysis.grammar.symbols[symbol].name;
        self.note(trace, at, || format!("reuse  {name}"))
    }

    fn predict(
        &mut self,
        symbol: usize,
        call: Id,
        at: Id,
        previous: Option<Id>,
        trace: &mut Trace<'_>,
    ) -> io::Result<()> {
        let (analysis, own) = (self.analysis, &self.analysis.grammar.symbols[symbol]);
        let mut rules: Vec<usize> = if self.blamed == Some(at) {
            own.rules.iter().copied().filter(|&rule| analysis.is_productive(rule)).collect()
        } else {
            self.roles(at).filter_map(|role| analysis.actions[symbol].get(&role)).flatten().copied().collect()
        };
        rules.sort_unstable();
        let step =
            |&rule: &usize| Step { place: Place { call, rule: id(rule), dot: 0, at }, previous, child: None };
        self.open.extend(rules.iter().rev().map(step));
        if rules.is_empty() {
            self.note(trace, at, || format!("fail   no rule of {} fits", own.name))
        } else {
            Ok(())
        }
    }

    fn end(&mut self, symbol: usize, step: Id, trace: &mut Trace<'_>) -> io::Result<()> {
        let Place { call, at, .. } = self.steps[step as usize].place;
        let (analysis, blamed) = (self.analysis, self.blamed == Some(at));
        let name = &analysis.grammar.symbols[symbol].name;
        self.expected.extend((blamed && call == 0).then_some(END));
        if !blamed && !self.roles(at).any(|role| analysis.follow[symbol].contains(&role)) {
            return self.note(trace, at, || format!("fail   {name} cannot end here"));
        }
        if !self.ended.insert((call, at)) {
            return Ok(());
        }
        self.calls[call as usize].ends.push(step);
        for index in (0..self.calls[call as usize].waiters.len()).rev() {
            self.advance(self.calls[call as usize].waiters[index], at, Some(step));
        }
        self.note(trace, at, || format!("done   {name}"))
    }

    fn note(&mut self, trace: &mut Trace<'_>, at: Id, deed: impl FnOnce() -> String) -> io::Result<()> {
        let Some(out) = trace else { return Ok(()) };
        let place = self.lines.position(self.token(at).span.start).to_string();
        writeln!(out, "{place:7} {:12} {}", self.found(at).unwrap_or_else(|| "(end)".to_owned()), deed())
    }

    /// A token's text for a message, unless it is the end of the input.
    fn found(&self, at: Id) -> Option<String> {
        let text = &self.lines.text()[self.token(at).span.clone()];
        let short = text
            .char_indices()
            .nth(40)
            .map_or_else(|| text.to_owned(), |(cut, _)| format!("{}…", &text[..cut]));
        (!text.is_empty()).then(|| format!("`{}`", printable(&short)))
    }

    fn error(&self) -> Report {
        const END_OF_INPUT: &str = "the end of the input";
        const MOST: usize = 16;
        let terminals = self
            .expected
            .iter()
            .filter(|&&terminal| terminal != END)
            .map(|&it| &self.analysis.grammar.terminals[it]);
        let mut words: Vec<String> = terminals
            .map(|it| it.text.as_ref().map_or_else(|| it.name.clone(), |text| format!("`{text}`")))
            .collect();
        if words.len() > MOST {
            words.splice(MOST - 2.., [format!("one of {} more", words.len() - (MOST - 2))]);
        }
        words.extend(self.expected.contains(&END).then(|| END_OF_INPUT.to_owned()));
        let last = words.pop().unwrap_or_default();
        let expected = if words.is_empty() { last } else { format!("{} or {last}", words.join(", ")) };
        let found = self.found(self.farthest).unwrap_or_else(|| END_OF_INPUT.to_owned());
        Report::error(self.token(self.farthest).span.clone(), &format!("expected {expected}, found {found}"))
    }

    /// Follows the first ways back from the step that completed the start symbol.
    fn tree(&self, root: Id) -> Tree<'a> {
        enum Work {
            Phrase(Id),
            Emit(Event),
        }
        let grammar = self.analysis.grammar;
        let (mut events, mut work) = (Vec::new(), vec![Work::Phrase(root)]);
        while let Some(next) = work.pop() {
            let mut step = match next {
                Work::Phrase(last) => self.steps[last as usize],
                Work::Emit(event) => {
                    events.push(event);
                    continue;
                }
            };
            let Place { rule, at: end, .. } = step.place;
            let shown = !grammar.symbols[grammar.rules[rule as usize].symbol].helper;
            work.extend(shown.then_some(Work::Emit(Event::Leave)));
            while let Some(previous) = step.previous.map(|previous| self.steps[previous as usize]) {
                let Place { rule, dot, at, .. } = previous.place;
                match (step.child, grammar.rules[rule as usize].items[dot as usize]) {
                    (Some(child), _) => work.push(Work::Phrase(child)),
                    (None, Item::Terminal(terminal)) if terminal != END => {
                        work.push(Work::Emit(Event::Token { terminal, span: self.span(at, step.place.at) }));
                    }
                    _ => {}
                }
                step = previous;
            }
            events.extend(
                shown.then(|| Event::Enter { rule: rule as usize, span: self.span(step.place.at, end) }),
            );
        }
        Tree { grammar, source: self.lines.text(), events }
    }

    /// The bytes of some tokens. An empty phrase lies just after the token before it.
    fn span(&self, first: Id, end: Id) -> std::ops::Range<usize> {
        let after = end.checked_sub(1).map_or(0, |last| self.token(last).span.end);
        if first == end { after..after } else { self.token(first).span.start..after }
    }
}
