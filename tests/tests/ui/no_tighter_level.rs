optable::operator_table! {
    // The operands of Add need a level below it.
    pub mod no_tighter_level;

    tokens { Name = r"[a-z]+", skip r"\s+" }

    sort Expr {
        none { Add = _ "+" _, Var = Name }
    }
}

fn main() {
    _ = no_tighter_level::parse("");
}
