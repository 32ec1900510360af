//! Shows a message with its source line and a caret.

use std::borrow::ToOwned;
use std::io::IsTerminal;
use std::ops::Range;
use std::string::String;
use std::vec::Vec;

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet, renderer};

use crate::error::Error;
use crate::lines::Lines;
use crate::raw::boundary;
use crate::token::{is_unprintable, printable};

/// How many characters of a long line are shown on each side of a label's start.
const MARGIN: usize = 60;

/// Whether output to `stream` should have colour: it is a terminal that is not `dumb`, and
/// `NO_COLOR` is not set.
#[must_use]
pub fn colour_wanted(stream: &impl IsTerminal) -> bool {
    stream.is_terminal()
        && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
        && std::env::var_os("TERM").is_none_or(|term| term != "dumb")
}

/// A message about a place in a source, to be shown with the lines that it points at.
///
/// Long lines are trimmed, and control characters are shown as symbols. Make one from an
/// [`Error`], or for a check of your own.
///
/// ```
/// let report = optable::Report::error(4..5, "`y` is not declared");
/// let text = report.render("input", &mut optable::Lines::new("x + y"), false);
/// assert!(text.contains("input:1:5") && text.contains("x + y"));
/// ```
#[derive(Clone, Debug)]
pub struct Report {
    warning: bool,
    code: Option<String>,
    message: String,
    /// The first is the place of the message itself.
    labels: Vec<(Range<usize>, String)>,
    notes: Vec<(bool, String)>,
}

impl Report {
    /// An error at a range of bytes.
    #[must_use]
    pub fn error(span: Range<usize>, message: &str) -> Self {
        Self {
            warning: false,
            code: None,
            message: printable(message),
            labels: std::vec![(span, String::new())],
            notes: Vec::new(),
        }
    }

    /// A warning at a range of bytes.
    #[must_use]
    pub fn warning(span: Range<usize>, message: &str) -> Self {
        Self { warning: true, ..Self::error(span, message) }
    }

    /// Shows a code after the severity, as in `error[code]`.
    #[must_use]
    pub fn code(self, code: &str) -> Self {
        Self { code: Some(printable(code)), ..self }
    }

    /// Points at another place too.
    #[must_use]
    pub fn label(mut self, span: Range<usize>, text: &str) -> Self {
        self.labels.push((span, printable(text)));
        self
    }

    /// Adds a line that begins `note:`.
    #[must_use]
    pub fn note(mut self, text: &str) -> Self {
        self.notes.push((false, printable(text)));
        self
    }

    /// Adds a line that begins `help:`.
    #[must_use]
    pub fn help(mut self, text: &str) -> Self {
        self.notes.push((true, printable(text)));
        self
    }

    /// The report as text, without a final line end. `name` is the source's file name; for
    /// `colour`, see [`colour_wanted`].
    #[must_use]
    pub fn render(&self, name: &str, source: &mut Lines<'_>, colour: bool) -> String {
        let mut excerpts: Vec<Excerpt<'_>> = Vec::new();
        for (index, (span, text)) in self.labels.iter().enumerate() {
            let start = boundary(source.text(), span.start);
            let known = excerpts
                .iter()
                .position(|excerpt| excerpt.range.contains(&start) || excerpt.range.end == start);
            let known = known.unwrap_or_else(|| {
                excerpts.push(Excerpt {
                    line: source.position(start).line,
                    range: window(source.text(), start),
                    labels: Vec::new(),
                });
                excerpts.len() - 1
            });
            excerpts[known].labels.push((
                start..boundary(source.text(), span.end).max(start),
                text,
                index == 0,
            ));
        }
        excerpts.sort_by_key(|excerpt| excerpt.range.start);
        let mut title = if self.warning { Level::WARNING } else { Level::ERROR }.primary_title(&self.message);
        if let Some(code) = &self.code {
            title = title.id(code);
        }
        let position = source.position(self.labels[0].0.start);
        let group = Group::with_title(title)
            .elements(excerpts.iter().map(|excerpt| excerpt.snippet(source.text())))
            .elements(
                self.notes
                    .iter()
                    .map(|(help, text)| if *help { Level::HELP } else { Level::NOTE }.message(text)),
            );
        let text = if colour { Renderer::styled() } else { Renderer::plain() }.render(&[group]);
        // The renderer would count the column in the trimmed line, so the place is put in here.
        let (title, rest) = text.split_once('\n').unwrap_or((&text, ""));
        // Between excerpts, it leaves a line for their file's name.
        let is_divider = |line: &str| line.contains(":::") && !line.contains(['|', '=']);
        let rest: Vec<&str> = rest.lines().filter(|line| !is_divider(line)).collect();
        let gutter = excerpts.last().map_or(1, |excerpt| excerpt.line.ilog10() as usize + 1);
        let style = if colour { renderer::DEFAULT_LINE_NUM_STYLE } else { renderer::Style::new() };
        std::format!(
            "{title}\n{:gutter$}{style}-->{style:#} {}:{position}\n{}",
            "",
            printable(name),
            rest.join("\n")
        )
    }
}

impl From<&Error> for Report {
    fn from(error: &Error) -> Self {
        error
            .labels()
            .fold(Self::error(error.span(), error.message()), |report, (span, text)| report.label(span, text))
    }
}

impl Error {
    /// The error with its source line and a caret, in colour if standard error
    /// [wants it](colour_wanted). `name` is the source's file name.
    #[must_use]
    pub fn render(&self, name: &str, source: &str) -> String {
        Report::from(self).render(name, &mut Lines::new(source), colour_wanted(&std::io::stderr()))
    }
}

/// A line or a part of one, and the labels on it; the flag marks the message's own place.
struct Excerpt<'r> {
    line: usize,
    range: Range<usize>,
    labels: Vec<(Range<usize>, &'r str, bool)>,
}

fn is_line_end(c: char) -> bool {
    c == '\n' || c == '\r'
}

/// The part of its line to show around an offset.
fn window(source: &str, offset: usize) -> Range<usize> {
    let length = |characters: &mut dyn Iterator<Item = char>| {
        characters.take_while(|&c| !is_line_end(c)).take(MARGIN).map(char::len_utf8).sum::<usize>()
    };
    offset - length(&mut source[..offset].chars().rev())..offset + length(&mut source[offset..].chars())
}

impl<'r> Excerpt<'r> {
    fn snippet(&self, source: &str) -> Snippet<'r, annotate_snippets::Annotation<'r>> {
        let cut =
            |neighbour: Option<char>| if neighbour.is_some_and(|c| !is_line_end(c)) { "…" } else { "" };
        let visible = |c: char| match c {
            '\t' => c,
            '\0'..' ' => char::from_u32(0x2400 + u32::from(c)).unwrap_or(c),
            _ if is_unprintable(c) => char::REPLACEMENT_CHARACTER,
            _ => c,
        };
        let shown = |end: usize| {
            let mut text = cut(source[..self.range.start].chars().next_back()).to_owned();
            text.extend(source[self.range.start..end.min(self.range.end)].chars().map(visible));
            text
        };
        let annotations = self.labels.iter().map(|(span, text, primary)| {
            let annotation = if *primary { AnnotationKind::Primary } else { AnnotationKind::Context }
                .span(shown(span.start).len()..shown(span.end).len());
            if text.is_empty() { annotation } else { annotation.label(*text) }
        });
        Snippet::source(shown(self.range.end) + cut(source[self.range.end..].chars().next()))
            .line_start(self.line)
            .annotations(annotations)
    }
}
