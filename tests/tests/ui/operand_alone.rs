optable::operator_table! {
    pub mod tuple;

    sort Expr {
        none { Tuple = _ ("," _)* }
        none { One = "1" }
    }
}

fn main() {
    _ = tuple::parse("");
}
