//! Reads a file, its includes and its macros, and keeps the tokens that are live. The module
//! `directive` obeys the directives.

use std::ops::Range;
use std::sync::Arc;

use foldhash::HashSet;

use super::builtin::Target;
use super::declared::Declared;
use super::directive::Conditional;
use super::expansion::{File, Place};
use super::include::Includes;
use super::lexeme::Lexeme;
use super::lexer::{Lexer, Piece};
use super::mode::Mode;
use super::options::Options;
use super::source::{Finding, Source};
use super::special::Specials;
use super::symbols::{Switches, Symbols};
use crate::{Diagnostic, Severity};

/// How deep includes and macros may nest, together.
const DEEPEST: usize = 64;
/// How many bytes includes and macros may add, beyond `REPEATS` times the size of the files.
const ALLOWANCE: usize = 4 << 20;
pub(super) const REPEATS: usize = 16;
/// The least that one include or macro counts for.
const OVERHEAD: usize = 32;
/// How many errors, and how many warnings, are kept.
const MOST_FINDINGS: usize = 100;

/// A text that is being read.
pub(super) struct Frame {
    pub text: Arc<str>,
    pub at: usize,
    pub file: usize,
    /// For a macro's text, the name in the file that it stands for.
    pub used_at: Option<Range<usize>>,
    /// [`Symbols::changes`] when it began.
    pub changes: usize,
}

/// What the tokens so far make of the next.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Stage {
    Pascal,
    Assembly,
    /// The final `end.` has been read.
    Over,
}

pub(super) struct Preprocessor<'a, 'r> {
    pub source: Source,
    pub includes: &'a mut Includes<'r>,
    pub frames: Vec<Frame>,
    pub conditionals: Vec<Conditional>,
    pub symbols: Symbols,
    pub switches: Switches,
    pub pushed: Vec<Switches>,
    pub declared: Declared,
    pub macros: bool,
    /// The names of the files that have been included.
    pub seen: HashSet<Arc<str>>,
    /// How many more bytes includes and macros may add.
    pub fuel: usize,
    /// What to take each undecidable condition for, a bit for each in turn.
    pub guesses: u64,
    stage: Stage,
    specials: Specials,
    /// Where the last token ended, if only blanks and comments have come since.
    gap: Option<usize>,
    /// How many errors and warnings there have been.
    counts: [usize; 2],
}

impl<'a, 'r> Preprocessor<'a, 'r> {
    pub fn run(file: &File, options: &Options, includes: &'a mut Includes<'r>, guesses: u64) -> Source {
        let dialect = options.dialect;
        let mut symbols = Symbols::predefined(dialect);
        options.apply(&mut symbols);
        includes.forget_paths();
        let mut this = Self {
            source: Source::new(file.clone(), Mode::new(dialect)),
            includes,
            frames: vec![Frame {
                text: file.text.clone(),
                at: 0,
                file: 0,
                used_at: None,
                changes: symbols.changes,
            }],
            conditionals: Vec::new(),
            declared: Declared::new(Target {
                mode: dialect,
                is_delphi: false,
                wide_chars: false,
                pointer: 8,
            }),
            symbols,
            switches: Switches::new(dialect),
            pushed: Vec::new(),
            macros: false,
            seen: HashSet::default(),
            fuel: ALLOWANCE + REPEATS * file.text.len(),
            guesses,
            stage: Stage::Pascal,
            specials: Specials::new(Mode::new(dialect)),
            gap: None,
            counts: [0; 2],
        };
        while let Some(frame) = this.frames.last() {
            this.read(&frame.text.clone());
        }
        if let Some(open) = this.conditionals.pop().filter(|_| this.source.trusted.is_none()) {
            this.error("directive", open.place.clone(), "this conditional has no `{$endif}`");
            if !open.is_live {
                this.source.trusted = Some(this.source.expansion.text.len());
            }
        }
        this.source
    }

