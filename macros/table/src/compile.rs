//! The whole way from a table's text to its plan.

use proc_macro2::TokenStream;

use crate::diagnostic::{Code, Diagnostic};
use crate::grammar::Grammar;
use crate::plan::{Lexer, Plan};
use crate::table::Table;
use crate::{check, conflict, lexer, notation, planner, resolve};

/// All that is known of a table.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Compiled {
    /// The table as written, as far as it could be read.
    pub table: Table,
    /// The table resolved, with placeholders for what is faulty.
    pub grammar: Grammar,
    /// The plan, unless there are errors.
    pub plan: Option<Plan>,
    /// The errors, or else the warnings, in the order of their places.
    pub diagnostics: Vec<Diagnostic>,
}

/// Reads, checks and plans the body of `operator_table!`.
#[must_use]
pub fn compile(body: TokenStream) -> Compiled {
    run(body, true)
}

fn run(body: TokenStream, needs_module: bool) -> Compiled {
    let mut diagnostics = Vec::new();
    let table = notation::read(body, needs_module, &mut diagnostics);
    let mut grammar = resolve::grammar(&table, &mut diagnostics);
    if table.tokens.from.is_none() {
        check::lexer(&grammar.lexicon, &mut diagnostics);
    }
    check::errors(&mut grammar, &mut diagnostics);
    let mut plan = None;
    match planner::Analysis::new(&grammar) {
        Err(error) => diagnostics.push(*error),
        Ok(analysis) => {
            conflict::report(&analysis, &mut diagnostics);
            let lexer =
                if table.tokens.from.is_some() { Ok(Lexer::EMPTY) } else { lexer::build(&grammar.lexicon) };
            match lexer {
                Err(error) => diagnostics.push(*error),
                Ok(lexer) if diagnostics.is_empty() => {
                    check::warnings(&table, &grammar, &mut diagnostics);
                    plan = Some(Plan { lexer, ..planner::assemble(&analysis, &mut diagnostics) });
                }
                Ok(_) => {}
            }
        }
    }
    diagnostics.sort_by_key(|diagnostic| diagnostic.span.start());
    Compiled { table, grammar, plan, diagnostics }
}

/// Like [`compile`], for the macro's body as text. It need not name a module.
#[must_use]
pub fn compile_text(text: &str) -> Compiled {
    text.parse().map_or_else(
        |error: proc_macro2::LexError| {
            let error = Diagnostic::new(Code::Notation, error.span(), "these are not Rust tokens")
                .help("close each bracket, string and comment");
            Compiled { diagnostics: vec![error], ..Compiled::default() }
        },
        |body| run(body, false),
    )
}
