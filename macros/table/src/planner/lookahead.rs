//! Follows each way to go on through the next few tokens.

use std::rc::Rc;

use super::automaton::{Automaton, Context, Standing, head};
use super::follow::Follow;
use crate::bits::Bits;
use crate::grammar::Symbol;

/// More readings of one token than this arise only in a table that has a conflict further in.
const MOST_PATHS: usize = 256;

/// What a state can do next.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Way {
    /// Take this edge.
    Edge(usize),
    /// Complete this operator.
    End(usize),
    /// Complete the frame.
    Exit,
}

/// A state in a frame.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Point {
    pub state: usize,
    pub context: Context,
}

/// One reading of the tokens ahead, and the way that it needs.
#[derive(Clone, Debug)]
pub(crate) struct Rival {
    pub way: Way,
    /// The spot that takes the edge or ends.
    pub spot: Option<usize>,
    /// The link that takes the first token, or none at the end of the input.
    pub link: Option<usize>,
    /// Whether that link is in an enclosing frame.
    pub beyond: bool,
    /// The edges that lead from the link's operand down to the token.
    pub descent: Rc<[usize]>,
    /// A bit for each token so far, the first highest: whether it is a soft word read as a keyword.
    pub keywords: u8,
    /// Equal for rivals that can stand in for each other; see [`Identity`].
    pub id: usize,
    /// The frames that the first token leaves.
    pub stack: Rc<[Frame]>,
}

/// The terminals that can come next in a reading, and whether it can be complete instead.
pub(crate) type Prospect = (Bits, bool);

/// All of a [`Rival`] that matters to a choice, bar the tokens that it reads as keywords.
pub(crate) type Identity = (Way, Option<usize>, Option<usize>, bool, Rc<[usize]>, Option<Standing>);

/// A frame of a simulated parser. It knows nothing of the frames below its stack.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Frame {
    spots: (usize, usize),
    min: Option<usize>,
}

/// A way down to a token: the edges, the frames, and whether the token is read as a keyword.
type Path = (Vec<usize>, Vec<Frame>, bool);

#[derive(Clone, Copy)]
pub(crate) struct Lookahead<'a> {
    pub automaton: &'a Automaton<'a>,
    pub follow: &'a Follow<'a>,
}

