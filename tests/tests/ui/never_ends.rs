optable::operator_table! {
    // No finite input is an Expr.
    pub mod never_ends;

    tokens { Name = r"[a-z]+", skip r"\s+" }

    sort Expr {
        left { Call = _ "(" Name ")" }
        none { Group = "(" _ ")" }
    }
}

fn main() {
    _ = never_ends::parse("");
}
