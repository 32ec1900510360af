//! Turns "what to do in each context" into tests of `min` and `left`.

use super::automaton::{Automaton, Context};
use super::outcome::Outcome;
use super::short;
use crate::plan::Test;

/// The contexts of a sort, cut into cells within which some spots all keep their standing.
pub(super) struct Grid {
    /// Where each row begins, and one past the last.
    mins: Vec<usize>,
    /// Where each column begins, and one past the last.
    lefts: Vec<usize>,
}

/// By `min`: the lowest `left` with which a frame can be in some state, if it can at all.
pub(super) type Reach = Vec<Option<usize>>;

pub(super) fn reach(automaton: &Automaton<'_>, state: usize) -> Reach {
    let state = &automaton.states[state];
    let mut reach = vec![state.symbol.is_none().then_some(0); automaton.levels(state.sort)];
    for spot in &automaton.spots[state.spots.clone()] {
        let need =
            spot.need.map_or(0, |need| if automaton.is_non_associative(spot) { spot.level } else { need });
        for lowest in &mut reach[..=spot.level] {
            *lowest = Some(lowest.map_or(need, |lowest| lowest.min(need)));
        }
    }
    reach
}

impl Grid {
    /// With `every_min`, each `min` gets its own row, as what can follow a frame depends on it.
    pub fn new(automaton: &Automaton<'_>, sort: usize, spots: &[usize], every_min: bool) -> Self {
        let levels = automaton.levels(sort);
        let (mut mins, mut lefts) = (vec![0, levels], vec![0, levels]);
        if every_min {
            mins.extend(1..levels);
        }
        for spot in spots.iter().map(|&spot| &automaton.spots[spot]) {
            mins.push(spot.level + 1);
            lefts.extend(spot.need);
            if spot.need.is_some() && automaton.is_non_associative(spot) {
                lefts.extend([spot.level, spot.level + 1]);
            }
        }
        for cuts in [&mut mins, &mut lefts] {
            cuts.sort_unstable();
            cuts.dedup();
        }
        Self { mins, lefts }
    }

    /// By row and column, a context of each cell that can arise.
    pub fn cells(&self, reach: &Reach) -> Vec<Vec<Option<Context>>> {
        let row = |min: usize| {
            let cell = |end: &usize| {
                Some(Context { min, left: end - 1 })
                    .filter(|it| reach[min].is_some_and(|lowest| it.left >= lowest.max(min)))
            };
            self.lefts[1..].iter().map(cell).collect()
        };
        self.mins.windows(2).map(|pair| row(pair[0])).collect()
    }

    /// A tree that gives each cell its choice. A cell without one goes with a neighbour.
    pub fn tree(&self, choices: Vec<Vec<Option<u32>>>, outcome: &mut Outcome) -> Option<u32> {
        let mut rows: Vec<(usize, Vec<Option<u32>>)> = Vec::new();
        for (row, &end) in choices.into_iter().zip(&self.mins[1..]) {
            match rows.last_mut() {
                Some((last, merged))
                    if merged.iter().zip(&row).all(|pair| !matches!(pair, (Some(a), Some(b)) if a != b)) =>
                {
                    *last = end - 1;
                    merged.iter_mut().zip(row).for_each(|(mine, theirs)| *mine = mine.or(theirs));
                }
                _ => rows.push((end - 1, row)),
            }
        }
        let mut tree = None;
        for (last, row) in rows.into_iter().rev() {
            let mut cells =
                row.into_iter().zip(&self.lefts).filter_map(|(choice, &left)| Some((choice?, left)));
            let Some((mut previous, _)) = cells.next() else { continue };
            let mut own = previous;
            for (choice, left) in cells {
                if std::mem::replace(&mut previous, choice) != choice {
                    own = outcome.test(Test::Left(short(left)), choice, own);
                }
            }
            tree = Some(tree.map_or(own, |tighter| outcome.test(Test::Min(short(last)), own, tighter)));
        }
        tree
    }
}
