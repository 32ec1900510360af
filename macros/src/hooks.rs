//! Generates the code that names the user's own items: guards, callbacks, and a token type.
//!
//! It stands beside the generated module and not in it, so that paths mean what they do where the
//! table is written, inside a function too.

use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;
use syn::spanned::Spanned;

use crate::module::Module;
use crate::names::number;

impl Module<'_> {
    fn guards(&self) -> impl Iterator<Item = (usize, &TokenStream)> {
        self.grammar
            .operators
            .iter()
            .enumerate()
            .filter_map(|(index, operator)| Some((index, operator.attributes.mark.as_ref()?.guard.as_ref()?)))
    }

    fn callbacks(&self) -> impl Iterator<Item = (usize, &TokenStream)> {
        self.grammar
            .lexicon
            .rules
            .iter()
            .enumerate()
            .filter_map(|(index, rule)| Some((index, rule.callback.as_ref()?)))
    }

    pub fn has_hooks(&self) -> bool {
        self.guards().chain(self.callbacks()).next().is_some()
    }

    pub fn hooks(&self, module: &Ident) -> TokenStream {
        let runtime = self.runtime;
        let context = self.table.context.clone().unwrap_or_else(|| quote!(()));
        let [which, given, function] =
            ["which", "given", "function"].map(|name| Ident::new(&format!("__{name}"), Span::mixed_site()));
        // Each path is given its type alone: so a wrong signature is reported at the path, and
        // functions that are generic in different ways need no common type.
        let arms = |hooks: &mut dyn Iterator<Item = (usize, &TokenStream)>, signature: TokenStream| {
            let arm = |(index, path): (usize, &TokenStream)| {
                let (index, place) = (number(index), path.span());
                let signature = signature.clone().into_iter().map(|mut token| {
                    token.set_span(token.span().located_at(place));
                    token
                });
                quote!(#index => { let #function: #(#signature)* = #path; #function(#given) })
            };
            hooks.map(arm).collect::<Vec<_>>()
        };
        let guards =
            arms(&mut self.guards(), quote!(fn(&mut #runtime::Lookahead<'_, _>) -> ::core::primitive::bool));
        let callbacks = arms(&mut self.callbacks(), quote!(fn(&#runtime::Scan<'_, _>) -> #runtime::Scanned));
        let guard = (!guards.is_empty()).then(|| {
            quote! {
                fn guard(#which: ::core::primitive::u16, #given: &mut #runtime::Lookahead<'_, #context>) -> ::core::primitive::bool {
                    match #which { #(#guards)* _ => false }
                }
            }
        });
        let callback = (!callbacks.is_empty()).then(|| {
            quote! {
                fn callback(#which: ::core::primitive::u16, #given: &#runtime::Scan<'_, #context>) -> #runtime::Scanned {
                    match #which { #(#callbacks)* _ => #given.decline() }
                }
            }
        });
        let classify = self.table.tokens.from.as_ref().map(|token| {
            let arms = self.grammar.lexicon.patterns.iter().map(|(pattern, kind)| (pattern, number(*kind))).map(|(pattern, kind)| quote!(#pattern => #kind));
            quote! {
                #[automatically_derived]
                impl #runtime::__private::Classify<#token> for #module::Language {
                    #[allow(unreachable_patterns, clippy::match_same_arms)]
                    #[inline]
                    fn kind(#given: &#token) -> ::core::primitive::u16 {
                        match #given { #(#arms,)* _ => #runtime::__private::plan::FOREIGN }
                    }
                }

                #[automatically_derived]
                impl<__E> #runtime::__private::Classify<::core::result::Result<#token, __E>> for #module::Language {
                    #[inline]
                    fn kind(#given: &::core::result::Result<#token, __E>) -> ::core::primitive::u16 {
                        #given.as_ref().map_or(#runtime::__private::plan::INVALID, <Self as #runtime::__private::Classify<#token>>::kind)
                    }
                }
            }
        });
        quote! {
            #[automatically_derived]
            impl #runtime::__private::Hooks<#context> for #module::Language { #guard #callback }
            #classify
        }
    }
}
