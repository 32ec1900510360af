optable::operator_table! {
    pub mod split;

    tokens { Name = r"[a-z]+", split ">" }

    sort Type { none { Named = Name ("<" _ ">")? } }
}

fn main() {
    _ = split::parse("");
}
