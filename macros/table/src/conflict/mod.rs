//! Explains conflicts: an input up to the choice, both ways on, both places, and a way out.

mod example;
mod remedy;

use std::collections::BTreeMap;

use self::example::{Examples, Scene};
use crate::diagnostic::{Code, Diagnostic, Example, Reading, place};
use crate::grammar::Symbol;
use crate::planner::automaton::Automaton;
use crate::planner::lookahead::{Rival, Way};
use crate::planner::{Analysis, Conflict};

/// One mistake in a table often shows as many conflicts, and each costs a search.
const MOST_REPORTED: usize = 12;

/// The two operators that a conflict is between, the lesser first.
type Pair = [usize; 2];

pub(crate) fn report(analysis: &Analysis<'_>, errors: &mut Vec<Diagnostic>) {
    let automaton = &analysis.automaton;
    let pairs = pairs(analysis);
    if pairs.is_empty() && analysis.tags.ambiguous.is_empty() {
        return;
    }
    let (mut examples, budget) = (Examples::new(automaton), std::cell::Cell::new(remedy::BUDGET));
    let mut scenes: Vec<_> =
        pairs.values().take(MOST_REPORTED).map(|conflicts| examples.shortest(conflicts)).collect();
    // Of three rivals, two may never meet. Their choice is settled once the third's is.
    if scenes.iter().any(|(_, scene)| scene.is_common) {
        scenes.retain(|(_, scene)| scene.is_common);
    }
    for (index, (conflict, scene)) in scenes.iter().enumerate() {
        let mut error = explain(automaton, conflict, scene);
        remedy::suggest(analysis, conflict, &budget, &mut error);
        if index + 1 == scenes.len() && pairs.len() > MOST_REPORTED {
            error =
                error.note("note", format!("{} more conflicts are not shown", pairs.len() - MOST_REPORTED));
        }
        errors.push(error);
    }
    let mut ambiguous = analysis.tags.ambiguous.clone();
    ambiguous.sort_by_key(|pair| automaton.spots[pair.0].operator);
    ambiguous.dedup_by_key(|pair| automaton.spots[pair.0].operator);
    for (one, other) in ambiguous {
        let operator = automaton.operator(one);
        let span = |spot: usize| {
            automaton.spots[spot].item.map_or(operator.name.span, |item| operator.items[item].span)
        };
        let message =
            format!("one input fits `{}` in two ways, which fill different fields", operator.name.text);
        errors.push(
            Diagnostic::new(Code::AmbiguousFields, span(other), message)
                .note("example", examples.up_to(one))
                .note("note", format!("that can end with this item, or with the one at {}", place(span(one))))
                .help("put a token between the two, or make them one list, as in `items:Name*`"),
        );
    }
}

fn pairs<'a>(analysis: &'a Analysis<'_>) -> BTreeMap<Pair, Vec<&'a Conflict>> {
    let mut pairs: BTreeMap<Pair, Vec<&Conflict>> = BTreeMap::new();
    for conflict in &analysis.outcome.conflicts {
        let mut pair = owners(&analysis.automaton, conflict);
        pair.sort_unstable();
        pairs.entry(pair).or_default().push(conflict);
    }
    pairs
}

/// Whether the choice is which operator has just ended, whoever reads on.
fn both_end(conflict: &Conflict) -> bool {
    conflict.rivals.iter().all(|rival| matches!(rival.way, Way::End(_)))
}

/// For each rival, the spot that stands for it in the table.
fn spots(automaton: &Automaton<'_>, conflict: &Conflict) -> [usize; 2] {
    let spot = |rival: &Rival| {
        rival.link.filter(|_| !both_end(conflict)).map(|link| automaton.links[link].to).or(rival.spot)
    };
    conflict.rivals.each_ref().map(|rival| spot(rival).unwrap_or_default())
}

fn owners(automaton: &Automaton<'_>, conflict: &Conflict) -> [usize; 2] {
    spots(automaton, conflict).map(|spot| automaton.spots[spot].operator)
}

/// The operator whose own token a reading's first token is, if it lies inside an operand.
fn leaf(automaton: &Automaton<'_>, rival: &Rival) -> Option<usize> {
    let spots = automaton.states[automaton.edges[*rival.descent.last()?].to].spots.clone();
    spots
        .map(|spot| &automaton.spots[spot])
        .max_by_key(|spot| (spot.level, spot.last))
        .map(|spot| spot.operator)
}

