optable::operator_table! {
    // `f(a, b)` has two arguments or one.
    pub mod comma_argument;

    tokens { Name = r"[a-z]+", skip r"\s+" }

    sort Expr {
        left { Comma = _ "," _ }
        left { Call = _ "(" _ ** "," ")" }
        none { Var = Name }
    }
}

fn main() {
    _ = comma_argument::parse("");
}
