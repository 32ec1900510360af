#![deny(deprecated)]

optable::operator_table! {
    pub mod marked;

    sort Stmt {
        right { #[greedy] If = "if" _ ("else" _)? }
        none  { Skip = "skip" }
    }
}

fn main() {
    _ = marked::parse("");
}
