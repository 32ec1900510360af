//! Reads the macro's body into a [`Table`].
//!
//! After a slip it goes on at the next entry, level or sort, and keeps what it could read, so that
//! one compile shows every independent mistake.

mod attribute;
mod cursor;
mod pattern;
mod tokens;

use proc_macro2::{Delimiter, Span, TokenStream};

use self::attribute::Found;
use self::cursor::{Cursor, Read, slip};
use crate::diagnostic::{Code, Diagnostic};
use crate::table::{Associativity, Level, Operator, Sort, Table};

const PARTS: [&str; 5] = ["pub", "mod", "context", "tokens", "sort"];
const LEVEL: &str =
    "a level is `left { … }`, `right { … }` or `none { … }`, with an optional `label:` before it";

pub(crate) fn read(body: TokenStream, needs_module: bool, errors: &mut Vec<Diagnostic>) -> Table {
    let mut table = Table::default();
    if let Some(span) = cursor::too_deep(body.clone()) {
        errors.push(
            Diagnostic::new(Code::TooLarge, span, "brackets are nested too deeply")
                .help("move the inner part to a sort of its own"),
        );
        return table;
    }
    let mut cursor = Cursor::new(body, Span::call_site());
    let start = cursor.span();
    let mut complete = true;
    while !cursor.is_done() {
        if let Err(error) = part(&mut cursor, &mut table, errors) {
            errors.push(*error);
            complete = false;
            cursor.skip_until(|cursor| {
                cursor.is_sign(0, '#') || PARTS.iter().any(|word| cursor.is_keyword(word))
            });
        }
    }
    if complete && needs_module && table.name.is_none() {
        errors.push(*slip(start, "the table does not name its module", "begin with `pub mod my_language;`"));
    }
    if complete && table.sorts.is_empty() {
        errors.push(*slip(
            start,
            "the table has no sort",
            "add one, as in `sort Expr { none { Zero = \"0\" } }`",
        ));
    }
    table
}

fn part(cursor: &mut Cursor, table: &mut Table, errors: &mut Vec<Diagnostic>) -> Read<()> {
    let found = Found::read(cursor, errors);
    let mut visibility = TokenStream::new();
    if cursor.is_keyword("pub") {
        visibility.extend(cursor.take());
        if cursor.is_group(0, Delimiter::Parenthesis) {
            visibility.extend(cursor.take());
        }
        if !cursor.is_keyword("mod") {
            return Err(cursor.expected("`mod`", "only the module has a visibility"));
        }
    }
    let help = "a table has `pub mod name;`, then `tokens { … }` and `sort Name { … }`";
    let keyword = cursor.name("`mod`, `tokens` or `sort`", help)?;
    let twice = || slip(keyword.span, format!("a table has one `{}` line", keyword.text), "remove this one");
    let mut word = keyword.text.as_str();
    if !PARTS.contains(&word) {
        let error = Diagnostic::new(
            Code::Notation,
            keyword.span,
            format!("expected `mod`, `tokens` or `sort`, found `{word}`"),
        );
        let error = error.suggest(word, PARTS, help);
        let Some(meant) = crate::spelling::likely(word, PARTS) else { return Err(Box::new(error)) };
        errors.push(error);
        word = meant;
    }
    match word {
        "mod" if table.name.is_some() => return Err(twice()),
        "mod" => {
            table.attributes = found.only(&["ignore_case", "non_exhaustive", "allow"], errors);
            table.visibility = visibility;
            table.name = Some(cursor.name("the module's name", "write `pub mod my_language;`")?);
            if !cursor.eat(';') {
                return Err(cursor.expected("`;`", "write `pub mod my_language;`"));
            }
        }
        "context" if table.context.is_some() => return Err(twice()),
        "context" => {
            found.only(&[], errors);
            let end = |cursor: &Cursor| {
                cursor.is_sign(0, ';') || cursor.is_keyword("tokens") || cursor.is_keyword("sort")
            };
            table.context = Some(cursor.rust::<syn::Type>("a type", "write `context MyType;`", end)?);
            if !cursor.eat(';') {
                return Err(cursor.expected("`;`", "write `context MyType;`"));
            }
        }
        "tokens" => {
            found.only(&[], errors);
            if cursor.eat_keyword("from") {
                let block = |cursor: &Cursor| cursor.is_group(0, Delimiter::Brace);
                table.tokens.from =
                    Some(cursor.rust::<syn::Type>("a type", "write `tokens from Token { … }`", block)?);
            }
            let mut inner = cursor
                .group(Delimiter::Brace)
                .ok_or_else(|| cursor.expected("`{`", "write `tokens { … }`"))?;
            tokens::read(&mut inner, &mut table.tokens, errors);
        }
        "sort" => {
            let attributes = found.only(&["allow", "name"], errors);
            let name = cursor.name("the sort's name", "write `sort Expr { … }`")?;
            let mut sort = Sort { attributes, name, levels: Vec::new(), broken: false };
            let before = errors.len();
            let Some(mut inner) = cursor.group(Delimiter::Brace) else {
                table.sorts.push(Sort { broken: true, ..sort });
                return Err(cursor.expected("`{`", "write `sort Expr { … }`"));
            };
            levels(&mut inner, &mut sort, errors);
            table.sorts.push(Sort { broken: errors.len() > before, ..sort });
        }
        _ => {}
    }
    Ok(())
}

