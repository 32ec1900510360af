//! The live text of a file with its includes and macros put in, its tokens, and the way back from
//! there to the files.

use std::ops::Range;
use std::sync::Arc;

use super::lexeme::Lexeme;
use super::lexer::Lexer;

/// Some bytes of one of a [`Source`](super::Source)'s files.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Place {
    /// An index into [`Source::files`](super::Source::files).
    pub file: usize,
    /// The bytes in that file's text.
    pub span: Range<usize>,
}

/// The main file, or one inclusion of another.
#[derive(Clone, Debug)]
pub struct File {
    pub(super) name: Arc<str>,
    pub(super) text: Arc<str>,
    pub(super) included_at: Option<Place>,
}

impl File {
    /// A file with this text. Its name identifies it, and is shown in messages.
    #[must_use]
    pub fn new(name: impl Into<Arc<str>>, text: impl Into<Arc<str>>) -> Self {
        Self { name: name.into(), text: text.into(), included_at: None }
    }

    /// The name that it was given.
    #[must_use]
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Its whole text.
    #[must_use]
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The directive that included it, unless it is the main file.
    #[must_use]
    pub fn included_at(&self) -> Option<&Place> {
        self.included_at.as_ref()
    }
}

/// A stretch of the text that has one origin.
#[derive(Clone, Debug)]
struct Stretch {
    start: usize,
    origin: Place,
    /// Whether it is a copy of its origin, and not what a macro or directive there stands for.
    is_copy: bool,
}

#[derive(Clone, Debug)]
pub(super) struct Expansion {
    pub text: String,
    tokens: Vec<(Lexeme, u32, u32)>,
    stretches: Vec<Stretch>,
}

/// The parser refuses a text that is too long for this.
#[allow(clippy::cast_possible_truncation)]
fn narrow(offset: usize) -> u32 {
    offset as u32
}

impl Expansion {
    /// With room for a file that has no includes, and as many tokens as is usual.
    pub fn for_size(bytes: usize) -> Self {
        Self {
            text: String::with_capacity(bytes),
            tokens: Vec::with_capacity(bytes / 8),
            stretches: Vec::new(),
        }
    }

    /// Adds the token at `span` of `source`. If `gap` is given, the token before ended at that
    /// offset, and the blanks and comments since then are kept.
    pub fn copy(
        &mut self,
        lexeme: Lexeme,
        file: usize,
        source: &str,
        gap: Option<usize>,
        span: Range<usize>,
    ) {
        if let (Some(gap), Some(stretch)) = (gap, self.stretches.last_mut()) {
            stretch.origin.span.end = span.end;
            self.push(lexeme, &source[gap..span.end], span.len());
        } else {
            self.begin(Place { file, span: span.clone() }, true);
            self.push(lexeme, &source[span.clone()], span.len());
        }
    }

    /// Adds a token that stands for the macro or directive at `origin`.
    pub fn substitute(&mut self, lexeme: Lexeme, text: &str, origin: Place) {
        if self.stretches.last().is_some_and(|last| !last.is_copy && last.origin == origin) {
            self.text.push(' ');
        } else {
            self.begin(origin, false);
        }
        self.push(lexeme, text, text.len());
    }

    fn begin(&mut self, origin: Place, is_copy: bool) {
        if !self.text.is_empty() {
            self.text.push(' ');
        }
        self.stretches.push(Stretch { start: self.text.len(), origin, is_copy });
    }

    /// Adds `text`, whose last `length` bytes are the token.
    fn push(&mut self, lexeme: Lexeme, text: &str, length: usize) {
        self.text.push_str(text);
        let (start, end) = (narrow(self.text.len() - length), narrow(self.text.len()));
        match self.tokens.last_mut() {
            Some((Lexeme::Assembly, _, last)) if lexeme == Lexeme::Assembly => *last = end,
            _ => self.tokens.push((lexeme, start, end)),
        }
    }

    /// Goes on copying the lexer's text after the last token, which ended at `from` there, for as
    /// long as `is_plain` holds for a token after a lexeme. Returns where the last one ends.
    #[inline]
    pub fn copy_run(
        &mut self,
        lexer: Lexer<'_>,
        from: usize,
        is_plain: impl Fn(Lexeme, Lexeme, Range<usize>) -> bool,
    ) -> usize {
        let (shift, last) = (self.text.len().wrapping_sub(from), self.last());
        // As a local, its length can stay in a register.
        let mut tokens = std::mem::take(&mut self.tokens);
        let end = lexer.run(from, last, |previous, lexeme, span| {
            let [start, end] = [span.start, span.end].map(|offset| narrow(offset.wrapping_add(shift)));
            let is_plain = is_plain(previous, lexeme, span);
            if is_plain {
                tokens.push((lexeme, start, end));
            }
            is_plain
        });
        self.tokens = tokens;
        self.text.push_str(&lexer.text[from..end]);
        self.stretches.last_mut().into_iter().for_each(|stretch| stretch.origin.span.end = end);
        end
    }

    pub fn len(&self) -> usize {
        self.tokens.len()
    }

    /// Past the last token it is [`Lexeme::Nothing`].
    pub fn lexeme(&self, index: usize) -> Lexeme {
        self.tokens.get(index).map_or(Lexeme::Nothing, |token| token.0)
    }

    pub fn span(&self, index: usize) -> Range<usize> {
        self.tokens.get(index).map_or(0..0, |&(_, start, end)| start as usize..end as usize)
    }

    /// The index of the first token that does not end before `offset`.
    pub fn index_at(&self, offset: usize) -> usize {
        self.tokens.partition_point(|token| token.2 as usize <= offset)
    }

    /// A token's text in lower case. Past the last token it is empty.
    pub fn lower(&self, index: usize) -> String {
        self.text.get(self.span(index)).unwrap_or_default().to_ascii_lowercase()
    }

    /// The last token's lexeme.
    pub fn last(&self) -> Lexeme {
        self.lexeme(self.tokens.len().wrapping_sub(1))
    }

    /// The text of the tokens from `start` up to `end`, if there are any.
    pub fn between(&self, start: usize, end: usize) -> Option<&str> {
        (start < end).then(|| self.text.get(self.span(start).start..self.span(end - 1).end))?
    }

    pub fn lexemes(&self) -> impl Iterator<Item = (Lexeme, Range<usize>)> {
        self.tokens.iter().map(|&(lexeme, start, end)| (lexeme, start as usize..end as usize))
    }

    /// Where a span of the text comes from. One that runs on into another file is cut short.
    pub fn place(&self, span: &Range<usize>) -> Place {
        let find = |offset: usize| {
            let stretch = self
                .stretches
                .get(self.stretches.partition_point(|it| it.start <= offset).checked_sub(1)?)?;
            let Place { file, span: origin } = &stretch.origin;
            let within =
                |offset: usize| (origin.start + offset.saturating_sub(stretch.start)).min(origin.end);
            let span = if stretch.is_copy { within(span.start)..within(span.end) } else { origin.clone() };
            Some(Place { file: *file, span })
        };
        let mut first = find(span.start).unwrap_or(Place { file: 0, span: 0..0 });
        if let Some(last) =
            find(span.end.saturating_sub(1).max(span.start)).filter(|last| last.file == first.file)
        {
            first.span.end = first.span.end.max(last.span.end);
        }
        first
    }
}
