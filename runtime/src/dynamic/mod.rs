//! Tables that are made at run time, from text or with a [`Builder`].
//!
//! They get the same checks, messages, limits, recovery and trees as the macro's, from the same plan.
//! Their nodes have names and children, and no typed views.
//!
//! ```
//! use optable::dynamic::{Associativity, Operator, Table};
//!
//! let table = Table::new(r#"
//!     tokens { Num = r"[0-9]+", skip r"\s+" }
//!     sort Expr {
//!         left { Add = _ "+" _ }
//!         none { Lit = Num }
//!     }
//! "#)?;
//! assert!(table.parse("1 + 2 <*> 3").is_err());
//!
//! let table = table.extend().level_at(1, Associativity::Right).operator(Operator::infix("Star", "<*>")).build()?;
//! assert_eq!(table.parse("1 + 2 <*> 3")?.to_string(), "(Add (Lit 1) (Star (Lit 2) (Lit 3)))");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod builder;
mod draft;
mod fault;
mod functions;
mod interpreter;
mod operator;

use std::rc::Rc;
use std::vec::Vec;

use optable_table::plan::Plan;

pub use self::builder::{Associativity, Builder};
pub use self::fault::{Fault, Faults};
pub use self::functions::Functions;
use self::functions::Linked;
use self::interpreter::Interpreter;
pub use self::operator::Operator;
use crate::error::Error;
use crate::hooks::Host;
use crate::lexer::Lexer;
use crate::parser::{Parser, Stop};
use crate::reader::{Limits, Reader};
use crate::recovery::Task;
use crate::tokens::Feed;
use crate::tree::Tree;
use crate::tree::builder::Id;

/// A checked table, ready to parse with. It can be shared between threads.
#[derive(Clone)]
pub struct Table {
    plan: Plan,
    /// By state and kind, the choice that is left once the current token is known.
    by_token: Vec<u32>,
    linked: Linked,
    builder: Builder,
    limits: Limits,
    warnings: Vec<Fault>,
    start: u16,
}

impl Table {
    /// Reads and checks the body of an [`operator_table!`](crate::operator_table). It need not name
    /// a module.
    ///
    /// # Errors
    /// Every independent mistake in the table. `tokens from` is one here.
    pub fn new(text: &str) -> Result<Self, Faults> {
        Self::with_functions(text, &Functions::new())
    }

    /// Like [`Table::new`], for a table with guards or callbacks.
    ///
    /// # Errors
    /// Also each guard or callback that `functions` lacks.
    pub fn with_functions(text: &str, functions: &Functions) -> Result<Self, Faults> {
        let make = || {
            let compiled = optable_table::compile_text(text);
            let faults: Vec<Fault> = compiled.diagnostics.iter().map(|it| Fault::of(text, it)).collect();
            let Some(plan) = compiled.plan else { return Err(Faults(faults)) };
            let linked = functions.link(text, &compiled.table, &compiled.grammar)?;
            Ok(Self {
                by_token: interpreter::by_token(&plan),
                plan,
                linked,
                builder: Builder::of(&compiled.table, functions),
                limits: Limits::default(),
                warnings: faults,
                start: 0,
            })
        };
        // The reader of Rust tokens keeps each text for as long as its thread lives.
        std::thread::scope(|scope| {
            match std::thread::Builder::new().stack_size(16 << 20).spawn_scoped(scope, make) {
                Ok(thread) => thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
                Err(_) => make(),
            }
        })
    }

    /// What is unused or unreachable in the table.
    #[must_use]
    pub fn warnings(&self) -> &[Fault] {
        &self.warnings
    }

    /// A builder that holds this table and its limits, at its first sort's tightest level. The table
    /// itself does not change, so its trees stay valid and a refused extension loses nothing.
    pub fn extend(&self) -> Builder {
        self.builder.clone().with_limits(self.limits)
    }

    /// Makes parsing start at the sort with this name, if there is one.
    #[must_use]
    pub fn starting_at(self, sort: &str) -> Option<Self> {
        let (start, _) = (0..).zip(self.plan.sorts.iter()).find(|(_, it)| self.plan.name(it.name) == sort)?;
        Some(Self { start, ..self })
    }

    /// As [`Stream::max_nesting`](crate::Stream::max_nesting).
    #[must_use]
    pub fn max_nesting(mut self, limit: usize) -> Self {
        self.limits.nesting = limit;
        self
    }

    /// As [`Stream::max_errors`](crate::Stream::max_errors).
    #[must_use]
    pub fn max_errors(mut self, limit: usize) -> Self {
        self.limits.errors = limit;
        self
    }

    fn interpreter(&self) -> impl Fn(&mut Parser<'_>, u16, u16) -> Result<Id, Stop> {
        |parser, sort, min| {
            Interpreter { plan: &self.plan, by_token: &self.by_token }.read(parser, sort, min, 0, 0)
        }
    }

    fn reader<'s>(&'s self, source: &'s str) -> Reader<'s, 's> {
        let host = (!self.linked.is_empty()).then(|| Rc::new(&self.linked) as Rc<dyn Host>);
        let mut reader = Reader::new(&self.plan, source, Feed::Lexer(Lexer::new()), host);
        reader.limits = self.limits;
        reader
    }

    /// Parses all of the source.
    ///
    /// # Errors
    /// Its first fault.
    pub fn parse<'s>(&'s self, source: &'s str) -> Result<Tree<'s>, Error> {
        self.reader(source)
            .strictly(&self.interpreter(), Task { sort: self.start, min: 0, whole: true, recovers: false })
    }

    /// Parses all of the source whatever its faults: the tree has error nodes where they are.
    #[must_use]
    pub fn parse_recovering<'s>(&'s self, source: &'s str) -> (Tree<'s>, Vec<Error>) {
        self.reader(source)
            .run(&self.interpreter(), Task { sort: self.start, min: 0, whole: true, recovers: true })
    }

    /// Parses as much of the source as continues a phrase, and gives the offset just after that phrase.
    ///
    /// # Errors
    /// If the phrase is not complete by then.
    pub fn parse_prefix<'s>(&'s self, source: &'s str) -> Result<(Tree<'s>, usize), Error> {
        let tree = self.reader(source).strictly(
            &self.interpreter(),
            Task { sort: self.start, min: 0, whole: false, recovers: false },
        )?;
        let end = tree.root().span().end;
        Ok((tree, end))
    }
}

impl core::fmt::Debug for Table {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        core::fmt::Display::fmt(&self.builder, f)
    }
}

impl core::str::FromStr for Table {
    type Err = Faults;

    fn from_str(text: &str) -> Result<Self, Faults> {
        Self::new(text)
    }
}
