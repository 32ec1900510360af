// Independent mistakes come in one compile, and the code that uses the module adds none.
optable::operator_table! {
    pub mod lang;

    tokens { Name = r"[a-z]+", Num = r"[0-9" }

    sort Stmt { none { Print = "print" value:Expr, Declare = "let" Name ":" Type } }

    sort Expr {
        left { Or = _ "|" _ }
        none { Var = Name, Lit = Num, Abs = "|" _ "|" }
    }

    sort Type { none { Named = Nmae, Pointer = '*' _ } }
}

fn show(tree: &lang::Tree<'_>) -> String {
    match tree.root().view() {
        lang::Stmt::Print { value } => value
            .fold(|node, _| match node {
                lang::fold::Expr::Var(name) => Ok(name.to_string()),
                _ => Err(()),
            })
            .unwrap(),
        lang::Stmt::Declare(_, of) => match of.view() {
            lang::Type::Named(name) => name.text().to_owned(),
            lang::Type::Pointer(to) => to.fold(|_: lang::fold::Type<'_, u8>, _| Ok::<_, ()>(0)).unwrap().to_string(),
            lang::Type::SyntaxError(_) => String::new(),
        },
        lang::Stmt::SyntaxError(_) => String::new(),
    }
}

fn main() {
    show(&lang::parse_recovering("").0);
    _ = lang::sort::Expr::level_1(&mut lang::stream(""));
    _ = lang::parse_type("");
}
