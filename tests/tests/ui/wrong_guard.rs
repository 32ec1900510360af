fn is_long(name: &str) -> bool {
    name.len() > 8
}

optable::operator_table! {
    pub mod names;

    tokens { Name = r"[a-z]+" }

    sort Expr { none { #[when(is_long)] Long = Name, Short = Name } }
}

fn main() {}
