optable::operator_table! {
    pub mod fields;

    tokens { Name = r"[a-z]+" }

    sort Line { none { Command = "run" options:Name* files:Name* } }
}

fn main() {
    _ = fields::parse("");
}
