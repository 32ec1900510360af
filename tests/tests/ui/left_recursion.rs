optable::operator_table! {
    // Expr can begin with Place, which can begin with Expr.
    pub mod left_recursion;

    tokens { Name = r"[a-z]+", skip r"\s+" }

    sort Expr {
        none { Var = Name, Load = Place "!" }
    }

    sort Place {
        none { Field = Expr "." Name }
    }
}

fn main() {
    _ = left_recursion::parse("");
}
