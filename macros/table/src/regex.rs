//! The regexes of classes and skips, and what the checks need to know of them.

use std::collections::{BTreeSet, HashSet};

use regex_automata::dfa::{Automaton, StartKind, dense};
use regex_automata::nfa::thompson;
use regex_automata::{Anchored, MatchKind};
use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind, Repetition};

use crate::diagnostic::{Code, Diagnostic};
use crate::table::Word;

/// The most bytes of an automaton that a check builds.
const LARGEST: usize = 1 << 20;

/// A regex that a longest-match lexer can use: it has no anchors and no lazy repetitions.
#[derive(Clone, Debug)]
pub struct Regex(Hir);

impl Regex {
    pub(crate) fn new(word: &Word, ignore_case: bool) -> Result<Self, Box<Diagnostic>> {
        let bad = |message: &str, help: &str| {
            Box::new(Diagnostic::new(Code::BadRegex, word.span, message).help(help))
        };
        let mut parser =
            regex_syntax::ParserBuilder::new().case_insensitive(ignore_case).nest_limit(64).build();
        let hir = parser.parse(&word.text).map_err(|error| {
            let (reason, offset) = match &error {
                regex_syntax::Error::Parse(error) => (error.kind().to_string(), error.span().start.offset),
                regex_syntax::Error::Translate(error) => {
                    (error.kind().to_string(), error.span().start.offset)
                }
                other => (other.to_string(), 0),
            };
            let (before, after) = word.text.split_at_checked(offset).unwrap_or(("", &word.text));
            bad(
                &format!("this is not a regex: {reason}"),
                &format!("the fault is at the dot in `{before}•{after}`; `\\` makes a sign stand for itself"),
            )
        })?;
        if any(&hir, &|part| matches!(part, HirKind::Look(_))) {
            return Err(bad(
                "a token's regex cannot have `^`, `$` or `\\b`",
                "remove it, or look around in a callback: `=> path`",
            ));
        }
        if any(&hir, &|part| matches!(part, HirKind::Repetition(Repetition { greedy: false, .. }))) {
            return Err(bad(
                "a lazy repetition would not stop early, because the longest match wins",
                "keep the closing text out of the repetition, as in `\"[^\"]*\"` or `/\\*([^*]|\\*+[^*/])*\\*+/`",
            ));
        }
        if any(&hir, &|part| matches!(part, HirKind::Class(class) if class.is_empty())) {
            return Err(bad("a part of this regex can never match", "remove the empty character class"));
        }
        if hir.properties().minimum_len() == Some(0) {
            let error = Diagnostic::new(Code::EmptyToken, word.span, "this regex matches the empty text");
            return Err(Box::new(error.help("ask for at least one character, as with `+` in place of `*`")));
        }
        let regex = Self(simplified(&hir, ignore_case));
        // A counted repetition is the short way to write a huge automaton.
        let counted =
            |part: &HirKind| matches!(part, HirKind::Repetition(it) if it.max.unwrap_or(it.min) > 1);
        if any(&hir, &counted) && automaton(&[&regex], LARGEST).is_none() {
            return Err(bad(
                "this regex needs too large a lexer",
                "use `+` or `*` in place of the count, and check the length later",
            ));
        }
        Ok(regex)
    }

    /// The regex that matches just `text`.
    pub(crate) fn literal(text: &str, ignore_case: bool) -> Self {
        let mut parser = regex_syntax::ParserBuilder::new().case_insensitive(ignore_case).build();
        let hir = parser.parse(&regex_syntax::escape(text)).unwrap_or_else(|_| Hir::literal(text.as_bytes()));
        Self(simplified(&hir, ignore_case))
    }

    pub(crate) fn matches(&self, text: &str) -> bool {
        ends(&self.0, text, &BTreeSet::from([0])).contains(&text.len())
    }

