//! Turns a plan into recursive-descent functions.
//!
//! A sort's function looks at the token and goes straight to the level that owns it; that level's
//! function reads the rest of the operator. Operators that begin alike belong to the tightest of
//! their levels until they differ. Values and infix operators need no code of their own.

mod decision;
mod level;
mod shortcut;

use std::collections::{BTreeMap, HashMap};

use optable_table::grammar::Grammar;
use optable_table::plan::{Choice, Plan};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use self::level::Place;
use self::shortcut::Shortcuts;
use crate::names::{Names, number};

#[derive(Clone, Copy)]
struct Functions<'a> {
    grammar: &'a Grammar,
    plan: &'a Plan,
    names: &'a Names,
}

/// The function `read`, and those of all sorts and levels.
pub(crate) fn generate(grammar: &Grammar, plan: &Plan, names: &Names) -> TokenStream {
    let (plan, shortcuts) = &shortcut::extract(plan, names);
    let this = Functions { grammar, plan, names };
    let indices = (0..plan.sorts.len()).map(number);
    let functions = (0..plan.sorts.len()).map(|sort| this.sort_function(sort));
    let sorts = shortcuts.iter().enumerate().map(|(sort, shortcuts)| this.sort(sort, shortcuts));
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

impl Functions<'_> {
    fn sort_function(self, sort: usize) -> Ident {
        format_ident!("{}", self.names.sorts[sort].function)
    }

    fn root(self, state: u16) -> u32 {
        self.plan.states.at(state).choice
    }

    fn sort(self, sort: usize, Shortcuts { values, infix }: &Shortcuts) -> TokenStream {
        let own = &self.plan.sorts[sort];
        let mut levels: BTreeMap<u16, Vec<(Place, bool)>> = BTreeMap::new();
        let mut entries = HashMap::new();
        for (state, tail) in [(own.head, false), (own.tail, true)] {
            for leaf in self.leaves(self.root(state)) {
                let (Choice::Step(step) | Choice::Resume(step)) = leaf else { continue };
                entries.entry((step, tail)).or_insert_with(|| {
                    let level = self.owner(step);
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
        let head = if values.is_some() {
            quote!(if let Some(value) = p.read_value(VALUES, frame) { value } else { #head })
        } else {
            head
        };
        let head = if self.leaves(self.root(own.head)).contains(&Choice::Split) {
            quote!(loop { break { #head }; })
        } else {
            quote!({ #head })
        };
        let index = number(sort);
        let levels = levels.into_iter().map(|(level, labels)| self.level(sort, &level_name(level), labels));
        let infix_loop = infix.as_ref().map(|_| self.infix_loop(sort));
        quote! {
            fn #name(p: &mut Parser<'_>, min: u16, depth: u32, claims: u64) -> Result<Id, Stop> {
                #values
                #infix
                let Some(frame) = p.frame(min, depth, claims) else { return p.deep(#index, min, depth, claims) };
                let mut left = #head;
                loop {
                    #infix_loop
                    left = { #tail };
                }
            }
            #(#levels)*
        }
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
}
