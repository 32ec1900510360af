//! Numbers, strings and constants (6.1.5, 6.1.7, 6.3).

use optable::Token;

use super::Checker;
use super::value::{Denotes, Value};
use crate::iso::code;
use crate::iso::model::{MAXINT, Model, SymbolKind, TypeId, quoted};
use crate::iso::syntax::{Const, node};

impl Checker<'_> {
    pub(super) fn literal(&mut self, token: Token<'_>) -> Value {
        let value = if token.is_missing() {
            Value::UNKNOWN
        } else if token.is("Int") {
            self.integer(token)
        } else if token.is("Real") {
            if token.text().parse().is_ok_and(f64::is_infinite) {
                let message = format!("{} is larger than the largest real number", quoted(token.text()));
                self.error((code::NUMBER_TOO_LARGE, "6.1.5"), token.span(), message);
            }
            Value::of(TypeId::REAL)
        } else {
            self.string(token.text())
        };
        Value { denotes: Denotes::Constant { signed: false }, ..value }
    }

    fn integer(&mut self, token: Token<'_>) -> Value {
        let number = token.text().parse().ok().filter(|&number| number <= MAXINT);
        if number.is_none() {
            let message = format!("{} is larger than `maxint`, which is {MAXINT}", quoted(token.text()));
            self.error((code::NUMBER_TOO_LARGE, "6.1.5"), token.span(), message);
        }
        Value::ordinal(TypeId::INTEGER, number)
    }

    fn string(&mut self, text: &str) -> Value {
        let characters = text[1..text.len() - 1].replace("''", "'");
        match characters.chars().fold(0, |length, _| length + 1) {
            1 => Value::ordinal(TypeId::CHAR, characters.chars().next().map(|c| u32::from(c).into())),
            length => Value::of(self.string_type(length)),
        }
    }

    pub(super) fn constant(&mut self, constant: node::Const<'_>) -> Value {
        let value = match constant.view() {
            Const::Number { sign, value } => {
                let unsigned = if value.is("Name") { self.constant_name(value) } else { self.literal(value) };
                let (rule, demand) = ((code::OPERAND_TYPE, "6.3"), "only a number can have a sign");
                match sign {
                    None => unsigned,
                    Some(sign) if self.require(rule, value.span(), unsigned.ty, Model::is_number, demand) => {
                        Value::ordinal(
                            unsigned.ty,
                            unsigned.known().map(|n| if sign.is("-") { -n } else { n }),
                        )
                    }
                    Some(_) => Value::UNKNOWN,
                }
            }
            Const::Chars(token) => self.literal(token),
            Const::SyntaxError(_) => Value::UNKNOWN,
        };
        self.values.set(constant, value);
        value
    }

    fn constant_name(&mut self, token: Token<'_>) -> Value {
        let Some(symbol) = self.resolve(token, |kind| kind == SymbolKind::Constant) else {
            return Value::UNKNOWN;
        };
        if self.model[symbol].kind != SymbolKind::Constant {
            self.wrong_kind("6.3", token.span(), "a constant", symbol);
            return Value::UNKNOWN;
        }
        Value::ordinal(self.model[symbol].ty, self.model[symbol].ordinal)
    }
}
