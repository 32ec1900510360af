optable::operator_table! {
    pub mod soft;

    tokens { Name = r"[a-z]+", soft "READ" }

    sort Stmt { none { Read = "READ" Name } }
}

fn main() {
    _ = soft::parse("");
}
