//! Compares the search with a brute-force recogniser on random grammars, and with the languages' tables.

use std::collections::BTreeSet;

use optable::Lines;
use optable_languages::{oreo, pmp};

use super::analysis::Analysis;
use super::arrows;
use super::lexer::{Lexer, Token};
use super::rules::{END, Grammar, Item};
use super::search::{Outcome, Search};
use super::tree::Event;

/// The column of the error in an input of one line, or else the tree's tokens run together.
fn outcome(analysis: &Analysis<'_>, input: &str, tokens: &[Token]) -> Result<String, usize> {
    match Search::new(analysis, input, tokens).run(None).unwrap() {
        Outcome::Parsed(tree) => {
            let text =
                |event: &Event| if let Event::Token { span, .. } = event { &input[span.clone()] } else { "" };
            Ok(tree.events.iter().map(text).collect())
        }
        Outcome::Refused(report) => {
            let text = report.render("", &mut Lines::new(input), false);
            Err(text.split_once("--> :1:").unwrap().1.lines().next().unwrap().parse().unwrap())
        }
    }
}

/// Whether the grammar derives the word, or if it is `open`, anything that begins with it.
fn derives(grammar: &Grammar, word: &str, open: bool) -> bool {
    let mut known: BTreeSet<(usize, usize, usize)> = BTreeSet::new();
    loop {
        let before = known.len();
        for (rule, from) in
            grammar.rules.iter().flat_map(|rule| (0..=word.len()).map(move |from| (rule, from)))
        {
            let past = |at: usize, item: Item| -> Vec<usize> {
                match item {
                    Item::Symbol(symbol) => {
                        known.range((symbol, at, 0)..(symbol, at + 1, 0)).map(|it| it.2).collect()
                    }
                    Item::Terminal(_) if at == word.len() => Vec::from_iter(open.then_some(at)),
                    Item::Terminal(it) => Vec::from_iter(
                        (grammar.terminals[it].text.as_deref() == word.get(at..=at)).then_some(at + 1),
                    ),
                }
            };
            let ends = rule.items.iter().fold(BTreeSet::from([from]), |ends, &item| {
                ends.iter().flat_map(|&at| past(at, item)).collect()
            });
            known.extend(ends.into_iter().map(|to| (rule.symbol, from, to)));
        }
        if known.len() == before {
            return known.contains(&(grammar.start, 0, word.len()));
        }
    }
}

fn random_choice(random: &mut fastrand::Rng, nested: bool) -> String {
    let mut words = Vec::new();
    for _ in 0..random.usize(1..7) {
        let atom = match random.usize(..10) {
            0 | 1 => {
                words.push("|".to_owned());
                continue;
            }
            2 if !nested => format!("({})", random_choice(random, true)),
            n => ["'a'", "'b'", "'a'", "x", "y", "'b'", "z"][n % 7].to_owned(),
        };
        words.push(atom + ["*", "+", "?"].get(random.usize(..12)).unwrap_or(&""));
    }
    words.join(" ")
}

#[test]
fn random_grammars_accept_their_language_and_stop_at_the_first_hopeless_token() {
    let mut random = fastrand::Rng::with_seed(7);
    let (mut accepted, mut refused, mut left_recursive) = (0, 0, 0);
    for _ in 0..400 {
        let text =
            ["x", "y", "z"].map(|name| format!("{name} -> {}\n", random_choice(&mut random, false))).concat();
        let grammar = arrows::read(&text).unwrap();
        let analysis = Analysis::new(&grammar);
        if !analysis.productive[grammar.start] {
            assert!(!derives(&grammar, "", true), "{text}");
            continue;
        }
        left_recursive += usize::from(!analysis.left_recursions.is_empty());
        for _ in 0..10 {
            let word: String = (0..random.usize(..6)).map(|_| random.char('a'..='b')).collect();
            let literal = |at: usize| {
                grammar.terminals.iter().position(|it| it.text.as_deref() == Some(&word[at..=at]))
            };
            let token = |span, literal, class| Token { span, literal, class, with_next: None };
            let end = token(word.len()..word.len(), None, Some(END));
            let tokens: Vec<Token> =
                (0..word.len()).map(|at| token(at..at + 1, literal(at), None)).chain([end]).collect();
            let expected = if derives(&grammar, &word, false) {
                accepted += 1;
                Ok(word.clone())
            } else {
                refused += 1;
                Err((0..=word.len()).take_while(|&length| derives(&grammar, &word[..length], true)).count())
            };
            assert_eq!(outcome(&analysis, &word, &tokens), expected, "{word} by\n{text}");
        }
    }
    assert!(accepted > 500 && refused > 500 && left_recursive > 50, "{accepted} {refused} {left_recursive}");
}

