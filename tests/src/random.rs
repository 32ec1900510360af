//! Seeded random tables whose operators share a few tokens. The build script uses this file too.

use std::fmt::Write;

use fastrand::Rng;

/// Every token of every table. Each is one character, so an input needs no lexer.
pub const TOKENS: [char; 9] = ['a', 'b', '(', ')', '?', ':', '+', '!', 'x'];
/// The token that is of the class `Name`, and not a literal.
pub const NAME: char = 'x';

/// How the operators of a level group.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Associativity {
    /// `left`.
    Left,
    /// `right`.
    Right,
    /// `none`.
    None,
}

/// A part of a pattern.
#[derive(Clone, Debug)]
pub enum Part {
    /// A token, and whether it has a field name.
    Token(char, bool),
    /// `_`.
    Own,
    /// A sort and a level.
    Operand(usize, usize),
    /// `( … )?`.
    Optional(Vec<Part>),
    /// `( … | … )`.
    Choice(Vec<Part>, Vec<Part>),
    /// A repeated part, its separator, and whether there is at least one.
    List(Box<Part>, Option<char>, bool),
}

/// An operator.
#[derive(Clone, Debug)]
pub struct Operator {
    /// Its name, which no other has.
    pub name: String,
    /// Its pattern.
    pub parts: Vec<Part>,
    /// Its attribute, name and pattern as text, in place of those above.
    pub rewritten: Option<String>,
}

/// A table: by sort and level, the associativity and the operators. Level `i` is labelled `l{i}`.
#[derive(Clone, Debug)]
pub struct Table(pub Vec<Vec<(Associativity, Vec<Operator>)>>);

impl Table {
    /// The table of a seed.
    #[must_use]
    pub fn new(seed: u64) -> Self {
        let mut rng = Rng::with_seed(seed);
        let depths: Vec<usize> =
            (0..if rng.usize(..4) == 0 { 2 } else { 1 }).map(|sort| rng.usize(2..=4 - sort)).collect();
        let mut maker = Maker { rng, depths, made: Vec::new() };
        let sorts = (0..maker.depths.len())
            .map(|sort| (0..maker.depths[sort]).map(|level| maker.level(sort, level)).collect());
        Self(sorts.collect())
    }

    /// The same table with each level's operators in another order.
    #[must_use]
    pub fn shuffled(&self, rng: &mut Rng) -> Self {
        let mut table = self.clone();
        table.0.iter_mut().flatten().for_each(|level| rng.shuffle(&mut level.1));
        table
    }

    /// The body of the macro.
    #[must_use]
    pub fn text(&self, module: &str) -> String {
        let mut text = format!("#[allow(unused)] pub mod {module};\ntokens {{ Name = \"{NAME}\" }}\n");
        for (sort, levels) in self.0.iter().enumerate() {
            _ = writeln!(text, "sort S{sort} {{");
            for (level, (associativity, operators)) in levels.iter().enumerate() {
                let written = |it: &Operator| {
                    it.rewritten
                        .clone()
                        .unwrap_or_else(|| format!("{} = {}", it.name, sequence(&it.parts, &mut 0)))
                };
                let operators: Vec<String> = operators.iter().map(written).collect();
                _ = writeln!(
                    text,
                    "    l{level}: {} {{ {} }}",
                    format!("{associativity:?}").to_lowercase(),
                    operators.join(", ")
                );
            }
            text.push_str("}\n");
        }
        text
    }
}

fn sequence(parts: &[Part], fields: &mut usize) -> String {
    let token = |token: char| if token == NAME { "Name".to_owned() } else { format!("\"{token}\"") };
    let written = |part: &Part| match part {
        Part::Token(own, false) => token(*own),
        Part::Token(own, true) => {
            *fields += 1;
            format!("f{fields}:{}", token(*own))
        }
        Part::Own => "_".to_owned(),
        Part::Operand(sort, level) => format!("S{sort}.l{level}"),
        Part::Optional(inner) => format!("({})?", sequence(inner, fields)),
        Part::Choice(one, other) => format!("({} | {})", sequence(one, fields), sequence(other, fields)),
        Part::List(item, separator, required) => {
            let (item, sign) =
                (sequence(std::slice::from_ref(item), fields), if *required { '+' } else { '*' });
            separator.map_or_else(
                || format!("({item}){sign}"),
                |separator| format!("({item}) {sign}{sign} {}", token(separator)),
            )
        }
    };
    parts.iter().map(written).collect::<Vec<_>>().join(" ")
}

