//! The `with` statement (6.8.3.10), which brings a record's fields into view.
//!
//! Entering one takes constant time however many fields there are. A look-up goes over the
//! statements that were entered since the last look-up of that name, or over the records that have
//! such a field, whichever are fewer.

use foldhash::HashMap;

use super::name::Key;
use super::record::Records;
use super::{Checker, Task};
use crate::iso::code;
use crate::iso::model::{Form, Model, ScopeId, SymbolId, TypeId};
use crate::iso::syntax::node;

/// One record variable of an open `with`.
struct Frame {
    /// How many were entered before it, plus one.
    serial: usize,
    /// There is none after a fault.
    fields: Option<ScopeId>,
}

/// The answer to a look-up among the frames up to a serial. It holds while its own frame is open.
#[derive(Clone, Copy, Default)]
struct Answer {
    up_to: usize,
    /// The serial of the frame, and its field.
    found: Option<(usize, SymbolId)>,
}

#[derive(Default)]
pub(super) struct Withs {
    frames: Vec<Frame>,
    entered: usize,
    unknown: usize,
    /// By record, the serials of its open frames.
    open: HashMap<ScopeId, Vec<usize>>,
    answers: HashMap<Key, Vec<Answer>>,
}

impl Withs {
    fn enter(&mut self, fields: Option<ScopeId>) {
        self.entered += 1;
        self.frames.push(Frame { serial: self.entered, fields });
        match fields {
            Some(record) => self.open.entry(record).or_default().push(self.entered),
            None => self.unknown += 1,
        }
    }

    pub fn leave(&mut self) {
        match self.frames.pop().and_then(|frame| frame.fields) {
            Some(record) => _ = self.open.entry(record).or_default().pop(),
            None => self.unknown -= 1,
        }
    }

    /// Whether a name may be a field of a record that a fault hides.
    pub fn has_unknown_record(&self) -> bool {
        self.unknown > 0
    }

    pub fn innermost(&self, count: usize) -> impl Iterator<Item = ScopeId> {
        self.frames.iter().rev().take(count).filter_map(|frame| frame.fields)
    }

    /// The field of this name in the innermost open record that has one.
    pub fn field(&mut self, key: Key, records: &Records) -> Option<SymbolId> {
        if self.frames.is_empty() {
            return None;
        }
        let (frames, holders) = (&self.frames, records.with_field(key));
        if holders.is_empty() {
            return None;
        }
        let answers = self.answers.entry(key).or_default();
        let is_closed = |(serial, _)| frames.binary_search_by_key(&serial, |frame| frame.serial).is_err();
        while answers.pop_if(|answer| answer.found.is_some_and(is_closed)).is_some() {}
        let known = answers.last().copied().unwrap_or_default();
        let newer = &frames[frames.partition_point(|frame| frame.serial <= known.up_to)..];
        let in_frame = |frame: &Frame| Some((frame.serial, records.field(frame.fields?, key)?));
        let mut found = newer.iter().rev().take(holders.len()).find_map(in_frame);
        if found.is_none() && newer.len() > holders.len() {
            let in_record = |&record| Some((*self.open.get(&record)?.last()?, records.field(record, key)?));
            found = holders.iter().filter_map(in_record).max_by_key(|&(serial, _)| serial);
        }
        let found = found.or(known.found);
        answers.pop_if(|answer| answer.found == found);
        answers.push(Answer { up_to: self.entered, found });
        found.map(|(_, field)| field)
    }
}

impl Checker<'_> {
    pub(super) fn enter_with<'t>(&mut self, record: node::Variable<'t>, tasks: &mut Vec<Task<'t>>) {
        self.turn_to(record);
        self.evaluate(record);
        let variable = self.variable(record, "6.8.3.10", "`with` needs a record variable");
        let fields =
            variable.and_then(|(ty, _)| self.fields_of(ty, record, "6.8.3.10", "`with` needs a record"));
        self.withs.enter(fields.filter(|_| !self.muted));
        tasks.push(Task::LeaveWith);
    }

    /// The fields of a variable that must be a record.
    pub(super) fn fields_of(
        &mut self,
        ty: TypeId,
        variable: node::Variable<'_>,
        clause: &'static str,
        demand: &str,
    ) -> Option<ScopeId> {
        let fields = |model: &Model<'_>, ty: TypeId| match model[ty].form {
            Form::Record { fields, .. } => Some(fields),
            _ => None,
        };
        let is_record = |model: &Model<'_>, ty| fields(model, ty).is_some();
        self.require((code::NOT_A_RECORD, clause), variable.span(), ty, is_record, demand);
        fields(&self.model, ty)
    }
}