fn levels(cursor: &mut Cursor, sort: &mut Sort, errors: &mut Vec<Diagnostic>) {
    while !cursor.is_done() {
        let attributes = Found::read(cursor, errors).only(&[], errors);
        let mut level =
            Level { attributes, label: None, associativity: Associativity::None, operators: Vec::new() };
        if let Err(error) = heading(cursor, &mut level) {
            errors.push(*error);
            cursor.skip_until(|cursor| cursor.is_group(0, Delimiter::Brace));
        }
        if let Some(mut inner) = cursor.group(Delimiter::Brace) {
            inner.entries(errors, |cursor, errors| operator(cursor, &mut level, errors));
        }
        cursor.eat(',');
        sort.levels.push(level);
    }
}

fn heading(cursor: &mut Cursor, level: &mut Level) -> Read<()> {
    if cursor.is_sign(1, ':') {
        level.label = Some(cursor.name("a label", LEVEL)?);
        cursor.eat(':');
    }
    let word = cursor.name("`left`, `right` or `none`", LEVEL)?;
    let all = [Associativity::Left, Associativity::Right, Associativity::None];
    let meant = crate::spelling::likely(&word.text, all.map(Associativity::as_str));
    level.associativity =
        all.into_iter().find(|one| Some(one.as_str()) == meant).unwrap_or(Associativity::None);
    if level.associativity.as_str() != word.text {
        let error = Diagnostic::new(
            Code::Notation,
            word.span,
            format!("expected `left`, `right` or `none`, found `{}`", word.text),
        );
        return Err(Box::new(error.suggest(&word.text, meant, LEVEL)));
    }
    if cursor.is_group(0, Delimiter::Brace) { Ok(()) } else { Err(cursor.expected("`{`", LEVEL)) }
}

fn operator(cursor: &mut Cursor, level: &mut Level, errors: &mut Vec<Diagnostic>) -> Read<()> {
    let help = "an operator is a name and a pattern, as in `Add = _ \"+\" _`";
    let attributes = Found::read(cursor, errors).only(&["greedy", "when"], errors);
    let name = cursor.name("an operator's name", help)?;
    let pattern = if cursor.eat('=') { pattern::read(cursor) } else { Err(cursor.expected("`=`", help)) };
    level.operators.push(Operator { attributes, name, pattern: pattern.as_ref().ok().cloned() });
    pattern.map(drop)
}
