//! The lexer against the rule that it must follow, on random tokens and texts.

use std::collections::BTreeSet;

use fastrand::Rng;
use optable::dynamic::{Functions, Table};
use optable::{ErrorKind, Scan, Scanned, TokenKind, Visit};

const LETTERS: [char; 5] = ['a', 'e', ' ', 'é', '-'];

enum Pattern {
    OneOf(Vec<char>),
    Both(Box<[Self; 2]>),
    Either(Box<[Self; 2]>),
    Repeated(Box<Self>),
}

impl Pattern {
    fn random(rng: &mut Rng, depth: usize) -> Self {
        let form = rng.usize(..if depth == 0 { 1 } else { 6 });
        let mut part = || Self::random(rng, depth - 1);
        match form {
            0 => Self::OneOf((0..rng.usize(1..4)).map(|_| LETTERS[rng.usize(..LETTERS.len())]).collect()),
            1 => Self::Either(Box::new([part(), part()])),
            2 | 3 => Self::Repeated(Box::new(part())),
            _ => Self::Both(Box::new([part(), part()])),
        }
    }

    fn regex(&self) -> String {
        match self {
            Self::OneOf(letters) => format!("[{}]", String::from_iter(letters).replace('-', r"\-")),
            Self::Both(parts) => parts[0].regex() + &parts[1].regex(),
            Self::Either(parts) => format!("({}|{})", parts[0].regex(), parts[1].regex()),
            Self::Repeated(part) => format!("({})+", part.regex()),
        }
    }

    /// Where a match can end, given where it can start.
    fn ends(&self, text: &str, starts: &BTreeSet<usize>) -> BTreeSet<usize> {
        match self {
            Self::OneOf(letters) => {
                let next = |&at: &usize| {
                    Some(at + text[at..].chars().next().filter(|c| letters.contains(c))?.len_utf8())
                };
                starts.iter().filter_map(next).collect()
            }
            Self::Both(parts) => parts[1].ends(text, &parts[0].ends(text, starts)),
            Self::Either(parts) => &parts[0].ends(text, starts) | &parts[1].ends(text, starts),
            Self::Repeated(part) => {
                let (mut all, mut fresh) = (BTreeSet::new(), part.ends(text, starts));
                while !fresh.is_empty() {
                    all.extend(&fresh);
                    fresh = &part.ends(text, &fresh) - &all;
                }
                all
            }
        }
    }
}

/// A class, or without a name a skip.
struct Rule {
    name: Option<String>,
    pattern: Pattern,
    has_callback: bool,
}

fn takes(text: &str) -> bool {
    !text.len().is_multiple_of(3)
}

fn callback(scan: &Scan<'_>) -> Scanned {
    if takes(scan.matched()) { scan.take(0) } else { scan.decline() }
}

/// The tokens' names and texts, and where there is text that is none.
fn expected<'a>(
    rules: &'a [Rule],
    literals: &BTreeSet<String>,
    text: &'a str,
) -> Result<Vec<(&'a str, &'a str)>, usize> {
    let (mut tokens, mut at) = (Vec::new(), 0);
    while at < text.len() {
        let fitting = literals.iter().filter(|literal| text[at..].starts_with(*literal));
        let literals = fitting.map(|literal| (at + literal.len(), Some(&text[at..at + literal.len()])));
        let rules = rules.iter().filter_map(|rule| {
            let end = *rule.pattern.ends(text, &[at].into()).last()?;
            (!rule.has_callback || takes(&text[at..end])).then_some((end, rule.name.as_deref()))
        });
        let (end, name) = literals.chain(rules).rev().max_by_key(|it| it.0).ok_or(at)?;
        tokens.extend(name.map(|name| (name, &text[at..end])));
        at = end;
    }
    Ok(tokens)
}

fn word(rng: &mut Rng, longest_run: usize, runs: usize) -> String {
    let count = rng.usize(1..=runs);
    let mut run = |_| LETTERS[rng.usize(..LETTERS.len())].to_string().repeat(rng.usize(1..=longest_run));
    (0..count).map(&mut run).collect()
}

