//! The macro of `optable`: turns a checked table into Rust. Use it through that crate.

mod chart;
mod data;
mod fold;
mod functions;
mod hooks;
mod module;
mod names;
mod views;

use proc_macro2::TokenStream;

/// Takes the path of the runtime crate as one token, and then a table.
#[doc(hidden)]
#[proc_macro]
pub fn expand(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    generate(input.into()).into()
}

fn generate(input: TokenStream) -> TokenStream {
    let mut tokens = input.into_iter();
    let runtime = tokens.next().into_iter().collect();
    module::generate(&runtime, &optable_table::compile(tokens.collect()))
}

#[cfg(test)]
mod tests {
    /// Run with `SNAPSHOT=overwrite` to accept a change.
    #[test]
    fn a_small_table_expands_to_the_snapshot() {
        let table = r#"optable pub mod sums;
            tokens { Num = r"[0-9]+", skip r" +" }
            sort Expr {
                left { Add = _ "+" _, Sub = _ "-" _ }
                none { Lit = Num, List = "[" items:_ ** "," "]" }
            }"#;
        let code = prettyplease::unparse(&syn::parse2(super::generate(table.parse().unwrap())).unwrap());
        let path = concat!(env!("CARGO_MANIFEST_DIR"), "/snapshots/sums.rs.txt");
        if std::env::var_os("SNAPSHOT").is_some() {
            std::fs::write(path, &code).unwrap();
        }
        assert_eq!(code, std::fs::read_to_string(path).unwrap().replace("\r\n", "\n"));
    }
}
