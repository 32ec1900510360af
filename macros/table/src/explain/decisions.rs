//! Finds each place where the next token fits several ways, and reads from the decision trees what
//! settles it.

use std::collections::{BTreeMap, BTreeSet};

use super::symbol_name;
use crate::grammar::Symbol;
use crate::plan::{Choice, Test};
use crate::planner::Analysis;
use crate::planner::automaton::{Context, Standing};
use crate::planner::follow::Follow;
use crate::planner::lookahead::{Lookahead, Point, Rival, Way};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Means {
    SecondToken,
    Nearest,
    Mark,
}

/// What is done at one place before one token, each with the second tokens that lead to it.
type Deeds = BTreeMap<String, BTreeSet<usize>>;

struct Survey<'a> {
    analysis: &'a Analysis<'a>,
    ahead: Lookahead<'a>,
    /// By means, state and token.
    found: BTreeMap<(Means, usize, usize), Deeds>,
}

/// A title and some lines for each means.
pub(super) fn sections<'a>(analysis: &'a Analysis<'a>, follow: &'a Follow<'a>) -> [(String, Vec<String>); 3] {
    let automaton = &analysis.automaton;
    let mut survey = Survey { analysis, ahead: Lookahead { automaton, follow }, found: BTreeMap::new() };
    let takers: Vec<Vec<usize>> =
        (0..automaton.grammar.lexicon.tokens.len()).map(|token| follow.takers(token)).collect();
    for (state, own) in automaton.states.iter().enumerate() {
        let ways =
            own.edges.len() + automaton.endings(state).count() + usize::from(automaton.is_tail_start(state));
        let begins = |token: usize| {
            automaton.edges[own.edges.clone()].iter().any(|edge| follow.begins(token, edge.symbol))
        };
        let several_end = automaton.endings(state).count() > 1;
        let contexts = survey.contexts(state);
        for (token, takers) in
            takers.iter().enumerate().filter(|&(token, _)| ways > 1 && (several_end || begins(token)))
        {
            contexts.iter().for_each(|&context| survey.examine(Point { state, context }, token, takers));
        }
    }
    [
        (Means::SecondToken, "Where a second token decides (rule 2)"),
        (Means::Nearest, "Where the inner phrase takes the token (rule 3)"),
        (Means::Mark, "Where a guard, `#[greedy]` or a soft word's keyword role decides"),
    ]
    .map(|(means, title)| (title.to_owned(), survey.lines(means)))
}

