//! A position among the Rust tokens of one bracket of a table.

use proc_macro2::{Delimiter, Spacing, Span, TokenStream, TokenTree};

use crate::diagnostic::{Code, Diagnostic};
use crate::table::Word;

pub(super) type Read<T> = Result<T, Box<Diagnostic>>;

/// Everything that reads a table recurses on brackets, so their depth is bounded here.
const DEEPEST: usize = 48;

pub(super) fn slip(span: Span, message: impl Into<String>, help: impl Into<String>) -> Box<Diagnostic> {
    Box::new(Diagnostic::new(Code::Notation, span, message).help(help))
}

/// The place of a bracket that is nested too deeply, if there is one.
pub(super) fn too_deep(tokens: TokenStream) -> Option<Span> {
    let mut open = vec![tokens.into_iter()];
    while let Some(inner) = open.last_mut() {
        match inner.next() {
            Some(TokenTree::Group(group)) if open.len() > DEEPEST => return Some(group.span_open()),
            Some(TokenTree::Group(group)) => open.push(group.stream().into_iter()),
            Some(_) => {}
            None => drop(open.pop()),
        }
    }
    None
}

pub(super) struct Cursor {
    tokens: Vec<TokenTree>,
    at: usize,
    /// The place to blame when the tokens end too soon.
    end: Span,
}

impl Cursor {
    pub fn new(stream: TokenStream, end: Span) -> Self {
        // `macro_rules!` wraps its fragments in invisible brackets.
        fn flatten(stream: TokenStream, tokens: &mut Vec<TokenTree>) {
            for token in stream {
                match token {
                    TokenTree::Group(group) if group.delimiter() == Delimiter::None => {
                        flatten(group.stream(), tokens)
                    }
                    token => tokens.push(token),
                }
            }
        }
        let mut tokens = Vec::new();
        flatten(stream, &mut tokens);
        Self { tokens, at: 0, end }
    }

    pub fn peek(&self, ahead: usize) -> Option<&TokenTree> {
        self.tokens.get(self.at + ahead)
    }

    pub fn is_done(&self) -> bool {
        self.peek(0).is_none()
    }

    pub fn span(&self) -> Span {
        match self.peek(0) {
            Some(TokenTree::Group(group)) => group.span_open(),
            Some(token) => token.span(),
            None => self.end,
        }
    }

    pub fn take(&mut self) -> Option<TokenTree> {
        let token = self.peek(0).cloned()?;
        self.at += 1;
        Some(token)
    }

    pub fn is_sign(&self, ahead: usize, sign: char) -> bool {
        matches!(self.peek(ahead), Some(TokenTree::Punct(punct)) if punct.as_char() == sign)
    }

    pub fn is_name(&self, ahead: usize) -> bool {
        matches!(self.peek(ahead), Some(TokenTree::Ident(ident)) if ident != "_")
    }

    pub fn is_keyword(&self, word: &str) -> bool {
        matches!(self.peek(0), Some(TokenTree::Ident(ident)) if ident == word)
    }

    pub fn is_literal(&self) -> bool {
        matches!(self.peek(0), Some(TokenTree::Literal(_)))
    }

    pub fn is_group(&self, ahead: usize, delimiter: Delimiter) -> bool {
        matches!(self.peek(ahead), Some(TokenTree::Group(group)) if group.delimiter() == delimiter)
    }

    fn advance_if(&mut self, found: bool, count: usize) -> bool {
        self.at += if found { count } else { 0 };
        found
    }

    pub fn eat(&mut self, sign: char) -> bool {
        self.advance_if(self.is_sign(0, sign), 1)
    }

    /// Takes two signs that have no space between them.
    pub fn eat_pair(&mut self, first: char, second: char) -> bool {
        let joint =
            matches!(self.peek(0), Some(TokenTree::Punct(punct)) if punct.spacing() == Spacing::Joint);
        self.advance_if(joint && self.is_sign(0, first) && self.is_sign(1, second), 2)
    }

    pub fn eat_keyword(&mut self, word: &str) -> bool {
        self.advance_if(self.is_keyword(word), 1)
    }

    pub fn group(&mut self, delimiter: Delimiter) -> Option<Self> {
        let Some(TokenTree::Group(group)) = self.peek(0) else { return None };
        let inner =
            (group.delimiter() == delimiter).then(|| Self::new(group.stream(), group.span_close()))?;
        self.at += 1;
        Some(inner)
    }

