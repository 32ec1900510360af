//! The planner against an independent parser, on seeded random tables.
//!
//! `OPTABLE_TABLES` sets how many tables are tried, and `OPTABLE_SEED` the first seed.

use fastrand::Rng;
use optable::dynamic;
use optable_table::Compiled;
use optable_table::diagnostic::{Code, Diagnostic};
use optable_tests::check_invariants;
use optable_tests::earley::{Derived, Grammar};
use optable_tests::random::{Associativity, NAME, Part, TOKENS, Table};

mod batch {
    /// Gives a tree as JSON, and its errors.
    pub type Parse = fn(&str) -> (String, Vec<optable::Error>);

    include!(concat!(env!("OUT_DIR"), "/batch.rs"));
}

fn compile(table: &Table) -> Compiled {
    optable_table::compile_text(&table.text("random"))
}

fn run_time(table: &Table) -> Option<dynamic::Table> {
    dynamic::Table::new(&table.text("random")).ok()
}

/// The tree with its fields and spans, or the first error's place.
fn result(table: &dynamic::Table, input: &str) -> Result<String, usize> {
    table.parse(input).map(|tree| tree.json().to_string()).map_err(|error| error.span().start)
}

/// Sentences with their derivations, and as many inputs that are one edit away from a sentence.
fn inputs(grammar: &Grammar, rng: &mut Rng) -> Vec<(String, Option<Derived>)> {
    let mut inputs: Vec<(String, _)> = Vec::new();
    for _ in 0..120 {
        let Some((mut tokens, derived)) = grammar.sentence(rng, 16) else { continue };
        inputs.push((tokens.iter().collect(), Some(derived)));
        let (at, token) = (rng.usize(..=tokens.len()), TOKENS[rng.usize(..TOKENS.len())]);
        let end = (at + rng.usize(..2)).min(tokens.len());
        tokens.splice(at..end, (end == at || rng.bool()).then_some(token));
        inputs.push((tokens.iter().collect(), None));
    }
    inputs.sort_by(|a, b| (a.0.len(), &a.0, a.1.is_none()).cmp(&(b.0.len(), &b.0, b.1.is_none())));
    inputs.dedup_by(|a, b| a.0 == b.0);
    inputs
}

/// Whether rule 1 can narrow an operand: two ways through a sort's patterns read the same tokens,
/// and then an operand with which one can end, and that the other has at a looser level.
fn can_narrow(compiled: &Compiled) -> bool {
    use optable_table::grammar::Symbol::Operand;
    let operators = &compiled.grammar.operators;
    operators
        .iter()
        .flat_map(|a| operators.iter().map(move |b| (a, b)))
        .filter(|(a, b)| a.sort == b.sort)
        .any(|(short, long)| {
            let mut open: Vec<(usize, usize, bool)> =
                short.first.iter().flat_map(|&a| long.first.iter().map(move |&b| (a, b, true))).collect();
            let mut seen = std::collections::HashSet::new();
            while let Some((a, b, first)) = open.pop() {
                let alike = match (short.items[a].symbol, long.items[b].symbol) {
                    (Operand(_), Operand(_)) if first && short.first_operand(a).is_some() => {
                        long.first_operand(b).is_some()
                    }
                    (Operand(x), Operand(y))
                        if x.sort == y.sort && x.level > y.level && short.items[a].last =>
                    {
                        return true;
                    }
                    (x, y) => x == y,
                };
                if alike && seen.insert((a, b)) {
                    open.extend(
                        short.items[a]
                            .next
                            .iter()
                            .flat_map(|&a| long.items[b].next.iter().map(move |&b| (a, b, false))),
                    );
                }
            }
            false
        })
}

/// Whether rule 4 can refuse a derivation: it has an operator of a `none` level that begins with an
/// operand, after the start of another operator of that level.
fn can_chain(grammar: &Grammar, derived: &Derived) -> bool {
    let (mut open, mut all) = (vec![derived], Vec::new());
    while let Some(node) = open.pop() {
        open.extend(node.operands.iter().map(|operand| &operand.1));
        all.push((node, &grammar.operators[node.operator]));
    }
    all.iter().filter(|(_, operator)| operator.associativity == Associativity::None).any(
        |&(node, operator)| {
            node.operands.first().is_some_and(|(_, left)| {
                let before = |&(other, its): &(&Derived, &optable_tests::earley::Operator)| {
                    !std::ptr::eq(other, node)
                        && (its.sort, its.level) == (operator.sort, operator.level)
                        && other.span.end <= left.span.end
                };
                left.span.start == node.span.start && all.iter().any(before)
            })
        },
    )
}

/// Whether some operator of a `none` level can begin with an operand.
fn has_chains(table: &Table) -> bool {
    let levels = table.0.iter().flatten().filter(|level| level.0 == Associativity::None);
    levels.flat_map(|level| &level.1).any(|operator| !matches!(operator.parts[0], Part::Token(..)))
}

#[derive(Debug, Default)]
struct Tally {
    accepted: usize,
    refused: usize,
    with_conflicts: usize,
    examples: usize,
    fixes: usize,
    inputs: usize,
    trees: usize,
    lost_to_rule_1: usize,
    lost_to_rule_4: usize,
}

