//! Puts types, values and names into words. The result is short however large the program's own
//! text is, so that many messages about one thing stay linear.

use std::fmt;

use super::{Form, Model, SymbolId, SymbolKind, Type, TypeId};

const LONGEST_TEXT: usize = 80;
const MOST_MEMBERS: usize = 4;
const DEEPEST_TYPE: usize = 4;

/// The program's text, cut short and safe for a terminal.
fn shortened(text: &str) -> String {
    match text.char_indices().nth(LONGEST_TEXT) {
        Some((end, _)) => optable::printable(&text[..end]) + "...",
        None => optable::printable(text),
    }
}

pub(in crate::iso) fn quoted(text: &str) -> String {
    format!("`{}`", shortened(text))
}

/// A symbol in a message. It is put into words only if there is a message after all.
#[derive(Clone, Copy)]
pub(in crate::iso) struct Described<'s> {
    kind: SymbolKind,
    name: &'s str,
}

impl std::fmt::Display for Described<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "the {} {}", self.kind, quoted(self.name))
    }
}

impl<'s> Model<'s> {
    /// As in "the variable `x`".
    pub fn describe_symbol(&self, symbol: SymbolId) -> Described<'s> {
        Described { kind: self[symbol].kind, name: self[symbol].name }
    }

    /// A type as a message shows it.
    pub fn describe(&self, ty: TypeId) -> String {
        match (self.string_length(ty), &self[ty].span) {
            (Some(length), None) => format!("a string of {length} characters"),
            _ => format!("`{}`", self.notation(ty, DEEPEST_TYPE)),
        }
    }

    /// A value of an ordinal type, as a program would write it.
    pub fn ordinal_text(&self, ty: TypeId, ordinal: i64) -> String {
        let text = match &self[self.host(ty)].form {
            Form::Boolean => matches!(ordinal, 0 | 1).then(|| (ordinal == 1).to_string()),
            Form::Char => Some(match u32::try_from(ordinal).ok().and_then(char::from_u32) {
                Some('\'') => "''''".to_owned(),
                Some(c) if c == ' ' || c.is_ascii_graphic() || c.is_alphanumeric() => format!("'{c}'"),
                _ => format!("chr({ordinal})"),
            }),
            Form::Enumerated { constants } => {
                let constant = usize::try_from(ordinal).ok().and_then(|index| constants.get(index));
                constant.map(|&constant| shortened(self[constant].name))
            }
            _ => None,
        };
        text.unwrap_or_else(|| ordinal.to_string())
    }

    pub fn range_text(&self, ty: TypeId, (low, high): (i64, i64)) -> String {
        format!("{}..{}", self.ordinal_text(ty, low), self.ordinal_text(ty, high))
    }

    fn notation(&self, ty: TypeId, depth: usize) -> String {
        if let Some(name) = self[ty].name {
            return shortened(self[name].name);
        }
        let inner =
            |ty| depth.checked_sub(1).map_or_else(|| "...".to_owned(), |depth| self.notation(ty, depth));
        let packed = if self.is_packed(ty) { "packed " } else { "" };
        match self[ty].form {
            Form::Nil => "nil".to_owned(),
            Form::EmptySet => "[]".to_owned(),
            Form::Enumerated { ref constants } => format!("({})", self.list(constants)),
            Form::Subrange { host, low, high } => self.range_text(host, (low, high)),
            Form::Array { index, component, conformant } => {
                let bounds = if conformant { "..: " } else { "" };
                format!("{packed}array [{bounds}{}] of {}", inner(index), inner(component))
            }
            Form::Record { fields, .. } if self[fields].members.is_empty() => format!("{packed}record end"),
            Form::Record { fields, .. } => format!("{packed}record {} end", self.list(&self[fields].members)),
            Form::Set { base } => format!("{packed}set of {}", inner(base)),
            Form::File { component } => format!("{packed}file of {}", inner(component)),
            Form::Pointer { domain } => format!("^{}", shortened(self[domain].name)),
            // The required types have names.
            Form::Unknown | Form::Integer | Form::Real | Form::Boolean | Form::Char | Form::Text => {
                "?".to_owned()
            }
        }
    }

    fn list(&self, members: &[SymbolId]) -> String {
        let names = members.iter().take(MOST_MEMBERS).map(|&member| shortened(self[member].name));
        let rest = (members.len() > MOST_MEMBERS).then(|| "...".to_owned());
        names.chain(rest).collect::<Vec<_>>().join(", ")
    }
}

impl fmt::Display for Type<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.model.notation(self.id, DEEPEST_TYPE))
    }
}

impl fmt::Debug for Type<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
