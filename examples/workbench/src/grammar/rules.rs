//! A grammar as numbered rules over symbols and terminals.
//!
//! A group, an option or a repetition becomes a *helper* symbol, whose rules are numbered after
//! those that were written, and which never shows in a tree.

use std::collections::HashMap;
use std::ops::Range;

use optable::{Report, printable};

/// The terminal that stands for the end of the input.
pub const END: usize = 0;
const END_NAME: &str = "end_of_file";
/// The built-in lexer's classes.
pub const BUILT_IN: [&str; 3] = ["identifier", "number_literal", "string_literal"];
/// As many errors as the parser of a table reports.
const MOST_ERRORS: usize = 100;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Item {
    Terminal(usize),
    Symbol(usize),
}

pub struct Terminal {
    /// As reports show it: a token's name, or a literal in quotes.
    pub name: String,
    /// The text of a literal; a class has none.
    pub text: Option<String>,
}

pub struct Symbol {
    pub name: String,
    /// Its first definition, or else its first use.
    pub span: Range<usize>,
    pub helper: bool,
    pub rules: Vec<usize>,
}

impl Symbol {
    /// What to add where it is said to have no rule. In a file that is not UTF-8, `ε` is read as
    /// one or two other letters.
    pub fn hint(&self) -> &'static str {
        let garbled = !self.name.is_ascii() && self.name.chars().count() <= 2;
        if garbled { "; if it stands for `ε`, save the file as UTF-8" } else { "" }
    }
}

pub struct Rule {
    pub symbol: usize,
    pub items: Vec<Item>,
    pub span: Range<usize>,
}

/// A class of tokens that the grammar declares, or without a terminal, text to skip.
pub struct Pattern {
    pub terminal: Option<usize>,
    pub regex: String,
    pub span: Range<usize>,
}

pub struct Grammar {
    pub terminals: Vec<Terminal>,
    pub symbols: Vec<Symbol>,
    /// A rule's number is one more than its index.
    pub rules: Vec<Rule>,
    pub start: usize,
    /// None stands for the built-in lexer.
    pub patterns: Option<Vec<Pattern>>,
}

impl Grammar {
    pub fn name(&self, item: Item) -> &str {
        match item {
            Item::Terminal(terminal) => &self.terminals[terminal].name,
            Item::Symbol(symbol) => &self.symbols[symbol].name,
        }
    }

    pub fn written(&self, rule: usize) -> String {
        let Rule { symbol, items, .. } = &self.rules[rule];
        let names: Vec<&str> = items.iter().map(|&item| self.name(item)).collect();
        format!(
            "{} -> {}",
            self.symbols[*symbol].name,
            if names.is_empty() { "ε".to_owned() } else { names.join(" ") }
        )
    }

    /// An error for each name that is used and has no rule.
    pub fn undefined(&self) -> Vec<Report> {
        let defined = self.symbols.iter().filter(|symbol| !symbol.rules.is_empty() && !symbol.helper);
        let classes = self
            .terminals
            .iter()
            .map(|terminal| terminal.name.as_str())
            .filter(|name| !name.starts_with('"'));
        let built_in = BUILT_IN.into_iter().filter(|_| self.patterns.is_none());
        let known: Vec<&str> =
            defined.map(|symbol| symbol.name.as_str()).chain(classes).chain(built_in).collect();
        let report = |symbol @ Symbol { name, span, .. }: &Symbol| {
            let help = optable_table::spelling::likely(name, known.iter().copied()).map_or_else(
                || "give it one, or put it in quotes if it is a token's text".to_owned(),
                |meant| format!("did you mean `{meant}`?"),
            );
            Report::error(span.clone(), &format!("`{name}` has no rule{}", symbol.hint())).help(&help)
        };
        self.symbols.iter().filter(|symbol| symbol.rules.is_empty()).take(MOST_ERRORS).map(report).collect()
    }
}

/// Gathers a grammar while its file is read. Tokens come first, then definitions, then rules.
pub struct Builder {
    grammar: Grammar,
    names: HashMap<String, Item>,
    literals: HashMap<String, usize>,
    /// How many helpers have been named after each text.
    helpers: HashMap<String, usize>,
    errors: Vec<Report>,
}

impl Builder {
    pub fn new() -> Self {
        let terminals = vec![Terminal { name: END_NAME.to_owned(), text: None }];
        Self {
            grammar: Grammar { terminals, symbols: Vec::new(), rules: Vec::new(), start: 0, patterns: None },
            names: HashMap::from([(END_NAME.to_owned(), Item::Terminal(END))]),
            literals: HashMap::new(),
            helpers: HashMap::new(),
            errors: Vec::new(),
        }
    }

    pub fn error(&mut self, span: Range<usize>, message: &str) {
        self.errors.push(Report::error(span, message));
    }

    /// The patterns of the grammar's own lexer, which from now on replaces the built-in one.
    pub fn patterns(&mut self) -> &mut Vec<Pattern> {
        self.grammar.patterns.get_or_insert_default()
    }

