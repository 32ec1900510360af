//! What the file has declared so far, for `declared`, `sizeof` and constants in `{$if}`.
//!
//! A condition comes in the middle of a phrase, before there is a tree. So this picks declarations
//! out of the tokens, and leaves unknown whatever is not plain. It never judges the syntax.

use std::collections::HashMap;

use super::builtin::{Shape, Target};
use super::condition::{Facts, Value};
use super::expansion::Expansion;
use super::lexer::Kind;
use super::symbols::{Switches, Symbols};

/// The most tokens of a definition that is worked out.
const LONGEST: usize = 200;

#[derive(Clone, Debug)]
enum Meaning {
    Constant(Value),
    /// A type, a variable, or something that has no size.
    Other(Shape),
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Section {
    Const,
    Type,
    Var,
    Other,
}

pub(super) struct Declared {
    pub target: Target,
    /// Each name's meanings, the innermost last.
    meanings: HashMap<String, Vec<Meaning>>,
    /// The names in order, and how many there were when each open routine began.
    names: Vec<String>,
    routines: Vec<usize>,
    /// For each `end` that is awaited, whether it ends statements and not a type.
    blocks: Vec<bool>,
    brackets: usize,
    in_interface: bool,
    section: Section,
    /// The next token to read, and the first of the declaration that it is in.
    next: usize,
    start: usize,
}

impl Declared {
    pub fn new(target: Target) -> Self {
        Self {
            target,
            meanings: HashMap::new(),
            names: Vec::new(),
            routines: Vec::new(),
            blocks: Vec::new(),
            brackets: 0,
            in_interface: false,
            section: Section::Other,
            next: 0,
            start: 0,
        }
    }

    fn meaning(&self, name: &str) -> Option<&Meaning> {
        self.meanings.get(name)?.last()
    }

    pub fn has(&self, name: &str) -> bool {
        self.shape(name).is_some() || self.constant(name).is_some()
    }

    pub fn constant(&self, name: &str) -> Option<Value> {
        match self.meaning(name) {
            Some(Meaning::Constant(value)) => Some(value.clone()),
            Some(Meaning::Other(_)) => None,
            None => self.target.constant(name.trim_start_matches("system.")),
        }
    }

    pub fn shape(&self, name: &str) -> Option<Shape> {
        match self.meaning(name) {
            Some(Meaning::Other(shape)) => Some(*shape),
            Some(Meaning::Constant(_)) => None,
            None => self.target.shape(name.trim_start_matches("system.")),
        }
    }

    fn add(&mut self, name: &str, meaning: Meaning) {
        self.meanings.entry(name.to_owned()).or_default().push(meaning);
        self.names.push(name.to_owned());
    }

    fn leave_routine(&mut self) {
        let outside = self.routines.pop().unwrap_or(self.names.len());
        for name in self.names.drain(outside..) {
            self.meanings.get_mut(&name).and_then(Vec::pop);
        }
    }

    /// Reads the tokens that have come since the last call.
    pub fn catch_up(&mut self, tokens: &Expansion) {
        while self.next < tokens.len() {
            let at = self.next;
            self.next += 1;
            let before = at.checked_sub(1).map_or("", |before| tokens.keyword(before));
            let is_outside = self.blocks.is_empty() && self.brackets == 0;
            let is_type = matches!(before, "=" | ":" | "to" | "of" | "packed" | "type");
            match tokens.keyword(at) {
                "(" | "[" => self.brackets += 1,
                ")" | "]" => self.brackets = self.brackets.saturating_sub(1),
                "begin" | "asm" | "try" => self.blocks.push(true),
                "case" if self.blocks.last() == Some(&true) => self.blocks.push(true),
                "record" if !matches!(tokens.keyword(at + 1), ">" | ",") => self.blocks.push(false),
                "class" | "object" | "interface" | "dispinterface"
                    if is_type && before != "of" && before != ":" =>
                {
                    self.blocks.extend(has_body(tokens, at).then_some(false))
                }
                "helper" if before == "type" => self.blocks.push(false),
                "end" => {
                    let ends_statements = self.blocks.pop() == Some(true);
                    if ends_statements && self.blocks.is_empty() {
                        self.section = Section::Other;
                        self.leave_routine();
                    }
                }
                _ if !is_outside => {}
                ";" => {
                    self.declaration(tokens, at);
                    self.start = self.next;
                }
                "interface" | "implementation" => self.in_interface = tokens.keyword(at) == "interface",
                "forward" | "external" if self.section == Section::Other && !self.in_interface => {
                    self.leave_routine()
                }
                _ if is_type => {}
                "procedure" | "function" | "constructor" | "destructor" | "operator" => {
                    self.section = Section::Other;
                    if tokens.keyword(at + 2) != "." {
                        self.add(tokens.text(at + 1), Meaning::Other(Shape::default()));
                    }
                    self.routines.extend((!self.in_interface).then_some(self.names.len()));
                }
                "const" | "resourcestring" => (self.section, self.start) = (Section::Const, self.next),
                "type" => (self.section, self.start) = (Section::Type, self.next),
                "var" | "threadvar" => (self.section, self.start) = (Section::Var, self.next),
                _ => {}
            }
        }
    }