/// What a reading does with the token, as in "close `Abs`".
fn deed(automaton: &Automaton<'_>, rival: &Rival, other: &Rival, name: &str) -> String {
    let Some(link) = rival.link else { return format!("follow {name}") };
    let to = automaton.target(link);
    if !rival.descent.is_empty() && leaf(automaton, rival) == leaf(automaton, other) {
        format!("begin an operand of {name}")
    } else if let Some(leaf) = leaf(automaton, rival) {
        format!("begin `{}` as an operand of {name}", automaton.grammar.operators[leaf].name.text)
    } else if automaton.states[automaton.source(link).state].symbol.is_none() {
        format!("begin {name}")
    } else if to.last && to.links.is_empty() {
        format!("close {name}")
    } else {
        format!("continue {name}")
    }
}

fn explain(automaton: &Automaton<'_>, conflict: &Conflict, scene: &Scene) -> Diagnostic {
    let grammar = automaton.grammar;
    let (spots, owners) = (spots(automaton, conflict), owners(automaton, conflict));
    let operators = owners.map(|owner| &grammar.operators[owner]);
    let spans = [0, 1].map(|side| {
        let item = automaton.spots[spots[side]].item.filter(|_| !both_end(conflict));
        item.map_or(operators[side].name.span, |item| operators[side].items[item].span)
    });
    let outer = owners[0] == owners[1] && !matches!(conflict.rivals[1].way, Way::Edge(_));
    let names = [0, 1].map(|side| {
        let which = if outer { ["the inner ", "the outer "][side] } else { "" };
        let namesake = owners[0] != owners[1] && operators[0].name.text == operators[1].name.text;
        (which, if namesake { grammar.path(owners[side]) } else { operators[side].name.text.clone() })
    });
    let quoted = names.each_ref().map(|(which, name)| format!("{which}`{name}`"));
    let state = &automaton.states[conflict.point.state];
    let token = |kind: usize| {
        let token = &grammar.lexicon.tokens[kind];
        if token.class { format!("a `{}` token", token.name.text) } else { format!("`{}`", token.name.text) }
    };
    let message = match conflict.tokens.first().filter(|_| !both_end(conflict)) {
        None => format!("the same input can be a whole {} or a whole {}", quoted[0], quoted[1]),
        Some(&first) => {
            let when = match state.symbol {
                Some(Symbol::Token(kind)) => format!("after {}", token(kind)),
                None if !automaton.is_tail_start(conflict.point.state) => {
                    format!("at the start of `{}`", grammar.sorts[state.sort].name.text)
                }
                _ => "after an operand".to_owned(),
            };
            let [one, other] = [0, 1].map(|side| {
                deed(automaton, &conflict.rivals[side], &conflict.rivals[1 - side], &quoted[side])
            });
            format!(
                "{when}, {} can {one}{}",
                token(first),
                if one == other { " in two ways".to_owned() } else { format!(" or {other}") }
            )
        }
    };
    let mut error = Diagnostic::new(Code::Conflict, spans[1], message).note("example", scene.input.clone());
    for ((which, name), reading) in names.iter().zip(&scene.readings) {
        error = error.note(format!("as {which}{name}"), reading);
    }
    for side in 0..2 {
        error = error.note(
            names[side].1.clone(),
            format!("{}, in `{}`", place(spans[side]), operators[side].written(None)),
        );
    }
    if scene.sort != 0 {
        error = error
            .note("note", format!("the example is the start of a `{}`", grammar.sorts[scene.sort].name.text));
    }
    if !both_end(conflict) {
        let next = conflict
            .tokens
            .get(1)
            .map_or_else(|| "end there".to_owned(), |&kind| format!("go on with {}", token(kind)));
        error = error.note("note", format!("one more token does not decide, as both can {next}"));
    }
    if conflict.marked {
        error =
            error.note("note", "both ways are greedy or guarded, and the order of operators never counts");
    }
    let reading = |rival: &Rival| Reading {
        ends: if let Way::End(operator) = rival.way { Some(grammar.path(operator)) } else { None },
        takes: rival
            .link
            .filter(|_| !both_end(conflict))
            .map(|link| grammar.path(automaton.source(link).operator)),
    };
    error.example = Some(Example {
        sort: grammar.sorts[scene.sort].name.text.clone(),
        before: scene.before.clone(),
        token: conflict
            .tokens
            .first()
            .filter(|_| !both_end(conflict))
            .map(|&kind| grammar.lexicon.tokens[kind].name.text.clone()),
        readings: conflict.rivals.each_ref().map(reading),
    });
    error
}
