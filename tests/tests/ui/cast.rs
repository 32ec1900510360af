optable::operator_table! {
    // After `( a )` it is still open whether `a` is a Type or an Expr. A guard on Cast settles it.
    pub mod cast;

    tokens { Name = r"[a-z]+", skip r"\s+" }

    sort Expr {
        right { Cast = "(" Type ")" _ }
        none  { Var = Name, Group = "(" _ ")" }
    }

    sort Type {
        none { Named = Name }
    }
}

fn main() {
    _ = cast::parse("");
}
