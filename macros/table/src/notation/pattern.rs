//! Reads an operator's pattern.

use proc_macro2::Delimiter;

use super::cursor::{Cursor, Read, slip};
use crate::table::{Item, Pattern, Repeat};

const ITEMS: &str = "a pattern is made of literals in double quotes, classes, sorts, `_` and groups in `( )`";

pub(super) fn read(cursor: &mut Cursor) -> Read<Pattern> {
    let pattern = Reader { items: 0 }.sequence(cursor)?;
    if cursor.is_sign(0, '|') {
        return Err(slip(
            cursor.span(),
            "a choice needs parentheses",
            "write `(a | b)`, or make each alternative an operator",
        ));
    }
    Ok(pattern)
}

struct Reader {
    items: usize,
}

impl Reader {
    fn sequence(&mut self, cursor: &mut Cursor) -> Read<Pattern> {
        let mut parts = Vec::new();
        loop {
            match self.field(cursor)? {
                Pattern::Sequence(inner) => parts.extend(inner),
                part => parts.push(part),
            }
            let next_operator = cursor.is_sign(0, '#') || cursor.is_name(0) && cursor.is_sign(1, '=');
            if cursor.is_done()
                || next_operator
                || [',', '|', ';'].iter().any(|&sign| cursor.is_sign(0, sign))
            {
                return Ok(if parts.len() == 1 { parts.remove(0) } else { Pattern::Sequence(parts) });
            }
        }
    }

    fn field(&mut self, cursor: &mut Cursor) -> Read<Pattern> {
        if !(cursor.is_name(0) && cursor.is_sign(1, ':')) {
            return self.repeated(cursor);
        }
        if cursor.is_sign(2, ':') {
            return Err(slip(
                cursor.span(),
                "a pattern has no paths",
                "a level is written with a dot, as in `Expr.unary`",
            ));
        }
        let name = cursor.name("a field's name", ITEMS)?;
        cursor.eat(':');
        Ok(Pattern::Field(name, Box::new(self.repeated(cursor)?)))
    }

    fn repeated(&mut self, cursor: &mut Cursor) -> Read<Pattern> {
        let mut item = self.atom(cursor)?;
        if cursor.eat('?') {
            item = Pattern::Optional(Box::new(item));
        }
        let span = cursor.span();
        if let Some(sign) = ['*', '+'].into_iter().find(|&sign| cursor.is_sign(0, sign)) {
            let separator = if cursor.eat_pair(sign, sign) {
                Some(self.atom(cursor)?)
            } else {
                cursor.eat(sign);
                if cursor.is_sign(0, sign) {
                    return Err(slip(
                        span,
                        format!("`{sign}{sign}` has no space inside"),
                        format!("write `item {sign}{sign} \",\"`"),
                    ));
                }
                None
            };
            item = Pattern::Repeat(Box::new(Repeat { item, separator, required: sign == '+', span }));
        }
        if ['?', '*', '+'].iter().any(|&sign| cursor.is_sign(0, sign)) {
            return Err(slip(
                cursor.span(),
                "it is unclear what this sign applies to",
                "put that in parentheses",
            ));
        }
        Ok(item)
    }

    fn atom(&mut self, cursor: &mut Cursor) -> Read<Pattern> {
        if let Some(mut inner) = cursor.group(Delimiter::Parenthesis) {
            let mut choices = vec![self.sequence(&mut inner)?];
            while inner.eat('|') {
                choices.push(self.sequence(&mut inner)?);
            }
            if !inner.is_done() {
                return Err(inner.expected("`|` or `)`", "a literal is written in double quotes"));
            }
            return Ok(if choices.len() == 1 { choices.remove(0) } else { Pattern::Choice(choices) });
        }
        let span = cursor.span();
        let item = if cursor.eat_keyword("_") {
            if cursor.is_sign(0, '.') {
                return Err(slip(span, "`_` takes no label", "name the sort, as in `Expr.unary`"));
            }
            Item::Own(span)
        } else if cursor.is_name(0) {
            let name = cursor.name("a name", ITEMS)?;
            let label = cursor
                .eat('.')
                .then(|| cursor.name("a level's label", "label a level, as in `unary: right { … }`"));
            Item::Named(name, label.transpose()?)
        } else {
            Item::Literal(cursor.string("an item of a pattern", ITEMS)?)
        };
        self.items += 1;
        Ok(Pattern::Item(self.items - 1, item))
    }
}
