optable::operator_table! {
    // The repeated item can match nothing.
    pub mod empty_repetition;

    tokens { Name = r"[a-z]+", skip r"\s+" }

    sort Expr {
        none { List = "[" (Name?)* "]" }
    }
}

fn main() {
    _ = empty_repetition::parse("");
}
