optable::operator_table! {
    pub mod twins;

    sort Expr {
        left { Add = _ "+" _, Plus = _ "+" _ }
        none { One = "1" }
    }
}

fn main() {
    _ = twins::parse("");
}
