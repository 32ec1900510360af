//! The tree that the peers build: the same facts as optable's, in as many bytes.

use optable::Visit;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[rustfmt::skip]
pub enum Kind {
    Statements, Assign, Cond, Or, And, BitOr, BitAnd, Eq, Ne, Lt, Le, Gt, Ge, Add, Sub, Mul, Div, Rem,
    Neg, Not, Invert, Call, Index, Field, Var, Lit, Group, Object, Member, Array,
    /// The name after a `.`, or before the `:` of JSON.
    Name,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Node {
    kind: Kind,
    start: u32,
    end: u32,
    /// The index of the first node of its subtree, which tells its children.
    first: u32,
}

/// Nodes, each after its children.
#[derive(Debug, Default, PartialEq)]
pub struct Flat(Vec<Node>);

/// Where a phrase begins: its first byte, and the index of its first node.
#[derive(Clone, Copy)]
pub struct Start(pub u32, pub u32);

/// What a peer's rule returns.
#[derive(Clone, Copy)]
pub struct Phrase {
    pub start: Start,
    pub end: usize,
}

impl Flat {
    #[inline]
    pub fn start(&self, offset: usize) -> Start {
        Start(offset as u32, self.0.len() as u32)
    }

    #[inline]
    pub fn push(&mut self, kind: Kind, start: Start, end: usize) -> Start {
        self.0.push(Node { kind, start: start.0, end: end as u32, first: start.1 });
        start
    }

    #[inline]
    pub fn leaf(&mut self, kind: Kind, span: std::ops::Range<usize>) -> Start {
        self.push(kind, self.start(span.start), span.end)
    }

    /// Adds an operator whose first operand is `first`.
    #[inline]
    pub fn over(&mut self, kind: Kind, first: Phrase, end: usize) -> Phrase {
        Phrase { start: self.push(kind, first.start, end), end }
    }

    #[inline]
    pub fn value(&mut self, kind: Kind, span: std::ops::Range<usize>) -> Phrase {
        Phrase { end: span.end, start: self.leaf(kind, span) }
    }

    /// Adds an operator that begins with a token at `offset`, and whose only operand is `inner`.
    #[inline]
    pub fn around(&mut self, kind: Kind, offset: usize, inner: Phrase, end: usize) -> Phrase {
        Phrase { start: self.push(kind, Start(offset as u32, inner.start.1), end), end }
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// Whether optable's tree has the same nodes, spans and children.
    pub fn agrees_with<S>(&self, tree: &optable::Tree<'_, S>) -> bool {
        let (mut nodes, mut open) = (Vec::new(), Vec::new());
        for visit in tree.root().walk() {
            match visit {
                Visit::Enter(node) => open.push((node.name(), node.span(), nodes.len())),
                Visit::Token(name) if matches!(open.last(), Some(("Field" | "Member", ..))) => {
                    nodes.push(("Name", name.span(), nodes.len()))
                }
                Visit::Token(_) => {}
                Visit::Leave(_) => nodes.extend(open.pop()),
            }
        }
        let same = |(own, (name, span, first)): (&Node, (&str, _, usize))| {
            format!("{:?}", own.kind) == name
                && span == (own.start as usize..own.end as usize)
                && own.first as usize == first
        };
        nodes.len() == self.0.len() && self.0.iter().zip(nodes).all(same)
    }
}
