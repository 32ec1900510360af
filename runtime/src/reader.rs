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
use crate::tokens::{Feed, Tokens};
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

    /// With errors, the tree only holds if the task recovers.
    pub fn run<S>(&mut self, read: Read<'_>, task: Task) -> (Tree<'s, S>, Vec<Error>) {
        let (data, root, errors) = self.untyped(read, task);
        (Tree::new(data, root), errors)
    }

    /// Tries `read`, and if it stops, goes over the same tokens with recovery.
    fn untyped(&mut self, read: Read<'_>, task: Task) -> (Data<'s>, Id, Vec<Error>) {
        let parser = &mut self.parser;
        let start = parser.tokens.mark();
        parser.begin(task.sort, self.limits.nesting);
        if task.whole {
            parser.tokens.eager = true;
            parser
                .builder
                .records
                .reserve(((self.source.len() - start.previous.end as usize) / 2 + 2).min(1 << 12));
        }
        let root = read(parser, task.sort, task.min).ok();
        let complete = parser.builder.parked.is_empty() && (!task.whole || parser.kind() == END);
        let (root, mut errors) = root.filter(|_| complete).map_or_else(
            || {
                parser.tokens.rewind(&start);
                parser.builder.records.clear();
                parser.builder.parked.clear();
                let (root, errors) = recovery::run(parser, &mut self.lines, task, self.limits.errors);
                // Only a guard or callback that changes its answer can make the two disagree.
                debug_assert!(!errors.is_empty() || parser.tokens.input.host.is_some());
                (root, errors)
            },
            |root| (root, Vec::new()),
        );
        if self.too_long {
            errors = alloc::vec![Error::new(
                ErrorKind::TooLong,
                0..0,
                self.lines.position(0),
                "the source is longer than the limit of 4 GiB".into()
            )];
        }
        (
            Data {
                plan: self.plan,
                source: self.source,
                records: core::mem::take(&mut parser.builder.records),
            },
            root,
            errors,
        )
    }

    pub fn strictly<S>(&mut self, read: Read<'_>, task: Task) -> Result<Tree<'s, S>, Error> {
        let (tree, mut errors) = self.run(read, task);
        errors.pop().map_or(Ok(tree), Err)
    }
}
