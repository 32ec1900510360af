//! What the file has declared so far, for `declared`, `sizeof` and constants in `{$if}`.
//!
//! A condition comes in the middle of a phrase, before there is a tree. So this picks declarations
//! out of the tokens, and leaves unknown whatever is not plain. It never judges the syntax.

use foldhash::HashMap;

use super::builtin::{Shape, Target};
use super::condition::{Facts, Value};
use super::expansion::Expansion;
use super::lexeme::Lexeme as L;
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
            meanings: HashMap::default(),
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
            let before = tokens.lexeme(at.wrapping_sub(1));
            let is_outside = self.blocks.is_empty() && self.brackets == 0;
            let is_type = matches!(before, L::Equal | L::Colon | L::To | L::Of | L::Packed | L::Type);
            match tokens.lexeme(at) {
                L::Open | L::OpenSquare => self.brackets += 1,
                L::Close | L::CloseSquare => self.brackets = self.brackets.saturating_sub(1),
                L::Begin | L::Asm | L::Try => self.blocks.push(true),
                L::Case if self.blocks.last() == Some(&true) => self.blocks.push(true),
                L::Record if !matches!(tokens.lexeme(at + 1), L::Greater | L::Comma) => {
                    self.blocks.push(false)
                }
                L::Class | L::Object | L::Interface | L::Dispinterface
                    if is_type && before != L::Of && before != L::Colon =>
                {
                    self.blocks.extend(has_body(tokens, at).then_some(false))
                }
                L::Helper if before == L::Type => self.blocks.push(false),
                L::End => {
                    let ends_statements = self.blocks.pop() == Some(true);
                    if ends_statements && self.blocks.is_empty() {
                        self.section = Section::Other;
                        self.leave_routine();
                    }
                }
                _ if !is_outside => {}
                L::Semicolon => {
                    self.declaration(tokens, at);
                    self.start = self.next;
                }
                L::Interface | L::Implementation => self.in_interface = tokens.lexeme(at) == L::Interface,
                L::Forward | L::External if self.section == Section::Other && !self.in_interface => {
                    self.leave_routine()
                }
                _ if is_type => {}
                L::Procedure | L::Function | L::Constructor | L::Destructor | L::Operator => {
                    self.section = Section::Other;
                    if tokens.lexeme(at + 2) != L::Dot {
                        self.add(&tokens.lower(at + 1), Meaning::Other(Shape::default()));
                    }
                    self.routines.extend((!self.in_interface).then_some(self.names.len()));
                }
                L::Const | L::Resourcestring => (self.section, self.start) = (Section::Const, self.next),
                L::Type => (self.section, self.start) = (Section::Type, self.next),
                L::Var | L::Threadvar => (self.section, self.start) = (Section::Var, self.next),
                _ => {}
            }
        }
    }

    /// Takes note of the declaration that the `;` at `end` closes.
    fn declaration(&mut self, tokens: &Expansion, end: usize) {
        let generic = tokens.lexeme(self.start) == L::Generic && tokens.lexeme(self.start + 1).is_word();
        let first = self.start + usize::from(generic);
        let mut last = first;
        while tokens.lexeme(last + 1) == L::Comma {
            last += 2;
        }
        let meaning = match (self.section, tokens.lexeme(last + 1)) {
            (Section::Const, L::Equal) => {
                let unknown = || Value::Unknown(tokens.lower(first).into());
                Meaning::Constant(self.value(tokens, last + 2, end).unwrap_or_else(unknown))
            }
            (Section::Const | Section::Var, L::Colon) | (Section::Type, L::Equal | L::Less) => {
                let end = (last + 2..end)
                    .find(|&at| tokens.lexeme(at) == L::Equal)
                    .filter(|_| self.section != Section::Type)
                    .unwrap_or(end);
                Meaning::Other(self.type_shape(tokens, last + 2, end).unwrap_or_default())
            }
            _ => return,
        };
        for name in (first..=last).step_by(2) {
            self.add(&tokens.lower(name), meaning.clone());
        }
    }

    fn value(&self, tokens: &Expansion, start: usize, end: usize) -> Option<Value> {
        let text = tokens.between(start, end).filter(|_| end - start <= LONGEST)?;
        let switches = Switches::new(self.target.mode);
        Facts { symbols: &Symbols::default(), switches, declared: self, fuel: 0 }.evaluate(text).ok()
    }

    fn type_shape(&mut self, tokens: &Expansion, start: usize, end: usize) -> Option<Shape> {
        let find = |word: L| (start..end).find(|&at| tokens.lexeme(at) == word);
        match tokens.lexeme(start) {
            L::Caret | L::Class | L::Interface => Some(Shape::sized(self.target.pointer)),
            L::Open if find(L::Dots).is_none() => Some(self.enumeration(tokens, start, end)),
            _ if end.checked_sub(start)? > LONGEST => None,
            L::Packed if tokens.lexeme(start + 1) == L::Record => {
                let (mut size, mut field) = (0_i128, start + 2);
                while field + 1 < end {
                    let colon = (field..end).find(|&at| tokens.lexeme(at) == L::Colon)?;
                    let close =
                        (colon..end).find(|&at| matches!(tokens.lexeme(at), L::Semicolon | L::End))?;
                    let is_list = (field + 1..colon).step_by(2).all(|at| tokens.lexeme(at) == L::Comma);
                    let count = i128::try_from((colon - field).div_ceil(2)).ok().filter(|_| is_list)?;
                    size = size
                        .checked_add(self.type_shape(tokens, colon + 1, close)?.size?.checked_mul(count)?)?;
                    field = close + 1;
                }
                Some(Shape::sized(size))
            }
            L::Type | L::Packed => self.type_shape(tokens, start + 1, end),
            L::Array if tokens.lexeme(start + 1) == L::OpenSquare => {
                let close = find(L::CloseSquare)?;
                let (low, high) = self.type_shape(tokens, start + 2, close)?.bounds?;
                let element = self.type_shape(tokens, close + 2, end).and_then(|shape| shape.size);
                let size = element.and_then(|size| high.checked_sub(low)?.checked_add(1)?.checked_mul(size));
                Some(Shape { size, bounds: Some((low, high)) })
            }
            _ => match find(L::Dots) {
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
        let is_plain = !(start..end).any(|at| matches!(tokens.lexeme(at), L::Equal | L::Assign));
        let mut count = 0;
        for at in (start + 1..end).filter(|&at| at == start + 1 || tokens.lexeme(at - 1) == L::Comma) {
            let value = if is_plain { Value::Int(count) } else { Value::Unknown(tokens.lower(at).into()) };
            self.add(&tokens.lower(at), Meaning::Constant(value));
            count += 1;
        }
        Shape { size: None, bounds: is_plain.then_some((0, count - 1)) }
    }
}

/// Whether the `class` or `interface` at `at` has members and an `end`.
fn has_body(tokens: &Expansion, at: usize) -> bool {
    let mut next = at + 1;
    if tokens.lexeme(next) == L::Open {
        next = (next..next + LONGEST).find(|&close| tokens.lexeme(close) == L::Close).unwrap_or(next) + 1;
    }
    !matches!(tokens.lexeme(next), L::Semicolon | L::Of)
}
