optable::operator_table! {
    pub mod regexes;

    tokens { Open = r"[a-z", Word = r"\bif\b", Huge = r"[ab]*a[ab]{24}", skip r"/\*.*?\*/" }

    sort Expr { none { Any = (Open | Word | Huge) } }
}

fn main() {
    _ = regexes::parse("");
}
