optable::operator_table! {
    pub mod nothing;

    tokens { Name = r"[a-z]*" }

    sort Expr { none { Var = Name, Nil = "" } }
}

fn main() {
    _ = nothing::parse("");
}