    /// Reads the innermost text, until it ends or another begins.
    fn read(&mut self, text: &str) {
        let depth = self.frames.len();
        self.gap = None;
        while self.frames.len() == depth {
            let is_live = self.is_live();
            let lexer =
                Lexer { text, mode: self.source.mode, skims: !is_live || self.stage == Stage::Assembly };
            let mut at = self.frames[depth - 1].at;
            if self.gap == Some(at) && self.stage == Stage::Pascal {
                at = self.copy_plain(lexer, at);
                self.gap = Some(at);
            }
            let (mut piece, mut span) = lexer.next(at, self.source.expansion.last());
            while !is_live && matches!(piece, Piece::Token(_) | Piece::Faulty(..)) {
                (piece, span) = lexer.next(span.end, Lexeme::Nothing);
            }
            self.frames[depth - 1].at = span.end;
            match piece {
                Piece::End => self.leave(!span.is_empty()),
                Piece::Directive(body) => {
                    self.gap = None;
                    self.directive(&text[body], self.place(span));
                }
                _ if self.stage == Stage::Over => {
                    self.warning(
                        "trailing-text",
                        self.place(span),
                        "the text after the final `end.` is not checked",
                    );
                    self.conditionals.clear();
                    self.frames.clear();
                }
                Piece::Unclosed => self.give_up("syntax", self.place(span), "this comment is never closed"),
                Piece::Token(kind) => self.token(kind, text, span),
                Piece::Faulty(kind, _) if self.stage == Stage::Assembly => {
                    self.token(kind.unwrap_or(Lexeme::Nothing), text, span)
                }
                Piece::Faulty(kind, fault) => {
                    self.error("syntax", self.place(span.clone()), fault);
                    self.source.faulty.push(self.source.expansion.len());
                    if let Some(kind) = kind {
                        self.emit(kind, text, span);
                    }
                }
            }
        }
    }

    /// Ends the innermost text. A macro's `//` hides the rest of the line on which it is used.
    fn leave(&mut self, mut in_comment: bool) {
        in_comment &= self.frames.pop().is_some_and(|frame| frame.used_at.is_some());
        if let Some(outer) = self.frames.last_mut().filter(|_| in_comment) {
            let line_end = outer.text[outer.at..].find(['\n', '\r']);
            outer.at = line_end.map_or(outer.text.len(), |length| outer.at + length);
        }
    }

    /// Copies tokens up to one that has an effect, or whose lexeme depends on more than its text.
    fn copy_plain(&mut self, lexer: Lexer<'_>, at: usize) -> usize {
        if self.specials.mode != lexer.mode {
            self.specials = Specials::new(lexer.mode);
        }
        let (specials, macros) = (&self.specials, self.macros.then_some(&self.symbols));
        self.source.expansion.copy_run(lexer, at, |previous, lexeme, span| {
            let may_be_macro = |macros: &Symbols| macros.may_be_macro(&lexer.text.as_bytes()[span]);
            !specials.has(previous, lexeme) && !macros.is_some_and(may_be_macro)
        })
    }

    fn token(&mut self, lexeme: Lexeme, text: &str, mut span: Range<usize>) {
        let word = &text[span.clone()];
        if lexeme.is_word() && self.macros && self.expand(word, span.clone()) {
            return;
        }
        let lexeme = match (self.stage, lexeme) {
            // `@end` and `.end` are labels.
            (Stage::Assembly, Lexeme::End) if !text[..span.start].ends_with(['@', '.']) => {
                self.stage = Stage::Pascal;
                lexeme
            }
            (Stage::Assembly, _) => {
                if word == "\"" {
                    let length = text[span.end..].find(['"', '\n', '\r']);
                    let length = length.filter(|&at| text.as_bytes()[span.end + at] == b'"');
                    span.end += length.map_or(0, |length| length + 1);
                    self.frames.last_mut().into_iter().for_each(|frame| frame.at = span.end);
                }
                Lexeme::Assembly
            }
            (_, Lexeme::Dot) if self.source.expansion.last() == Lexeme::End => {
                self.stage = Stage::Over;
                lexeme
            }
            _ if lexeme.is_word() => self.classify(lexeme, text, &span),
            _ => lexeme,
        };
        if lexeme == Lexeme::Asm {
            self.stage = Stage::Assembly;
        }
        self.emit(lexeme, text, span);
    }

