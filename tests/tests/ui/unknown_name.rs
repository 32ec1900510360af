optable::operator_table! {
    pub mod names;

    tokens { Name = r"[a-z]+" }

    sort Expr {
        unary: right { Neg = "-" Expr.unry }
        none { Var = Nmae, Group = "(" Exrp ")", Block = "{" Stmt "}" }
    }
}

fn main() {
    _ = names::parse("");
}
