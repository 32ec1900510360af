//! The command line.

use std::path::PathBuf;

use clap::{Parser, ValueEnum};
use optable_pascal::dialect::{Dialect, File, Options};

use crate::output::Format;

/// Checks Pascal programs: the syntax, names and types of ISO Pascal, and the syntax of Turbo
/// Pascal, Free Pascal and Delphi.
#[derive(Parser)]
#[command(name = "pascal-check", version)]
#[command(
    after_help = "Exit status: 0 for no errors, 1 for errors in a program, 2 for a wrong call or an unreadable file."
)]
pub struct Arguments {
    /// Files, or folders to search for Pascal files. `-`, or none, is standard input.
    pub paths: Vec<PathBuf>,
    /// The kind of Pascal. Names and types are checked for `iso` only.
    #[arg(long, value_enum, ignore_case = true, default_value_t = Choice::Auto)]
    dialect: Choice,
    /// Check the syntax, and not names or types.
    #[arg(long)]
    pub syntax_only: bool,
    /// Look for include files in this folder too.
    #[arg(short = 'I', long = "include", value_name = "DIR")]
    pub folders: Vec<PathBuf>,
    /// Define a symbol.
    #[arg(short = 'D', long, value_name = "NAME[=VALUE]", value_parser = definition)]
    define: Vec<(String, Option<String>)>,
    /// Undefine a predefined symbol.
    #[arg(short = 'U', long, value_name = "NAME", value_parser = symbol)]
    undefine: Vec<String>,
    /// Start without the dialect's predefined symbols.
    #[arg(long)]
    no_default_defines: bool,
    /// How to print errors and warnings.
    #[arg(long, value_enum, default_value_t = Format::Human)]
    pub format: Format,
    /// Print each program's tree.
    #[arg(long)]
    pub tree: bool,
}

#[derive(Clone, Copy, ValueEnum)]
enum Choice {
    /// By `{$mode}`, the file's extension, its heading and its `uses` clause; else `iso`.
    Auto,
    /// ISO 7185, level 1.
    Iso,
    /// Turbo Pascal 7.
    Turbo,
    /// Free Pascal in its default mode.
    Fpc,
    /// Free Pascal with classes and exceptions.
    Objfpc,
    /// Delphi.
    Delphi,
}

fn symbol(name: &str) -> Result<String, String> {
    if name.is_empty() || !name.chars().all(|c| c == '_' || c.is_alphanumeric()) {
        return Err("a symbol's name is letters, digits and `_`; repeat the flag for each symbol".to_owned());
    }
    Ok(name.to_owned())
}

fn definition(text: &str) -> Result<(String, Option<String>), String> {
    match text.split_once('=') {
        // Free Pascal's own flag has `:=`.
        Some((name, value)) => Ok((symbol(name.trim_end_matches(':'))?, Some(value.to_owned()))),
        None => Ok((symbol(text)?, None)),
    }
}

impl Arguments {
    /// How to preprocess a file, unless it is ISO Pascal.
    pub fn options(&self, file: &File) -> Option<Options> {
        let mut options = match self.dialect {
            Choice::Auto => Options::detect(file)?,
            Choice::Iso => return None,
            Choice::Turbo => Options::new(Dialect::Turbo),
            Choice::Fpc => Options::new(Dialect::Fpc),
            Choice::Objfpc => Options::new(Dialect::ObjFpc),
            Choice::Delphi => Options::new(Dialect::Delphi),
        };
        if self.no_default_defines {
            options = options.undefine_all();
        }
        let options = self.undefine.iter().fold(options, |options, name| options.undefine(name));
        Some(
            self.define.iter().fold(options, |options, (name, value)| options.define(name, value.as_deref())),
        )
    }
}
