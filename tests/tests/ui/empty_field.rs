optable::operator_table! {
    pub mod nested;

    tokens { Name = r"[a-z]+" }

    sort Entry { none { Pair = pair:(key:Name value:Name) } }
}

fn main() {
    _ = nested::parse("");
}