    /// Takes note of the declaration that the `;` at `end` closes.
    fn declaration(&mut self, tokens: &Expansion, end: usize) {
        let generic =
            tokens.keyword(self.start) == "generic" && tokens.kind(self.start + 1) != Some(Kind::Sign);
        let first = self.start + usize::from(generic);
        let mut last = first;
        while tokens.keyword(last + 1) == "," {
            last += 2;
        }
        let meaning = match (self.section, tokens.keyword(last + 1)) {
            (Section::Const, "=") => {
                let unknown = || Value::Unknown(tokens.text(first).into());
                Meaning::Constant(self.value(tokens, last + 2, end).unwrap_or_else(unknown))
            }
            (Section::Const | Section::Var, ":") | (Section::Type, "=" | "<") => {
                let end = (last + 2..end)
                    .find(|&at| tokens.keyword(at) == "=")
                    .filter(|_| self.section != Section::Type)
                    .unwrap_or(end);
                Meaning::Other(self.type_shape(tokens, last + 2, end).unwrap_or_default())
            }
            _ => return,
        };
        for name in (first..=last).step_by(2) {
            self.add(tokens.text(name), meaning.clone());
        }
    }

    fn value(&self, tokens: &Expansion, start: usize, end: usize) -> Option<Value> {
        let text = tokens.between(start, end).filter(|_| end - start <= LONGEST)?;
        let switches = Switches::new(self.target.mode);
        Facts { symbols: &Symbols::default(), switches, declared: self, fuel: 0 }.evaluate(text).ok()
    }

    fn type_shape(&mut self, tokens: &Expansion, start: usize, end: usize) -> Option<Shape> {
        let find = |word: &str| (start..end).find(|&at| tokens.keyword(at) == word);
        match tokens.keyword(start) {
            "^" | "class" | "interface" => Some(Shape::sized(self.target.pointer)),
            "(" if find("..").is_none() => Some(self.enumeration(tokens, start, end)),
            _ if end.checked_sub(start)? > LONGEST => None,
            "packed" if tokens.keyword(start + 1) == "record" => {
                let (mut size, mut field) = (0_i128, start + 2);
                while field + 1 < end {
                    let colon = (field..end).find(|&at| tokens.keyword(at) == ":")?;
                    let close = (colon..end).find(|&at| matches!(tokens.keyword(at), ";" | "end"))?;
                    let is_list = (field + 1..colon).step_by(2).all(|at| tokens.keyword(at) == ",");
                    let count = i128::try_from((colon - field).div_ceil(2)).ok().filter(|_| is_list)?;
                    size = size
                        .checked_add(self.type_shape(tokens, colon + 1, close)?.size?.checked_mul(count)?)?;
                    field = close + 1;
                }
                Some(Shape::sized(size))
            }
            "type" | "packed" => self.type_shape(tokens, start + 1, end),
            "array" if tokens.keyword(start + 1) == "[" => {
                let close = find("]")?;
                let (low, high) = self.type_shape(tokens, start + 2, close)?.bounds?;
                let element = self.type_shape(tokens, close + 2, end).and_then(|shape| shape.size);
                let size = element.and_then(|size| high.checked_sub(low)?.checked_add(1)?.checked_mul(size));
                Some(Shape { size, bounds: Some((low, high)) })
            }
            _ => match find("..") {
                Some(dots) => match (self.value(tokens, start, dots)?, self.value(tokens, dots + 1, end)?) {
                    (Value::Int(low), Value::Int(high)) => Some(Shape::subrange(low, high)),
                    _ => None,
                },
                None => self.shape(&tokens.between(start, end)?.to_ascii_lowercase()),
            },
        }
    }

    /// Declares an enumeration's constants. Its size depends on switches, and stays unknown.
    fn enumeration(&mut self, tokens: &Expansion, start: usize, end: usize) -> Shape {
        let is_plain = !(start..end).any(|at| matches!(tokens.keyword(at), "=" | ":="));
        let mut count = 0;
        for at in (start + 1..end).filter(|&at| at == start + 1 || tokens.keyword(at - 1) == ",") {
            let value = if is_plain { Value::Int(count) } else { Value::Unknown(tokens.text(at).into()) };
            self.add(tokens.text(at), Meaning::Constant(value));
            count += 1;
        }
        Shape { size: None, bounds: is_plain.then_some((0, count - 1)) }
    }
}

/// Whether the `class` or `interface` at `at` has members and an `end`.
fn has_body(tokens: &Expansion, at: usize) -> bool {
    let mut next = at + 1;
    if tokens.keyword(next) == "(" {
        next = (next..next + LONGEST).find(|&close| tokens.keyword(close) == ")").unwrap_or(next) + 1;
    }
    !matches!(tokens.keyword(next), ";" | "of")
}