    /// What a word is here.
    fn classify(&self, word: Lexeme, text: &str, span: &Range<usize>) -> Lexeme {
        let (tokens, mode) = (&self.source.expansion, self.source.mode);
        let (before, after) = (&text[..span.start], &text[span.end..]);
        if span.len() == 1 && before.ends_with('^') && !after.starts_with(['.', '<']) {
            let may_be_type = tokens.lexeme(tokens.len().wrapping_sub(2)).may_precede_type();
            return if may_be_type { Lexeme::Letter } else { word };
        }
        let is_free = match word {
            Lexeme::Operator if tokens.last() == Lexeme::Class => false,
            Lexeme::Specialize => false,
            // Delphi lets a member have any name. A keyword on a later line shows that a name is missing.
            _ if mode.is_delphi() && before.ends_with('.') && tokens.last() == Lexeme::Dot => true,
            _ => mode.frees(word),
        };
        if is_free { Lexeme::Plain } else { word }
    }

    /// Begins to read the macro `name`, if there is one.
    fn expand(&mut self, name: &str, span: Range<usize>) -> bool {
        let Some(text) = self.symbols.text(&name.to_ascii_lowercase()).cloned() else { return false };
        let place = self.place(span);
        let what = format!("the macro `{name}`");
        self.enter(text, place.file, Some(place.span.clone()), place, &what);
        true
    }

    /// Begins to read a macro's or include file's text, within the limits.
    pub fn enter(
        &mut self,
        text: Arc<str>,
        file: usize,
        used_at: Option<Range<usize>>,
        place: Place,
        what: &str,
    ) {
        if self.frames.len() > DEEPEST {
            let message =
                format!("{what} is nested in more than {DEEPEST} includes and macros; does one use itself?");
            self.give_up("limit", place, &message);
        } else if let Some(fuel) = self.fuel.checked_sub(text.len() + OVERHEAD) {
            self.fuel = fuel;
            self.frames.push(Frame { text, at: 0, file, used_at, changes: self.symbols.changes });
        } else {
            let limit = format!("{} MiB and {REPEATS} times the size of the files", ALLOWANCE >> 20);
            self.give_up("limit", place, &format!("with {what}, includes and macros add more than {limit}"));
        }
    }

    fn emit(&mut self, lexeme: Lexeme, text: &str, span: Range<usize>) {
        let Some(frame) = self.frames.last() else { return };
        if frame.used_at.is_some() {
            let origin = self.place(span.clone());
            self.source.expansion.substitute(lexeme, &text[span], origin);
        } else {
            self.source.expansion.copy(lexeme, frame.file, text, self.gap.replace(span.end), span);
        }
    }

    /// The place in a file of a span of the innermost text.
    fn place(&self, span: Range<usize>) -> Place {
        let frame = self.frames.last();
        Place {
            file: frame.map_or(0, |frame| frame.file),
            span: frame.and_then(|frame| frame.used_at.clone()).unwrap_or(span),
        }
    }

    pub fn error(&mut self, code: &'static str, place: Place, message: &str) {
        self.report(Severity::Error, code, place, message);
    }

    pub fn warning(&mut self, code: &'static str, place: Place, message: &str) {
        self.report(Severity::Warning, code, place, message);
    }

    /// Reports an error after which nothing can be read.
    pub fn give_up(&mut self, code: &'static str, place: Place, message: &str) {
        self.error(code, place, message);
        self.source.trusted.get_or_insert(self.source.expansion.text.len());
        self.frames.clear();
    }

    fn report(&mut self, severity: Severity, code: &'static str, place: Place, message: &str) {
        let count = &mut self.counts[usize::from(severity == Severity::Error)];
        *count += 1;
        let mut diagnostic = match *count {
            ..=MOST_FINDINGS => Diagnostic::error(code, place.span, optable::printable(message)),
            count if count == MOST_FINDINGS + 1 => {
                let message =
                    format!("after {MOST_FINDINGS} {}s of this kind, no more are shown", severity.as_str());
                Diagnostic::error("limit", place.span, message)
            }
            _ => return,
        };
        diagnostic.severity = severity;
        self.source
            .findings
            .push((self.source.expansion.text.len(), Finding { file: place.file, diagnostic }));
    }
}
