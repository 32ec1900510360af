//! Runs one parse over a source: the quick way first, and the careful way if that stops.
//!
//! This is the part of a stream that does not depend on its table's type.

use alloc::rc::Rc;
use alloc::vec::Vec;

use optable_table::plan::{END, Plan};

use crate::error::{Error, ErrorKind};
use crate::hooks::Host;
use crate::lines::Lines;
use crate::parser::{Parser, Stop};
use crate::raw::{Input, Raw};
use crate::recovery::{self, Task};
use crate::token::Token;
use crate::tokens::{Feed, Mark, Tokens};
use crate::tree::builder::Id;
use crate::tree::{Data, Tree};

/// How deeply operands may nest, and how many errors recovery reports.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Limits {
    pub nesting: usize,
    pub errors: usize,
}

impl Default for Limits {
    #[inline]
    fn default() -> Self {
        Self { nesting: if cfg!(feature = "std") { 100_000 } else { 1_000 }, errors: 100 }
    }
}

pub(crate) struct Reader<'s, 'c> {
    plan: &'s Plan,
    source: &'s str,
    pub parser: Parser<'c>,
    pub lines: Lines<'s>,
    pub limits: Limits,
    too_long: bool,
}

/// Reads a phrase of a sort and level the quick way.
type Read<'a> = &'a dyn Fn(&mut Parser<'_>, u16, u16) -> Result<Id, Stop>;

impl<'s: 'c, 'c> Reader<'s, 'c> {
    #[inline]
    pub fn new(plan: &'s Plan, source: &'s str, feed: Feed<'c>, host: Option<Rc<dyn Host + 'c>>) -> Self {
        let too_long = u32::try_from(source.len()).is_err();
        let source = if too_long { "" } else { source };
        let parser = Parser::new(Tokens::new(Input { source, plan, host }, feed));
        let mut reader =
            Self { plan, source, parser, lines: Lines::new(source), limits: Limits::default(), too_long };
        reader.parser.advance();
        reader
    }

    pub fn token(&self, raw: Raw) -> Token<'s> {
        Token { plan: self.plan, source: self.source, raw }
    }

    /// Reads a phrase, or gives its first fault.
    #[inline]
    pub fn strictly<S>(&mut self, read: Read<'_>, task: Task) -> Result<Tree<'s, S>, Error> {
        let (tree, mut errors) = self.run(read, task);
        errors.pop().map_or(Ok(tree), Err)
    }

    /// Tries `read`, and if it stops, goes over the same tokens with recovery. With errors, the tree
    /// only holds if the task recovers.
    #[inline]
    pub fn run<S>(&mut self, read: Read<'_>, task: Task) -> (Tree<'s, S>, Vec<Error>) {
        let start = self.parser.tokens.mark();
        let (root, errors) = match self.quickly(read, task) {
            Some(root) => (root, Vec::new()),
            None => self.carefully(&start, task),
        };
        let records = core::mem::take(&mut self.parser.builder.records);
        (Tree::new(Data { plan: self.plan, source: self.source, records }, root), errors)
    }

    fn quickly(&mut self, read: Read<'_>, task: Task) -> Option<Id> {
        let parser = &mut self.parser;
        parser.begin(task.sort, self.limits.nesting);
        if task.whole {
            parser.tokens.hurry();
            let left = self.source.len() - parser.tokens.previous.end as usize;
            parser.builder.records = Vec::with_capacity((left / 2 + 2).min(1 << 12));
        }
        let root = read(parser, task.sort, task.min).ok()?;
        let is_complete = parser.builder.parked.is_empty() && (!task.whole || parser.kind() == END);
        (is_complete && !self.too_long).then_some(root)
    }

    #[cold]
    fn carefully(&mut self, start: &Mark, task: Task) -> (Id, Vec<Error>) {
        let parser = &mut self.parser;
        let are_new = parser.tokens.start_over(start);
        parser.builder.records.clear();
        parser.builder.parked.clear();
        let (root, errors) = recovery::run(parser, &mut self.lines, task, self.limits.errors);
        // A stream may go on after a fault in an operator that was parked.
        parser.builder.parked.clear();
        if self.too_long {
            let message = "the source is longer than the limit of 4 GiB".into();
            return (
                root,
                alloc::vec![Error::new(ErrorKind::TooLong, 0..0, self.lines.position(0), message)],
            );
        }
        // Only the user's code can make the two disagree, by changing an answer.
        debug_assert!(!errors.is_empty() || are_new || parser.tokens.input.host.is_some());
        (root, errors)
    }
}
