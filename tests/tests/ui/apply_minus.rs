optable::operator_table! {
    // `f - x` is a subtraction or f applied to `-x`.
    pub mod apply_minus;

    tokens { Name = r"[a-z]+", skip r"\s+" }

    sort Expr {
        left  { Sub = _ "-" _ }
        left  { Apply = _ _ }
        right { Neg = "-" _ }
        none  { Var = Name }
    }
}

fn main() {
    _ = apply_minus::parse("");
}
