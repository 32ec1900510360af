optable::operator_table! {
    pub mod slips;

    tokens { Name = r"[a-z]+" skip r"\s+" }

    sort Expr {
        lef   { Add = _ "+" _ Sub = _ '-' _ }
        right { #[gready] If = "if"Name, List = "[" _ * * "," "]" }
        none  { Var = Name | "nil", Group = "(" _ ")" }
    }
}

fn main() {
    _ = slips::parse("");
}
