optable::operator_table! {
    // `a + b` is Add or Join.
    pub mod two_levels;

    tokens { Name = r"[a-z]+", skip r"\s+" }

    sort Expr {
        left { Add = _ "+" _ }
        left { Join = _ "+" _ }
        none { Var = Name }
    }
}

fn main() {
    _ = two_levels::parse("");
}
