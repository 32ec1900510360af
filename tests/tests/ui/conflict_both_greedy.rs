optable::operator_table! {
    pub mod rivals;

    tokens { Name = r"[a-z]+" }

    sort Expr {
        left { #[greedy] Or = _ "|" _ }
        none { Var = Name, #[greedy] Abs = "|" _ "|" }
    }
}

fn main() {
    _ = rivals::parse("");
}