    /// Declares a class, or with `text`, a name for that literal.
    pub fn token(&mut self, name: &str, text: Option<String>, span: Range<usize>) -> usize {
        if self.names.contains_key(name) {
            self.error(span.clone(), &format!("there is already a token named `{name}`"));
        }
        let terminal = match text {
            Some(text) => self.spelt(text, Some(name), span),
            None => self.add_terminal(name.to_owned(), None),
        };
        self.names.insert(name.to_owned(), Item::Terminal(terminal));
        terminal
    }

    fn add_terminal(&mut self, name: String, text: Option<String>) -> usize {
        self.grammar.terminals.push(Terminal { name, text });
        self.grammar.terminals.len() - 1
    }

    fn spelt(&mut self, text: String, name: Option<&str>, span: Range<usize>) -> usize {
        if text.is_empty() {
            self.error(span, "a token cannot be empty");
        }
        if let Some(&known) = self.literals.get(&text) {
            return known;
        }
        let quoted = || format!("\"{}\"", printable(&text.replace('\\', "\\\\").replace('"', "\\\"")));
        let terminal = self.add_terminal(name.map_or_else(quoted, str::to_owned), Some(text.clone()));
        self.literals.insert(text, terminal);
        terminal
    }

    /// What a text in quotes means: the declared token with that name, or else itself.
    pub fn quoted(&mut self, token: optable::Token<'_>) -> Item {
        let text = unquoted(token.text());
        match self.names.get(&text) {
            Some(&Item::Terminal(terminal)) if terminal != END && self.grammar.patterns.is_some() => {
                Item::Terminal(terminal)
            }
            _ => Item::Terminal(self.spelt(text, None, token.span())),
        }
    }

    /// What a name means. One that is not known by now is a symbol without rules.
    pub fn named(&mut self, token: optable::Token<'_>) -> Item {
        let name = token.text();
        if let Some(&known) = self.names.get(name) {
            return known;
        }
        let item = if self.grammar.patterns.is_none() && BUILT_IN.contains(&name) {
            Item::Terminal(self.add_terminal(name.to_owned(), None))
        } else {
            Item::Symbol(self.add_symbol(printable(name), token.span(), false))
        };
        self.names.insert(name.to_owned(), item);
        item
    }

    /// The symbol that a definition gives rules to.
    pub fn define(&mut self, token: optable::Token<'_>) -> usize {
        match self.named(token) {
            Item::Symbol(symbol) => symbol,
            Item::Terminal(_) => {
                self.error(
                    token.span(),
                    &format!("`{token}` is reserved for a token, and cannot have a rule"),
                );
                self.add_symbol(token.text().to_owned(), token.span(), false)
            }
        }
    }

    pub fn root(&self) -> Option<usize> {
        if let Some(&Item::Symbol(root)) = self.names.get("root") { Some(root) } else { None }
    }

    fn add_symbol(&mut self, name: String, span: Range<usize>, helper: bool) -> usize {
        self.grammar.symbols.push(Symbol { name, span, helper, rules: Vec::new() });
        self.grammar.symbols.len() - 1
    }

    fn helper(&mut self, stem: String, span: Range<usize>) -> usize {
        let count = self.helpers.entry(stem.clone()).or_default();
        *count += 1;
        let name = if *count == 1 { stem } else { format!("{stem}#{count}") };
        self.add_symbol(name, span, true)
    }

    /// A helper for a group in a definition of `owner`.
    pub fn group(&mut self, owner: usize, span: Range<usize>) -> usize {
        self.helper(format!("{}()", self.grammar.symbols[owner].name), span)
    }

    /// A helper that is `item` or nothing, or if it `repeats`, any number of `item`.
    pub fn optional(&mut self, item: Item, repeats: bool, span: Range<usize>) -> Item {
        let stem = format!("{}{}", self.grammar.name(item), if repeats { '*' } else { '?' });
        let helper = self.helper(stem, span.clone());
        self.rule(helper, if repeats { vec![item, Item::Symbol(helper)] } else { vec![item] }, span.clone());
        self.rule(helper, Vec::new(), span);
        Item::Symbol(helper)
    }

    pub fn rule(&mut self, symbol: usize, items: Vec<Item>, span: Range<usize>) {
        self.grammar.rules.push(Rule { symbol, items, span });
    }

    pub fn finish(mut self, start: usize) -> Result<Grammar, Vec<Report>> {
        if !self.errors.is_empty() {
            self.errors.truncate(MOST_ERRORS);
            return Err(self.errors);
        }
        let Grammar { symbols, rules, .. } = &mut self.grammar;
        rules.sort_by_key(|rule| symbols[rule.symbol].helper);
        for (index, rule) in rules.iter().enumerate() {
            symbols[rule.symbol].rules.push(index);
        }
        Ok(Grammar { start, ..self.grammar })
    }
}

/// The text between a pair of quotes, with its escapes undone.
pub fn unquoted(quoted: &str) -> String {
    let mut rest = quoted[1..quoted.len() - 1].chars();
    let next = || match rest.next()? {
        '\\' => rest.next().map(|escaped| match escaped {
            'n' => '\n',
            't' => '\t',
            other => other,
        }),
        plain => Some(plain),
    };
    std::iter::from_fn(next).collect()
}
