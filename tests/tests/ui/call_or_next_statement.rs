optable::operator_table! {
    // `a (b)` is one statement or two. `#[greedy]` on Call settles it.
    pub mod call_or_next_statement;

    tokens { Name = r"[a-z]+", skip r"\s+" }

    sort Block {
        none { Statements = Expr+ }
    }

    sort Expr {
        left { Call = _ "(" _ ")" }
        none { Var = Name, Group = "(" _ ")" }
    }
}

fn main() {
    _ = call_or_next_statement::parse("");
}
