//! A preprocessed file, and its check.

use std::ops::Range;

use optable::{Error, Lines};

use super::availability;
use super::expansion::{Expansion, File, Place};
use super::guard::Context;
use super::include::{Includes, Resolver};
use super::mode::{Dialect, Mode};
use super::options::Options;
use super::preprocessor::Preprocessor;
use super::table::syntax;
use crate::{Diagnostic, Severity};

/// For how many undecidable conditions every combination of answers is tried.
const MOST_GUESSES: u32 = 4;
/// How many more are each tried the other way.
const MOST_SINGLE_GUESSES: u32 = 16;

/// A diagnostic, and the file that its spans are in.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Finding {
    /// An index into [`Source::files`].
    pub file: usize,
    /// What is wrong there.
    pub diagnostic: Diagnostic,
}

/// A file after preprocessing: its live text, with include files and macros put in.
#[derive(Clone, Debug)]
pub struct Source {
    pub(super) files: Vec<File>,
    pub(super) expansion: Expansion,
    pub(super) mode: Mode,
    /// Whether a `{$mode}` was obeyed.
    pub(super) names_mode: bool,
    /// The preprocessor's findings, each with the length of the text before it.
    pub(super) findings: Vec<(usize, Finding)>,
    /// The indices of the tokens at which the lexer has reported an error.
    pub(super) faulty: Vec<usize>,
    /// The length of the text before a part that could not be read. Errors after it mean nothing.
    pub(super) trusted: Option<usize>,
    /// How many conditions were undecidable.
    pub(super) guessed: u32,
    pub(super) dead: Vec<Place>,
}

/// A file's tree, and what is wrong with its syntax.
#[derive(Clone, Debug)]
pub struct Checked<'s> {
    tree: syntax::Tree<'s>,
    findings: Vec<Finding>,
}

impl<'s> Checked<'s> {
    /// The tree, with error nodes where the syntax is faulty. Its spans are in [`Source::text`].
    #[must_use]
    pub fn tree(&self) -> &syntax::Tree<'s> {
        &self.tree
    }

    /// The errors and warnings, in the order of reading.
    #[must_use]
    pub fn findings(&self) -> &[Finding] {
        &self.findings
    }
}

impl Source {
    pub(super) fn new(file: File, mode: Mode) -> Self {
        Self {
            expansion: Expansion::for_size(file.text.len()),
            files: vec![File { included_at: None, ..file }],
            mode,
            names_mode: false,
            findings: Vec::new(),
            faulty: Vec::new(),
            trusted: None,
            guessed: 0,
            dead: Vec::new(),
        }
    }

    /// Preprocesses a file. Where a condition needs another unit, or `options` leave the dialect
    /// open, it looks for a reading without errors.
    pub fn read(file: &File, options: &Options, resolver: &mut dyn Resolver) -> Self {
        let mut includes = Includes::new(resolver);
        let mut best = Self::guessing(file, options, &mut includes);
        if options.fallbacks.is_empty() || best.names_mode {
            return best;
        }
        let mut fault = best.first_error();
        for &dialect in &options.fallbacks {
            let Some(progress) = &fault else { break };
            let mut options = options.clone();
            options.dialect = dialect;
            let other = Self::guessing(file, &options, &mut includes);
            // A dialect whose symbols merely hide the error does not explain it.
            if other.is_dead(progress) {
                continue;
            }
            let other_fault = other.first_error();
            if other_fault.as_ref().is_none_or(|other| other > progress) {
                (best, fault) = (other, other_fault);
            }
        }
        best
    }

    fn guessing(file: &File, options: &Options, includes: &mut Includes<'_>) -> Self {
        let first = Preprocessor::run(file, options, includes, 0);
        if first.guessed == 0 || first.first_error().is_none() {
            return first;
        }
        // A branch that becomes live may hold one more such condition.
        let count = first.guessed + 1;
        let singles = (MOST_GUESSES..count.min(MOST_SINGLE_GUESSES)).map(|index| 1 << index);
        let mut others = (1..1 << count.min(MOST_GUESSES)).chain([u64::MAX]).chain(singles);
        let passing = |guesses| {
            let other = Preprocessor::run(file, options, includes, guesses);
            other.first_error().is_none().then_some(other)
        };
        others.find_map(passing).unwrap_or(first)
    }

    /// The offsets of the directives that lead from the main file to one inclusion of a file.
    fn way_to(&self, file: usize) -> Vec<usize> {
        let chain = std::iter::successors(self.files[file].included_at(), |place| {
            self.files[place.file].included_at()
        });
        let mut offsets: Vec<usize> = chain.map(|place| place.span.start).collect();
        offsets.reverse();
        offsets
    }