    /// A short match that is easy to read. Different values of `variant` may give different ones.
    pub(crate) fn sample(&self, variant: usize) -> String {
        fn write(hir: &Hir, variant: usize, text: &mut String) {
            match hir.kind() {
                HirKind::Literal(literal) => text.push_str(&String::from_utf8_lossy(&literal.0)),
                HirKind::Class(class) => {
                    let ranges = ranges(class);
                    let liked = ('a'..='z').chain('1'..='9').chain('A'..='Z').chain('!'..='~');
                    let members: Vec<char> = liked.filter(|&c| contains(&ranges, c)).collect();
                    text.extend(
                        members.get(variant % members.len().max(1)).or(ranges.first().map(|range| &range.0)),
                    );
                }
                HirKind::Repetition(it) => (0..it.min).for_each(|_| write(&it.sub, variant, text)),
                HirKind::Alternation(parts) => {
                    parts
                        .iter()
                        .min_by_key(|part| part.properties().minimum_len())
                        .inspect(|part| write(part, variant, text));
                }
                other => other.subs().iter().for_each(|part| write(part, variant, text)),
            }
        }
        let mut text = String::new();
        write(&self.0, variant, &mut text);
        text
    }

    /// If it has the form of a string or a bracketed comment: the texts that open it, each with
    /// whether it can go on past a line's end.
    pub(crate) fn openers(&self) -> Vec<(String, bool)> {
        fn collect(hir: &Hir, found: &mut Vec<(String, bool)>) {
            match hir.kind() {
                HirKind::Alternation(parts) => parts.iter().for_each(|part| collect(part, found)),
                HirKind::Concat(parts) => {
                    let unbounded = |part: &Hir| part.properties().maximum_len().is_none();
                    let Some(body) = parts.iter().position(unbounded) else { return };
                    let has = |c| {
                        any(
                            &parts[body],
                            &|part| matches!(part, HirKind::Class(class) if contains(&ranges(class), c)),
                        )
                    };
                    let closed =
                        parts[body + 1..].iter().any(|part| part.properties().minimum_len() != Some(0));
                    if closed && has(' ') {
                        let texts = texts(&Hir::concat(parts[..body].to_vec())).unwrap_or_default();
                        let signs = texts
                            .into_iter()
                            .filter(|text| text.ends_with(|c: char| c.is_ascii_punctuation()));
                        found.extend(signs.map(|text| (text, has('\n'))));
                    }
                }
                _ => {}
            }
        }
        let mut found = Vec::new();
        collect(&self.0, &mut found);
        found
    }

    /// Whether every match of this regex is surely also a match of one of `others`.
    pub(crate) fn is_covered_by(&self, others: &[&Self]) -> bool {
        if !(0..3)
            .map(|variant| self.sample(variant * 11))
            .all(|text| others.iter().any(|other| other.matches(&text)))
        {
            return false;
        }
        let all: Vec<&Self> = std::iter::once(self).chain(others.iter().copied()).collect();
        let Some(dfa) = automaton(&all, LARGEST) else { return false };
        let mut open: Vec<_> = dfa.universal_start_state(Anchored::Yes).into_iter().collect();
        let mut seen: HashSet<_> = open.iter().copied().collect();
        while let Some(state) = open.pop() {
            let end = dfa.next_eoi_state(state);
            if dfa.is_match_state(end) && dfa.match_len(end) == 1 && dfa.match_pattern(end, 0).as_usize() == 0
            {
                return false;
            }
            open.extend(
                (0..=u8::MAX).map(|byte| dfa.next_state(state, byte)).filter(|&next| seen.insert(next)),
            );
        }
        true
    }
}

/// One automaton that tells of every match of each regex, unless it takes more than `bytes`.
pub(crate) fn automaton(regexes: &[&Regex], bytes: usize) -> Option<dense::DFA<Vec<u32>>> {
    let limit = Some(bytes);
    let hirs: Vec<&Hir> = regexes.iter().map(|regex| &regex.0).collect();
    let config = thompson::Config::new().nfa_size_limit(limit).which_captures(thompson::WhichCaptures::None);
    let nfa = thompson::Compiler::new().configure(config).build_many_from_hir(&hirs).ok()?;
    let config =
        dense::Config::new().match_kind(MatchKind::All).start_kind(StartKind::Anchored).accelerate(false);
    dense::Builder::new()
        .configure(config.dfa_size_limit(limit).determinize_size_limit(limit))
        .build_from_nfa(&nfa)
        .ok()
}

fn any(hir: &Hir, test: &dyn Fn(&HirKind) -> bool) -> bool {
    test(hir.kind()) || hir.kind().subs().iter().any(|part| any(part, test))
}

