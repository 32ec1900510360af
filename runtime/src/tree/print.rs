//! Writes a tree as an S-expression, a drawing, JSON or DOT.

use alloc::vec::Vec;
use core::fmt::{self, Display, Formatter, Write};

use super::{Node, Visit};
use crate::token::{TokenKind, is_unprintable, printable};

/// Past this depth a drawing numbers its lines' depths, or its size would grow with their square.
const DEEPEST_INDENT: usize = 40;

struct Printer<'t>(Node<'t>, fn(Node<'t>, &mut Formatter<'_>) -> fmt::Result);

impl Display for Printer<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.1(self.0, f)
    }
}

impl<'t, S> Node<'t, S> {
    /// The node as a drawing, with a line for each node and token. It is safe for a terminal.
    ///
    /// ```text
    /// Add
    /// ├─ Lit
    /// │  └─ 1
    /// └─ Lit
    ///    └─ 2
    /// ```
    #[must_use]
    pub fn drawing(self) -> impl Display + use<'t, S> {
        Printer(self.untyped(), drawing)
    }

    /// The node as JSON on one line.
    ///
    /// A node has `operator`, `sort`, `span` (two byte offsets) and `children`. A token has `class`
    /// or `literal`, `text` and `span`. An error has `"error": true`, `text` and `span`, and a
    /// token that recovery supplied has `"missing": true`. A child in a field has `field`.
    #[must_use]
    pub fn json(self) -> impl Display + use<'t, S> {
        Printer(self.untyped(), json)
    }

    /// The node as a Graphviz graph.
    #[must_use]
    pub fn dot(self) -> impl Display + use<'t, S> {
        Printer(self.untyped(), dot)
    }
}

impl<S> Display for Node<'_, S> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let error = |f: &mut Formatter<'_>, text: &str| {
            if text.is_empty() { f.write_str("(Error") } else { write!(f, "(Error {text}") }
        };
        for (index, visit) in self.walk().enumerate() {
            if index > 0 && !matches!(visit, Visit::Leave(_)) {
                f.write_char(' ')?;
            }
            match visit {
                Visit::Enter(node) if node.is_error() => error(f, node.text())?,
                Visit::Enter(node) => write!(f, "({}", node.name())?,
                Visit::Token(token) if token.is_missing() => {
                    error(f, token.text()).and_then(|()| f.write_char(')'))?
                }
                Visit::Token(token) => f.write_str(token.text())?,
                Visit::Leave(_) => f.write_char(')')?,
            }
        }
        Ok(())
    }
}

impl<S> fmt::Debug for Node<'_, S> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        Display::fmt(self, f)
    }
}

/// What a drawing or a graph shows for a node or a token.
fn label(visit: Visit<'_>) -> Option<alloc::string::String> {
    let error = |text: &str| printable(alloc::format!("Error {text}").trim_end());
    match visit {
        Visit::Enter(node) if node.is_error() => Some(error(node.text())),
        Visit::Enter(node) => Some(node.name().into()),
        Visit::Token(token) if token.is_missing() => Some(error(token.text())),
        Visit::Token(token) => Some(printable(token.text())),
        Visit::Leave(_) => None,
    }
}

fn drawing(node: Node<'_>, f: &mut Formatter<'_>) -> fmt::Result {
    let mut walk = node.walk();
    while let Some(visit) = walk.next() {
        let Some(label) = label(visit) else { continue };
        let depth = walk.remaining().len() - usize::from(matches!(visit, Visit::Enter(_)));
        if depth > 0 {
            f.write_char('\n')?;
        }
        for (level, more) in walk.remaining().take(depth.min(DEEPEST_INDENT)).enumerate() {
            f.write_str(match (level + 1 == depth, more) {
                (true, true) => "├─ ",
                (true, false) => "└─ ",
                (false, true) => "│  ",
                (false, false) => "   ",
            })?;
        }
        if depth > DEEPEST_INDENT {
            write!(f, "[{depth}] ")?;
        }
        f.write_str(&label)?;
    }
    Ok(())
}

struct JsonString<'a>(&'a str);

impl Display for JsonString<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_char('"')?;
        for c in self.0.chars() {
            match c {
                '"' | '\\' | '\n' | '\r' | '\t' => write!(f, "{}", c.escape_default())?,
                _ if is_unprintable(c) => write!(f, "\\u{:04x}", u32::from(c))?,
                _ => f.write_char(c)?,
            }
        }
        f.write_char('"')
    }
}

fn json(node: Node<'_>, f: &mut Formatter<'_>) -> fmt::Result {
    let mut walk = node.walk();
    let mut first = true;
    while let Some(visit) = walk.next() {
        let span = match visit {
            Visit::Enter(node) => node.span(),
            Visit::Token(token) => token.span(),
            Visit::Leave(node) => {
                f.write_str(if node.is_error() { "}" } else { "]}" })?;
                first = false;
                continue;
            }
        };
        f.write_str(if first { "{" } else { ",{" })?;
        first = matches!(visit, Visit::Enter(_));
        if let Some(field) = walk.field() {
            write!(f, "\"field\":{},", JsonString(field))?;
        }
        write!(f, "\"span\":[{},{}],", span.start, span.end)?;
        match visit {
            Visit::Enter(node) if node.is_error() => {
                write!(f, "\"error\":true,\"text\":{}", JsonString(node.text()))?
            }
            Visit::Enter(node) => {
                write!(
                    f,
                    "\"sort\":{},\"operator\":{},\"children\":[",
                    JsonString(node.sort().unwrap_or("")),
                    JsonString(node.name())
                )?;
            }
            Visit::Token(token) => {
                match token.kind() {
                    TokenKind::Class(name) => write!(f, "\"class\":{},", JsonString(name))?,
                    TokenKind::Literal(text) => write!(f, "\"literal\":{},", JsonString(text))?,
                    TokenKind::End | TokenKind::Invalid => {}
                }
                write!(
                    f,
                    "{}\"text\":{}}}",
                    if token.is_missing() { "\"missing\":true," } else { "" },
                    JsonString(token.text())
                )?;
            }
            Visit::Leave(_) => {}
        }
    }
    Ok(())
}

fn dot(node: Node<'_>, f: &mut Formatter<'_>) -> fmt::Result {
    f.write_str("digraph tree {\n  ordering=out;\n")?;
    let mut open = Vec::new();
    for (id, visit) in node.walk().enumerate() {
        let Some(label) = label(visit) else {
            open.pop();
            continue;
        };
        // Graphviz reads entities in a label, and a backslash before a letter as a command.
        let label = label.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;");
        writeln!(
            f,
            "  n{id} [label=\"{label}\"{}];",
            if matches!(visit, Visit::Token(_)) { ", shape=box" } else { "" }
        )?;
        if let Some(parent) = open.last() {
            writeln!(f, "  n{parent} -> n{id};")?;
        }
        if matches!(visit, Visit::Enter(_)) {
            open.push(id);
        }
    }
    f.write_char('}')
}
