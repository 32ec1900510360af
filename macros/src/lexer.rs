//! Generates a table's lexer with logos.
//!
//! A literal that a class also matches is left out of logos's automaton, and looked up once the
//! class has matched. With many keywords, that is smaller and quicker to compile.

use optable_table::lexicon::{Lexicon, Rule};
use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};

use crate::names::{Names, number};

/// The function `lex`, and what it needs.
pub(crate) fn generate(
    runtime: &TokenStream,
    lexicon: &Lexicon,
    names: &Names,
    has_guards: bool,
) -> TokenStream {
    let logos = quote!(#runtime::__private::logos);
    let with_callbacks = lexicon.rules.iter().any(|rule| rule.callback.is_some());
    let result = |kind: TokenStream, rank: usize| {
        let rank = number(rank);
        if with_callbacks { quote!((#kind, #rank)) } else { kind }
    };
    let constant = |kind: usize| {
        let name = &names.kinds[kind];
        quote!(kind::#name)
    };
    let (mut skips, mut variants, mut arms) = (Vec::new(), Vec::new(), Vec::new());
    let mut add = |name, regex: String, priority: usize, arm| {
        let priority = number(priority);
        variants.push(quote!(#[regex(#regex, priority = #priority, allow_greedy = true)] #name));
        arms.push(quote!(Match::#name => #arm));
    };
    for (index, rule) in lexicon.rules.iter().enumerate().filter(|(_, rule)| rule.callback.is_none()) {
        let (regex, priority) = (rule.regex.source(), lexicon.rules.len() - index);
        let Some(kind) = rule.kind else {
            if with_callbacks {
                add(format_ident!("Skip{index}"), regex, priority, result(quote!(SKIP), index + 1));
            } else {
                let priority = number(priority);
                skips.push(quote!(#[logos(skip(#regex, priority = #priority, allow_greedy = true))]));
            }
            continue;
        };
        let own = result(constant(kind), index + 1);
        let words: Vec<_> = lexicon.spellings.iter().filter(|spelling| spelling.host == Some(kind)).collect();
        let lookups = words.iter().map(|word| {
            let (text, result) =
                (Literal::byte_string(word.text.text.as_bytes()), result(constant(word.kind), 0));
            quote!(#text => #result)
        });
        let arm = match words
            .iter()
            .map(|word| number(word.text.text.len()))
            .zip(&words)
            .max_by_key(|it| it.1.text.text.len())
        {
            None => own,
            Some((longest, _)) if lexicon.ignore_case => {
                quote!(match fold_case(text, &mut [0; #longest]) { #(#lookups,)* _ => #own })
            }
            Some(_) => quote!(match text.as_bytes() { #(#lookups,)* _ => #own }),
        };
        add(format_ident!("Class{index}"), regex, priority, arm);
    }
    for (index, spelling) in
        lexicon.spellings.iter().enumerate().filter(|(_, spelling)| spelling.host.is_none())
    {
        // Unicode's case folding can make two literals match one text, so no two have one priority.
        add(
            format_ident!("Literal{index}"),
            spelling.regex.source(),
            lexicon.rules.len() + 1 + index,
            result(constant(spelling.kind), 0),
        );
    }
    if variants.is_empty() {
        variants.push(quote!(
            #[regex("(?s:.)", priority = 0)]
            Other
        ));
        let invalid = result(quote!(kind::INVALID), usize::from(u16::MAX));
        arms.push(quote!(Match::Other => #invalid));
    }
    let blanks = lexicon.blanks().into_iter().map(Literal::byte_character);
    let kind = quote!(|byte| BLANKS[usize::from(byte)], |found: Match, text| match found { #(#arms),* });
    let body = if with_callbacks {
        callbacks(&logos, lexicon, &constant, &kind)
    } else {
        quote!(runtime::lex(input, previous, #kind))
    };
    quote! {
        #[derive(#logos::Logos, Clone, Copy)]
        #[logos(crate = #logos)]
        #(#skips)*
        enum Match { #(#variants),* }

        const BLANKS: &[bool; 256] = &byte_set(&[#(#blanks),*]);

        #[inline(never)]
        pub(super) fn lex(input: &mut Input<'_>, token: &mut Raw) {
            let previous = *token;
            *token = { #body };
        }

        #[inline]
        fn advance(p: &mut Parser<'_>) {
            p.advance_with(#has_guards, lex);
        }
    }
}

/// Each rule with a callback has a lexer of its own, so that others can match where it declines.
fn callbacks(
    logos: &TokenStream,
    lexicon: &Lexicon,
    constant: &dyn Fn(usize) -> TokenStream,
    kind: &TokenStream,
) -> TokenStream {
    let rules: Vec<(usize, &Rule)> =
        lexicon.rules.iter().enumerate().filter(|(_, rule)| rule.callback.is_some()).collect();
    let lexers: Vec<_> = rules.iter().map(|(index, _)| format_ident!("Rule{index}")).collect();
    let regexes = rules.iter().map(|(_, rule)| rule.regex.source());
    let indices = rules.iter().map(|&(index, _)| number(index));
    let kinds = rules.iter().map(|(_, rule)| rule.kind.map_or_else(|| quote!(SKIP), constant));
    let first =
        rules.iter().flat_map(|(_, rule)| rule.regex.first_bytes()).map(|(low, high)| quote!(#low..=#high));
    quote! {
        #(
            #[derive(#logos::Logos, Clone, Copy)]
            #[logos(crate = #logos)]
            enum #lexers { #[regex(#regexes, priority = 1, allow_greedy = true)] Found }
        )*
        const CALLBACKS: &[Callback] = &[#(Callback { rule: #indices, kind: #kinds, longest: longest::<#lexers> }),*];
        lex_with_callbacks(input, previous, #kind, |byte| matches!(byte, #(#first)|*), CALLBACKS)
    }
}
