optable::operator_table! {
    // In `|a|` the second bar closes Abs or begins Or.
    pub mod closing_bar;

    tokens { Name = r"[a-z]+", skip r"\s+" }

    sort Expr {
        left { Or = _ "|" _ }
        none { Var = Name, Abs = "|" _ "|" }
    }
}

fn main() {
    _ = closing_bar::parse("");
}