impl Survey<'_> {
    /// The contexts in which a frame can be in a state, and which its operators can tell apart.
    fn contexts(&self, state: usize) -> Vec<Context> {
        let automaton = self.ahead.automaton;
        let (own, levels) = (&automaton.states[state], automaton.levels(automaton.states[state].sort));
        let needs = automaton.spots[own.spots.clone()].iter().filter_map(|spot| spot.need);
        let lefts: BTreeSet<usize> = needs.chain([levels - 1]).collect();
        let mins = (0..levels).filter(|&min| self.ahead.follow.is_used(own.sort, min));
        let all = mins.flat_map(|min| lefts.range(min..).map(move |&left| Context { min, left }));
        all.filter(|&context| {
            own.spots.clone().any(|spot| automaton.standing(spot, context) == Standing::Here)
        })
        .collect()
    }

    fn examine(&mut self, point: Point, token: usize, takers: &[usize]) {
        let (automaton, outcome) = (self.ahead.automaton, &self.analysis.outcome);
        let rivals = self.ahead.rivals(point, token, takers);
        if rivals.iter().all(|rival| rival.way == rivals[0].way) {
            return;
        }
        let mut choice = self.in_context(outcome.roots[point.state], point);
        if let Choice::Peek(0, arms, otherwise) = outcome.choices[choice as usize] {
            let arm = outcome.arms[arms.range()]
                .iter()
                .find(|arm| (arm.0 as usize..=arm.1 as usize).contains(&token));
            choice = self.in_context(arm.map_or(otherwise, |arm| arm.2), point);
        }
        let unbeaten = self.ahead.unbeaten(&rivals);
        let open = unbeaten.iter().any(|rival| rival.way != unbeaten[0].way);
        let mut deeds: Vec<(Means, String, Option<usize>)> = Vec::new();
        if let Choice::Peek(1, arms, otherwise) = outcome.choices[choice as usize] {
            for arm in &outcome.arms[arms.range()] {
                let deed = self.deed(arm.2, point);
                deeds.extend(
                    (arm.0..=arm.1).map(|second| (Means::SecondToken, deed.clone(), Some(second as usize))),
                );
            }
            deeds.push((Means::SecondToken, self.deed(otherwise, point), None));
        } else if open {
            deeds.push((Means::Mark, self.deed(choice, point), None));
        }
        // A first operand's operator that only an outer frame can have is handed out by rule 1.
        let operator = |rival: &Rival| rival.link.map(|link| automaton.source(link).operator);
        let inner: BTreeSet<usize> = unbeaten
            .iter()
            .filter(|rival| matches!(rival.way, Way::Edge(_)))
            .filter_map(|rival| operator(rival))
            .collect();
        for beaten in rivals.iter().filter(|&rival| !unbeaten.iter().any(|&other| std::ptr::eq(other, rival)))
        {
            let (Some(link), Some(outer)) = (beaten.link, operator(beaten)) else { continue };
            let together =
                automaton.is_tail_start(point.state) && automaton.source(link).state == point.state;
            if !together || inner.contains(&outer) {
                let deed = format!(
                    "the inner {} takes it, not an outer {}",
                    self.names(inner.iter().copied()),
                    self.names([outer])
                );
                deeds.push((Means::Nearest, deed, None));
            }
        }
        for (means, deed, second) in deeds {
            self.found
                .entry((means, point.state, token))
                .or_default()
                .entry(deed)
                .or_default()
                .extend(second);
        }
    }

    /// Answers a tree's questions about the frame, and about the sort of the whole input.
    fn in_context(&self, mut choice: u32, point: Point) -> u32 {
        while let Choice::If(test, yes, no) = self.analysis.outcome.choices[choice as usize] {
            let holds = match test {
                Test::Min(level) => point.context.min <= level.into(),
                Test::Left(level) => point.context.left >= level.into(),
                Test::Goal(sort) => sort == 0,
                Test::Claim(_) | Test::Guard(_) => break,
            };
            choice = if holds { yes } else { no };
        }
        choice
    }

    fn deed(&self, choice: u32, point: Point) -> String {
        let (automaton, outcome) = (self.ahead.automaton, &self.analysis.outcome);
        let either = |yes, condition: String, no| {
            format!("{} if {condition}, else {}", self.deed(yes, point), self.deed(no, point))
        };
        match outcome.choices[self.in_context(choice, point) as usize] {
            Choice::Step(step) | Choice::Park(step) | Choice::Resume(step) => {
                match outcome.steps[step as usize].1 {
                    Way::Edge(edge) => {
                        let edge = &automaton.edges[edge];
                        format!(
                            "read {} for {}",
                            symbol_name(automaton.grammar, edge.symbol),
                            self.operators_at(edge.to)
                        )
                    }
                    Way::End(operator) => format!("end {}", self.names([operator])),
                    Way::Exit => "end the operand".to_owned(),
                }
            }
            Choice::If(Test::Guard(operator), yes, no) => {
                either(yes, format!("the guard of {} agrees", self.names([operator.into()])), no)
            }
            Choice::If(_, yes, no) => {
                either(yes, "an outer greedy or guarded operator can go on".to_owned(), no)
            }
            Choice::Peek(..) => "look at a third token, as one of the two is a soft word".to_owned(),
            Choice::Split => "split the token".to_owned(),
            Choice::Exit | Choice::Parked(_) => "end the operand".to_owned(),
            Choice::Fail | Choice::Chained => "report an error".to_owned(),
        }
    }

    fn names(&self, operators: impl IntoIterator<Item = usize>) -> String {
        let operators: BTreeSet<usize> = operators.into_iter().collect();
        let name =
            |operator: usize| format!("`{}`", self.ahead.automaton.grammar.operators[operator].name.text);
        operators.into_iter().map(name).collect::<Vec<_>>().join(" or ")
    }

    fn operators_at(&self, state: usize) -> String {
        let automaton = self.ahead.automaton;
        self.names(automaton.spots[automaton.states[state].spots.clone()].iter().map(|spot| spot.operator))
    }

    fn place(&self, state: usize) -> String {
        let automaton = self.ahead.automaton;
        let own = &automaton.states[state];
        let sort = &automaton.grammar.sorts[own.sort].name.text;
        let item = own
            .spots
            .clone()
            .find_map(|spot| Some(&automaton.operator(spot).items[automaton.spots[spot].item?]));
        match own.symbol.zip(item) {
            Some((symbol, item)) => format!(
                "In {}, after {} ({})",
                self.operators_at(state),
                symbol_name(automaton.grammar, symbol),
                crate::diagnostic::place(item.span)
            ),
            None if automaton.is_tail_start(state) => format!("After a complete `{sort}`"),
            None => format!("At the start of `{sort}`"),
        }
    }

    fn lines(&self, means: Means) -> Vec<String> {
        let name = |&kind: &usize| symbol_name(self.ahead.automaton.grammar, Symbol::Token(kind));
        // Tokens that fare alike at one place share their lines.
        let mut alike: BTreeMap<(usize, &Deeds), Vec<String>> = BTreeMap::new();
        for ((_, state, token), deeds) in self.found.iter().filter(|(key, _)| key.0 == means) {
            alike.entry((*state, deeds)).or_default().push(name(token));
        }
        let mut lines = Vec::new();
        for ((state, deeds), tokens) in alike {
            lines.push(format!("{}, before {}:", self.place(state), tokens.join(" ")));
            let (plain, chosen): (Vec<_>, Vec<_>) = deeds.iter().partition(|(_, seconds)| seconds.is_empty());
            for (deed, seconds) in chosen {
                lines.push(format!(
                    "  if {} comes next, {deed}",
                    seconds.iter().map(name).collect::<Vec<_>>().join(" or ")
                ));
            }
            let otherwise = if means == Means::SecondToken { "otherwise " } else { "" };
            lines.extend(plain.into_iter().map(|(deed, _)| format!("  {otherwise}{deed}")));
        }
        lines
    }
}
