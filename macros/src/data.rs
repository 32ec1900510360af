//! Writes a plan as a static, for the runtime's names, messages and recovery.

use optable_table::plan::{Claim, Contender, Lexer, Opener, Operator, Plan, Run, Single, Sort, Token, Trace};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use crate::names::number;

pub(crate) fn generate(plan: Option<&Plan>) -> TokenStream {
    let Some(plan) = plan else {
        return quote!(
            pub(super) static PLAN: Plan = Plan::EMPTY;
        );
    };
    let text = &*plan.text;
    let lists = [
        list(&quote!(tokens), &plan.tokens, token),
        lexer(&plan.lexer),
        list(&quote!(openers), &plan.openers, opener),
        list(&quote!(sorts), &plan.sorts, sort),
        list(&quote!(operators), &plan.operators, operator),
        list(&quote!(fields), &plan.fields, run),
        packed(&quote!(states), plan.states.bytes()),
        packed(&quote!(choices), plan.choices.bytes()),
        packed(&quote!(arms), plan.arms.bytes()),
        packed(&quote!(steps), plan.steps.bytes()),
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

fn packed(name: &TokenStream, bytes: &[u8]) -> TokenStream {
    let bytes = Literal::byte_string(bytes);
    quote!(#name: Packed::new(#bytes))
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
    let [start, first_run, first_plain, first_fresh, first_after_token] =
        [lexer.start, lexer.first_run, lexer.first_plain, lexer.first_fresh, lexer.first_after_token]
            .map(number);
    let contenders = list(&quote!(contenders), &lexer.contenders, |Contender { row, rule, kind }| {
        let (row, [rule, kind]) = (number(row), [rule, kind].map(number));
        quote!(Contender { row: #row, rule: #rule, kind: #kind })
    });
    quote! {
        lexer: Lexer {
            columns: *#columns,
            cells: Cow::Borrowed(#cells.as_chunks().0),
            start: #start,
            first_run: #first_run,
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

fn claim(Claim { level, bits }: Claim) -> TokenStream {
    let (level, bits) =
        (number(level), bits.map_or_else(|| quote!(None), |bits| call(&quote!(Some), [bits])));
    quote!(Claim { level: #level, bits: #bits })
}

fn trace(Trace { key, item, tag }: Trace) -> TokenStream {
    let (key, [item, tag]) = (call(&quote!(), key.into()), [item, tag].map(number));
    quote!(Trace { key: #key, item: #item, tag: #tag })
}
