optable::operator_table! {
    pub mod lambda;

    tokens { Name = r"[a-z]+" }

    sort Expr {
        right { Lambda = "async"? _ "=>" _ }
        none  { Var = Name }
    }
}

fn main() {
    _ = lambda::parse("");
}
