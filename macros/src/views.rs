//! Generates each sort's marker type, node type and typed view.

use optable_table::field::{Count, Field};
use optable_table::grammar::Operator;
use proc_macro2::TokenStream;
use quote::quote;

use crate::chart;
use crate::module::Module;
use crate::names::{Scope, number};

/// The method of the runtime that reads a field.
pub(crate) fn reader(field: &Field) -> TokenStream {
    match field.count {
        Count::One => quote!(one),
        Count::Optional => quote!(optional),
        Count::Many => quote!(many),
    }
}

/// A variant's brackets, with what `each` gives for each field: its type or its value. They are
/// braces if the pattern names any field.
pub(crate) fn fields(
    operator: &Operator,
    documented: bool,
    each: impl Fn(&Field) -> TokenStream,
) -> TokenStream {
    let parts = operator.fields.iter().map(each);
    if operator.fields.iter().any(|field| field.named) {
        let mut scope = Scope::default();
        let names = operator.fields.iter().map(|field| scope.add(&field.name));
        let allow = documented.then(|| quote!(#[allow(missing_docs)]));
        quote!({ #(#allow #names: #parts),* })
    } else if operator.fields.is_empty() {
        quote!()
    } else {
        quote!((#(#parts),*))
    }
}

impl Module<'_> {
    /// `#[non_exhaustive]`, if the table has it.
    fn growing(&self) -> Option<TokenStream> {
        self.table.attributes.non_exhaustive.then(|| quote!(#[non_exhaustive]))
    }

    /// The variants of a sort's enum, in `view` or in `fold`.
    pub fn variants(
        &self,
        sort: usize,
        lifetime: &TokenStream,
        operand: impl Fn(usize) -> TokenStream,
        list: impl Fn(TokenStream) -> TokenStream,
    ) -> TokenStream {
        let (runtime, error) = (self.runtime, &self.names.sorts[sort].error);
        let variants = self.grammar.sorts[sort].operators.iter().map(|&index| {
            let (operator, name) = (&self.grammar.operators[index], &self.names.variants[index]);
            let docs = chart::operator(operator);
            let fields = fields(operator, true, |field| {
                let item = field.sort.map_or_else(|| quote!(#runtime::Token<#lifetime>), &operand);
                match field.count {
                    Count::One => item,
                    Count::Optional => quote!(::core::option::Option<#item>),
                    Count::Many => list(item),
                }
            });
            // Another crate could not even match a tuple variant that had the attribute.
            let open = self.growing().filter(|_| operator.fields.iter().any(|it| it.named));
            quote!(#(#[doc = #docs])* #open #name #fields)
        });
        quote! {
            #(#variants,)*
            /// The place where a phrase is lacking. Only a tree from `parse_recovering` has one.
            #error(#runtime::Token<#lifetime>)
        }
    }

    /// A `match` that makes a sort's enum from the runtime's `node`.
    pub fn construction(
        &self,
        sort: usize,
        path: &TokenStream,
        each: impl Fn(&Field) -> TokenStream,
    ) -> TokenStream {
        if self.grammar.sorts[sort].broken {
            return quote!(::core::unreachable!("the table has errors"));
        }
        let error = &self.names.sorts[sort].error;
        let arms = self.grammar.sorts[sort].operators.iter().map(|&index| {
            let (number, name, fields) = (
                number(index),
                &self.names.variants[index],
                fields(&self.grammar.operators[index], false, &each),
            );
            quote!(#number => #path::#name #fields)
        });
        quote!(match node.operator() { #(#arms,)* _ => #path::#error(node.error()) })
    }

    /// The modules `sort`, `node` and `view`.
    pub fn views(&self) -> TokenStream {
        let runtime = self.runtime;
        let (mut markers, mut nodes, mut views) = (Vec::new(), Vec::new(), Vec::new());
        for (index, (sort, names)) in self.grammar.sorts.iter().zip(&self.names.sorts).enumerate() {
            let (name, docs) = (&names.name, chart::sort_summary(sort));
            let construction = self.construction(index, &quote!(super::view::#name), |field| {
                let (reader, tag) = (reader(field), number(field.tag));
                quote!(node.#reader(#tag))
            });
            let (levels, number) = (self.level_functions(index), number(index));
            markers.push(quote! {
                #(#[doc = #docs])*
                pub enum #name {}

                impl #name { #levels }

                impl #runtime::Sort for #name {
                    type View<'t> = super::view::#name<'t>;
                    type Language = super::Language;
                    const INDEX: ::core::primitive::u16 = #number;

                    fn view(node: #runtime::__private::Fields<'_>) -> Self::View<'_> {
                        #construction
                    }
                }
            });
            nodes.push(
                quote!(#(#[doc = #docs])* pub type #name<'t> = #runtime::Node<'t, super::sort::#name>;),
            );
            let operand = |sort: usize| {
                let name = &self.names.sorts[sort].name;
                quote!(super::node::#name<'t>)
            };
            let variants =
                self.variants(index, &quote!('t), operand, |item| quote!(#runtime::List<'t, #item>));
            views.push(if sort.broken {
                quote!(pub use super::Unknown as #name;)
            } else {
                let open = self.growing();
                quote!(#(#[doc = #docs])* #[derive(::core::fmt::Debug)] #open pub enum #name<'t> { #variants })
            });
        }
        quote! {
            /// A type for each sort, with a function for each of its levels.
            pub mod sort { #(#markers)* }
            /// The type of a node of each sort. Its `view` gives the sort's enum.
            pub mod node { #(#nodes)* }
            /// For each sort, an enum with a variant for each operator.
            pub mod view { #(#views)* }
            #[doc(inline)]
            pub use self::view::*;
        }
    }

    fn level_functions(&self, sort: usize) -> TokenStream {
        let (runtime, own) = (self.runtime, &self.grammar.sorts[sort]);
        let labelled = own
            .levels
            .iter()
            .enumerate()
            .filter_map(|(level, it)| Some((level, it.label.as_ref()?.text.clone())));
        let mut scope = Scope::default();
        let functions = labelled
            .chain((0..own.levels.len()).map(|level| (level, format!("level_{level}"))))
            .map(|(level, name)| {
                let (name, doc, level) =
                    (scope.add(&name), chart::level_function(self.grammar, sort, level), number(level));
                quote! {
                    #[doc = #doc]
                    #[inline]
                    pub fn #name<'s: 'c, 'c>(
                        stream: &mut #runtime::Stream<'s, 'c, super::Language>,
                    ) -> ::core::result::Result<#runtime::Tree<'s, Self>, #runtime::Error> {
                        #runtime::__private::level(stream, #level)
                    }
                }
            });
        functions.collect()
    }
}
