//! The expressions of `{$if}`: a table of their own, and their values.

use std::cmp::Ordering;
use std::sync::Arc;

use super::declared::Declared;
use super::symbols::{Switches, Symbols};

optable::operator_table! {
    #[ignore_case]
    mod expression;

    tokens {
        #[name = "a name"] Name = r"[a-z_][a-z0-9_]*(\.[a-z_][a-z0-9_]*)*",
        #[name = "a number"] Number = r"[0-9]+(\.[0-9]+)?(e[+-]?[0-9]+)?|\$[0-9a-f]+|%[01]+|&[0-7]+",
        #[name = "a string"] Str = r"'([^'\n]|'')*'",
        skip r"\s+|//[^\n]*|\{[^}]*\}|\(\*([^*]|\*+[^*)])*\*+\)",
        soft "defined" "undefined" "declared" "option",
    }

    #[name = "a condition"]
    sort Expr {
        left { Compare = _ op:("=" | "<>" | "<" | "<=" | ">" | ">=") _, In = _ "in" "[" members:_ ** "," "]" }
        left { Sum = _ op:("+" | "-" | "or" | "xor") _ }
        left { Product = _ op:("*" | "/" | "div" | "mod" | "and" | "shl" | "shr") _ }
        right { Unary = op:("not" | "-" | "+") operand:_ }
        none {
            Defined = word:("defined" | "undefined") ("(" name:Name ")" | name:Name),
            Known = "declared" "(" name:Name (generic:"<>" | generic:"<" ","* ">")? ")",
            Switch = "option" "(" name:Name state:("+" | "-")? ")",
            Call = function:Name "(" argument:_ ")",
            Named = Name,
            Num = Number,
            Text = Str,
            Group = "(" _ ")",
        }
    }
}

/// How deep a macro in a condition may refer to others.
const DEEPEST_MACRO: usize = 16;

#[derive(Clone, Debug)]
pub(super) enum Value {
    Bool(bool),
    Int(i128),
    Real(f64),
    Text(Arc<str>),
    /// It depends on this part, whose value the file does not give.
    Unknown(Arc<str>),
}

impl Value {
    pub fn truth(&self) -> Option<bool> {
        match *self {
            Self::Bool(truth) => Some(truth),
            Self::Int(number) => Some(number != 0),
            _ => None,
        }
    }

    #[expect(clippy::cast_precision_loss, reason = "Pascal converts integers in the same way")]
    fn real(&self) -> Option<f64> {
        match *self {
            Self::Int(number) => Some(number as f64),
            Self::Real(number) => Some(number),
            _ => None,
        }
    }

    fn order(&self, other: &Self) -> Option<Ordering> {
        match (self, other) {
            (Self::Int(a), Self::Int(b)) => Some(a.cmp(b)),
            (Self::Text(a), Self::Text(b)) => Some(a.cmp(b)),
            (Self::Bool(_), _) | (_, Self::Bool(_)) => Some(self.truth()?.cmp(&other.truth()?)),
            _ => self.real()?.partial_cmp(&other.real()?),
        }
    }
}

/// What a condition can ask about.
pub(super) struct Facts<'a> {
    pub symbols: &'a Symbols,
    pub switches: Switches,
    pub declared: &'a Declared,
    /// How many more bytes of macros may be read.
    pub fuel: usize,
}

