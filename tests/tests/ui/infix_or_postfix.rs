optable::operator_table! {
    // `a % - b` is `a % (-b)` or `(a %) - b`. Without Neg the table is valid.
    pub mod infix_or_postfix;

    tokens { Name = r"[a-z]+", skip r"\s+" }

    sort Expr {
        left  { Sub = _ "-" _ }
        left  { Mod = _ "%" _ }
        right { Neg = "-" _ }
        left  { Percent = _ "%" }
        none  { Var = Name }
    }
}

fn main() {
    _ = infix_or_postfix::parse("");
}
