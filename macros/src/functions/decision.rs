//! Writes a state's decision tree as `match`es and `if`s.

use std::collections::{BTreeMap, BTreeSet};

use optable_table::plan::{Arm, Choice, Run, Test};
use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, quote};

use super::Functions;
use crate::names::number;

/// A decision below the current token with more tests and patterns than this is looked up in the
/// plan. It takes many soft words to get one, and as code it would take the compiler far too long.
const LARGEST_DECISION: usize = 32;

/// A decision that is too large for code.
pub(super) struct Large {
    /// The choices in which it can end.
    ends: BTreeSet<u32>,
    tests_left: bool,
}

impl<'a> Functions<'a> {
    fn is_question(self, choice: u32) -> bool {
        matches!(self.plan.choices.at(choice), Choice::If(..) | Choice::Peek(1.., ..))
    }

    fn large(self, choice: u32) -> Option<&'a Large> {
        self.large[choice as usize].get_or_init(|| self.find_large(choice)).as_ref()
    }

    fn find_large(self, choice: u32) -> Option<Large> {
        let (mut open, mut size) = (Vec::from_iter(self.is_question(choice).then_some(choice)), 0);
        while size <= LARGEST_DECISION {
            let mut branches: Vec<u32> = self.plan.branches(open.pop()?).collect();
            size += branches.len();
            branches.sort_unstable();
            branches.dedup();
            open.extend(branches.into_iter().filter(|&it| self.is_question(it)));
        }
        let (mut open, mut seen) = (vec![choice], vec![false; self.large.len()]);
        let mut large = Large { ends: BTreeSet::new(), tests_left: false };
        while let Some(choice) = open.pop() {
            if std::mem::replace(&mut seen[choice as usize], true) {
                continue;
            }
            if self.is_question(choice) {
                large.tests_left |= matches!(self.plan.choices.at(choice), Choice::If(Test::Left(_), ..));
                open.extend(self.plan.branches(choice));
            } else {
                large.ends.insert(choice);
            }
        }
        Some(large)
    }

    /// The leaves under a choice, once for each place that its code has them in.
    pub(super) fn leaves(self, choice: u32) -> Vec<Choice> {
        let branches: BTreeSet<u32> =
            self.large(choice).map_or_else(|| self.plan.branches(choice).collect(), |it| it.ends.clone());
        if branches.is_empty() {
            vec![self.plan.choices.at(choice)]
        } else {
            branches.into_iter().flat_map(|branch| self.leaves(branch)).collect()
        }
    }

    /// A decision tree as an expression, or as statements and then an expression.
    pub(super) fn choice(self, choice: u32, leaf: &mut dyn FnMut(Choice) -> TokenStream) -> TokenStream {
        if let Some(Large { ends, tests_left }) = self.large(choice) {
            let (root, level) = (number(choice), if *tests_left { quote!(left.level) } else { quote!(0) });
            let (ends, bodies): (Vec<_>, Vec<_>) =
                ends.iter().map(|&end| (number(end), self.choice(end, leaf))).unzip();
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

pub(super) fn condition(test: Test) -> TokenStream {
    let with = |value: u16, write: fn(Literal) -> TokenStream| write(number(value));
    match test {
        Test::Min(level) => with(level, |level| quote!(frame.min <= #level)),
        Test::Left(level) => with(level, |level| quote!(left.level >= #level)),
        Test::Claim(bit) => with(bit.into(), |bit| quote!(frame.claims & (1 << #bit) != 0)),
        Test::Guard(operator) => with(operator, |operator| quote!(p.guard(#operator))),
        Test::Goal(sort) => with(sort, |sort| quote!(p.is_goal(#sort))),
    }
}
