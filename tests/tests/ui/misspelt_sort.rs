optable::operator_table! {
    // `Exrp` is not declared; `Expr` is the likely name.
    pub mod misspelt_sort;

    tokens { Name = r"[a-z]+", skip r"\s+" }

    sort Expr {
        none { Var = Name, Group = "(" Exrp ")" }
    }
}

fn main() {
    _ = misspelt_sort::parse("");
}
