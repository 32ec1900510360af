//! Takes values and infix operators out of a sort's decisions, and into tables by token.

use optable_table::plan::{Arm, Choice, Infix, Plan, Run, State, Test, Value};
use proc_macro2::TokenStream;
use quote::quote;

use crate::names::{Names, number};

/// A sort's constants `VALUES` and `INFIX`, where it has them.
pub(super) struct Shortcuts {
    pub values: Option<TokenStream>,
    pub infix: Option<TokenStream>,
}

/// The plan without the arms that the tables make needless, and each sort's tables.
pub(super) fn extract(plan: &Plan, names: &Names) -> (Plan, Vec<Shortcuts>) {
    let (mut rest, kinds) = (plan.clone(), number(names.kinds.len()));
    let tables = (0..).zip(plan.sorts.iter()).map(|(sort, own)| {
        let values = take(&mut rest, own.head, names, |choice| plan.value(choice).map(value));
        let infix =
            take(&mut rest, own.tail, names, |choice| plan.infix(sort, choice).map(|it| infix(it, names)));
        Shortcuts {
            values: values
                .map(|all| quote!(const VALUES: &[Value; #kinds] = &by_kind(Value::NONE, &[#all]);)),
            infix: infix.map(|all| quote!(const INFIX: &[Infix; #kinds] = &by_kind(Infix::NONE, &[#all]);)),
        }
    });
    let tables = tables.collect();
    (rest, tables)
}

/// The entries for the arms of a state that have one, unless that is just one arm.
fn take(
    plan: &mut Plan,
    state: u16,
    names: &Names,
    entry: impl Fn(u32) -> Option<TokenStream>,
) -> Option<TokenStream> {
    let Choice::Peek(0, arms, otherwise) = plan.choices.at(plan.states.at(state).choice) else {
        return None;
    };
    let (mut entries, mut taken, mut kept) = (TokenStream::new(), Vec::new(), Vec::new());
    for arm @ Arm(low, high, choice) in plan.arms_of(arms) {
        let entry = entry(choice);
        if entry.is_none() || !falls_back(plan, choice, otherwise) {
            kept.push(arm);
        }
        if let Some(entry) = entry {
            let kinds = &names.kinds[low as usize..=high as usize];
            entries.extend(quote!(#((kind::#kinds, #entry),)*));
            taken.push(choice);
        }
    }
    if taken.iter().all(|&choice| choice == taken[0]) {
        return None;
    }
    let index = |index: usize| u32::try_from(index).unwrap_or(u32::MAX);
    let arms = Run(index(plan.arms.count()), index(plan.arms.count() + kept.len()));
    kept.into_iter().for_each(|arm| _ = plan.arms.push(arm));
    let choice = plan.choices.push(Choice::Peek(0, arms, otherwise));
    plan.states.set(state, State { choice, ..plan.states.at(state) });
    Some(entries)
}

/// Whether each test of levels that fails leads to `otherwise`.
fn falls_back(plan: &Plan, choice: u32, otherwise: u32) -> bool {
    match plan.choices.at(choice) {
        Choice::If(Test::Min(_) | Test::Left(_), yes, no) => {
            no == otherwise && falls_back(plan, yes, otherwise)
        }
        _ => true,
    }
}

fn value(Value { above, single, level }: Value) -> TokenStream {
    let [above, single, level] = [above, single, level].map(number);
    quote!(Value { above: #above, single: #single, level: #level })
}

fn infix(infix: Infix, names: &Names) -> TokenStream {
    let Infix { above, operator, level, left, right, kind, token_tag, right_tag, state } = infix;
    let [above, operator, level, left, right, token_tag, right_tag, state] =
        [above, operator, level, left, right, token_tag, right_tag, state].map(number);
    let kind = &names.kinds[usize::from(kind)];
    quote! {
        Infix {
            above: #above, operator: #operator, level: #level, left: #left, right: #right,
            kind: kind::#kind, token_tag: #token_tag, right_tag: #right_tag, state: #state
        }
    }
}