    /// The way to the first error's file, and then its offset there.
    fn first_error(&self) -> Option<Vec<usize>> {
        let finding =
            self.check_up_to(1).findings.into_iter().find(|it| it.diagnostic.severity == Severity::Error)?;
        Some([self.way_to(finding.file), vec![finding.diagnostic.span.start]].concat())
    }

    /// Whether such a way leads through a dead branch.
    fn is_dead(&self, way: &[usize]) -> bool {
        self.dead.iter().any(|dead| {
            let rest = way.strip_prefix(&self.way_to(dead.file)[..]);
            rest.and_then(<[usize]>::first).is_some_and(|offset| dead.span.contains(offset))
        })
    }

    /// The main file, and then each inclusion in order.
    #[must_use]
    pub fn files(&self) -> &[File] {
        &self.files
    }

    /// The live text, which the tree's spans refer to.
    #[must_use]
    pub fn text(&self) -> &str {
        &self.expansion.text
    }

    /// Where a span of [`text`](Self::text) comes from. A macro's text comes from its use.
    #[must_use]
    pub fn place(&self, span: Range<usize>) -> Place {
        self.expansion.place(&span)
    }

    /// The dialect that the file was read in, after any `{$mode}`.
    #[must_use]
    pub fn dialect(&self) -> Dialect {
        self.mode.dialect
    }

    /// Checks the syntax. Names and types are not checked.
    #[must_use]
    pub fn check(&self) -> Checked<'_> {
        self.check_up_to(100)
    }

    fn check_up_to(&self, most_errors: usize) -> Checked<'_> {
        let tokens = &self.expansion;
        let context = Context::new(self.mode.is_delphi(), tokens);
        let stream =
            syntax::stream(self.text(), tokens.lexemes(), &context).tokens_again(|| tokens.lexemes());
        let (tree, errors) = stream.max_errors(most_errors).parse_recovering();
        let mut lines: Vec<Lines<'_>> = self.files.iter().map(|file| Lines::new(file.text())).collect();
        let mut own_lines = Lines::new(self.text());
        let mut findings = self.findings.clone();
        for error in errors.iter().filter(|error| !self.is_consequence(error)) {
            let mut diagnostic = Diagnostic::from(error);
            // The message quotes a position in the expanded text.
            if let Some(open) = error.open() {
                let (place, own) = (self.place(open.clone()), self.place(error.span()).file);
                let position = lines[place.file].position(place.span.start);
                let name = optable::printable(self.files[place.file].name());
                let true_place =
                    if place.file == own { position.to_string() } else { format!("{name}:{position}") };
                let quoted = format!(" at {} is", own_lines.position(open.start));
                diagnostic.message = diagnostic.message.replacen(&quoted, &format!(" at {true_place} is"), 1);
            }
            // A word that this mode does not reserve is a near miss of itself.
            let is_idle = |(span, literal): &(Range<usize>, &str)| {
                self.text()[span.clone()].eq_ignore_ascii_case(literal)
            };
            if let Some((span, _)) = error.suggestion().filter(is_idle) {
                diagnostic.message.truncate(diagnostic.message.rfind("; did you mean").unwrap_or(usize::MAX));
                diagnostic.labels.retain(|label| label.span != span);
            }
            availability::explain(&mut diagnostic, tokens, self.mode);
            findings.push(self.locate(diagnostic));
        }
        if errors.is_empty() {
            findings
                .extend(availability::faults(&tree, self.mode, most_errors).map(|fault| self.locate(fault)));
        }
        findings.sort_by_key(|finding| finding.0);
        Checked { tree, findings: findings.into_iter().map(|finding| finding.1).collect() }
    }

    /// Whether an error only follows from one that the preprocessor has reported.
    fn is_consequence(&self, error: &Error) -> bool {
        let index = self.expansion.index_at(error.span().start);
        self.trusted.is_some_and(|length| error.span().start >= length)
            || [index, index.wrapping_sub(1)].iter().any(|index| self.faulty.binary_search(index).is_ok())
    }

    /// Moves a diagnostic from the expanded text to its file. It comes with its old offset.
    fn locate(&self, mut diagnostic: Diagnostic) -> (usize, Finding) {
        let (offset, Place { file, span }) = (diagnostic.span.start, self.place(diagnostic.span.clone()));
        diagnostic.span = span;
        diagnostic.labels.retain_mut(|label| {
            let place = self.place(label.span.clone());
            label.span = place.span;
            place.file == file
        });
        (offset, Finding { file, diagnostic })
    }
}
