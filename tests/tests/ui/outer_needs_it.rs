optable::operator_table! {
    // In `if a b`, Apply would take `b`, which If cannot do without.
    pub mod outer_needs_it;

    tokens { Name = r"[a-z]+", skip r"\s+" }

    sort Expr {
        right { If = "if" _ _ }
        left  { Apply = _ _ }
        none  { Var = Name }
    }
}

fn main() {
    _ = outer_needs_it::parse("");
}