struct Maker {
    rng: Rng,
    depths: Vec<usize>,
    made: Vec<(usize, Vec<Part>)>,
}

impl Maker {
    fn level(&mut self, sort: usize, level: usize) -> (Associativity, Vec<Operator>) {
        let tightest = level + 1 == self.depths[sort];
        let all = [Associativity::Left, Associativity::Right, Associativity::None];
        let associativity = if tightest { Associativity::None } else { all[self.rng.usize(..3)] };
        let mut operators = Vec::new();
        for index in 0..self.rng.usize(1..=2) {
            let parts = match (tightest, index) {
                (true, 0) => vec![Part::Token(
                    [[NAME, 'a'], ['b', NAME]][sort][usize::from(self.rng.usize(..3) == 0)],
                    false,
                )],
                (true, _) => {
                    [vec![Part::Token('(', false)], self.parts(sort, 1), vec![Part::Token(')', false)]]
                        .concat()
                }
                (false, _) => self.pattern(sort),
            };
            operators.push(Operator {
                name: format!("O{}", self.made.len()),
                parts: parts.clone(),
                rewritten: None,
            });
            self.made.push((sort, parts));
        }
        (associativity, operators)
    }

    fn sign(&mut self) -> Part {
        let token = if self.rng.usize(..6) == 0 {
            TOKENS[self.rng.usize(..TOKENS.len())]
        } else {
            TOKENS[self.rng.usize(4..8)]
        };
        Part::Token(token, self.rng.usize(..6) == 0)
    }

    fn operand(&mut self, sort: usize) -> Part {
        let other = self.rng.usize(..self.depths.len());
        match self.rng.usize(..8) {
            0 => Part::Operand(sort, self.rng.usize(..self.depths[sort])),
            1..=3 if other != sort => {
                Part::Operand(other, self.rng.usize(..self.depths[other]) * self.rng.usize(..2))
            }
            _ => Part::Own,
        }
    }

    fn pattern(&mut self, sort: usize) -> Vec<Part> {
        let own: Vec<&Vec<Part>> =
            self.made.iter().filter(|made| made.0 == sort).map(|made| &made.1).collect();
        // Operators that begin alike are what is hard, so many copy the start of another.
        if !own.is_empty() && self.rng.usize(..5) < 2 {
            let model = own[self.rng.usize(..own.len())];
            let mut parts = model[..self.rng.usize(model.len().min(2)..=model.len())].to_vec();
            if parts.len() == model.len() || self.rng.bool() {
                parts.push(self.sign());
                parts.extend(self.rng.bool().then(|| self.operand(sort)));
            }
            return parts;
        }
        let (first, sign, operand) = (
            if self.rng.usize(..10) == 0 { self.operand(sort) } else { Part::Own },
            self.sign(),
            self.operand(sort),
        );
        match self.rng.usize(..14) {
            0..=3 => vec![first, sign, operand],
            4..=5 => vec![sign, operand],
            6 => vec![first, sign],
            7 => vec![first, operand],
            8 => vec![first, sign, operand, self.sign(), self.operand(sort)],
            9 => vec![sign, operand, Part::Optional(vec![self.sign(), self.operand(sort)])],
            10..=11 => [vec![first, sign], self.parts(sort, 2)].concat(),
            _ => [vec![sign], self.parts(sort, 2)].concat(),
        }
    }

    fn parts(&mut self, sort: usize, most: usize) -> Vec<Part> {
        let mut parts = Vec::new();
        for _ in 0..self.rng.usize(1..=most) {
            let simple = if self.rng.usize(..3) == 0 { self.sign() } else { self.operand(sort) };
            parts.push(match self.rng.usize(..8) {
                0 => Part::Optional(vec![simple]),
                1 => Part::Optional(vec![self.sign(), simple]),
                2 => Part::Choice(vec![simple, self.sign()], vec![self.sign()]),
                3..=4 => Part::List(
                    Box::new(simple),
                    self.rng.bool().then(|| TOKENS[self.rng.usize(4..8)]),
                    self.rng.bool(),
                ),
                _ => simple,
            });
        }
        parts
    }
}
