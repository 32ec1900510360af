optable::operator_table! {
    pub mod twice;

    tokens { Name = r"[a-z]+", Name = r"[A-Z]+" }

    sort Expr {
        sum: left { Add = a:_ "+" a:_ }
        sum: none { Var = Name, Var = "nil" }
    }

    sort Name { none { Any = "?" } }
}

fn main() {
    _ = twice::parse("");
}
