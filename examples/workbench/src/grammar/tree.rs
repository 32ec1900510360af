//! A parse tree as a list of events in source order, and the ways to print it.

use std::io::{self, Write};
use std::ops::Range;

use optable::printable;

use super::rules::Grammar;
use crate::Format;

/// Past this depth a drawing numbers its lines' depths, so that its size stays linear.
const DEEPEST_INDENT: usize = 40;

pub enum Event {
    Enter { rule: usize, span: Range<usize> },
    Token { terminal: usize, span: Range<usize> },
    Leave,
}

pub struct Tree<'a> {
    pub grammar: &'a Grammar,
    pub source: &'a str,
    pub events: Vec<Event>,
}

impl Tree<'_> {
    pub fn derivation(&self) -> String {
        let number = |event: &Event| {
            if let Event::Enter { rule, .. } = event { Some((rule + 1).to_string()) } else { None }
        };
        self.events.iter().filter_map(number).collect::<Vec<_>>().join(" ")
    }

    pub fn print(&self, format: Format, out: &mut impl Write) -> io::Result<()> {
        match format {
            Format::Sexp => self.sexp(out),
            Format::Tree => self.drawing(out),
            Format::Json => self.json(out),
            Format::Dot => self.dot(out),
        }
    }

    /// A symbol's name or a token's text.
    fn label(&self, event: &Event) -> Option<&str> {
        match event {
            Event::Enter { rule, .. } => Some(&self.grammar.symbols[self.grammar.rules[*rule].symbol].name),
            Event::Token { span, .. } => Some(&self.source[span.clone()]),
            Event::Leave => None,
        }
    }

    fn sexp(&self, out: &mut impl Write) -> io::Result<()> {
        for (index, event) in self.events.iter().enumerate() {
            let space = if index == 0 { "" } else { " " };
            match (event, self.label(event)) {
                (Event::Enter { .. }, Some(name)) => write!(out, "{space}({name}")?,
                // Bare, such a token would read as part of the tree's own shape.
                (_, Some(text)) if text.contains(['(', ')', ' ']) && !text.starts_with(['"', '\'']) => {
                    write!(out, " {text:?}")?
                }
                (_, Some(text)) => write!(out, " {}", printable(text))?,
                (_, None) => write!(out, ")")?,
            }
        }
        writeln!(out)
    }

    fn drawing(&self, out: &mut impl Write) -> io::Result<()> {
        // By event, whether a sibling comes after the node or token that it begins.
        let (mut followed, mut later) = (vec![false; self.events.len()], vec![false]);
        for (index, event) in self.events.iter().enumerate().rev() {
            match event {
                Event::Leave => later.push(false),
                Event::Enter { .. } => _ = later.pop(),
                Event::Token { .. } => {}
            }
            if let (Some(later), false) = (later.last_mut(), matches!(event, Event::Leave)) {
                followed[index] = std::mem::replace(later, true);
            }
        }
        let mut rails: Vec<&str> = Vec::new();
        for (event, followed) in self.events.iter().zip(followed) {
            let Some(label) = self.label(event) else {
                rails.pop();
                continue;
            };
            let (branch, rail) = match rails.len() {
                0 => ("", ""),
                _ if followed => ("├─ ", "│  "),
                _ => ("└─ ", "   "),
            };
            let indent = rails[..rails.len().min(DEEPEST_INDENT)].concat();
            let depth =
                if rails.len() > DEEPEST_INDENT { format!("[{}] ", rails.len()) } else { String::new() };
            writeln!(out, "{indent}{branch}{depth}{}", printable(label))?;
            rails.extend(matches!(event, Event::Enter { .. }).then_some(rail));
        }
        Ok(())
    }

    fn json(&self, out: &mut impl Write) -> io::Result<()> {
        let mut comma = "";
        for event in &self.events {
            let label = json_string(self.label(event).unwrap_or_default());
            match event {
                Event::Enter { rule, span: Range { start, end } } => {
                    write!(
                        out,
                        r#"{comma}{{"span":[{start},{end}],"symbol":{label},"rule":{},"children":["#,
                        rule + 1
                    )?;
                }
                Event::Token { terminal, span: Range { start, end } } => {
                    let terminal = &self.grammar.terminals[*terminal];
                    let (key, kind) =
                        terminal.text.as_ref().map_or(("class", &terminal.name), |text| ("literal", text));
                    write!(
                        out,
                        r#"{comma}{{"span":[{start},{end}],"{key}":{},"text":{label}}}"#,
                        json_string(kind)
                    )?;
                }
                Event::Leave => write!(out, "]}}")?,
            }
            comma = if matches!(event, Event::Enter { .. }) { "" } else { "," };
        }
        writeln!(out)
    }

    fn dot(&self, out: &mut impl Write) -> io::Result<()> {
        writeln!(out, "digraph tree {{\n  ordering=out;")?;
        let mut parents = Vec::new();
        for (index, event) in self.events.iter().enumerate() {
            // Graphviz would read `&` as the start of an entity.
            let label = printable(self.label(event).unwrap_or_default()).replace('&', "&amp;");
            let shape = match event {
                Event::Enter { .. } => "ellipse",
                Event::Token { .. } => "box",
                Event::Leave => {
                    parents.pop();
                    continue;
                }
            };
            writeln!(out, "  n{index} [label={}, shape={shape}];", json_string(&label))?;
            parents.last().map_or(Ok(()), |parent| writeln!(out, "  n{parent} -> n{index};"))?;
            parents.extend(matches!(event, Event::Enter { .. }).then_some(index));
        }
        writeln!(out, "}}")
    }
}

/// A JSON string, in which nothing is left that a terminal would act on.
fn json_string(text: &str) -> String {
    let json = serde_json::Value::from(text).to_string();
    if printable(&json) == json {
        return json;
    }
    let escaped = |c: char| {
        if printable(&c.to_string()).starts_with(c) {
            c.to_string()
        } else {
            format!("\\u{:04x}", u32::from(c))
        }
    };
    json.chars().map(escaped).collect()
}
