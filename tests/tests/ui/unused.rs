#![deny(deprecated)]

optable::operator_table! {
    pub mod spare;

    tokens { Name = r"[a-z]+", Num = r"[0-9]+", soft "read" }

    sort Expr { none { Var = Name } }
    sort Type { none { Named = Name } }
}

fn main() {
    _ = spare::parse("");
}