fn ranges(class: &Class) -> Vec<(char, char)> {
    match class {
        Class::Unicode(class) => class.iter().map(|range| (range.start(), range.end())).collect(),
        Class::Bytes(class) => {
            class.iter().map(|range| (char::from(range.start()), char::from(range.end()))).collect()
        }
    }
}

fn contains(ranges: &[(char, char)], c: char) -> bool {
    ranges.iter().any(|range| (range.0..=range.1).contains(&c))
}

/// Drops captures. Unicode folds `s` to `ſ` and `k` to the Kelvin sign; with `ascii_case`, a class
/// that has one of those but not its neighbour is taken to have it from folding, and loses it.
fn simplified(hir: &Hir, ascii_case: bool) -> Hir {
    let all = |parts: &[Hir]| parts.iter().map(|part| simplified(part, ascii_case)).collect();
    match hir.kind() {
        HirKind::Class(whole @ Class::Unicode(class)) if ascii_case => {
            let mut class = class.clone();
            for (folded, neighbour) in [('\u{17F}', '\u{17E}'), ('\u{212A}', '\u{212B}')] {
                if !contains(&ranges(whole), neighbour) {
                    class.difference(&ClassUnicode::new([ClassUnicodeRange::new(folded, folded)]));
                }
            }
            if class.ranges().is_empty() { hir.clone() } else { Hir::class(Class::Unicode(class)) }
        }
        HirKind::Capture(capture) => simplified(&capture.sub, ascii_case),
        HirKind::Repetition(it) => Hir::repetition(it.with(simplified(&it.sub, ascii_case))),
        HirKind::Concat(parts) => Hir::concat(all(parts)),
        HirKind::Alternation(parts) => Hir::alternation(all(parts)),
        _ => hir.clone(),
    }
}

/// Where a match of `hir` in `text` can end, given where it can start.
fn ends(hir: &Hir, text: &str, starts: &BTreeSet<usize>) -> BTreeSet<usize> {
    if starts.is_empty() {
        return BTreeSet::new();
    }
    match hir.kind() {
        HirKind::Literal(literal) => starts
            .iter()
            .filter(|&&at| text.as_bytes()[at..].starts_with(&literal.0))
            .map(|at| at + literal.0.len())
            .collect(),
        HirKind::Class(class) => {
            let ranges = ranges(class);
            let next = |&at: &usize| {
                text.get(at..)?.chars().next().filter(|&c| contains(&ranges, c)).map(|c| at + c.len_utf8())
            };
            starts.iter().filter_map(next).collect()
        }
        HirKind::Repetition(it) => {
            let mut fresh = (0..it.min).fold(starts.clone(), |at, _| ends(&it.sub, text, &at));
            let mut all = fresh.clone();
            for _ in it.min..it.max.unwrap_or(u32::MAX) {
                fresh = &ends(&it.sub, text, &fresh) - &all;
                if fresh.is_empty() {
                    break;
                }
                all.extend(&fresh);
            }
            all
        }
        HirKind::Alternation(parts) => parts.iter().flat_map(|part| ends(part, text, starts)).collect(),
        other => other.subs().iter().fold(starts.clone(), |at, part| ends(part, text, &at)),
    }
}

/// Every match, if there are few.
fn texts(hir: &Hir) -> Option<Vec<String>> {
    const FEW: usize = 8;
    let all: Vec<String> = match hir.kind() {
        HirKind::Literal(literal) => vec![String::from_utf8(literal.0.to_vec()).ok()?],
        HirKind::Class(class) => ranges(class)
            .into_iter()
            .flat_map(|(low, high)| low..=high)
            .take(FEW + 1)
            .map(String::from)
            .collect(),
        HirKind::Repetition(it) if it.min == 0 && it.max == Some(1) => {
            [vec![String::new()], texts(&it.sub)?].concat()
        }
        HirKind::Alternation(parts) => parts.iter().map(texts).collect::<Option<Vec<_>>>()?.concat(),
        HirKind::Concat(parts) => parts.iter().try_fold(vec![String::new()], |heads, part| {
            let tails = texts(part).filter(|tails| tails.len() * heads.len() <= FEW)?;
            Some(
                heads.iter().flat_map(|head| tails.iter().map(move |tail| format!("{head}{tail}"))).collect(),
            )
        })?,
        _ => return None,
    };
    (all.len() <= FEW).then_some(all)
}