impl Lookahead<'_> {
    /// Whether a spot's operator may be the one being read. Where a tail begins, an operator that
    /// does not fit is not: the frame exits, and the frame that it fits begins it.
    pub fn is_live(self, spot: usize, point: Point) -> bool {
        self.automaton.standing(spot, point.context) != Standing::Elsewhere
            || !self.automaton.is_tail_start(point.state)
                && self.follow.is_possible_beyond(spot, point.context.min)
    }

    /// The readings at the end of the input, or before a token that the table does not expect.
    pub fn enders(self, point: Point) -> Vec<Rival> {
        let endings = self.automaton.endings(point.state).filter(|&spot| self.is_live(spot, point));
        endings
            .map(|spot| Rival::new(Way::End(self.automaton.spots[spot].operator), Some(spot), None, false))
            .collect()
    }

    /// All readings of `token`; `takers` are the links that can begin with it.
    pub fn rivals(self, point: Point, token: usize, takers: &[usize]) -> Vec<Rival> {
        let automaton = self.automaton;
        let (sort, min) = (automaton.states[point.state].sort, point.context.min);
        let fits = |spot| automaton.standing(spot, point.context) != Standing::Elsewhere;
        let mut rivals = Vec::new();
        let mut add = |way, spot, link, beyond, min| {
            for (descent, stack, keyword) in self.paths(link, min, token) {
                rivals.push(Rival {
                    descent: descent.into(),
                    keywords: keyword.into(),
                    stack: stack.into(),
                    ..Rival::new(way, spot, Some(link), beyond)
                });
            }
        };
        for &link in takers {
            let from = automaton.links[link].from;
            if automaton.spots[from].state == point.state && self.is_live(from, point) {
                add(
                    Way::Edge(automaton.links[link].edge),
                    Some(from),
                    link,
                    false,
                    fits(from).then_some(min),
                );
            }
        }
        let exit = automaton.is_tail_start(point.state).then(|| Rival::new(Way::Exit, None, None, false));
        for ender in self.enders(point).into_iter().chain(exit) {
            let level = ender.spot.map(|spot| automaton.spots[spot].level);
            let (readers, own) = match level {
                Some(level) if ender.spot.is_some_and(|spot| !fits(spot)) => {
                    (self.follow.after(sort, level), None)
                }
                _ => (self.follow.beyond(sort, min), level.map(|left| Context { min, left })),
            };
            for &link in takers {
                if own.is_some_and(|context| automaton.begins_here(link, sort, context)) {
                    add(ender.way, ender.spot, link, false, Some(min));
                } else if readers.contains(link) {
                    add(ender.way, ender.spot, link, true, None);
                }
            }
        }
        rivals
    }

    /// What can come after any of these stacks.
    pub fn prospect(self, stacks: &[&[Frame]]) -> Prospect {
        let (mut terminals, mut can_end) = (Bits::default(), false);
        for stack in stacks {
            let ends = self.onward(stack, &mut |link, _, _| {
                self.follow.add_first(self.automaton.symbol(link), &mut terminals)
            });
            for (sort, level) in ends {
                terminals.absorb(&self.follow.terminals_after(sort, level, stack[0].min));
                can_end = true;
            }
        }
        (terminals, can_end)
    }

    /// What can come after a stack has read one more token.
    pub fn prospect_after(self, stack: &[Frame], token: usize, takers: &[usize]) -> Prospect {
        let mut stacks = Vec::new();
        let mut take = |link, below: &[Frame], min| {
            if takers.binary_search(&link).is_ok() {
                stacks.extend(self.paths(link, min, token).into_iter().map(|path| [below, &path.1].concat()));
            }
        };
        for (sort, level) in self.onward(stack, &mut take) {
            let min = stack[0].min;
            let readers =
                min.map_or_else(|| self.follow.after(sort, level), |min| self.follow.beyond(sort, min));
            for &link in takers {
                if min.is_some_and(|min| self.automaton.begins_here(link, sort, Context { min, left: level }))
                {
                    take(link, &[], min);
                } else if readers.contains(link) {
                    take(link, &[], None);
                }
            }
        }
        self.prospect(&stacks.iter().map(Vec::as_slice).collect::<Vec<_>>())
    }

    /// Visits each link that can come next within a stack, with the frames below it and its `min`.
    /// Returns the sort and level of each operator with which the bottom frame can end.
    fn onward(
        self,
        stack: &[Frame],
        visit: &mut impl FnMut(usize, &[Frame], Option<usize>),
    ) -> Vec<(usize, usize)> {
        let automaton = self.automaton;
        let mut ends = Vec::new();
        for (depth, frame) in stack.iter().enumerate().rev() {
            ends.clear();
            let spots = automaton.spots[frame.spots.0..frame.spots.1].iter();
            for spot in spots.filter(|spot| frame.min.is_none_or(|min| spot.level >= min)) {
                spot.links.clone().for_each(|link| visit(link, &stack[..depth], frame.min));
                if spot.last {
                    ends.push((automaton.states[spot.state].sort, spot.level));
                }
            }
            if ends.is_empty() {
                break;
            }
            if let Some(min) = frame.min.filter(|_| depth > 0) {
                for &(sort, left) in &ends {
                    automaton
                        .tail_links(sort, Context { min, left })
                        .for_each(|link| visit(link, &stack[..depth], frame.min));
                }
            }
        }
        ends
    }

    /// Every way from a link down to the token.
    fn paths(self, link: usize, min: Option<usize>, token: usize) -> Vec<Path> {
        let automaton = self.automaton;
        let (to, symbol) = (automaton.links[link].to, automaton.symbol(link));
        let soft = automaton.grammar.lexicon.tokens[token].soft.is_some();
        let mut paths = Vec::new();
        let mut open = Vec::new();
        if self.follow.begins(token, symbol) {
            open.push((symbol, Vec::new(), vec![Frame { spots: (to, to + 1), min }]));
        }
        while let Some((symbol, descent, stack)) = open.pop().filter(|_| paths.len() < MOST_PATHS) {
            let Symbol::Operand(operand) = symbol else {
                paths.push((descent, stack, soft && symbol == Symbol::Token(token)));
                continue;
            };
            for index in automaton.states[head(operand.sort)].edges.clone() {
                let edge = &automaton.edges[index];
                let spots = automaton.states[edge.to].spots.clone();
                if self.follow.begins(token, edge.symbol)
                    && automaton.spots[spots.clone()].iter().any(|spot| spot.level >= operand.level)
                {
                    let frame = Frame { spots: (spots.start, spots.end), min: Some(operand.level) };
                    open.push((
                        edge.symbol,
                        [&descent[..], &[index]].concat(),
                        [&stack[..], &[frame]].concat(),
                    ));
                }
            }
        }
        paths
    }
}

impl Rival {
    fn new(way: Way, spot: Option<usize>, link: Option<usize>, beyond: bool) -> Self {
        Self { way, spot, link, beyond, descent: Rc::default(), keywords: 0, id: 0, stack: Rc::default() }
    }

    /// The same reading with one more token, which it may read as a keyword.
    pub fn reading(&self, keyword: bool) -> Self {
        Self { keywords: self.keywords << 1 | u8::from(keyword), ..self.clone() }
    }

    pub fn key(&self) -> usize {
        self.id << 3 | usize::from(self.keywords)
    }

    pub fn identity(&self, standing: Option<Standing>) -> Identity {
        (self.way, self.spot, self.link, self.beyond, Rc::clone(&self.descent), standing)
    }
}