fn check_accepted(
    table: &Table,
    compiled: &Compiled,
    rng: &mut Rng,
    tally: &mut Tally,
) -> Result<(), String> {
    let (grammar, parser) = (Grammar::new(table), run_time(table).unwrap());
    let shuffled = run_time(&table.shuffled(rng)).ok_or("it is refused in another order")?;
    let narrows = can_narrow(compiled);
    for (input, derived) in inputs(&grammar, rng) {
        let tokens: Vec<char> = input.chars().collect();
        let (tree, errors) = parser.parse_recovering(&input);
        check_invariants(&tree);
        tally.inputs += 1;
        let fault = match (errors.first(), derived) {
            _ if result(&parser, &input) != result(&shuffled, &input) => {
                Some("another order reads it otherwise")
            }
            _ if tree.root().has_errors() == errors.is_empty() => Some("the tree and the errors disagree"),
            (None, _) => {
                tally.trees += 1;
                (!grammar.has_tree(tree.root()) || tree.root().text() != input || !grammar.accepts(&tokens))
                    .then_some("the tree is not the grammar's")
            }
            (Some(error), _) if error.span().start > grammar.viable(&tokens) => {
                Some("the error is past the first faulty token")
            }
            (Some(error), Some(derived))
                if error.kind() == optable::ErrorKind::Chained
                    || can_chain(&grammar, &derived) && !narrows =>
            {
                tally.lost_to_rule_4 += 1;
                (error.kind() != optable::ErrorKind::Chained)
                    .then_some("a sentence is refused, and not as a chain")
            }
            (Some(_), Some(_)) if narrows => {
                tally.lost_to_rule_1 += 1;
                None
            }
            (Some(_), Some(_)) => Some("a sentence is refused"),
            (Some(_), None) if narrows || has_chains(table) => None,
            (Some(_), None) if grammar.accepts(&tokens) => Some("a sentence is refused"),
            (Some(error), None) => (error.span().start < grammar.viable(&tokens))
                .then_some("the error is before the first faulty token"),
        };
        if let Some(fault) = fault {
            return Err(format!("{fault}: {input} gives {tree} and {errors:?}"));
        }
    }
    Ok(())
}

fn conflicts(compiled: &Compiled) -> impl Iterator<Item = &Diagnostic> {
    compiled.diagnostics.iter().filter(|diagnostic| diagnostic.code == Code::Conflict)
}

fn check_refused(table: &Table, compiled: &Compiled, rng: &mut Rng, tally: &mut Tally) -> Result<(), String> {
    if compile(&table.shuffled(rng)).plan.is_some() {
        return Err("it is accepted in another order".to_owned());
    }
    if conflicts(compiled).count() < compiled.diagnostics.len() {
        return Ok(());
    }
    tally.with_conflicts += 1;
    let grammar = Grammar::new(table);
    let token = |name: &String| if name == "Name" { NAME } else { name.chars().next().unwrap() };
    let operator = |path: &'_ String| path.split_once('.').unwrap().1.to_owned();
    for conflict in conflicts(compiled) {
        let example = conflict.example.as_ref().unwrap();
        let before: Vec<char> = example.before.iter().map(token).collect();
        for reading in &example.readings {
            let (ends, takes) = (reading.ends.as_ref().map(operator), reading.takes.as_ref().map(operator));
            let takes = takes.as_deref().zip(example.token.as_ref().map(token));
            if ends.is_none() && takes.is_none()
                || !grammar.can_go_on(example.sort[1..].parse().unwrap(), &before, ends.as_deref(), takes)
            {
                return Err(format!("the example cannot go on as {reading:?}:\n{conflict}"));
            }
        }
        tally.examples += 1;
        // The message lists a bounded number of conflicts, so only a short list can be seen to shrink.
        for fix in conflict.fixes.iter().filter(|_| compiled.diagnostics.len() < 8) {
            let mut mended = table.clone();
            let own = mended
                .0
                .iter_mut()
                .flatten()
                .flat_map(|level| &mut level.1)
                .find(|it| it.name == operator(&fix.operator));
            own.unwrap().rewritten = Some(fix.definition.clone());
            let errors = compile(&mended)
                .diagnostics
                .iter()
                .filter(|diagnostic| !diagnostic.code.is_warning())
                .count();
            if errors >= compiled.diagnostics.len() {
                return Err(format!("`{}` does not help:\n{conflict}", fix.definition));
            }
            tally.fixes += 1;
        }
    }
    Ok(())
}

#[test]
fn random_tables_agree_with_their_grammars() {
    let setting = |name, default: u64| std::env::var(name).map_or(default, |value| value.parse().unwrap());
    let (first, count) = (setting("OPTABLE_SEED", 0), setting("OPTABLE_TABLES", 300));
    let (mut tally, mut faults) = (Tally::default(), Vec::new());
    for seed in first..first + count {
        let (table, mut rng) = (Table::new(seed), Rng::with_seed(seed));
        let compiled = compile(&table);
        let checked = if compiled.plan.is_some() {
            tally.accepted += 1;
            check_accepted(&table, &compiled, &mut rng, &mut tally)
        } else {
            tally.refused += 1;
            check_refused(&table, &compiled, &mut rng, &mut tally)
        };
        faults.extend(checked.err().map(|fault| format!("seed {seed}: {fault}\n{}", table.text("random"))));
    }
    println!("{tally:#?}");
    faults.sort_by_key(String::len);
    assert!(faults.is_empty(), "{} tables fail:\n{}", faults.len(), faults[..faults.len().min(8)].join("\n"));
    assert!(count < 100 || tally.trees > 0 && tally.examples > 0 && tally.fixes > 0);
}

#[test]
fn the_macro_and_run_time_tables_agree() {
    for (seed, generated) in batch::BATCH {
        let (table, mut rng) = (Table::new(seed), Rng::with_seed(seed));
        let parser = run_time(&table).unwrap();
        for (input, _) in inputs(&Grammar::new(&table), &mut rng) {
            let (tree, errors) = parser.parse_recovering(&input);
            assert_eq!(generated(&input), (tree.json().to_string(), errors), "{input} in\n{parser:?}");
        }
    }
}
