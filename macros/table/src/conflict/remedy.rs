//! Finds ways out of a conflict. Each is tried on a copy of the grammar before it is offered.

use std::cell::Cell;

use proc_macro2::TokenStream;

use super::{Pair, both_end, leaf, owners, pairs};
use crate::diagnostic::{Diagnostic, Fix};
use crate::grammar::{Grammar, Operand, Symbol};
use crate::planner::lookahead::{Rival, Way};
use crate::planner::{Analysis, Conflict};
use crate::table::Mark;

struct Trial<'a> {
    analysis: &'a Analysis<'a>,
    pair: Pair,
    known: Vec<Pair>,
    budget: &'a Cell<usize>,
    untried: Cell<bool>,
}

/// The work that all trials for one table may take: a few seconds in an unoptimised build.
pub(super) const BUDGET: usize = 100_000;

pub(super) fn suggest(
    analysis: &Analysis<'_>,
    conflict: &Conflict,
    budget: &Cell<usize>,
    error: &mut Diagnostic,
) {
    let (automaton, grammar) = (&analysis.automaton, analysis.automaton.grammar);
    let owners = owners(automaton, conflict);
    let mut pair = owners;
    pair.sort_unstable();
    let trial = Trial {
        analysis,
        pair,
        known: pairs(analysis).into_keys().collect(),
        budget,
        untried: Cell::new(false),
    };
    let name = |operator: usize| &grammar.operators[operator].name.text;
    let mut helps = Vec::new();
    if let Some((help, fix)) =
        tighter_operands(analysis, conflict).into_iter().find_map(|change| trial.tighten(change))
    {
        helps.push(help);
        error.fixes.push(fix);
    }
    let mut mark = |operator: usize, attribute: &str, guard: Option<TokenStream>| {
        let own = &grammar.operators[operator];
        let change = |grammar: &mut Grammar| {
            grammar.operators[operator].attributes.mark = Some(Mark { span: own.name.span, guard })
        };
        let works = own.attributes.mark.is_none() && trial.settles(change);
        if works {
            error.fixes.push(Fix {
                operator: grammar.path(operator),
                definition: format!("{attribute} {}", own.written(None)),
                label: None,
            });
        }
        works
    };
    // Where the loser cannot do without the token, a greedy winner would leave it no input.
    let into_operand = conflict.rivals.each_ref().map(|rival| !rival.descent.is_empty());
    let sides = if into_operand[1] { [0, 1] } else { [1, 0] };
    let greedy = sides
        .into_iter()
        .filter(|&side| !both_end(conflict) && can_do_without(analysis, &conflict.rivals[1 - side]));
    if let Some(side) = greedy.into_iter().find(|&side| mark(owners[side], "#[greedy]", None)) {
        // Between the items of a list, a tighter operand would shut the operator out altogether.
        let rank = if side == 0 && into_operand[1] { 0 } else { helps.len() };
        helps.insert(
            rank,
            format!("put `#[greedy]` before `{}`, so that it takes the token", name(owners[side])),
        );
    } else if !conflict.marked {
        let mut candidates: Vec<usize> = pair.into();
        candidates.extend(conflict.rivals.iter().filter_map(|rival| leaf(automaton, rival)));
        if let Some(operator) = candidates
            .into_iter()
            .find(|&operator| mark(operator, "#[when(guard)]", Some(TokenStream::new())))
        {
            helps.push(format!(
                "put `#[when(guard)]` before `{}`, with a `fn guard(ahead: &mut optable::Lookahead<'_>) -> bool` that says when it is meant",
                name(operator)
            ));
        }
    }
    if conflict.marked {
        helps.push("leave `#[greedy]` or `#[when]` on one side only".to_owned());
    }
    if error.fixes.iter().all(|fix| fix.definition.starts_with("#[when")) {
        helps.push("change a token in one of the two patterns, so that they differ sooner".to_owned());
    }
    if trial.untried.get() {
        error.notes.push(("note".to_owned(), "the table is too large to try each way out below".to_owned()));
    }
    for (index, help) in helps.into_iter().enumerate() {
        error.notes.push(("help".to_owned(), if index == 0 { help } else { format!("or {help}") }));
    }
}

