//! The flat buffer of a tree, and how a parser fills it.
//!
//! A record comes after those of its children. Siblings are linked in a ring: each points at the
//! next, and the last at the first. The record just before an operator's is its last child, or a
//! stand-in for that, so its link is the first child. Links, unlike subtree sizes, let an operator
//! be parked and finished elsewhere without moving a record.

use alloc::vec::Vec;

use optable_table::plan::{NO_FIELD, Plan, TRACED, Tag, Trace};

use crate::raw::{Raw, narrow};

/// A record's index.
pub type Id = u32;
pub(crate) const NONE: Id = Id::MAX;

/// What a record is, in the top bits of its `shape`; the rest say which one.
pub(crate) const WHICH: u16 = 0x1FFF;
pub(crate) const TOKEN: u16 = 0;
pub(crate) const MISSING_TOKEN: u16 = 1 << 13;
pub(crate) const OPERATOR: u16 = 2 << 13;
pub(crate) const CHILDLESS: u16 = 3 << 13;
pub(crate) const SINGLE: u16 = 4 << 13;
/// A lacking phrase of some sort, or with all of `WHICH`, text that was passed over.
pub(crate) const ERROR: u16 = 5 << 13;
const STAND_IN: u16 = 6 << 13;

/// Added to the tag of a last child.
pub(crate) const LAST: Tag = 0x8000;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Record {
    pub shape: u16,
    pub tag: Tag,
    pub next: Id,
    pub start: u32,
    pub end: u32,
}

const _: () = assert!(size_of::<Record>() == 16);

/// The children of an unfinished operator. The last one's tag and link are not yet written.
#[derive(Clone, Copy)]
pub struct Kids {
    first: Id,
    last: Id,
    tag: Tag,
}

impl Kids {
    pub const NONE: Self = Self { first: NONE, last: NONE, tag: NO_FIELD };

    #[inline]
    pub(crate) fn one(id: Id, tag: Tag) -> Self {
        Self { first: id, last: id, tag }
    }
}

pub(crate) struct Parked {
    pub step: u32,
    kids: Kids,
    /// The end of its last token.
    end: u32,
}

#[derive(Default)]
pub(crate) struct Builder {
    pub records: Vec<Record>,
    pub parked: Vec<Parked>,
    /// Room for the children that are being traced.
    traced: Vec<(Id, Tag)>,
}

impl Builder {
    #[inline]
    pub fn push(&mut self, shape: u16, start: u32, end: u32) -> Id {
        let id = narrow(self.records.len());
        self.records.push(Record { shape, tag: NO_FIELD | LAST, next: NONE, start, end });
        id
    }

    #[inline]
    pub fn token(&mut self, raw: Raw) -> Id {
        self.push(if raw.missing { MISSING_TOKEN } else { TOKEN } | raw.kind, raw.start, raw.end)
    }

    #[inline]
    fn link(&mut self, id: Id, tag: Tag, next: Id) {
        let record = &mut self.records[id as usize];
        (record.tag, record.next) = (tag, next);
    }

    #[inline]
    pub fn add(&mut self, kids: &mut Kids, id: Id, tag: Tag) {
        if kids.first == NONE { *kids = Kids::one(id, tag) } else { self.append(kids, id, tag) }
    }

    /// Like [`Self::add`], where there is a child already.
    #[inline]
    pub fn append(&mut self, kids: &mut Kids, id: Id, tag: Tag) {
        self.link(kids.last, kids.tag, id);
        (kids.last, kids.tag) = (id, tag);
    }

    #[inline]
    pub fn prepend(&mut self, id: Id, tag: Tag, kids: Kids) -> Kids {
        if kids.first == NONE {
            return Kids::one(id, tag);
        }
        self.link(id, tag, kids.first);
        Kids { first: id, ..kids }
    }

    #[inline]
    pub fn operator(&mut self, operator: u16, kids: Kids, start: u32, end: u32) -> Id {
        if kids.first == NONE {
            // A pattern that matched nothing starts at the next token, which is past its end.
            return self.push(CHILDLESS | operator, start.min(end), end);
        }
        self.parent(operator, kids, start, end)
    }

    /// Like [`Self::operator`], where there is a child.
    #[inline]
    pub fn parent(&mut self, operator: u16, kids: Kids, start: u32, end: u32) -> Id {
        self.link(kids.last, kids.tag | LAST, kids.first);
        if kids.last as usize + 1 != self.records.len() {
            self.stand_in(kids.first);
        }
        self.push(OPERATOR | operator, start, end)
    }

    #[cold]
    fn stand_in(&mut self, first: Id) {
        let id = self.push(STAND_IN, 0, 0);
        self.link(id, LAST, first);
    }

    /// Marks a record that another has replaced, so that a search of the buffer finds no node there.
    pub fn retire(&mut self, id: Id) {
        self.records[id as usize].shape = STAND_IN;
    }

    /// Turns the one child, a token, into the operator itself.
    #[inline]
    pub fn single(&mut self, single: u16, kids: Kids) -> Id {
        self.records[kids.last as usize].shape = SINGLE | single;
        kids.last
    }

    /// The only child, if there is exactly one.
    pub fn only(&self, kids: Kids) -> Option<Record> {
        self.records.get(kids.first as usize).copied().filter(|_| kids.first == kids.last)
    }

    /// Gives traced children their tags, and drops the literals that turn out to have none.
    pub fn trace(&mut self, plan: &Plan, operator: u16, kids: Kids) -> Kids {
        let mut children = core::mem::take(&mut self.traced);
        let mut id = kids.first;
        while id != NONE {
            let record = self.records[id as usize];
            let (tag, next) = if id == kids.last { (kids.tag, NONE) } else { (record.tag, record.next) };
            children.push((id, tag));
            id = next;
        }
        let mut next = Trace::LAST;
        for (_, tag) in children.iter_mut().rev().filter(|child| child.1 & TRACED != 0) {
            let find = |next| {
                plan.traces.binary_search_by_key(&(operator, *tag & !TRACED, next), |trace| trace.key).ok()
            };
            let trace = find(Trace::ANY).or_else(|| find(next)).map(|index| plan.traces[index]);
            (*tag, next) = trace.map_or((NO_FIELD, Trace::LAST), |trace| (trace.tag, trace.item));
        }
        let mut traced = Kids::NONE;
        for (id, tag) in children.drain(..) {
            if tag != NO_FIELD || self.records[id as usize].shape & !WHICH != TOKEN {
                self.add(&mut traced, id, tag);
            }
        }
        self.traced = children;
        traced
    }

    /// Sets children aside, and returns where the phrases that now end do so: with `left`.
    pub fn park(&mut self, step: u32, kids: Kids, left: Id, end: u32) -> u32 {
        self.parked.push(Parked { step, kids, end });
        self.records[left as usize].end
    }

    pub fn resume(&mut self) -> (Kids, u32) {
        self.parked.pop().map_or((Kids::NONE, 0), |parked| (parked.kids, parked.end))
    }
}
