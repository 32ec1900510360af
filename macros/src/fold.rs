//! Generates the module `fold`, the trait `Fold`, and what drives them.

use std::collections::BTreeSet;

use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use crate::module::Module;
use crate::names::number;
use crate::views::reader;

impl Module<'_> {
    /// The sorts of a sort's operands: the type parameters of its enum.
    fn operand_sorts(&self, sort: usize) -> BTreeSet<usize> {
        let operators =
            self.grammar.sorts[sort].operators.iter().map(|&index| &self.grammar.operators[index]);
        operators.flat_map(|operator| &operator.fields).filter_map(|field| field.sort).collect()
    }

    /// A sort's enum in the module `fold`.
    fn folded(&self, index: usize) -> TokenStream {
        let (runtime, names, sort) = (self.runtime, &self.names.sorts, &self.grammar.sorts[index]);
        let (name, parameters) =
            (&names[index].name, self.operand_sorts(index).into_iter().map(|sort| &names[sort].parameter));
        let doc = format!(" A `{}` whose operands have become values.", sort.name.text);
        let parameter = |sort: usize| {
            let parameter = &names[sort].parameter;
            quote!(#parameter)
        };
        let variants =
            self.variants(index, &quote!('s), parameter, |item| quote!(#runtime::__private::Vec<#item>));
        if sort.broken {
            quote!(pub use super::Unknown as #name;)
        } else {
            quote!(#[doc = #doc] #[derive(::core::fmt::Debug)] pub enum #name<'s, #(#parameters),*> { #variants })
        }
    }

    pub fn fold(&self) -> TokenStream {
        let (runtime, names, error) = (self.runtime, &self.names.sorts, &self.names.fold_error);
        let private = quote!(#runtime::__private);
        let values = |sort: usize| format_ident!("values_{sort}");
        let (mut enums, mut members, mut drivers, mut arms) =
            (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        for (index, sort) in self.grammar.sorts.iter().enumerate() {
            let (name, method, used) = (&names[index].name, &names[index].method, self.operand_sorts(index));
            let parameters: Vec<_> = used.iter().map(|&sort| &names[sort].parameter).collect();
            let types = used.iter().map(|&sort| &names[sort].name);
            enums.push(self.folded(index));
            let (type_doc, method_doc) = (
                format!(" What a `{}` becomes.", sort.name.text),
                format!(" Makes the value of a `{}`.", sort.name.text),
            );
            members.push(quote! {
                #[doc = #type_doc]
                type #name;
                #[doc = #method_doc]
                fn #method(
                    &mut self,
                    node: self::fold::#name<'s, #(Self::#types),*>,
                    span: ::core::ops::Range<::core::primitive::usize>,
                ) -> ::core::result::Result<Self::#name, Self::#error>;
            });
            let construction = self.construction(index, &quote!(super::fold::#name), |field| {
                let (reader, tag) = (reader(field), number(field.tag));
                field
                    .sort
                    .map(values)
                    .map_or_else(|| quote!(node.#reader(#tag)), |values| quote!(#values.#reader(node, #tag)))
            });
            let (make, stacks, own, position) = (
                format_ident!("make_{index}"),
                used.iter().map(|&sort| values(sort)).collect::<Vec<_>>(),
                values(index),
                number(index),
            );
            drivers.push(quote! {
                fn #make<'s, #(#parameters),*>(node: &Folding<'_, 's>, #(#stacks: &mut Values<#parameters>),*) -> super::fold::#name<'s, #(#parameters),*> {
                    #construction
                }

                impl<'s, F: super::Fold<'s>> FoldWith<'s, F> for super::sort::#name {
                    type Value = F::#name;
                    type Error = F::#error;

                    fn fold(nodes: Postorder<'_, 's>, folder: &mut F) -> Result<F::#name, F::#error> {
                        Ok(run(nodes, folder)?.#own.root())
                    }
                }
            });
            if sort.broken || used.iter().all(|&sort| sort == index) {
                let any: Vec<_> = used.iter().map(|_| quote!(T)).collect();
                let body = if sort.broken { construction } else { quote!(#make(node, #(#stacks),*)) };
                drivers.push(quote! {
                    impl Closed for super::sort::#name {
                        type Folded<'s, T> = super::fold::#name<'s, #(#any),*>;

                        fn folded<'s, T>(node: &Folding<'_, 's>, #own: &mut Values<T>) -> Self::Folded<'s, T> {
                            #body
                        }
                    }
                });
            }
            arms.push(quote! {
                #position => {
                    let node = #make(folding, #(&mut all.#stacks),*);
                    all.#own.keep(folding, folder.#method(node, folding.span()))
                }
            });
        }
        let (all, types): (Vec<_>, Vec<_>) =
            names.iter().enumerate().map(|(sort, names)| (values(sort), &names.name)).unzip();
        quote! {
            /// For each sort, an enum like its view, with values in place of operands. It has a type
            /// parameter for each sort among those operands, in the table's order.
            pub mod fold { #(#enums)* }

            /// Turns a tree into your own values, from the leaves up. Pass it to `fold_with`.
            pub trait Fold<'s> {
                /// What stops the fold.
                type #error;
                #(#members)*
            }

            mod folding {
                use #private::{Closed, FoldWith, Folding, Postorder, Values};

                #(#drivers)*

                struct Stacks<'s, F: super::Fold<'s>> { #(#all: Values<F::#types>),* }

                fn run<'s, F: super::Fold<'s>>(nodes: Postorder<'_, 's>, folder: &mut F) -> Result<Stacks<'s, F>, F::#error> {
                    let mut all = Stacks::<F> { #(#all: Values::NONE),* };
                    for folding in nodes {
                        let folding = &folding;
                        match folding.sort() {
                            #(#arms)*
                            _ => Ok(()),
                        }?;
                    }
                    Ok(all)
                }
            }
        }
    }
}
