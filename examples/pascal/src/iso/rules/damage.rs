//! Where recovery has changed the program. The tree there is a guess, so no rule is applied to it,
//! and what it declares is doubtful.

use std::ops::Range;

use foldhash::HashSet;
use optable::{Node, Visit};

use crate::iso::syntax::Tree;

/// How far back on its line a change casts doubt, in bytes.
const LINE: usize = 60;

#[derive(Default)]
pub(super) struct Damage {
    /// The nodes that have an error or a missing token under them.
    nodes: HashSet<usize>,
    /// The changes, with the blanks around them.
    changes: Places,
    /// The same, with the text on either side that a stray `;` may have cut off.
    surroundings: Places,
    /// The regions of declarations that have lost their names.
    nameless: Places,
    /// In lower case, the names whose declarations may have been lost or have gone to another scope.
    names: HashSet<String>,
}

/// Spans in order and apart.
#[derive(Default)]
struct Places(Vec<Range<usize>>);

impl Places {
    fn new(mut spans: Vec<Range<usize>>) -> Self {
        spans.sort_by_key(|span| span.start);
        spans.dedup_by(|next, last| {
            let joins = next.start <= last.end;
            last.end = if joins { last.end.max(next.end) } else { last.end };
            joins
        });
        Self(spans)
    }

    fn touch(&self, span: &Range<usize>) -> bool {
        let next = self.0.get(self.0.partition_point(|place| place.end < span.start));
        next.is_some_and(|place| place.start <= span.end)
    }
}

/// A node that the walk is in.
struct Open<'t> {
    node: Node<'t>,
    /// Where the region ends of a name that is declared in it, unless it is within a statement.
    region_end: Option<usize>,
}

impl Damage {
    pub fn of(tree: &Tree<'_>) -> Self {
        let (mut damage, source) = (Self::default(), tree.source());
        let mut open: Vec<Open<'_>> = Vec::new();
        let (mut changes, mut nameless) = (Vec::new(), Vec::new());
        let mut walk = tree.root().walk();
        while let Some(visit) = walk.next() {
            let parent = open.last().map(|open| open.node);
            let region_end = open.last().map_or(Some(source.len()), |open| open.region_end);
            let (change, lacks_name) = match visit {
                Visit::Enter(node) => {
                    let region_end = match node.sort() {
                        Some("Block") => Some(node.span().end),
                        Some("Stmt") => None,
                        _ => region_end,
                    };
                    open.push(Open { node, region_end });
                    (node.is_error().then(|| node.span()), node.is_error() && lacks_name(node))
                }
                Visit::Token(token) => {
                    let declares = parent.is_some_and(|node| declares(node, walk.field()));
                    // A program parameter is declared again as a variable, and that is what counts.
                    if declares && walk.field() != Some("parameters") {
                        damage.names.insert(token.text().to_ascii_lowercase());
                    }
                    (token.is_missing().then(|| token.span()), declares)
                }
                Visit::Leave(_) => (open.pop().and(None), false),
            };
            let Some(span) = change else { continue };
            open.iter().rev().take_while(|open| damage.nodes.insert(open.node.id())).for_each(drop);
            nameless.extend(region_end.filter(|_| lacks_name).map(|end| span.start..end));
            let begins_phrase = parent.is_some_and(|parent| parent.span().start == span.start);
            changes.push((span, begins_phrase));
        }
        changes.dedup();
        damage.nameless = Places::new(nameless);
        damage.place(source, changes);
        damage
    }

    fn place(&mut self, source: &str, changes: Vec<(Range<usize>, bool)>) {
        let (mut near, mut far) = (Vec::new(), Vec::new());
        for (span, begins_phrase) in changes {
            let (before, text, after) = (&source[..span.start], &source[span.clone()], &source[span.end..]);
            let words = text.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty());
            self.names.extend(words.map(str::to_ascii_lowercase));
            // What is lacking at the end of a line is nearly always a `;`, `then` or `do`, which
            // says nothing against the phrases on either side.
            let ends_line = after.trim_start_matches([' ', '\t']).starts_with(['\r', '\n']);
            if text.is_empty() && ends_line && !begins_phrase {
                continue;
            }
            let (before, after) = (before.trim_end(), after.trim_start());
            near.push(
                before.len()..if text.ends_with(';') { span.end - 1 } else { source.len() - after.len() },
            );
            let on_line = before.bytes().rev().take(LINE).take_while(|&byte| byte != b'\n').count();
            let after = after.strip_prefix(';').unwrap_or(after).trim_start();
            far.push(before.len() - on_line..source.len() - after.len());
        }
        (self.changes, self.surroundings) = (Places::new(near), Places::new(far));
    }

    /// Whether a change lies in this text or next to it.
    pub fn touches(&self, span: &Range<usize>) -> bool {
        self.changes.touch(span)
    }

    pub fn spoils<S>(&self, phrase: Node<'_, S>) -> bool {
        !self.nodes.is_empty() && (self.nodes.contains(&phrase.id()) || self.touches(&phrase.span()))
    }

    /// Whether a stray `;` may have cut this off from a damaged phrase.
    pub fn may_have_split(&self, span: &Range<usize>) -> bool {
        self.surroundings.touch(span)
    }

    /// Whether a name that is used here may have a declaration that is lost or astray.
    pub fn may_hide(&self, name: optable::Token<'_>) -> bool {
        self.nameless.touch(&name.span()) || self.names.contains(&name.text().to_ascii_lowercase())
    }

    /// Whether a use here may belong to another declaration than the one that it finds.
    pub fn may_mislead(&self, span: &Range<usize>) -> bool {
        self.nameless.touch(span)
    }
}

/// Whether a token in this field of the node is being declared.
fn declares(node: Node<'_>, field: Option<&str>) -> bool {
    match node.sort() {
        Some("Stmt" | "Variable" | "Expr") => false,
        Some("Program") => field == Some("parameters"),
        _ => {
            node.name() == "Enum"
                || matches!(field, Some("name" | "names" | "labels" | "tag" | "low" | "high"))
        }
    }
}

/// Whether an error stands for a declaration, or is text that would follow a declared name.
fn lacks_name(error: Node<'_>) -> bool {
    matches!(error.sort(), Some("ConstDef" | "TypeDef" | "Section" | "Routine" | "Formal" | "Bounds"))
        || error.text().contains([',', ':', '='])
}
