//! Where recovery has changed the program. The tree there is a guess, so no rule is applied to it,
//! and what it declares is doubtful.

use std::collections::HashSet;
use std::ops::Range;

use optable::{Node, Visit};

use crate::iso::syntax::Tree;

#[derive(Default)]
pub(super) struct Damage {
    /// The nodes that have an error or a missing token under them.
    nodes: HashSet<usize>,
    /// The changes with the blanks around them, in order and apart.
    places: Vec<Range<usize>>,
    /// In lower case, the names whose declarations may have been lost or have gone to another scope.
    names: HashSet<String>,
}

impl Damage {
    pub fn of(tree: &Tree<'_>) -> Self {
        let mut damage = Self::default();
        let mut open: Vec<Node<'_>> = Vec::new();
        let mut changes = Vec::new();
        let mut walk = tree.root().walk();
        while let Some(visit) = walk.next() {
            let change = match visit {
                Visit::Enter(node) => {
                    open.push(node);
                    node.is_error().then(|| node.span())
                }
                Visit::Token(token) => {
                    if open.last().is_some_and(|&node| declares(node, walk.field())) {
                        damage.names.insert(token.text().to_ascii_lowercase());
                    }
                    token.is_missing().then(|| token.span())
                }
                Visit::Leave(_) => {
                    open.pop();
                    None
                }
            };
            if let Some(span) = change {
                open.iter().rev().take_while(|node| damage.nodes.insert(node.id())).for_each(drop);
                changes.push(span);
            }
        }
        changes.sort_by_key(|span| (span.start, span.end));
        changes.dedup();
        changes.into_iter().for_each(|span| damage.add(tree.source(), span));
        damage
    }

    fn add(&mut self, source: &str, span: Range<usize>) {
        let (before, text, after) = (&source[..span.start], &source[span.clone()], &source[span.end..]);
        let words = text.split(|c: char| !c.is_ascii_alphanumeric());
        self.names.extend(words.map(str::to_ascii_lowercase));
        // What is lacking at the end of a line is nearly always a `;`, `then` or `do`, which says
        // nothing against the phrases on either side.
        if text.is_empty() && after.trim_start_matches([' ', '\t']).starts_with(['\r', '\n']) {
            return;
        }
        let end = if text.ends_with(';') { span.end - 1 } else { source.len() - after.trim_start().len() };
        let start = before.trim_end().len();
        match self.places.last_mut() {
            Some(last) if start <= last.end => last.end = last.end.max(end),
            _ => self.places.push(start..end),
        }
    }

    /// Whether a change lies in this text or next to it.
    pub fn touches(&self, span: &Range<usize>) -> bool {
        let next = self.places.get(self.places.partition_point(|place| place.end < span.start));
        next.is_some_and(|place| place.start <= span.end)
    }

    pub fn spoils<S>(&self, phrase: Node<'_, S>) -> bool {
        !self.nodes.is_empty() && (self.nodes.contains(&phrase.id()) || self.touches(&phrase.span()))
    }

    pub fn may_hide(&self, name: &str) -> bool {
        self.names.contains(&name.to_ascii_lowercase())
    }
}

/// Whether a token in this field of the node is being declared.
fn declares(node: Node<'_>, field: Option<&str>) -> bool {
    match node.sort() {
        Some("Stmt" | "Variable" | "Expr") => false,
        _ => {
            node.name() == "Enum"
                || matches!(field, Some("name" | "names" | "labels" | "parameters" | "tag" | "low" | "high"))
        }
    }
}
