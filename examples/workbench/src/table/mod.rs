//! The commands `check`, `explain` and `parse`.

mod find;

use std::io::{self, BufRead, IsTerminal, Write};

use optable::dynamic::Table;
use optable::{Report, Tree, printable};
use optable_table::Compiled;

use self::find::Found;
use crate::source::{self, Source};
use crate::{Failure, Format, TableFile, TableParse, verdict};

pub fn check(file: &TableFile, out: &mut impl Write) -> Result<(), Failure> {
    each(file, out, |source, found, compiled| {
        let count = |count: usize, noun: &str| format!("{count} {noun}{}", if count == 1 { "" } else { "s" });
        let grammar = &compiled.grammar;
        format!(
            "{}: {} is sound: {}, {}, {}\n",
            printable(&source.name),
            found.module.as_ref().map_or_else(|| "the table".to_owned(), |name| format!("`{name}`")),
            count(grammar.sorts.len(), "sort"),
            count(grammar.sorts.iter().map(|sort| sort.levels.len()).sum(), "level"),
            count(grammar.operators.len(), "operator"),
        )
    })
}

pub fn explain(file: &TableFile, out: &mut impl Write) -> Result<(), Failure> {
    each(file, out, |_, _, compiled| {
        source::safe(&optable_table::explain::explain(compiled).unwrap_or_default())
    })
}

/// Reports the mistakes of each table in the file, and prints what `describe` says of each sound one.
fn each(
    file: &TableFile,
    out: &mut impl Write,
    describe: impl Fn(&Source, &Found, &Compiled) -> String,
) -> Result<(), Failure> {
    let source = Source::read(&file.table)?;
    let (mut messages, mut fine) = (source.messages(), true);
    for found in find::tables(&source, file.module.as_deref())? {
        let compiled = found.compile(&source, &mut messages);
        fine &= compiled.plan.is_some();
        if compiled.plan.is_some() {
            out.write_all(describe(&source, &found, &compiled).as_bytes())?;
            out.flush()?;
        }
    }
    verdict(fine)
}

pub fn parse(arguments: &TableParse, out: &mut impl Write) -> Result<(), Failure> {
    if arguments.lines && matches!(arguments.format, Format::Tree | Format::Dot) {
        return Err(Failure::Call(
            "`--lines` prints one line a tree, so its format is `sexp` or `json`".to_owned(),
        ));
    }
    let path = source::input_path(&arguments.file.table, arguments.input.as_deref())?;
    let mut table = load(&arguments.file)?;
    if let Some(sort) = &arguments.sort {
        table = table
            .starting_at(sort)
            .ok_or_else(|| Failure::Call(format!("the table has no sort named `{sort}`")))?;
    }
    if arguments.input.is_none() && io::stdin().is_terminal() {
        return prompt(&table, arguments, out);
    }
    verdict(answer(&table, &Source::read(path)?, arguments, out)?)
}

fn load(file: &TableFile) -> Result<Table, Failure> {
    let source = Source::read(&file.table)?;
    let tables = find::tables(&source, file.module.as_deref())?;
    let [found] = &tables[..] else {
        let count = tables.len();
        let names = find::names(&tables);
        return Err(Failure::Call(format!(
            "{} holds {count} tables ({names}): choose one with `--module`",
            source.name
        )));
    };
    let faults = match Table::new(&source.text[found.body.clone()]) {
        Ok(table) => return Ok(table),
        Err(faults) => faults,
    };
    // Messages name lines, and those of `faults` count from the start of the macro's body.
    let mut messages = source.messages();
    if found.compile(&source, &mut messages).plan.is_none() {
        return Err(Failure::Reported);
    }
    for fault in faults.iter() {
        let span = fault.span();
        messages.show_whole(
            false,
            found.body.start + span.start..found.body.start + span.end,
            fault.message(),
        );
    }
    Err(Failure::Call(
        "`optable parse` cannot run this table: guards, callbacks and `tokens from` are Rust code; `check` and `explain` work on it"
            .to_owned(),
    ))
}

/// Prints the tree or the errors of an input, and tells whether it has no errors.
fn answer(table: &Table, input: &Source, arguments: &TableParse, out: &mut impl Write) -> io::Result<bool> {
    if arguments.lines {
        let mut fine = true;
        for line in input.text.lines() {
            match table.parse(line) {
                Ok(tree) => print(&tree, arguments.format, out)?,
                Err(error) => {
                    fine = false;
                    writeln!(out, "error at column {}", error.position().column)?;
                }
            }
        }
        return Ok(fine);
    }
    let (tree, errors) = table.parse_recovering(&input.text);
    let mut messages = input.messages();
    errors.iter().for_each(|error| messages.show(&Report::from(error)));
    if errors.is_empty() || arguments.recover {
        print(&tree, arguments.format, out)?;
    }
    Ok(errors.is_empty())
}

fn print(tree: &Tree<'_>, format: Format, out: &mut impl Write) -> io::Result<()> {
    match format {
        Format::Sexp => writeln!(out, "{}", source::safe(&tree.to_string())),
        Format::Tree => writeln!(out, "{}", tree.drawing()),
        Format::Json => writeln!(out, "{}", tree.json()),
        Format::Dot => writeln!(out, "{}", tree.dot()),
    }
}

/// Answers each line that is typed. A slip here is no failure of the command.
fn prompt(table: &Table, arguments: &TableParse, out: &mut impl Write) -> Result<(), Failure> {
    writeln!(io::stderr(), "Type an input on each line; Ctrl-D ends.")?;
    loop {
        write!(io::stderr(), "> ")?;
        let mut line = Vec::new();
        let read = io::stdin().lock().read_until(b'\n', &mut line);
        if read.map_err(|error| Failure::Call(format!("cannot read the terminal: {error}")))? == 0 {
            return Ok(writeln!(io::stderr())?);
        }
        let text = String::from_utf8_lossy(&line).trim_end_matches(['\r', '\n']).to_owned();
        if !text.trim().is_empty() {
            answer(table, &Source { name: "<stdin>".to_owned(), text }, arguments, out)?;
            out.flush()?;
        }
    }
}
