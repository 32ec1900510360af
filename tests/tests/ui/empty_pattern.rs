optable::operator_table! {
    pub mod empty;

    tokens { Name = r"[a-z]+" }

    sort Call { none { Apply = Name "(" Args ")" } }
    sort Args { none { Names = Name ** "," } }
}

fn main() {
    _ = empty::parse("");
}
