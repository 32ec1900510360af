//! Cuts an input into tokens, by the grammar's own declarations or as a C-like language would.
//!
//! The work is done by a run-time table whose only phrase is a list of tokens.

use std::collections::HashMap;
use std::fmt::Write;
use std::ops::Range;

use optable::dynamic::Table;
use optable::{Child, ErrorKind, Report, TokenKind, printable};

use super::rules::{BUILT_IN, END, Grammar};

const NUMBER: &str = r"[0-9]+(\.[0-9]+)?([eE][+-]?[0-9]+)?";
const OPERATOR: &str = r"[-+*/%&|^<>=!]=|[=!]==|(<<|>>|>>>)=?|\+\+|--|&&|\|\||[-=]>|[[:punct:]&&[^'\x22]]";
/// The built-in classes: a regex, the index of its name in [`BUILT_IN`], and what messages call it.
const CLASSES: [(&str, usize, &str); 3] = [
    (r"[a-zA-Z_][a-zA-Z0-9_]*", 0, "an identifier"),
    (NUMBER, 1, "a number"),
    (r#""([^"\\\n]|\\.)*"|'([^'\\\n]|\\.)*'"#, 2, "a string"),
];
/// By the text that opens them: comments, and one that is never closed.
const COMMENTS: [(&str, &str, Meaning); 3] = [
    ("//", r"//[^\n]*", Meaning::Skip),
    ("/*", r"/\*([^*]|\*+[^*/])*\*+/", Meaning::Skip),
    ("/*", r"/\*([^*]|\*+[^*/])*\**", Meaning::Faulty("this comment is never closed")),
];
const BAD_NUMBER: &str = r"[0-9]+(\.[0-9]+)?[a-zA-Z_][a-zA-Z0-9_]*";

/// A token, and the terminals that it can be.
pub struct Token {
    pub span: Range<usize>,
    pub literal: Option<usize>,
    pub class: Option<usize>,
    /// The terminal that it makes together with the next token: a sign may belong to its number.
    pub with_next: Option<usize>,
}

#[derive(Clone, Copy)]
enum Meaning {
    Skip,
    /// A token, of this class if the grammar uses it.
    Token(Option<usize>),
    Faulty(&'static str),
}

struct Entry {
    regex: String,
    meaning: Meaning,
    noun: String,
    /// Its place in the grammar's file.
    span: Range<usize>,
}

pub struct Lexer {
    table: Table,
    /// By the name of the table's class.
    meanings: HashMap<String, Meaning>,
    literals: HashMap<String, usize>,
    /// The built-in class of numbers, if the grammar uses it.
    number: Option<usize>,
}

impl Lexer {
    pub fn new(grammar: &Grammar) -> Result<Self, Vec<Report>> {
        let texts =
            grammar.terminals.iter().enumerate().filter_map(|(index, it)| Some((it.text.clone()?, index)));
        let literals: HashMap<String, usize> = texts.collect();
        let entries = entries(grammar);
        // An entry's line in the table leads a message back to its place in the grammar.
        let (mut text, mut meanings) = ("tokens { ".to_owned(), HashMap::new());
        for (index, Entry { regex, meaning, noun, .. }) in entries.iter().enumerate() {
            if let Meaning::Skip = meaning {
                _ = writeln!(text, "skip {regex:?},");
            } else {
                _ = writeln!(text, "#[name = {noun:?}] C{index} = {regex:?},");
                meanings.insert(format!("C{index}"), *meaning);
            }
        }
        let classes: Vec<&str> = meanings.keys().map(String::as_str).collect();
        _ = write!(text, "}} sort Tokens {{ none {{ All = token:({})* }} }}", classes.join(" | "));
        let report = |fault: &optable::dynamic::Fault| {
            let span = entries.get(fault.position().line - 1).map_or(0..0, |entry| entry.span.clone());
            let mut lines = fault.message().lines();
            let report = Report::error(span, lines.next().unwrap_or_default());
            lines.fold(report, |report, line| match line.split_once(':') {
                Some(("help", text)) => report.help(text.trim_start()),
                _ => report,
            })
        };
        let table = Table::new(&text).map_err(|faults| faults.iter().map(report).collect::<Vec<_>>())?;
        let number = built_in(grammar, 1).filter(|_| grammar.patterns.is_none());
        Ok(Self { table, meanings, literals, number })
    }

    /// The tokens of an input. The last is its end.
    pub fn tokens(&self, input: &str) -> Result<Vec<Token>, Box<Report>> {
        let tree = self.table.parse(input).map_err(|error| match (error.kind(), error.found()) {
            (ErrorKind::InvalidToken, Some(found)) if error.message().starts_with("expected") => {
                Report::error(error.span(), &format!("`{}` is no token", printable(found)))
            }
            _ => Report::from(&error),
        })?;
        let mut tokens: Vec<Token> = Vec::new();
        for child in tree.root().children() {
            let Child::Token(token) = child else { continue };
            let TokenKind::Class(name) = token.kind() else { continue };
            let (span, literal) = (token.span(), self.literals.get(token.text()).copied());
            let class = match self.meanings[name] {
                Meaning::Token(class) => class,
                Meaning::Faulty(message) if literal.is_none() => {
                    return Err(Box::new(Report::error(span, message)));
                }
                _ => None,
            };
            let is_sign = |last: &&mut Token| {
                last.span.end == span.start && matches!(&input[last.span.clone()], "+" | "-")
            };
            if let Some(sign) = tokens.last_mut().filter(is_sign).filter(|_| class == self.number) {
                sign.with_next = class;
            }
            tokens.push(Token { span, literal, class, with_next: None });
        }
        let end = tokens.last().map_or(0, |last| last.span.end);
        tokens.push(Token { span: end..end, literal: None, class: Some(END), with_next: None });
        Ok(tokens)
    }
}

fn built_in(grammar: &Grammar, class: usize) -> Option<usize> {
    grammar.terminals.iter().position(|terminal| terminal.name == BUILT_IN[class])
}

/// The lexer's rules. The longest match wins, and on a tie the earliest.
fn entries(grammar: &Grammar) -> Vec<Entry> {
    let entry = |regex: &str, meaning, noun: &str| Entry {
        regex: regex.to_owned(),
        meaning,
        noun: noun.to_owned(),
        span: 0..0,
    };
    let texts = || grammar.terminals.iter().filter_map(|terminal| terminal.text.as_deref());
    let literals = |wanted: fn(&str) -> bool| {
        let regexes: Vec<String> = texts().filter(|text| wanted(text)).map(regex_syntax::escape).collect();
        (!regexes.is_empty()).then(|| entry(&regexes.join("|"), Meaning::Token(None), "a token"))
    };
    let mut entries = Vec::new();
    let Some(patterns) = &grammar.patterns else {
        // A literal comes after the classes here, because a keyword is an identifier too.
        entries.extend(
            CLASSES.map(|(regex, class, noun)| entry(regex, Meaning::Token(built_in(grammar, class)), noun)),
        );
        entries.extend(literals(|text| !text.bytes().all(|byte| byte.is_ascii_alphabetic() || byte == b'_')));
        entries.push(entry(OPERATOR, Meaning::Token(None), "an operator"));
        entries.push(entry(BAD_NUMBER, Meaning::Faulty("a number cannot run into a word"), "a number"));
        entries.push(entry(r"\s+", Meaning::Skip, ""));
        // A grammar with `//` as an operator would never see it otherwise.
        let is_free = |opener: &str| !texts().any(|text| text.starts_with(opener));
        let comments = COMMENTS.into_iter().filter(|comment| is_free(comment.0));
        entries.extend(comments.map(|(_, regex, meaning)| entry(regex, meaning, "a comment")));
        return entries;
    };
    entries.extend(literals(|_| true));
    for pattern in patterns {
        let (meaning, noun) = pattern.terminal.map_or((Meaning::Skip, String::new()), |terminal| {
            (Meaning::Token(Some(terminal)), format!("a token `{}`", grammar.terminals[terminal].name))
        });
        entries.push(Entry { span: pattern.span.clone(), ..entry(&pattern.regex, meaning, &noun) });
    }
    // Blanks that no declaration takes separate tokens.
    entries.push(entry(r"\s", Meaning::Skip, ""));
    if entries.iter().all(|entry| matches!(entry.meaning, Meaning::Skip)) {
        entries.push(entry(r"\S", Meaning::Token(None), "a token"));
    }
    entries
}
