optable::operator_table! {
    // In `a ? b : c` the colon continues Cond or begins Cons.
    pub mod ternary_colon;

    tokens { Name = r"[a-z]+", skip r"\s+" }

    sort Expr {
        right { Cond = _ "?" _ ":" _ }
        right { Cons = _ ":" _ }
        none  { Var = Name }
    }
}

fn main() {
    _ = ternary_colon::parse("");
}