#[test]
fn the_longest_match_wins_then_a_literal_then_the_first_rule() {
    let (mut rng, functions) = (Rng::with_seed(1), Functions::new().callback("callback", callback));
    let (mut valid, mut invalid) = (0, 0);
    for _ in 0..200 {
        let mut rules: Vec<Rule> = (0..rng.usize(1..5))
            .map(|index| Rule {
                name: (rng.usize(..4) > 0).then(|| format!("C{index}")),
                pattern: Pattern::random(&mut rng, 3),
                has_callback: rng.usize(..4) == 0,
            })
            .collect();
        let pattern = Pattern::OneOf(LETTERS[rng.usize(..2)..].to_vec());
        rules.push(Rule { name: Some("Other".into()), pattern, has_callback: false });
        let literals: BTreeSet<String> = (0..rng.usize(..4)).map(|_| word(&mut rng, 1, 3)).collect();
        let entries = rules.iter().map(|rule| {
            let subject = rule.name.as_ref().map_or_else(|| "skip".into(), |name| format!("{name} ="));
            format!(
                "{subject} r\"{}\" {},",
                rule.pattern.regex(),
                if rule.has_callback { "=> callback" } else { "" }
            )
        });
        let items = rules
            .iter()
            .filter_map(|rule| rule.name.clone())
            .chain(literals.iter().map(|it| format!("{it:?}")));
        let written = format!(
            "tokens {{ {} }} sort File {{ none {{ All = tokens:({})* }} }}",
            entries.collect::<String>(),
            items.collect::<Vec<_>>().join(" | ")
        );
        let table = match Table::with_functions(&written, &functions) {
            Ok(table) => table,
            Err(faults) if faults.to_string().contains("swallows") => continue,
            Err(faults) => panic!("{written}\n{faults}"),
        };
        // Long runs cross the lexer's blocks, and lead it into dead ends.
        for (longest_run, runs) in [(1, 8), (1, 8), (2, 20), (2, 200), (90, 4)] {
            let text = word(&mut rng, longest_run, runs);
            let (tree, expected) = (table.parse(&text), expected(&rules, &literals, &text));
            // Such an error points back at what looks like the start of a comment.
            if expected.is_err() && tree.as_ref().is_err_and(|error| error.kind() == ErrorKind::Unclosed) {
                continue;
            }
            let found = tree.as_ref().map_err(|error| error.span().start).map(|tree| {
                let tokens = tree.root().walk().filter_map(|visit| match visit {
                    Visit::Token(token) => match token.kind() {
                        TokenKind::Literal(name) | TokenKind::Class(name) => Some((name, token.text())),
                        _ => None,
                    },
                    _ => None,
                });
                tokens.collect::<Vec<_>>()
            });
            assert_eq!(found, expected, "{written}\n{text}");
            *if found.is_ok() { &mut valid } else { &mut invalid } += 1;
        }
    }
    assert!(valid > 300 && invalid > 100, "{valid} valid, {invalid} invalid");
}

/// If each `/*` were followed to the end, this would take hours.
#[test]
fn an_opener_that_is_never_closed_is_followed_once() {
    let table = r#"
        tokens { Name = "[a-z]+", skip r"/\*([^*]|\*+[^*/])*\*+/", skip " +" }
        sort Expr { left { Div = _ "/" _ } right { Deref = "*" _ } none { Var = Name } }
    "#;
    let (table, source) = (Table::new(table).unwrap(), "a /* ".repeat(100_000) + "a");
    assert_eq!(table.parse(&source).unwrap().to_string().matches("Deref").count(), 100_000);
}

#[test]
fn literals_fold_case_where_a_class_does_not() {
    let table = r#"#[ignore_case] mod words;
        tokens { Lower = "(?-i)[a-z]+", Upper = "(?-i)[A-Z][a-z]*", skip " +" }
        sort File { none { All = Word* } }
        sort Word { none { End = "end", Été = "été", Small = Lower, Capital = Upper } }
    "#;
    let table = Table::new(table).unwrap();
    let tree = table.parse("end ENd Ends ends En ÉTé ENDs").unwrap();
    assert_eq!(
        tree.to_string(),
        "(All (End) (End) (Capital Ends) (Small ends) (Capital En) (Été) (End) (Small s))"
    );
}

#[test]
fn many_classes_of_unicode_names_fit() {
    let signs = "$@'#%&!?~:*|<>=+".chars().enumerate();
    let class = |(index, sign)| format!(r#"C{index} = r"[{sign}]\p{{XID_Start}}\p{{XID_Continue}}*","#);
    let classes: String = signs.map(class).collect();
    let table =
        Table::new(&format!("tokens {{ {classes} }} sort File {{ none {{ Two = C0 C15 }} }}")).unwrap();
    assert_eq!(table.parse("$größe+変数").unwrap().to_string(), "(Two $größe +変数)");
}

#[test]
fn too_large_a_lexer_is_refused() {
    let tokens = format!("[ab]*a{}", "[ab]".repeat(20));
    let faults = Table::new(&format!("tokens {{ Word = {tokens:?} }} sort File {{ none {{ One = Word }} }}"));
    assert!(faults.unwrap_err().to_string().contains("these tokens need too large a lexer"));
}
