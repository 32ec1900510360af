//! peg, with its `precedence!` climbing. Nothing that has built a node is ever backtracked over.

use std::cell::RefCell;

use crate::flat::{Flat, Kind, Phrase};

peg::parser! {
    grammar language(tree: &RefCell<Flat>) for str {
        rule _ = [' ' | '\t' | '\n']*
        rule name() = ['a'..='z' | 'A'..='Z' | '_'] ['a'..='z' | 'A'..='Z' | '0'..='9' | '_']*
        rule over(kind: Kind, first: Phrase) -> Phrase = end:position!() { tree.borrow_mut().over(kind, first, end) }

        pub rule file() = _ first:expr() ";" (_ expr() ";")* over(Kind::Statements, first) _

        rule expr() -> Phrase = precedence! {
            a:@ "=" !"=" _ b:(@) { tree.borrow_mut().over(Kind::Assign, a, b.end) }
            --
            a:@ "?" _ expr() ":" _ b:(@) { tree.borrow_mut().over(Kind::Cond, a, b.end) }
            --
            a:(@) "||" _ b:@ { tree.borrow_mut().over(Kind::Or, a, b.end) }
            --
            a:(@) "&&" _ b:@ { tree.borrow_mut().over(Kind::And, a, b.end) }
            --
            a:(@) "|" _ b:@ { tree.borrow_mut().over(Kind::BitOr, a, b.end) }
            --
            a:(@) "&" _ b:@ { tree.borrow_mut().over(Kind::BitAnd, a, b.end) }
            --
            a:(@) kind:("==" { Kind::Eq } / "!=" { Kind::Ne }) _ b:@ { tree.borrow_mut().over(kind, a, b.end) }
            --
            a:(@) kind:("<=" { Kind::Le } / "<" { Kind::Lt } / ">=" { Kind::Ge } / ">" { Kind::Gt }) _ b:@ { tree.borrow_mut().over(kind, a, b.end) }
            --
            a:(@) kind:("+" { Kind::Add } / "-" { Kind::Sub }) _ b:@ { tree.borrow_mut().over(kind, a, b.end) }
            --
            a:(@) kind:("*" { Kind::Mul } / "/" { Kind::Div } / "%" { Kind::Rem }) _ b:@ { tree.borrow_mut().over(kind, a, b.end) }
            --
            start:position!() kind:("-" { Kind::Neg } / "!" { Kind::Not } / "~" { Kind::Invert }) _ a:(@) { tree.borrow_mut().around(kind, start, a, a.end) }
            --
            a:@ "(" _ expr() ** ("," _) ")" end:position!() _ { tree.borrow_mut().over(Kind::Call, a, end) }
            a:@ "[" _ expr() "]" end:position!() _ { tree.borrow_mut().over(Kind::Index, a, end) }
            a:@ "." _ start:position!() name() end:position!() _ {
                tree.borrow_mut().leaf(Kind::Name, start..end);
                tree.borrow_mut().over(Kind::Field, a, end)
            }
            --
            start:position!() name() end:position!() _ { tree.borrow_mut().value(Kind::Var, start..end) }
            start:position!() ['0'..='9']+ end:position!() _ { tree.borrow_mut().value(Kind::Lit, start..end) }
            start:position!() "(" _ a:expr() ")" end:position!() _ { tree.borrow_mut().around(Kind::Group, start, a, end) }
        }
    }
}

pub fn parse(source: &str) -> Option<Flat> {
    let tree = RefCell::default();
    language::file(source, &tree).ok().map(|()| tree.into_inner())
}
