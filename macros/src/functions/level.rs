//! Writes the function of a level, which reads the rest of an operator once its beginning is chosen.

use std::collections::{BTreeMap, BTreeSet};

use optable_table::plan::{Choice, Claim, Form, NO_FIELD, Step, Test};
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};

use super::Functions;
use super::decision::condition;
use crate::names::number;

/// Code nests no deeper than this, however long a pattern is; the rest is reached by a jump.
const MOST_INLINED: usize = 12;

/// A place in a level's function.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Place {
    /// A state, by its choice, which states that do the same share.
    State(u32),
    Step(u32),
}

struct Level<'a> {
    functions: Functions<'a>,
    sort: usize,
    /// The places that more than one way leads to.
    joins: BTreeSet<Place>,
    /// The places that are jumped to, each with whether it is in a tail. An index is a label.
    labels: Vec<(Place, bool)>,
}

impl Functions<'_> {
    /// The tightest level among the operators that begin with a step.
    pub(super) fn owner(self, step: u32) -> u16 {
        let operators = self.reachable([Place::Step(step)]).into_keys().filter_map(|place| self.ended(place));
        operators.map(|operator| self.plan.operators[usize::from(operator)].level).max().unwrap_or(0)
    }

    /// The function that starts at one of these places, each with whether it is in a tail.
    pub(super) fn level(self, sort: usize, name: &Ident, labels: Vec<(Place, bool)>) -> TokenStream {
        let ways = self.reachable(labels.iter().map(|label| label.0));
        // An operator's end is short, and is repeated rather than jumped to.
        let joins = ways.iter().filter(|&(&place, &ways)| ways > 1 && self.ended(place).is_none());
        let joins = joins.map(|it| *it.0).collect();
        let operators: BTreeSet<u16> = ways.into_keys().filter_map(|place| self.ended(place)).collect();
        let docs = operators
            .into_iter()
            .map(|it| format!(" `{}`", self.grammar.operators[usize::from(it)].written(None)));
        let body = Level { functions: self, sort, joins, labels }.body();
        quote! {
            #(#[doc = #docs])*
            #[inline]
            fn #name(
                p: &mut Parser<'_>, frame: Frame, left: Phrase, mut kids: Kids, mut at: u32
            ) -> Result<Phrase, Stop> {
                #body
            }
        }
    }

    fn successors(self, place: Place) -> Vec<Place> {
        match place {
            Place::Step(step) => match self.plan.steps.at(step) {
                Step::Token { to, .. } | Step::Operand { to, .. } => vec![Place::State(self.root(to))],
                Step::End { .. } => Vec::new(),
            },
            Place::State(choice) => {
                let next = |leaf| match leaf {
                    Choice::Step(step) => Some(Place::Step(step)),
                    Choice::Split => Some(place),
                    _ => None,
                };
                self.leaves(choice).into_iter().filter_map(next).collect()
            }
        }
    }

    /// Every place that can be reached, with the number of ways that lead to it.
    fn reachable(self, starts: impl IntoIterator<Item = Place>) -> BTreeMap<Place, usize> {
        let (mut open, mut ways) = (Vec::from_iter(starts), BTreeMap::new());
        while let Some(place) = open.pop() {
            let count = ways.entry(place).or_insert(0);
            *count += 1;
            if *count == 1 {
                open.extend(self.successors(place));
            }
        }
        ways
    }

    fn ended(self, place: Place) -> Option<u16> {
        let Place::Step(step) = place else { return None };
        if let Step::End { operator, .. } = self.plan.steps.at(step) { Some(operator) } else { None }
    }

    /// The claims for the operand that leads to a state of a sort.
    fn claims(self, sort: usize, state: u16) -> TokenStream {
        let claims = &self.plan.claims[self.plan.states.at(state).claims.range()];
        let parts = claims.iter().map(|&Claim { level, bits }| {
            let bits = bits.map_or_else(|| quote!(frame.claims), |bits| number(bits).into_token_stream());
            let test = (level < self.plan.sorts[sort].tightest).then(|| condition(Test::Min(level)));
            test.map_or_else(|| bits.clone(), |test| quote!((if #test { #bits } else { 0 })))
        });
        if claims.is_empty() { quote!(0) } else { quote!(#(#parts)|*) }
    }
}

impl Level<'_> {
    fn body(mut self) -> TokenStream {
        let mut arms = Vec::new();
        while let Some(&(place, tail)) = self.labels.get(arms.len()) {
            let (label, code) = (number(arms.len()), self.code(place, tail, 0));
            arms.push(quote!(#label => { #code }));
        }
        quote!(loop { at = match at { #(#arms)* _ => return Err(Stop) }; })
    }

    /// A place's code where it is needed, or the label to go on at.
    fn reach(&mut self, place: Place, tail: bool, depth: usize) -> TokenStream {
        if !self.joins.contains(&place) && depth < MOST_INLINED {
            return self.code(place, tail, depth);
        }
        let label = self.labels.iter().position(|&label| label == (place, tail)).unwrap_or_else(|| {
            self.labels.push((place, tail));
            self.labels.len() - 1
        });
        let label = number(label);
        quote!(#label)
    }

    fn code(&mut self, place: Place, tail: bool, depth: usize) -> TokenStream {
        let functions = self.functions;
        let step = match place {
            Place::Step(step) => functions.plan.steps.at(step),
            Place::State(choice) => {
                return functions.choice(choice, &mut |leaf| match leaf {
                    Choice::Step(step) => self.reach(Place::Step(step), tail, depth + 1),
                    Choice::Park(step) => {
                        let step = number(step);
                        quote!(return Ok(p.park(#step, kids, left)))
                    }
                    Choice::Split => {
                        let again = self.reach(place, tail, MOST_INLINED);
                        quote!(p.split(); #again)
                    }
                    _ => quote!(return Err(Stop)),
                });
            }
        };
        match step {
            Step::Token { kind, tag, to, .. } => {
                let (name, number) = (&functions.names.kinds[usize::from(kind)], number(tag));
                let take = if tag == NO_FIELD {
                    quote!(p.advance())
                } else {
                    quote!(p.take(&mut kids, kind::#name, #number))
                };
                let rest = self.reach(Place::State(functions.root(to)), tail, depth);
                quote!(#take; #rest)
            }
            Step::Operand { sort, min, tag, to, nests } => {
                let (function, [min, tag]) = (functions.sort_function(sort.into()), [min, tag].map(number));
                let claims = functions.claims(self.sort, to);
                let deeper = nests.then(|| quote!(+ 1));
                let rest = self.reach(Place::State(functions.root(to)), tail, depth);
                quote!(let Ok(operand) = #function(p, #min, frame.depth #deeper, #claims) else { return Err(Stop) }; p.add(&mut kids, operand, #tag); #rest)
            }
            Step::End { operator, form } => {
                let level = number(functions.plan.operators[usize::from(operator)].level);
                let (operator, left_tag) =
                    (number(operator), number(functions.plan.sorts[self.sort].left_tag));
                if let Form::Single(single) = form {
                    let single = number(single);
                    return quote!(return Ok(p.end_single(kids, #single, #level)));
                }
                let attach = tail.then(|| quote!(kids = p.after(left, #left_tag, kids);));
                let trace = (form == Form::Traced).then(|| quote!(kids = p.trace(#operator, kids);));
                quote!(#attach #trace return Ok(p.end(frame, kids, #operator, #level)))
            }
        }
    }
}