impl Facts<'_> {
    /// The value of `text`, or why it is no expression.
    pub fn evaluate(&mut self, text: &str) -> Result<Value, String> {
        match expression::parse_prefix(text) {
            // Free Pascal lets surplus brackets pass, and its own library has some.
            Ok((_, end)) if text[end..].chars().all(|c| c == ')' || c.is_whitespace()) => {
                self.within_macros(&text[..end], 0)
            }
            _ => self.within_macros(text, 0),
        }
    }

    fn within_macros(&mut self, text: &str, depth: usize) -> Result<Value, String> {
        use expression::fold::Expr;
        let tree = expression::parse(text).map_err(|error| error.message().to_owned())?;
        tree.fold(|node: Expr<'_, Value>, span| {
            // A few words are enough to say what is unknown, however long the expression is.
            let unknown = || Value::Unknown(text[span.clone()].chars().take(60).collect::<String>().into());
            let word = |token: optable::Token<'_>| token.text().to_ascii_lowercase();
            Ok(match node {
                Expr::Compare { left, op, right }
                | Expr::Sum { left, op, right }
                | Expr::Product { left, op, right } => {
                    binary(&left, &word(op), &right).unwrap_or_else(unknown)
                }
                Expr::In { left, members } => members
                    .iter()
                    .try_fold(Value::Bool(false), |found, member| {
                        binary(&found, "or", &binary(&left, "=", member)?)
                    })
                    .unwrap_or_else(unknown),
                Expr::Unary { op, operand } => match (word(op).as_str(), operand) {
                    ("not", Value::Int(number)) if number > 1 => Value::Int(!number),
                    ("not", operand) => operand.truth().map_or(operand, |truth| Value::Bool(!truth)),
                    (sign, operand) => binary(&Value::Int(0), sign, &operand).unwrap_or_else(unknown),
                },
                Expr::Defined { word, name } => {
                    Value::Bool(self.symbols.is_defined(name.text()) == word.is("defined"))
                }
                Expr::Known { name, .. } if self.declared.has(&word(name)) => Value::Bool(true),
                Expr::Switch { name, state } => self
                    .switches
                    .get(name.text())
                    .map_or_else(unknown, |on| Value::Bool(on == state.is_none_or(|state| state.is("+")))),
                Expr::Call { function, argument } => {
                    let inside = text[function.span().end..span.end]
                        .trim_matches(|c: char| c.is_whitespace() || "()".contains(c));
                    self.call(&word(function), inside, argument).unwrap_or_else(unknown)
                }
                Expr::Named(name) => self.named(&word(name), depth).unwrap_or_else(unknown),
                Expr::Num(number) => self::number(number.text()).unwrap_or_else(unknown),
                Expr::Text(text) => {
                    Value::Text(text.text()[1..text.text().len() - 1].replace("''", "'").into())
                }
                Expr::Group(value) => value,
                Expr::Known { .. } | Expr::SyntaxError(_) => unknown(),
            })
        })
    }

    fn named(&mut self, name: &str, depth: usize) -> Option<Value> {
        let Some(text) = self.symbols.text(name) else { return self.declared.constant(name) };
        self.fuel = self.fuel.checked_sub(text.len() + 256).filter(|_| depth < DEEPEST_MACRO)?;
        self.within_macros(text, depth + 1).ok()
    }

    fn call(&self, function: &str, inside: &str, argument: Value) -> Option<Value> {
        let shape = || {
            let name = inside.get(..inside.len().min(256))?.to_ascii_lowercase();
            self.declared
                .shape(&self.symbols.text(&name).map_or(name, |text| text.trim().to_ascii_lowercase()))
        };
        Some(Value::Int(match (function, argument) {
            ("sizeof", _) => shape()?.size?,
            ("low", _) => shape()?.bounds?.0,
            ("high", _) => shape()?.bounds?.1,
            ("ord", Value::Bool(truth)) => truth.into(),
            ("ord", Value::Int(number)) => number,
            ("abs", Value::Int(number)) => number.checked_abs()?,
            ("length", Value::Text(text)) => text.len().try_into().ok()?,
            // A cast that changes nothing.
            (_, Value::Int(number)) => {
                let (low, high) = self.declared.shape(function)?.bounds?;
                Some(number).filter(|number| (low..=high).contains(number))?
            }
            _ => return None,
        }))
    }
}

fn number(text: &str) -> Option<Value> {
    let radix = [("$", 16), ("%", 2), ("&", 8)].into_iter().find(|(prefix, _)| text.starts_with(prefix));
    match radix {
        Some((_, radix)) => i128::from_str_radix(&text[1..], radix).map(Value::Int).ok(),
        None => text.parse().map(Value::Int).or_else(|_| text.parse().map(Value::Real)).ok(),
    }
}

fn binary(left: &Value, op: &str, right: &Value) -> Option<Value> {
    use Value::{Bool, Int, Real, Unknown};
    let either = |truth: bool| [left, right].iter().any(|value| matches!(value, Bool(own) if *own == truth));
    Some(match (left, op, right) {
        // One side can settle these, whatever the other is.
        (_, "and", _) if either(false) => Bool(false),
        (_, "or", _) if either(true) => Bool(true),
        (unknown @ Unknown(_), _, _) | (_, _, unknown @ Unknown(_)) => unknown.clone(),
        (_, "=", _) => Bool(left.order(right)?.is_eq()),
        (_, "<>", _) => Bool(left.order(right)?.is_ne()),
        (_, "<", _) => Bool(left.order(right)?.is_lt()),
        (_, "<=", _) => Bool(left.order(right)?.is_le()),
        (_, ">", _) => Bool(left.order(right)?.is_gt()),
        (_, ">=", _) => Bool(left.order(right)?.is_ge()),
        (&Int(a), _, &Int(b)) if op != "/" => Int(match op {
            "+" => a.checked_add(b)?,
            "-" => a.checked_sub(b)?,
            "*" => a.checked_mul(b)?,
            "div" => a.checked_div(b)?,
            "mod" => a.checked_rem(b)?,
            "shl" => a.checked_shl(b.try_into().ok()?)?,
            "shr" => a.checked_shr(b.try_into().ok()?)?,
            "and" => a & b,
            "or" => a | b,
            _ => a ^ b,
        }),
        (_, "and", _) => Bool(left.truth()? & right.truth()?),
        (_, "or", _) => Bool(left.truth()? | right.truth()?),
        (_, "xor", _) => Bool(left.truth()? ^ right.truth()?),
        (_, "+", _) => Real(left.real()? + right.real()?),
        (_, "-", _) => Real(left.real()? - right.real()?),
        (_, "*", _) => Real(left.real()? * right.real()?),
        (_, "/", _) => Real(left.real()? / right.real()?),
        _ => return None,
    })
}