    pub fn expected(&self, what: &str, help: impl Into<String>) -> Box<Diagnostic> {
        let message = match self.peek(0) {
            Some(TokenTree::Group(group)) => {
                let bracket = match group.delimiter() {
                    Delimiter::Brace => '{',
                    Delimiter::Bracket => '[',
                    Delimiter::Parenthesis | Delimiter::None => '(',
                };
                format!("expected {what}, found `{bracket}`")
            }
            Some(token) => format!("expected {what}, found `{token}`"),
            None => format!("expected {what}"),
        };
        slip(self.span(), message, help)
    }

    pub fn name(&mut self, what: &str, help: &str) -> Read<Word> {
        let Some(ident) = self.peek(0).filter(|_| self.is_name(0)) else {
            return Err(self.expected(what, help));
        };
        let word = Word { text: ident.to_string().trim_start_matches("r#").to_owned(), span: ident.span() };
        self.at += 1;
        Ok(word)
    }

    pub fn string(&mut self, what: &str, help: &str) -> Read<Word> {
        let Some(TokenTree::Literal(literal)) = self.peek(0) else {
            return Err(self.expected(what, help));
        };
        let span = literal.span();
        let word = match syn::Lit::new(literal.clone()) {
            syn::Lit::Str(text) if text.suffix().is_empty() => Word { text: text.value(), span },
            syn::Lit::Str(text) => {
                return Err(slip(
                    span,
                    format!("Rust reads `{literal}` as one token"),
                    format!("put a space between them: `{:?} {}`", text.value(), text.suffix()),
                ));
            }
            syn::Lit::Char(c) => {
                return Err(
                    self.expected(what, format!("write it in double quotes: `{:?}`", c.value().to_string()))
                );
            }
            _ => return Err(self.expected(what, help)),
        };
        self.at += 1;
        Ok(word)
    }

    /// Takes tokens up to where `stop` holds outside angle brackets.
    pub fn until(&mut self, stop: impl Fn(&Self) -> bool) -> TokenStream {
        let (start, mut angles) = (self.at, 0_usize);
        while !self.is_done() && (angles > 0 || !stop(self)) {
            // A `<` that is never closed is a comparison.
            if self.is_sign(0, '<') && (1..64).any(|ahead| self.is_sign(ahead, '>')) {
                angles += 1;
            } else if self.is_sign(0, '>') {
                angles = angles.saturating_sub(1);
            }
            self.at += 1;
        }
        self.tokens[start..self.at].iter().cloned().collect()
    }

    /// Takes a Rust path or type that ends where `stop` holds.
    pub fn rust<T: syn::parse::Parse>(
        &mut self,
        what: &str,
        help: &str,
        stop: impl Fn(&Self) -> bool,
    ) -> Read<TokenStream> {
        // syn recurses on `<` and `&`, so what it is given must be short.
        fn size(tokens: TokenStream) -> usize {
            let inner = |token| if let TokenTree::Group(group) = token { size(group.stream()) } else { 0 };
            tokens.into_iter().map(|token| 1 + inner(token)).sum()
        }
        let error = self.expected(what, help);
        let tokens = self.until(stop);
        if size(tokens.clone()) <= 96 && syn::parse2::<T>(tokens.clone()).is_ok() {
            Ok(tokens)
        } else {
            Err(error)
        }
    }

    pub fn skip_until(&mut self, stop: impl Fn(&Self) -> bool) {
        while !self.is_done() && !stop(self) {
            self.at += 1;
        }
    }

    /// Reads entries that are separated by commas. After a slip it goes on at the next comma.
    pub fn entries(
        &mut self,
        errors: &mut Vec<Diagnostic>,
        mut entry: impl FnMut(&mut Self, &mut Vec<Diagnostic>) -> Read<()>,
    ) {
        while !self.is_done() {
            match entry(self, errors) {
                Ok(()) if self.is_done() || self.eat(',') => {}
                Ok(())
                    if self.is_name(0)
                        || self.is_sign(0, '#')
                        || self.is_literal()
                        || self.is_sign(0, ';') =>
                {
                    errors.push(*self.expected("`,`", "entries are separated by commas"));
                    self.eat(';');
                }
                result => {
                    let error = result
                        .err()
                        .unwrap_or_else(|| self.expected("`,`", "entries are separated by commas"));
                    errors.push(*error);
                    self.skip_until(|cursor| cursor.is_sign(0, ','));
                    self.eat(',');
                }
            }
        }
    }
}