fn can_do_without(analysis: &Analysis<'_>, rival: &Rival) -> bool {
    let automaton = &analysis.automaton;
    rival.link.is_none_or(|link| {
        let from = automaton.source(link);
        automaton.is_tail_start(from.state)
            || from.last
            || !matches!(rival.way, Way::Edge(_)) && from.links.len() > 1
    })
}

/// An operator, one of its items, and an operator that the item's operand should exclude.
type Change = (usize, usize, usize);

fn tighter_operands(analysis: &Analysis<'_>, conflict: &Conflict) -> Vec<Change> {
    let automaton = &analysis.automaton;
    let mut changes = Vec::new();
    for side in [1, 0] {
        let (rival, other) = (&conflict.rivals[side], &conflict.rivals[1 - side]);
        let Some(link) = rival.link.filter(|_| !both_end(conflict)) else { continue };
        let (from, to) = (automaton.source(link), automaton.target(link));
        // The operand before the token would no longer run on into it.
        if rival.beyond && !automaton.is_tail_start(from.state) {
            changes.extend(
                from.item
                    .zip(other.spot)
                    .map(|(item, spot)| (from.operator, item, automaton.spots[spot].operator)),
            );
        }
        // The operand after it could no longer begin with it.
        changes.extend(to.item.zip(leaf(automaton, rival)).map(|(item, leaf)| (to.operator, item, leaf)));
    }
    changes
}

impl Trial<'_> {
    /// Whether the change ends this conflict and starts no other.
    fn settles(&self, change: impl FnOnce(&mut Grammar)) -> bool {
        let Some(rest) =
            self.budget.get().checked_sub(self.analysis.outcome.work + self.analysis.automaton.links.len())
        else {
            self.untried.set(true);
            return true;
        };
        self.budget.set(rest);
        let mut grammar = self.analysis.automaton.grammar.clone();
        change(&mut grammar);
        let mut errors = Vec::new();
        crate::check::errors(&mut grammar, &mut errors);
        errors.is_empty()
            && Analysis::new(&grammar).is_ok_and(|analysis| {
                analysis.tags.ambiguous.len() <= self.analysis.tags.ambiguous.len()
                    && pairs(&analysis).keys().all(|pair| *pair != self.pair && self.known.contains(pair))
            })
    }

    fn tighten(&self, (operator, item, excluded): Change) -> Option<(String, Fix)> {
        let grammar = self.analysis.automaton.grammar;
        let (own, excluded) = (&grammar.operators[operator], &grammar.operators[excluded]);
        let Symbol::Operand(old) = own.items[item].symbol else { return None };
        let new = Operand { sort: old.sort, level: excluded.level + 1 };
        let (_, first) = grammar
            .operators_of(new)
            .next()
            .filter(|_| old.sort == excluded.sort && new.level > old.level)?;
        let new = Operand { level: first.level, ..new };
        if !self.settles(|grammar| grammar.operators[operator].items[item].symbol = Symbol::Operand(new)) {
            return None;
        }
        let sort = &grammar.sorts[new.sort];
        let level = &sort.levels[new.level];
        let mut label = level.label.as_ref().map_or_else(|| "tight".to_owned(), |label| label.text.clone());
        while level.label.is_none()
            && sort.levels.iter().flat_map(|level| &level.label).any(|taken| taken.text == label)
        {
            label.push('_');
        }
        let definition = own.written(Some((item, &format!("{}.{label}", sort.name.text))));
        let labelling = format!(
            "label the level of `{}`, as in `{label}: {} {{ … }}`, and ",
            first.name.text,
            level.associativity.as_str()
        );
        let help = format!(
            "keep `{}` out of the operand: {}write `{definition}`",
            excluded.name.text,
            if level.label.is_none() { &labelling } else { "" }
        );
        let attribute = match &own.attributes.mark {
            Some(Mark { guard: Some(guard), .. }) => format!("#[when({guard})] "),
            Some(_) => "#[greedy] ".to_owned(),
            None => String::new(),
        };
        let label = level.label.is_none().then(|| (sort.name.text.clone(), new.level, label));
        Some((help, Fix { operator: grammar.path(operator), definition: attribute + &definition, label }))
    }
}
