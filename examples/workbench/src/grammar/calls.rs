//! Reads the notation `root = concat("a", opt_concat(b, alt(c, d)));`.

use std::collections::{HashSet, VecDeque};

use optable::Report;

use self::syntax::{Definition, Expr, File, node};
use super::rules::{Builder, Grammar, Item};

optable::operator_table! {
    mod syntax;

    tokens {
        #[name = "a name"] Name = r"[a-zA-Z_][a-zA-Z0-9_]*",
        #[name = "a quoted text"] Text = r#""([^"\\\n]|\\.)*"|'([^'\\\n]|\\.)*'"#,
        skip r"\s+",
        skip r"(#|//)[^\n]*",
        skip r"/\*([^*]|\*+[^*/])*\*+/",
        soft "concat" "opt_concat" "alt",
    }

    /// The last definition can do without its `;`.
    sort File { none { Definitions = Definition ++ ";" ";"? } }

    sort Definition { none { Define = name:Name "=" body:Expr } }

    sort Expr {
        none {
            Concat = "concat" "(" _ "," _ ")",
            OptConcat = "opt_concat" "(" _ "," _ ")",
            Alt = "alt" "(" _ "," _ ")",
            Named = Name,
            Quoted = Text,
        }
    }
}

/// Whether a file is in this notation: its second token is `=`.
pub fn is_used_by(text: &str) -> bool {
    syntax::stream(text).peek(1).is("=")
}

pub fn read(text: &str) -> Result<Grammar, Vec<Report>> {
    let (tree, errors) = syntax::parse_recovering(text);
    let (File::Definitions(definitions), true) = (tree.root().view(), errors.is_empty()) else {
        return Err(errors.iter().map(Report::from).collect());
    };
    let mut reader = Reader { builder: Builder::new(), open: VecDeque::new() };
    let mut defined = HashSet::new();
    for definition in definitions {
        let Definition::Define { name, body } = definition.view() else { continue };
        let symbol = reader.builder.define(name);
        if !defined.insert(symbol) {
            reader
                .builder
                .error(name.span(), &format!("`{name}` is defined twice; `alt` joins two definitions"));
        }
        reader.open.push_back((symbol, symbol, body));
    }
    let root = reader.builder.root();
    if root.is_none() {
        reader.builder.error(
            tree.root().span().start..tree.root().span().start,
            "the grammar has no definition named `root`, where parsing starts",
        );
    }
    while let Some((symbol, owner, body)) = reader.open.pop_front() {
        let mut alternatives = vec![body];
        while let Some(alternative) = alternatives.pop() {
            if let Expr::Alt(first, second) = alternative.view() {
                alternatives.extend([second, first]);
            } else {
                let items = reader.sequence(owner, alternative);
                reader.builder.rule(symbol, items, alternative.span());
            }
        }
    }
    reader.builder.finish(root.unwrap_or_default())
}

struct Reader<'t> {
    builder: Builder,
    /// The symbols whose rules are still to be read, each with the definition that it lies in.
    open: VecDeque<(usize, usize, node::Expr<'t>)>,
}

impl<'t> Reader<'t> {
    fn sequence(&mut self, owner: usize, whole: node::Expr<'t>) -> Vec<Item> {
        let (mut items, mut rest) = (Vec::new(), vec![whole]);
        while let Some(part) = rest.pop() {
            match part.view() {
                Expr::Concat(first, second) => rest.extend([second, first]),
                Expr::OptConcat(first, second) => {
                    let item = self.item(owner, first);
                    items.push(self.builder.optional(item, false, first.span()));
                    rest.push(second);
                }
                _ => items.push(self.item(owner, part)),
            }
        }
        items
    }

    fn item(&mut self, owner: usize, part: node::Expr<'t>) -> Item {
        match part.view() {
            Expr::Named(name) => self.builder.named(name),
            Expr::Quoted(text) => self.builder.quoted(text),
            _ => {
                let group = self.builder.group(owner, part.span());
                self.open.push_back((group, owner, part));
                Item::Symbol(group)
            }
        }
    }
}
