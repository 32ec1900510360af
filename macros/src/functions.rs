//! Turns a plan into recursive-descent functions.
//!
//! A sort's function looks at the token and goes straight to the level that owns it; that level's
//! function reads the rest of the operator. Operators that begin alike belong to the tightest of
//! their levels until they differ.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use optable_table::grammar::Grammar;
use optable_table::plan::{Arm, Choice, Claim, Form, NO_FIELD, Plan, Run, Step, Test};
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{ToTokens, format_ident, quote};

use crate::names::{Names, number};
use crate::shortcut::Shortcuts;

/// Code nests no deeper than this, however long a pattern is; the rest is reached by a jump.
const MOST_INLINED: usize = 12;

/// A decision below the current token with more tests and patterns than this is looked up in the
/// plan. It takes many soft words to get one, and as code it would take the compiler far too long.
const LARGEST_DECISION: usize = 32;

/// A place in a level's function.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Place {
    /// A state, by its choice, which states that do the same share.
    State(u32),
    Step(u32),
}

#[derive(Clone, Copy)]
pub(crate) struct Functions<'a> {
    pub grammar: &'a Grammar,
    pub plan: &'a Plan,
    /// By sort, the operators that `plan` leaves to a table.
    pub shortcuts: &'a [Shortcuts],
    pub names: &'a Names,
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
    pub fn generate(self) -> TokenStream {
        let indices = (0..self.plan.sorts.len()).map(number);
        let functions = (0..self.plan.sorts.len()).map(|sort| self.sort_function(sort));
        let sorts = (0..self.plan.sorts.len()).map(|sort| self.sort(sort));
        quote! {
            pub(super) fn read(p: &mut Parser<'_>, sort: u16, min: u16) -> Result<Id, Stop> {
                match sort {
                    #(#indices => #functions(p, min, 0, 0),)*
                    _ => Err(Stop),
                }
            }
            #(#sorts)*
        }
    }

    fn sort_function(self, sort: usize) -> Ident {
        format_ident!("{}", self.names.sorts[sort].function)
    }

    fn root(self, state: u16) -> u32 {
        self.plan.states.at(state).choice
    }

    fn is_question(self, choice: u32) -> bool {
        matches!(self.plan.choices.at(choice), Choice::If(..) | Choice::Peek(1.., ..))
    }

    /// If a decision is too large for code, all the choices that it has.
    fn large(self, choice: u32) -> Option<BTreeSet<u32>> {
        let (mut open, mut size) = (Vec::from_iter(self.is_question(choice).then_some(choice)), 0);
        while size <= LARGEST_DECISION {
            let choice = open.pop()?;
            size += self.plan.branches(choice).count();
            open.extend(
                self.plan.branches(choice).filter(|&it| self.is_question(it)).collect::<BTreeSet<_>>(),
            );
        }
        let (mut open, mut all) = (vec![choice], BTreeSet::new());
        while let Some(choice) = open.pop() {
            if all.insert(choice) && self.is_question(choice) {
                open.extend(self.plan.branches(choice));
            }
        }
        Some(all)
    }

    /// The leaves under a choice, once for each place that its code has them in.
    fn leaves(self, choice: u32) -> Vec<Choice> {
        let branches: BTreeSet<u32> = match self.large(choice) {
            Some(all) => all.into_iter().filter(|&it| !self.is_question(it)).collect(),
            None => self.plan.branches(choice).collect(),
        };
        if branches.is_empty() {
            vec![self.plan.choices.at(choice)]
        } else {
            branches.into_iter().flat_map(|branch| self.leaves(branch)).collect()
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

    fn sort(self, sort: usize) -> TokenStream {
        let own = &self.plan.sorts[sort];
        let mut levels: BTreeMap<u16, Vec<(Place, bool)>> = BTreeMap::new();
        let mut entries = HashMap::new();
        for (state, tail) in [(own.head, false), (own.tail, true)] {
            for leaf in self.leaves(self.root(state)) {
                let (Choice::Step(step) | Choice::Resume(step)) = leaf else { continue };
                entries.entry((step, tail)).or_insert_with(|| {
                    let operators =
                        self.reachable([Place::Step(step)]).into_keys().filter_map(|place| self.ended(place));
                    let level = operators
                        .map(|operator| self.plan.operators[usize::from(operator)].level)
                        .max()
                        .unwrap_or(0);
                    let labels = levels.entry(level).or_default();
                    labels.push((Place::Step(step), tail));
                    (level, labels.len() - 1)
                });
            }
        }
        let name = self.sort_function(sort);
        let level_name = |level: u16| format_ident!("{name}_level_{level}");
        let call = |step: u32, tail: bool, kids: TokenStream| {
            let (level, label) = entries[&(step, tail)];
            let (function, label) = (level_name(level), number(label));
            let left = if tail { quote!(left) } else { quote!(Phrase::NONE) };
            quote!(#function(p, frame, #left, #kids, #label)?)
        };
        let head = self.choice(self.root(own.head), &mut |leaf| match leaf {
            Choice::Step(step) => call(step, false, quote!(Kids::NONE)),
            Choice::Split => quote!({
                p.split();
                continue;
            }),
            _ => quote!(return Err(Stop)),
        });
        let tail = self.choice(self.root(own.tail), &mut |leaf| match leaf {
            Choice::Step(step) => call(step, true, quote!(Kids::NONE)),
            Choice::Resume(step) => {
                let call = call(step, true, quote!(kids));
                quote!({ let kids = p.resume(); #call })
            }
            Choice::Split => quote!({
                p.split();
                continue;
            }),
            Choice::Exit => quote!(return Ok(left.node)),
            _ => quote!(return Err(Stop)),
        });
        let head = if self.leaves(self.root(own.head)).contains(&Choice::Split) {
            quote!(loop { break { #head }; })
        } else {
            head
        };
        let index = number(sort);
        let levels = levels.into_iter().map(|(level, labels)| {
            let ways = self.reachable(labels.iter().map(|label| label.0));
            // An operator's end is short, and is repeated rather than jumped to.
            let joins = ways.iter().filter(|&(&place, &ways)| ways > 1 && self.ended(place).is_none()).map(|it| *it.0).collect();
            let operators: BTreeSet<u16> = ways.into_keys().filter_map(|place| self.ended(place)).collect();
            let docs = operators.into_iter().map(|operator| format!(" `{}`", self.grammar.operators[usize::from(operator)].written(None)));
            let (name, body) = (level_name(level), Level { functions: self, sort, joins, labels }.body());
            quote! {
                #(#[doc = #docs])*
                #[inline]
                fn #name(p: &mut Parser<'_>, frame: Frame, left: Phrase, mut kids: Kids, mut at: u32) -> Result<Phrase, Stop> {
                    #body
                }
            }
        });
        let Shortcuts { values, infix } = &self.shortcuts[sort];
        let value =
            values.as_ref().map(|_| quote!(if let Some(value) = p.read_value(VALUES, frame) { value } else));
        let infix_loop = infix.as_ref().map(|_| self.infix_loop(sort));
        quote! {
            fn #name(p: &mut Parser<'_>, min: u16, depth: u32, claims: u64) -> Result<Id, Stop> {
                #values
                #infix
                let Some(frame) = p.frame(min, depth, claims) else { return p.deep(#index, min, depth, claims) };
                let mut left = #value { #head };
                loop {
                    #infix_loop
                    left = { #tail };
                }
            }
            #(#levels)*
        }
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

    fn infix_loop(self, sort: usize) -> TokenStream {
        let (function, tag) = (self.sort_function(sort), number(self.plan.sorts[sort].left_tag));
        let claims =
            if self.plan.claims.is_empty() { quote!(0) } else { quote!(p.claims_for(infix.state, frame)) };
        quote! {
            while let Some(infix) = p.infix(INFIX, frame, left) {
                left = p.read_infix(infix, frame, left, #tag, #claims, #function)?;
            }
        }
    }

    /// A decision tree as an expression, or as statements and then an expression.
    fn choice(self, choice: u32, leaf: &mut dyn FnMut(Choice) -> TokenStream) -> TokenStream {
        if let Some(all) = self.large(choice) {
            let tests_left =
                all.iter().any(|&it| matches!(self.plan.choices.at(it), Choice::If(Test::Left(_), ..)));
            let (root, level) = (number(choice), if tests_left { quote!(left.level) } else { quote!(0) });
            let ends = all.into_iter().filter(|&it| !self.is_question(it));
            let (ends, bodies): (Vec<_>, Vec<_>) =
                ends.map(|end| (number(end), self.choice(end, leaf))).unzip();
            return quote!(match p.decide(#root, frame, #level) { #(#ends => { #bodies })* _ => return Err(Stop) });
        }
        match self.plan.choices.at(choice) {
            Choice::If(test, yes, no) => {
                let (test, yes, no) = (condition(test), self.choice(yes, leaf), self.choice(no, leaf));
                quote!(if #test { #yes } else { #no })
            }
            Choice::Parked(arms) => {
                let arms: Vec<_> = (self.arms(arms, |step| number(step).into_token_stream()).into_iter())
                    .map(|(pattern, choice)| {
                        let body = self.choice(choice, leaf);
                        quote!(#pattern => { #body })
                    })
                    .collect();
                let exit = leaf(Choice::Exit);
                quote!(match p.parked() { #(#arms)* _ => #exit })
            }
            Choice::Peek(ahead, arms, otherwise) => {
                let token = if ahead == 0 {
                    quote!(p.kind())
                } else {
                    let ahead = number(ahead);
                    quote!(p.peek(#ahead))
                };
                let arms = self.arms(arms, |kind| {
                    let name = &self.names.kinds[kind as usize];
                    quote!(kind::#name)
                });
                if let ([(pattern, only)], Choice::Fail) = (&arms[..], self.plan.choices.at(otherwise)) {
                    let rest = self.choice(*only, leaf);
                    return quote!(let (#pattern) = #token else { return Err(Stop) }; #rest);
                }
                let arms: Vec<_> = arms
                    .into_iter()
                    .map(|(pattern, choice)| self.arm(&pattern, choice, otherwise, leaf))
                    .collect();
                let otherwise = self.choice(otherwise, leaf);
                quote!(match #token { #(#arms)* _ => { #otherwise } })
            }
            other => leaf(other),
        }
    }

    /// Tests that fall back on the `match`'s last arm become the arm's guard.
    fn arm(
        self,
        pattern: &TokenStream,
        mut choice: u32,
        otherwise: u32,
        leaf: &mut dyn FnMut(Choice) -> TokenStream,
    ) -> TokenStream {
        let mut tests = Vec::new();
        while let Choice::If(test, yes, no) = self.plan.choices.at(choice)
            && no == otherwise
            && self.large(choice).is_none()
        {
            tests.push(condition(test));
            choice = yes;
        }
        let body = self.choice(choice, leaf);
        if tests.is_empty() {
            quote!(#pattern => { #body })
        } else {
            quote!(#pattern if #(#tests)&&* => { #body })
        }
    }

    /// One pattern for each choice among the arms.
    fn arms(self, arms: Run, key: impl Fn(u32) -> TokenStream) -> Vec<(TokenStream, u32)> {
        let mut patterns: BTreeMap<u32, Vec<TokenStream>> = BTreeMap::new();
        for Arm(low, high, choice) in self.plan.arms_of(arms) {
            let (first, last) = (key(low), key(high));
            patterns.entry(choice).or_default().extend(if high - low > 3 {
                vec![quote!(#first..=#last)]
            } else {
                (low..=high).map(&key).collect()
            });
        }
        patterns.into_iter().map(|(choice, patterns)| (quote!(#(#patterns)|*), choice)).collect()
    }
}

fn condition(test: Test) -> TokenStream {
    let with = |value: u16, write: fn(Literal) -> TokenStream| write(number(value));
    match test {
        Test::Min(level) => with(level, |level| quote!(frame.min <= #level)),
        Test::Left(level) => with(level, |level| quote!(left.level >= #level)),
        Test::Claim(bit) => with(bit.into(), |bit| quote!(frame.claims & (1 << #bit) != 0)),
        Test::Guard(operator) => with(operator, |operator| quote!(p.guard(#operator))),
        Test::Goal(sort) => with(sort, |sort| quote!(p.is_goal(#sort))),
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
                quote!(let operand = #function(p, #min, frame.depth #deeper, #claims)?; p.add(&mut kids, operand, #tag); #rest)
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
