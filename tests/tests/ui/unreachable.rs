#![deny(deprecated)]

optable::operator_table! {
    pub mod shadowed;

    tokens { Name = r"[a-z0-9]+", Num = r"[0-9]+" }

    sort Expr {
        none { #[greedy] Var = Name }
        none { Lit = Num, Constant = Name }
    }
}

fn main() {
    _ = shadowed::parse("");
}
