//! Reads `#[…]` and doc comments.

use proc_macro2::{Delimiter, Span};

use super::cursor::{Cursor, Read, slip};
use crate::diagnostic::{Code, Diagnostic};
use crate::table::{Attributes, Mark};

/// Each attribute's name, its form, and where it belongs.
const KNOWN: [(&str, &str, &str); 6] = [
    ("ignore_case", "#[ignore_case]", "the module"),
    ("non_exhaustive", "#[non_exhaustive]", "the module"),
    ("allow", "#[allow(unused)]", "the module, a sort or a class"),
    ("name", "#[name = \"a statement\"]", "a sort, a class or a skip"),
    ("greedy", "#[greedy]", "an operator"),
    ("when", "#[when(path)]", "an operator"),
];

/// Attributes that are read, but not yet known to suit what follows them.
#[derive(Default)]
pub(super) struct Found {
    attributes: Attributes,
    names: Vec<(usize, Span)>,
}

impl Found {
    pub fn read(cursor: &mut Cursor, errors: &mut Vec<Diagnostic>) -> Self {
        let mut found = Self::default();
        while cursor.eat('#') {
            cursor.eat('!');
            let result = match cursor.group(Delimiter::Bracket) {
                Some(mut inner) => found.one(&mut inner),
                None => Err(cursor.expected("`[`", "a comment begins with `//`")),
            };
            errors.extend(result.err().map(|error| *error));
        }
        found
    }

    fn one(&mut self, cursor: &mut Cursor) -> Read<()> {
        let all = KNOWN.map(|known| format!("`{}`", known.1)).join(", ");
        let name = cursor.name("an attribute", &format!("a table knows {all}"))?;
        if name.text == "doc" && cursor.eat('=') {
            self.attributes.docs.push(cursor.string("a string", "write a doc comment")?.text);
            return Ok(());
        }
        let Some(index) = KNOWN.iter().position(|known| known.0 == name.text) else {
            let error = Diagnostic::new(
                Code::Notation,
                name.span,
                format!("`{}` is not an attribute of tables", name.text),
            );
            return Err(Box::new(error.suggest(
                &name.text,
                KNOWN.map(|known| known.0),
                format!("a table knows {all}"),
            )));
        };
        let help = format!("write `{}`", KNOWN[index].1);
        let arguments = |cursor: &mut Cursor| {
            cursor.group(Delimiter::Parenthesis).ok_or_else(|| cursor.expected("`(`", &help))
        };
        match name.text.as_str() {
            "ignore_case" => self.attributes.ignore_case = true,
            "non_exhaustive" => self.attributes.non_exhaustive = true,
            "allow" => {
                let mut inner = arguments(cursor)?;
                if !inner.eat_keyword("unused") || !inner.is_done() {
                    return Err(inner.expected("`unused` alone", help));
                }
                self.attributes.allow_unused = true;
            }
            "name" if cursor.eat('=') => self.attributes.noun = Some(cursor.string("a string", &help)?.text),
            "name" => return Err(cursor.expected("`=`", help)),
            _ if self.attributes.mark.is_some() => {
                return Err(slip(
                    name.span,
                    "an operator is greedy or has one guard, not both",
                    "remove one of the attributes",
                ));
            }
            mark => {
                // Even a broken guard marks its operator, or the conflict would be reported too.
                self.attributes.mark = Some(Mark { span: name.span, guard: None });
                if mark == "when" {
                    let guard =
                        arguments(cursor)?.rust::<syn::Path>("the path of a function", &help, |_| false)?;
                    self.attributes.mark = Some(Mark { span: name.span, guard: Some(guard) });
                }
            }
        }
        self.names.push((index, name.span));
        if cursor.is_done() { Ok(()) } else { Err(cursor.expected("`]`", help)) }
    }

    /// The attributes, with an error for each that is not among `allowed`.
    pub fn only(self, allowed: &[&str], errors: &mut Vec<Diagnostic>) -> Attributes {
        for (index, span) in self.names {
            let (name, _, home) = KNOWN[index];
            if !allowed.contains(&name) {
                errors.push(*slip(
                    span,
                    format!("`{name}` has no meaning here"),
                    format!("it belongs before {home}"),
                ));
            }
        }
        self.attributes
    }
}