/// Drops, adds or replaces a token of each sample in many ways, and compares the errors' columns.
fn agree(grammar: &str, samples: &[&str], table: fn(&str) -> Option<optable::Error>) {
    let grammar = arrows::read(grammar).unwrap();
    let (analysis, lexer) = (Analysis::new(&grammar), Lexer::new(&grammar).unwrap());
    let mut random = fastrand::Rng::with_seed(11);
    let mut accepted = 0;
    for sample in samples {
        assert_eq!(table(sample), None);
        let words: Vec<&str> =
            lexer.tokens(sample).unwrap().into_iter().map(|token| &sample[token.span]).collect();
        for round in 0..600 {
            let (mut changed, at) = (words.clone(), random.usize(..words.len() - 1));
            if round > 0 {
                changed.splice(
                    at..at + random.usize(..2),
                    random.bool().then(|| words[random.usize(..words.len())]),
                );
            }
            let input = changed.join(" ");
            let column = outcome(&analysis, &input, &lexer.tokens(&input).unwrap()).err();
            assert_eq!(column, table(&input).map(|error| error.position().column), "{input}");
            accepted += usize::from(column.is_none());
        }
    }
    assert!((100..600).contains(&accepted), "{accepted}");
}

#[test]
fn the_grammar_and_the_table_of_oreo_agree() {
    let samples = [
        include_str!("../../../languages/samples/fibonacci.oreo"),
        include_str!("../../../languages/samples/logic.oreo"),
    ];
    agree(include_str!("../../grammars/oreo.grammar"), &samples, |input| oreo::syntax::parse(input).err());
}

#[test]
fn the_grammar_and_the_table_of_pascalmaispresque_agree() {
    let samples = [
        include_str!("../../../languages/samples/euclid.pmp"),
        include_str!("../../../languages/samples/signs.pmp"),
    ];
    agree(include_str!("../../grammars/pascalmaispresque.grammar"), &samples, |input| {
        pmp::syntax::parse(input).err()
    });
}

#[test]
fn a_search_stops_at_either_limit_and_a_list_needs_no_spare_work() {
    let input = "a ".repeat(200) + "b";
    let said = |grammar: &str, spare: [usize; 2]| {
        let grammar = arrows::read(grammar).ok().unwrap();
        let tokens = Lexer::new(&grammar).ok().unwrap().tokens(&input).ok().unwrap();
        let analysis = Analysis::new(&grammar);
        let mut search = Search::new(&analysis, &input, &tokens);
        search.spare = spare;
        match search.run(None).unwrap() {
            Outcome::Parsed(_) => "parsed".to_owned(),
            Outcome::Refused(report) => report.render("", &mut Lines::new(&input), false),
        }
    };
    let ambiguous = "s -> s s | 'a'";
    assert!(said(ambiguous, [1 << 30; 2]).contains("found `b`"));
    assert!(said(ambiguous, [0, 1 << 30]).contains("too many ways"));
    assert!(said(ambiguous, [1 << 30, 0]).contains("too many ways"));
    assert_eq!(said("s -> 'a' s | 'b'", [0; 2]), "parsed");
}
