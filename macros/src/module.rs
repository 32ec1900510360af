//! Puts a table's module together, with its entry points and diagnostics.
//!
//! A table with errors gets the same items, so that its user's code adds no errors of its own.

use optable_table::Compiled;
use optable_table::diagnostic::Diagnostic;
use optable_table::grammar::Grammar;
use optable_table::plan::Plan;
use optable_table::table::Table;
use proc_macro2::{Ident, Span, TokenStream};
use quote::{quote, quote_spanned};

use crate::names::{Names, Scope, number};
use crate::{chart, data, functions};

pub(crate) struct Module<'a> {
    /// The path of the crate `optable`.
    pub runtime: &'a TokenStream,
    pub table: &'a Table,
    pub grammar: &'a Grammar,
    pub names: Names,
}

pub(crate) fn generate(runtime: &TokenStream, compiled: &Compiled) -> TokenStream {
    let Compiled { table, grammar, plan, diagnostics, .. } = compiled;
    let Some(name) = &table.name else {
        return diagnostics.iter().map(diagnostic).collect();
    };
    let mut ident = Scope::default().add(&name.text);
    ident.set_span(name.span);
    // The compiler says nothing of a name that a failed macro might have defined, nor of its uses.
    // So such a name stands for the views whose shape is unknown.
    let unknown = plan.is_none().then(|| {
        let errors = diagnostics.iter().map(diagnostic);
        quote!(mod errors { #(#errors)* } pub use self::errors::Unknown;)
    });
    let visibility = &table.visibility;
    if grammar.sorts.is_empty() {
        return quote!(#visibility mod #ident { #unknown pub fn parse(_: &str) -> Unknown { loop {} } });
    }
    let warnings = diagnostics.iter().filter(|_| plan.is_some()).map(diagnostic);
    let module = Module { runtime, table, grammar, names: Names::new(grammar) };
    let docs = chart::module(table, grammar);
    let (entries, views, parser, hooks) =
        (module.entry_points(), module.views(), module.parser(plan.as_ref()), module.hooks(&ident));
    // A fold names every sort and operand, so it would break as its table grows.
    let fold = (!table.attributes.non_exhaustive).then(|| module.fold());
    quote! {
        #(#[doc = #docs])*
        #[allow(unused, nonstandard_style, hidden_glob_reexports, unreachable_pub, clippy::all, clippy::pedantic, clippy::nursery)]
        #visibility mod #ident {
            #unknown
            #entries
            #views
            #fold
            mod parser { #parser }
        }
        #hooks
        #(#warnings)*
    }
}

fn diagnostic(diagnostic: &Diagnostic) -> TokenStream {
    let message = diagnostic.to_string();
    if !diagnostic.code.is_warning() {
        return quote_spanned!(diagnostic.span=> ::core::compile_error! { #message });
    }
    // Stable Rust gives a macro no other way to warn.
    let (defined, used) = (Ident::new("Warning", Span::call_site()), Ident::new("Warning", diagnostic.span));
    quote! {
        const _: () = {
            #[deprecated(note = #message)]
            struct #defined;
            let _ = #used;
        };
    }
}

impl Module<'_> {
    fn parser(&self, plan: Option<&Plan>) -> TokenStream {
        let runtime = self.runtime;
        let (kinds, numbers) = (&self.names.kinds, (0..self.names.kinds.len()).map(number));
        let functions = plan.map_or_else(
            || {
                quote!(
                    pub(super) fn read(_: &mut Parser<'_>, _: u16, _: u16) -> Result<Id, Stop> {
                        Err(Stop)
                    }
                )
            },
            |plan| functions::generate(self.grammar, plan, &self.names),
        );
        let data = data::generate(plan);
        quote! {
            use #runtime::__private::{plan::*, *};

            mod kind { #(pub const #kinds: u16 = #numbers;)* }
            #functions
            #data
        }
    }

    fn entry_points(&self) -> TokenStream {
        let (runtime, first, has_hooks) = (self.runtime, &self.names.sorts[0].name, self.has_hooks());
        let private = quote!(#runtime::__private);
        // The user's types stay generic here, for they may be more private than these functions.
        let (mut generics, mut parameters, mut arguments, mut bounds) =
            (quote!('s: 'c, 'c), quote!(source: &'s ::core::primitive::str), quote!(source), quote!());
        if self.table.tokens.from.is_some() {
            generics.extend(quote!(, Token: 'c));
            let item = quote!((Token, ::core::ops::Range<::core::primitive::usize>));
            parameters.extend(quote!(, tokens: impl ::core::iter::IntoIterator<Item = #item, IntoIter: 'c>));
            arguments.extend(quote!(, tokens));
            bounds.extend(quote!(self::Language: #private::Classify<Token>,));
        }
        let context = if self.table.context.is_some() {
            generics.extend(quote!(, Context: ?::core::marker::Sized));
            parameters.extend(quote!(, context: &'c Context));
            arguments.extend(quote!(, context));
            bounds.extend(quote!(self::Language: #private::Hooks<Context>,));
            quote!(context)
        } else {
            quote!(&())
        };
        let make = if self.table.tokens.from.is_some() {
            quote!(#private::given_stream(source, ::core::iter::IntoIterator::into_iter(tokens), #context))
        } else {
            quote!(#private::lexed_stream(source, #context))
        };
        let stream_lifetime = if bounds.is_empty() {
            generics = quote!('s);
            quote!('s)
        } else {
            quote!('c)
        };
        let stream_generics = if bounds.is_empty() { quote!('s) } else { quote!('s, 'c) };
        let function = |name: &Ident, doc: &str, result: TokenStream, body: TokenStream| quote!(#[doc = #doc] pub fn #name<#generics>(#parameters) -> #result where #bounds { #body });
        let named = |name| Ident::new(name, Span::call_site());
        let fallible = |value: TokenStream| quote!(::core::result::Result<#value, #runtime::Error>);
        let stream = quote!(self::stream(#arguments));
        let mut functions = vec![
            function(
                &named("parse"),
                " Parses all of the source, or gives its first fault.",
                fallible(quote!(self::Tree<'s>)),
                quote!(#stream.parse()),
            ),
            function(
                &named("parse_recovering"),
                " Parses all of the source whatever its faults: the tree has error nodes where they are.",
                quote!((self::Tree<'s>, #private::Vec<#runtime::Error>)),
                quote!(#stream.parse_recovering()),
            ),
            function(
                &named("parse_prefix"),
                " Parses as much of the source as continues a phrase, and gives the offset just after that phrase.",
                fallible(quote!((self::Tree<'s>, ::core::primitive::usize))),
                quote!(let mut stream = #stream; stream.phrase().map(|tree| (tree, stream.offset()))),
            ),
            function(
                &named("stream"),
                " The source's tokens, for setting limits or for a hand-written parser.",
                quote!(self::Stream<#stream_generics>),
                make,
            ),
        ];
        for (sort, names) in self.grammar.sorts.iter().zip(&self.names.sorts) {
            let (name, doc) = (
                &names.name,
                format!(" Parses all of the source as a `{}`, or gives its first fault.", sort.name.text),
            );
            functions.push(function(
                &names.parse,
                &doc,
                fallible(quote!(self::Tree<'s, self::sort::#name>)),
                quote!(#stream.parse()),
            ));
        }
        quote! {
            /// Stands for this table in types.
            #[derive(::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug)]
            pub enum Language {}

            impl #private::Language for Language {
                const HAS_HOOKS: ::core::primitive::bool = #has_hooks;

                fn plan() -> &'static #private::plan::Plan {
                    &self::parser::PLAN
                }

                fn read(
                    parser: &mut #private::Parser<'_>,
                    sort: ::core::primitive::u16,
                    min: ::core::primitive::u16,
                ) -> ::core::result::Result<#private::Id, #private::Stop> {
                    self::parser::read(parser, sort, min)
                }
            }

            /// A tree of this table. Its root is of the first sort, unless another is given.
            pub type Tree<'s, S = self::sort::#first> = #runtime::Tree<'s, S>;

            /// The tokens of a source, for this table.
            pub type Stream<#stream_generics> = #runtime::Stream<'s, #stream_lifetime, self::Language>;

            #(#functions)*
        }
    }
}
