//! Finds the tables in a file: each call of the macro in Rust, or else the whole text.

use std::ops::Range;
use std::path::Path;

use optable_table::Compiled;
use proc_macro2::{Group, TokenStream, TokenTree};

use crate::Failure;
use crate::source::{Messages, Source};

pub struct Found {
    /// The name after `mod`.
    pub module: Option<String>,
    /// The table's bytes in the file.
    pub body: Range<usize>,
    /// The body of a macro's call. Its tokens know their places in the file.
    tokens: Option<TokenStream>,
}

impl Found {
    /// Checks the table, and shows its errors or warnings.
    pub fn compile(&self, source: &Source, messages: &mut Messages<'_>) -> Compiled {
        let compiled = self
            .tokens
            .clone()
            .map_or_else(|| optable_table::compile_text(&source.text), optable_table::compile);
        for diagnostic in &compiled.diagnostics {
            // A message about the whole table has no token of its own.
            let span = diagnostic.span.byte_range();
            let span = if span.end == 0 { self.body.start..self.body.start } else { span };
            messages.show_whole(diagnostic.code.is_warning(), span, &diagnostic.to_string());
        }
        compiled
    }
}

/// The file's tables, or only those named `module`. There is at least one.
pub fn tables(source: &Source, module: Option<&str>) -> Result<Vec<Found>, Failure> {
    let whole = |module| vec![Found { module, body: 0..source.text.len(), tokens: None }];
    // Text that is not Rust tokens gets its message when it is checked as a table.
    let Ok(tokens) = source.text.parse::<TokenStream>() else { return Ok(whole(None)) };
    let mut tables = calls(tokens.clone());
    if tables.is_empty() {
        if Path::new(&source.name).extension().is_some_and(|extension| extension == "rs") {
            return Err(Failure::Call(format!("{} holds no `operator_table!`", source.name)));
        }
        tables = whole(module_of(tokens));
    }
    if let Some(module) = module {
        let known = names(&tables);
        tables.retain(|table| table.module.as_deref() == Some(module));
        if tables.is_empty() {
            return Err(Failure::Call(format!(
                "{} has no table named `{module}`, only {known}",
                source.name
            )));
        }
    }
    Ok(tables)
}

pub fn names(tables: &[Found]) -> String {
    let name = |table: &Found| {
        table.module.as_ref().map_or_else(|| "one without a name".to_owned(), |name| format!("`{name}`"))
    };
    tables.iter().map(name).collect::<Vec<_>>().join(", ")
}

fn calls(tokens: TokenStream) -> Vec<Found> {
    let (mut calls, mut open) = (Vec::new(), vec![tokens]);
    while let Some(tokens) = open.pop() {
        let tokens = Vec::from_iter(tokens);
        for (index, token) in tokens.iter().enumerate() {
            let TokenTree::Group(group) = token else { continue };
            match &tokens[..index] {
                [.., TokenTree::Ident(name), TokenTree::Punct(bang)]
                    if name == "operator_table" && bang.as_char() == '!' =>
                {
                    calls.push(call(group));
                }
                // What a macro's definition holds is a template, and no table yet.
                [.., TokenTree::Ident(name), TokenTree::Punct(_), _] if name == "macro_rules" => {}
                _ => open.push(group.stream()),
            }
        }
    }
    calls.sort_by_key(|call| call.body.start);
    calls
}

fn call(group: &Group) -> Found {
    Found {
        module: module_of(group.stream()),
        body: group.span_open().byte_range().end..group.span_close().byte_range().start,
        tokens: Some(group.stream()),
    }
}

fn module_of(body: TokenStream) -> Option<String> {
    let mut rest =
        body.into_iter().skip_while(|token| !matches!(token, TokenTree::Ident(word) if word == "mod"));
    if let TokenTree::Ident(name) = rest.nth(1)? { Some(name.to_string()) } else { None }
}
