//! Turns a plan into recursive-descent functions.
//!
//! A sort's function looks at the token and goes straight to the level that owns it; that level's
//! function reads the rest of the operator. Operators that begin alike belong to the tightest of
//! their levels until they differ. Values and infix operators need no code of their own.

mod decision;
mod level;
mod shortcut;

use std::cell::OnceCell;
use std::collections::{BTreeMap, BTreeSet, HashMap};

use optable_table::grammar::Grammar;
use optable_table::plan::{Choice, Plan};
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident, quote};

use self::decision::Large;
use self::level::Place;
use self::shortcut::Shortcuts;
use crate::names::{Names, number};

#[derive(Clone, Copy)]
struct Functions<'a> {
    grammar: &'a Grammar,
    plan: &'a Plan,
    names: &'a Names,
    /// By choice, once it has been asked.
    large: &'a [OnceCell<Option<Large>>],
}

/// Where a sort's function enters those of its levels.
struct Entries {
    /// The sort's function.
    name: Ident,
    /// By level, the places that it is entered at, each with whether it is in a tail.
    levels: BTreeMap<u16, Vec<(Place, bool)>>,
    /// By step and whether it is in a tail: its level, and its index among that level's places.
    labels: HashMap<(u32, bool), (u16, usize)>,
}

impl Entries {
    fn function(&self, level: u16) -> Ident {
        format_ident!("{}_level_{level}", self.name)
    }

    /// What the sort's function does at the end of a decision.
    fn leaf(&self, leaf: Choice, tail: bool) -> TokenStream {
        let call = |step: u32, kids: TokenStream| {
            let (level, label) = self.labels[&(step, tail)];
            let (function, label) = (self.function(level), number(label));
            let left = if tail { quote!(left) } else { quote!(Phrase::NONE) };
            quote!(#function(p, frame, #left, #kids, #label)?)
        };
        match leaf {
            Choice::Step(step) => call(step, quote!(Kids::NONE)),
            Choice::Resume(step) => {
                let call = call(step, quote!(kids));
                quote!({ let kids = p.resume(); #call })
            }
            Choice::Split => quote!({
                p.split();
                continue;
            }),
            Choice::Exit if tail => quote!(return Ok(left.node)),
            _ => quote!(return Err(Stop)),
        }
    }
}

/// The function `read`, and those of all sorts and levels.
pub(crate) fn generate(grammar: &Grammar, plan: &Plan, names: &Names) -> TokenStream {
    let (plan, shortcuts) = &shortcut::extract(plan, names);
    let large: Vec<_> = (0..plan.choices.count()).map(|_| OnceCell::new()).collect();
    let this = Functions { grammar, plan, names, large: &large };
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
        let (own, name, index) = (&self.plan.sorts[sort], self.sort_function(sort), number(sort));
        let mut entries = Entries { name: name.clone(), levels: BTreeMap::new(), labels: HashMap::new() };
        for (state, tail) in [(own.head, false), (own.tail, true)] {
            for leaf in self.leaves(self.root(state)) {
                let (Choice::Step(step) | Choice::Resume(step)) = leaf else { continue };
                entries.labels.entry((step, tail)).or_insert_with(|| {
                    let level = self.owner(step);
                    let labels = entries.levels.entry(level).or_default();
                    labels.push((Place::Step(step), tail));
                    (level, labels.len() - 1)
                });
            }
        }
        let mut head = self.head(self.root(own.head), &entries);
        if values.is_some() {
            head = quote!(if let Some(value) = p.read_value(VALUES, frame) { value } else { #head });
        }
        if self.leaves(self.root(own.head)).contains(&Choice::Split) {
            head = quote!(loop { break { #head }; });
        }
        let rest = if infix.is_none() && self.plan.choices.at(self.root(own.tail)) == Choice::Exit {
            quote!(Ok(left.node))
        } else {
            let infix_loop = infix.as_ref().map(|_| self.infix_loop(sort));
            let tail = self.choice(self.root(own.tail), &mut |leaf| entries.leaf(leaf, true));
            quote!(loop { #infix_loop left = { #tail }; })
        };
        let levels = entries
            .levels
            .iter()
            .map(|(&level, labels)| self.level(sort, &entries.function(level), labels.clone()));
        quote! {
            fn #name(p: &mut Parser<'_>, min: u16, depth: u32, claims: u64) -> Result<Id, Stop> {
                #values
                #infix
                let Some(frame) = p.frame(min, depth, claims) else { return p.deep(#index, min, depth, claims) };
                let mut left = { #head };
                #rest
            }
            #(#levels)*
        }
    }

    /// Reads a sort's first operator. Where one level has them all, it is called in one place.
    fn head(self, root: u32, entries: &Entries) -> TokenStream {
        let levels = entries.labels.iter().filter(|((_, tail), _)| !tail).map(|(_, &(level, _))| level);
        let mut levels: BTreeSet<u16> = levels.collect();
        let Some(level) = levels.pop_first().filter(|_| levels.is_empty()) else {
            return self.choice(root, &mut |leaf| entries.leaf(leaf, false));
        };
        let at = self.choice(root, &mut |leaf| match leaf {
            Choice::Step(step) => number(entries.labels[&(step, false)].1).into_token_stream(),
            other => entries.leaf(other, false),
        });
        let function = entries.function(level);
        quote!(let at = { #at }; #function(p, frame, Phrase::NONE, Kids::NONE, at)?)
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
