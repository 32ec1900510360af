optable::operator_table! {
    pub mod swallowed;

    tokens { Name = r"[a-z]+", skip r"--[^\n]*" }

    sort Expr {
        left { Decrement = _ "--" }
        none { Var = Name }
    }
}

fn main() {
    _ = swallowed::parse("");
}
