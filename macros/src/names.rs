//! The Rust names of a table's things.
//!
//! A keyword becomes a raw identifier. A name that cannot be one, or that is taken, gets a `_` at
//! its end; where the user's name and a generated one meet, the user's stays as it is.

use std::collections::HashSet;

use heck::{ToShoutySnakeCase, ToSnakeCase};
use optable_table::grammar::Grammar;
use optable_table::plan::FIRST_KIND;
use proc_macro2::{Ident, Literal, Span};
use quote::ToTokens;

/// The names of one namespace.
#[derive(Default)]
pub(crate) struct Scope(HashSet<String>);

impl Scope {
    pub fn reserving(names: &[&str]) -> Self {
        Self(names.iter().map(|&name| name.to_owned()).collect())
    }

    pub fn add(&mut self, name: &str) -> Ident {
        // Asking the compiler is slow, and most names plainly are names.
        let is_plain = name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
        let is_name = |name: &str| is_plain || syn::parse_str::<Ident>(&format!("x{name}")).is_ok();
        let mut name = if is_name(name) { name.to_owned() } else { "unnamed".to_owned() };
        let begins =
            |c: char| c == '_' || c.is_ascii_alphabetic() || syn::parse_str::<Ident>(&c.to_string()).is_ok();
        if !name.starts_with(begins) {
            name.insert(0, '_');
        }
        while matches!(name.as_str(), "_" | "self" | "Self" | "super" | "crate")
            || !self.0.insert(name.clone())
        {
            name.push('_');
        }
        let ident = Ident::new(&name, Span::call_site());
        let may_be_keyword = name.bytes().all(|byte| byte.is_ascii_lowercase());
        if may_be_keyword && (name == "gen" || syn::parse2::<Ident>(ident.to_token_stream()).is_err()) {
            Ident::new_raw(&name, Span::call_site())
        } else {
            ident
        }
    }
}

/// A number without a suffix, which reads better and takes the type of its place.
pub(crate) fn number(value: impl TryInto<u64>) -> Literal {
    Literal::u64_unsuffixed(value.try_into().unwrap_or(u64::MAX))
}

pub(crate) struct SortNames {
    /// Its types' name.
    pub name: Ident,
    /// Its method of `Fold`.
    pub method: Ident,
    /// Its whole-input function.
    pub parse: Ident,
    /// Its parameter in the enums of `fold`.
    pub parameter: Ident,
    /// Its function in the parser, and the start of its levels' functions.
    pub function: String,
    /// Its variant for an error node.
    pub error: Ident,
}

pub(crate) struct Names {
    pub sorts: Vec<SortNames>,
    /// By operator, its variant.
    pub variants: Vec<Ident>,
    /// By kind, its constant.
    pub kinds: Vec<Ident>,
    /// The error type of `Fold`.
    pub fold_error: Ident,
}

impl Names {
    pub fn new(grammar: &Grammar) -> Self {
        let (mut types, mut methods, mut functions) =
            (Scope::default(), Scope::default(), Scope::reserving(&["parse_prefix", "parse_recovering"]));
        let names: Vec<Ident> = grammar.sorts.iter().map(|sort| types.add(&sort.name.text)).collect();
        let mut variants = vec![Ident::new("unnamed", Span::call_site()); grammar.operators.len()];
        let mut sorts = Vec::new();
        for (index, (sort, name)) in grammar.sorts.iter().zip(names).enumerate() {
            let snake = sort.name.text.to_snake_case();
            let mut scope = Scope::default();
            for &operator in &sort.operators {
                variants[operator] = scope.add(&grammar.operators[operator].name.text);
            }
            sorts.push(SortNames {
                name,
                method: methods.add(&snake),
                parse: functions.add(&format!("parse_{snake}")),
                parameter: types.add(&format!("{}Value", sort.name.text)),
                function: format!(
                    "{}{index}",
                    if snake.is_ascii() { format!("read_{snake}_") } else { "read_".to_owned() }
                ),
                error: scope.add("SyntaxError"),
            });
        }
        let mut constants = Scope::default();
        let reserved = ["END", "INVALID", "PARKED", "FOREIGN"].map(str::to_owned);
        let own = grammar.lexicon.tokens.iter().enumerate().skip(FIRST_KIND.into());
        let own = own.map(|(kind, token)| {
            spelt(&token.name.text, token.class).unwrap_or_else(|| format!("TOKEN_{kind}"))
        });
        Self {
            sorts,
            variants,
            kinds: reserved.into_iter().chain(own).map(|name| constants.add(&name)).collect(),
            fold_error: types.add("Error"),
        }
    }
}

/// A constant's name for a token: `NUM`, `WORD_IF`, `LESS_EQUAL`.
fn spelt(text: &str, class: bool) -> Option<String> {
    const SIGNS: &str = "+PLUS -MINUS *STAR /SLASH %PERCENT ^CARET &AND |BAR !BANG ~TILDE =EQUAL <LESS >GREATER ?QUESTION :COLON \
        ;SEMICOLON ,COMMA .DOT @AT #HASH $DOLLAR (OPEN_PAREN )CLOSE_PAREN [OPEN_BRACKET ]CLOSE_BRACKET {OPEN_BRACE }CLOSE_BRACE";
    if text.starts_with(|c: char| c.is_ascii_alphabetic())
        && text.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
    {
        return Some(format!("{}{}", if class { "" } else { "WORD_" }, text.to_shouty_snake_case()));
    }
    let signs = text.chars().map(|c| SIGNS.split(' ').find_map(|sign| sign.strip_prefix(c)));
    Some(signs.collect::<Option<Vec<_>>>()?.join("_"))
}
