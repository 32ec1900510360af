//! Chooses where the tokens cannot: for the keyword, by `#[greedy]` or a guard, or not at all.

use std::collections::BTreeMap;

use super::automaton::Standing;
use super::decide::Decider;
use super::lookahead::{Point, Rival, Way};
use super::outcome::Conflict;
use super::short;
use super::surroundings::Surroundings;
use crate::plan::Test;

/// How closely an operator is involved in a reading. A mark that is on both sides of a choice
/// counts for the side on which it weighs more.
const BEGUN_INSIDE: u8 = 1;
const ENDS: u8 = 2;
const TAKES_AFTER: u8 = 4;
const TAKES_HERE: u8 = 8;

/// What a reading needs at run time to win: an operator's guard, and a spot's claim.
type Condition = (Option<usize>, Option<usize>);

impl Decider<'_> {
    /// Chooses among one or more rivals that have all read `tokens`.
    pub fn settle(&mut self, point: Point, rivals: &[Rival], tokens: &[usize]) -> u32 {
        if rivals.iter().all(|rival| rival.way == rivals[0].way) {
            return self.action(point, rivals[0].way);
        }
        // Only in a frame that some operand has is a conflict recorded.
        let used = self.ahead.follow.is_used(self.automaton.states[point.state].sort, point.context.min);
        let key: Vec<usize> = rivals.iter().map(Rival::key).chain([usize::MAX - usize::from(used)]).collect();
        self.memo.choices.get(&key).copied().unwrap_or_else(|| {
            self.outcome.work += rivals.len();
            let choice = self.settle_anew(point, rivals, tokens);
            self.memo.choices.insert(key, choice);
            choice
        })
    }

    fn settle_anew(&mut self, point: Point, rivals: &[Rival], tokens: &[usize]) -> u32 {
        let mut open = self.ahead.unbeaten(rivals);
        let agree = |rivals: &[&Rival]| rivals.iter().all(|rival| rival.way == rivals[0].way);
        if agree(&open) {
            return self.action(point, open[0].way);
        }
        let keywords = open.iter().map(|rival| rival.keywords).max();
        open.retain(|rival| Some(rival.keywords) == keywords);
        let marks =
            if agree(&open) { open.iter().map(|&rival| (rival, None)).collect() } else { self.marks(&open) };
        let marked: Vec<&Rival> = marks.iter().map(|mark| mark.0).collect();
        if marked.is_empty() || !agree(&marked) {
            if let Some(choice) = self.by_surroundings(point, rivals, &open, tokens) {
                return choice;
            }
            return self.conflict(
                point,
                if marked.is_empty() { &open } else { &marked },
                tokens,
                !marked.is_empty(),
            );
        }
        let grammar = self.automaton.grammar;
        let guard = |mark: Option<(usize, u8)>| {
            mark.map(|it| it.0).filter(|&it| {
                grammar.operators[it].attributes.mark.as_ref().is_some_and(|mark| mark.guard.is_some())
            })
        };
        // An operator that wins by ending needs no particular reader after it.
        let claimant = |rival: &Rival, mark: Option<(usize, u8)>| {
            self.claimant(point, rival, mark.is_none_or(|it| it.1 & ENDS == 0))
        };
        let tests: Vec<Condition> =
            marks.iter().map(|&(rival, mark)| (guard(mark), claimant(rival, mark))).collect();
        let chosen =
            tests.iter().copied().min_by_key(|test| (test.0.is_some(), test.1.is_some())).unwrap_or_default();
        marks
            .iter()
            .filter_map(|mark| mark.1)
            .for_each(|(operator, _)| self.outcome.useful_marks.insert(operator));
        let without = |test: &dyn Fn(&Condition) -> bool| -> Vec<Rival> {
            let out = |rival: &Rival| {
                marked.iter().zip(&tests).any(|(marked, tests)| std::ptr::eq(*marked, rival) && test(tests))
            };
            rivals.iter().filter(|rival| !out(rival)).cloned().collect()
        };
        let mut choice = self.action(point, marked[0].way);
        if let Some(operator) = chosen.0 {
            let ruled_out = self.settle(point, &without(&|test| test.0 == chosen.0), tokens);
            choice = self.outcome.test(Test::Guard(short(operator)), choice, ruled_out);
        }
        if let Some(spot) = chosen.1 {
            let absent = self.settle(point, &without(&|test| test.1 == chosen.1), tokens);
            let bit = self.claim(spot);
            choice = self.outcome.test(Test::Claim(bit), choice, absent);
        }
        choice
    }

    /// An operator that would be handed outward needs a frame to have it. If no input has such a frame
    /// together with what the other ways need, then that frame's claim decides.
    fn by_surroundings(
        &mut self,
        point: Point,
        rivals: &[Rival],
        open: &[&Rival],
        tokens: &[usize],
    ) -> Option<u32> {
        let automaton = self.automaton;
        let is_handed_out = |rival: &&&Rival| {
            rival.spot.is_some_and(|spot| automaton.standing(spot, point.context) == Standing::Elsewhere)
        };
        for &rival in open.iter().filter(is_handed_out) {
            let surroundings = self.surroundings.get_or_insert_with(|| Surroundings::new(automaton));
            let need = surroundings.needs(point, rival, true);
            let possible = surroundings.find(point, need, [None; 2]).is_some();
            let mut others = open.iter().filter(|other| other.way != rival.way);
            if possible
                && others.any(|other| {
                    surroundings
                        .find(point, [None, need[1]], surroundings.needs(point, other, true))
                        .is_some()
                })
            {
                continue;
            }
            let rest: Vec<Rival> =
                rivals.iter().filter(|other| !std::ptr::eq(*other, rival)).cloned().collect();
            let absent = self.settle(point, &rest, tokens);
            let Some(origin) = need[1].filter(|_| possible) else { return Some(absent) };
            let (bit, present) = (self.claim(automaton.links[origin].from), self.action(point, rival.way));
            return Some(self.outcome.test(Test::Claim(bit), present, absent));
        }
        None
    }

    /// The spot that an enclosing frame must be at for this reading to be possible, if any.
    fn claimant(&self, point: Point, rival: &Rival, needs_reader: bool) -> Option<usize> {
        let automaton = self.automaton;
        let handed_out =
            rival.spot.filter(|&spot| automaton.standing(spot, point.context) == Standing::Elsewhere);
        let link =
            rival.link.filter(|_| rival.beyond && needs_reader).or_else(|| automaton.origin(handed_out?))?;
        Some(automaton.links[link].from)
    }

    pub fn claim(&mut self, spot: usize) -> u8 {
        let key = |spot: usize| {
            let spot = &self.automaton.spots[spot];
            (spot.state, spot.level, spot.need)
        };
        let claims = &mut self.outcome.claims;
        let bit = claims.iter().position(|&known| key(known) == key(spot)).unwrap_or_else(|| {
            claims.push(spot);
            claims.len() - 1
        });
        u8::try_from(bit).unwrap_or(u8::MAX)
    }

    /// Each rival that a greedy or guarded operator speaks for, with that operator and its weight.
    fn marks<'r>(&self, rivals: &[&'r Rival]) -> Vec<(&'r Rival, Option<(usize, u8)>)> {
        let involved: Vec<BTreeMap<usize, u8>> =
            rivals.iter().map(|rival| self.marked_operators(rival)).collect();
        let mut weights: BTreeMap<(usize, Way), u8> = BTreeMap::new();
        for (rival, operators) in rivals.iter().zip(&involved) {
            for (&operator, &weight) in operators {
                *weights.entry((operator, rival.way)).or_default() |= weight;
            }
        }
        let speaks_for = |operator, way| {
            weights.iter().all(|(&key, &weight)| {
                key.0 != operator || key.1 == way || weight < weights[&(operator, way)]
            })
        };
        let marks = rivals.iter().zip(involved).filter_map(|(&rival, operators)| {
            let mark = operators
                .into_iter()
                .filter(|&(operator, _)| speaks_for(operator, rival.way))
                .max_by_key(|it| it.1)?;
            Some((rival, Some(mark)))
        });
        marks.collect()
    }

    fn marked_operators(&self, rival: &Rival) -> BTreeMap<usize, u8> {
        let automaton = self.automaton;
        let mut operators = BTreeMap::new();
        let mut add = |operator: usize, weight| {
            if automaton.grammar.operators[operator].attributes.mark.is_some() {
                *operators.entry(operator).or_default() |= weight;
            }
        };
        if let Way::End(operator) = rival.way {
            add(operator, ENDS);
        }
        if let Some(link) = rival.link {
            add(
                automaton.source(link).operator,
                if matches!(rival.way, Way::Edge(_)) { TAKES_HERE } else { TAKES_AFTER },
            );
        }
        for &edge in &*rival.descent {
            let spots = &automaton.spots[automaton.states[automaton.edges[edge].to].spots.clone()];
            if spots.iter().all(|spot| spot.operator == spots[0].operator) {
                add(spots[0].operator, BEGUN_INSIDE);
            }
        }
        operators
    }

    /// Records a conflict between the first rival and one of each other way, and goes the first's.
    fn conflict(&mut self, point: Point, rivals: &[&Rival], tokens: &[usize], marked: bool) -> u32 {
        let automaton = self.automaton;
        let standing = |rival: &Rival| rival.spot.map(|spot| automaton.standing(spot, point.context));
        // Were the operator not chained, the same conflict would arise, and is recorded there.
        if let Some(chained) = rivals.iter().find(|rival| standing(rival) == Some(Standing::Chained)) {
            return self.action(point, chained.way);
        }
        let first = rivals[0];
        let mut others: Vec<&Rival> = rivals.iter().copied().filter(|rival| rival.way != first.way).collect();
        let owner = |rival: &Rival| match (first.way, rival.way) {
            (Way::End(_), Way::End(_)) => None,
            _ => rival.link.map(|link| automaton.source(link).operator),
        };
        others.sort_by_key(|rival| (rival.way, owner(rival), rival.link != first.link));
        others.dedup_by_key(|rival| (rival.way, owner(rival)));
        if self.ahead.follow.is_used(automaton.states[point.state].sort, point.context.min) {
            for other in others {
                self.outcome.conflicts.push(Conflict {
                    point,
                    tokens: tokens.to_vec(),
                    rivals: [first.clone(), other.clone()],
                    marked,
                });
            }
        }
        self.action(point, first.way)
    }
}
