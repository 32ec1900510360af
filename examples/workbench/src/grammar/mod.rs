//! The commands `grammar analyse` and `grammar parse`.
//!
//! Either notation becomes the same plain [`rules`], and nothing here recurses on a grammar or an input.

mod analysis;
mod arrows;
mod calls;
mod lexer;
mod report;
mod rules;
mod search;
#[cfg(test)]
mod tests;
mod tree;

use std::io::Write;
use std::path::Path;

use optable::Report;

use self::analysis::Analysis;
use self::lexer::Lexer;
use self::rules::Grammar;
use self::search::{Outcome, Search};
use crate::source::{self, Source};
use crate::{Failure, Format, GrammarParse, Layout, verdict};

fn load(source: &Source) -> Result<(Grammar, Lexer), Failure> {
    let read = if calls::is_used_by(&source.text) { calls::read } else { arrows::read };
    let loaded = read(&source.text).and_then(|grammar| Lexer::new(&grammar).map(|lexer| (grammar, lexer)));
    loaded.map_err(|reports| source.messages().refuse(reports))
}

pub fn analyse(path: &Path, layout: Layout, out: &mut impl Write) -> Result<(), Failure> {
    let source = Source::read(path)?;
    let (grammar, _) = load(&source)?;
    let analysis = Analysis::new(&grammar);
    match layout {
        Layout::Text => report::text(&analysis, &source.text, out)?,
        Layout::Csv => report::csv(&analysis, out)?,
    }
    verdict(analysis.is_ll1() && analysis.unproductive().next().is_none())
}

pub fn parse(arguments: &GrammarParse, out: &mut impl Write) -> Result<(), Failure> {
    let path = source::input_path(&arguments.grammar, arguments.input.as_deref())?;
    let source = Source::read(&arguments.grammar)?;
    let (grammar, lexer) = load(&source)?;
    let analysis = Analysis::new(&grammar);
    let mut faults = grammar.undefined();
    if faults.is_empty() && !analysis.productive[grammar.start] {
        let start = &grammar.symbols[grammar.start];
        faults.push(Report::error(start.span.clone(), &format!("no finite input is a `{}`", start.name)));
    }
    if !faults.is_empty() {
        return Err(source.messages().refuse(faults));
    }
    let input = Source::read(path)?;
    let tokens = lexer.tokens(&input.text).map_err(|report| input.messages().refuse([*report]))?;
    let trace = arguments.trace.then_some(&mut *out as &mut dyn Write);
    let tree = match Search::new(&analysis, &input.text, &tokens).run(trace)? {
        Outcome::Parsed(tree) => tree,
        Outcome::Refused(report) => {
            out.flush()?;
            return Err(input.messages().refuse([report]));
        }
    };
    if arguments.derivation {
        writeln!(out, "{}", tree.derivation())?;
    }
    if let Some(format) = arguments.format.or((!arguments.derivation).then_some(Format::Sexp)) {
        tree.print(format, out)?;
    }
    Ok(())
}
