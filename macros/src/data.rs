//! Writes a plan as a static, for the runtime's names, messages and recovery.

use optable_table::plan::{
    Bracket, Choice, Claim, Contender, Form, Lexer, Opener, Operator, Plan, Run, Single, Sort, State, Step,
    Test, Token, Trace,
};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use crate::names::number;

pub(crate) fn generate(plan: Option<&Plan>) -> TokenStream {
    let Some(plan) = plan else {
        return quote!(
            pub(super) static PLAN: Plan = Plan::EMPTY;
        );
    };
    let (text, arms) = (&*plan.text, Literal::byte_string(plan.arms.as_flattened()));
    let lists = [
        list(&quote!(tokens), &plan.tokens, token),
        lexer(&plan.lexer),
        list(&quote!(openers), &plan.openers, opener),
        list(&quote!(sorts), &plan.sorts, sort),
        list(&quote!(operators), &plan.operators, operator),
        list(&quote!(fields), &plan.fields, run),
        list(&quote!(states), &plan.states, state),
        list(&quote!(choices), &plan.choices, choice),
        quote!(arms: Cow::Borrowed(#arms.as_chunks().0)),
        list(&quote!(steps), &plan.steps, step),
        list(&quote!(singles), &plan.singles, |Single(operator, kind, tag)| {
            call(&quote!(Single), [operator, kind, tag])
        }),
        list(&quote!(claims), &plan.claims, claim),
        list(&quote!(traces), &plan.traces, trace),
    ];
    quote! {
        pub(super) static PLAN: Plan = Plan { text: Cow::Borrowed(#text), #(#lists),* };
    }
}

fn list<T: Copy>(name: &TokenStream, items: &[T], write: impl Fn(T) -> TokenStream) -> TokenStream {
    let items = items.iter().copied().map(write);
    quote!(#name: Cow::Borrowed(&[#(#items),*]))
}

fn call<T: TryInto<u64>, const N: usize>(name: &TokenStream, arguments: [T; N]) -> TokenStream {
    let arguments = arguments.map(number);
    quote!(#name(#(#arguments),*))
}

fn run(Run(start, end): Run) -> TokenStream {
    call(&quote!(Run), [start, end])
}

fn token(Token { name, noun, class, soft, split }: Token) -> TokenStream {
    let ([name, noun], soft, split) = ([name, noun].map(run), number(soft), call(&quote!(), split.into()));
    quote!(Token { name: #name, noun: #noun, class: #class, soft: #soft, split: #split })
}

fn lexer(lexer: &Lexer) -> TokenStream {
    let [columns, cells] = [&lexer.columns, lexer.cells.as_flattened()].map(Literal::byte_string);
    let [start, first_plain, first_fresh, first_after_token] =
        [lexer.start, lexer.first_plain, lexer.first_fresh, lexer.first_after_token].map(number);
    let contenders = list(&quote!(contenders), &lexer.contenders, |Contender { row, rule, kind }| {
        let (row, [rule, kind]) = (number(row), [rule, kind].map(number));
        quote!(Contender { row: #row, rule: #rule, kind: #kind })
    });
    quote! {
        lexer: Lexer {
            columns: *#columns,
            cells: Cow::Borrowed(#cells.as_chunks().0),
            start: #start,
            first_plain: #first_plain,
            first_fresh: #first_fresh,
            first_after_token: #first_after_token,
            #contenders
        }
    }
}

fn opener(Opener { text, noun, multiline }: Opener) -> TokenStream {
    let [text, noun] = [text, noun].map(run);
    quote!(Opener { text: #text, noun: #noun, multiline: #multiline })
}

fn sort(Sort { name, noun, head, tail, left_tag, tightest }: Sort) -> TokenStream {
    let ([name, noun], [head, tail, left_tag, tightest]) =
        ([name, noun].map(run), [head, tail, left_tag, tightest].map(number));
    quote!(Sort { name: #name, noun: #noun, head: #head, tail: #tail, left_tag: #left_tag, tightest: #tightest })
}

fn operator(Operator { name, sort, level, fields }: Operator) -> TokenStream {
    let ([name, fields], [sort, level]) = ([name, fields].map(run), [sort, level].map(number));
    quote!(Operator { name: #name, sort: #sort, level: #level, fields: #fields })
}

fn state(State { choice, closer, claims }: State) -> TokenStream {
    let ([choice, closer], claims) = ([choice, closer].map(number), run(claims));
    quote!(State { choice: #choice, closer: #closer, claims: #claims })
}

fn choice(choice: Choice) -> TokenStream {
    match choice {
        Choice::Fail => quote!(Choice::Fail),
        Choice::Chained => quote!(Choice::Chained),
        Choice::Exit => quote!(Choice::Exit),
        Choice::Split => quote!(Choice::Split),
        Choice::Step(step) => call(&quote!(Choice::Step), [step]),
        Choice::Park(step) => call(&quote!(Choice::Park), [step]),
        Choice::Resume(step) => call(&quote!(Choice::Resume), [step]),
        Choice::Peek(ahead, arms, otherwise) => {
            let (ahead, arms, otherwise) = (number(ahead), run(arms), number(otherwise));
            quote!(Choice::Peek(#ahead, #arms, #otherwise))
        }
        Choice::Parked(arms) => {
            let arms = run(arms);
            quote!(Choice::Parked(#arms))
        }
        Choice::If(test, yes, no) => {
            let test = match test {
                Test::Min(level) => call(&quote!(Test::Min), [level]),
                Test::Left(level) => call(&quote!(Test::Left), [level]),
                Test::Claim(bit) => call(&quote!(Test::Claim), [bit]),
                Test::Guard(operator) => call(&quote!(Test::Guard), [operator]),
                Test::Goal(sort) => call(&quote!(Test::Goal), [sort]),
            };
            let [yes, no] = [yes, no].map(number);
            quote!(Choice::If(#test, #yes, #no))
        }
    }
}

fn step(step: Step) -> TokenStream {
    match step {
        Step::Token { kind, tag, to, bracket } => {
            let [kind, tag, to] = [kind, tag, to].map(number);
            let bracket = match bracket {
                Bracket::Keep => quote!(Keep),
                Bracket::Open => quote!(Open),
                Bracket::Close => quote!(Close),
            };
            quote!(Step::Token { kind: #kind, tag: #tag, to: #to, bracket: Bracket::#bracket })
        }
        Step::Operand { sort, min, tag, to, nests } => {
            let [sort, min, tag, to] = [sort, min, tag, to].map(number);
            quote!(Step::Operand { sort: #sort, min: #min, tag: #tag, to: #to, nests: #nests })
        }
        Step::End { operator, form } => {
            let operator = number(operator);
            let form = match form {
                Form::Plain => quote!(Form::Plain),
                Form::Traced => quote!(Form::Traced),
                Form::Single(single) => call(&quote!(Form::Single), [single]),
            };
            quote!(Step::End { operator: #operator, form: #form })
        }
    }
}

fn claim(Claim { level, bits }: Claim) -> TokenStream {
    let (level, bits) =
        (number(level), bits.map_or_else(|| quote!(None), |bits| call(&quote!(Some), [bits])));
    quote!(Claim { level: #level, bits: #bits })
}

fn trace(Trace { key, item, tag }: Trace) -> TokenStream {
    let (key, [item, tag]) = (call(&quote!(), key.into()), [item, tag].map(number));
    quote!(Trace { key: #key, item: #item, tag: #tag })
}
