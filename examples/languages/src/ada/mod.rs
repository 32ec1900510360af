//! A subset of Ada: procedures and functions, with a check of their names and types.

mod check;
mod expression;
mod scope;

pub use self::check::{Checked, check};
pub use self::scope::Declared;

optable::operator_table! {
    /// A file of Ada subprograms.
    #[ignore_case]
    pub mod syntax;

    tokens {
        #[name = "a name"] Name = r"[a-z](_?[a-z0-9])*",
        Int = r"[0-9](_?[0-9])*",
        #[name = "a real number"] Real = r"[0-9](_?[0-9])*\.[0-9](_?[0-9])*(e[+-]?[0-9]+)?",
        Char = r"'[^\r\n]'",
        Str = r#""([^"\r\n]|"")*""#,
        skip r"\s+",
        skip r"--[^\r\n]*",
    }

    /// Only subprograms stand at the top level, and they stand nowhere else.
    sort File { none { Program = Unit* } }

    /// Without a body, it announces one that may come later.
    #[name = "a procedure or function"]
    sort Unit {
        none {
            Procedure = "procedure" name:Name ++ "." ("(" parameters:Decl ++ ";" ")")? body:Body? ";",
            Function = "function" name:Name ++ "." ("(" parameters:Decl ++ ";" ")")? "return" result:Name body:Body? ";",
        }
    }

    #[name = "`is`"]
    sort Body { none { Body = "is" (locals:Decl ";")* "begin" statements:Stmt* "end" name:Name ** "." } }

    sort Decl { none { Declare = names:Name ++ "," ":" of:Name (":=" value:Expr)? } }

    sort Stmt {
        none {
            Assign = target:Name ":=" value:Expr ";",
            Invoke = name:Name ++ "." ("(" arguments:Expr ++ "," ")")? ";",
            Return = "return" Expr? ";",
            Block = "begin" Stmt* "end" ";",
            Null = "null" ";",
        }
    }

    sort Expr {
        none { Compare = _ op:("=" | "/=" | "<" | "<=" | ">" | ">=") _ }
        left { Sum = _ op:("+" | "-" | "&") _, Signed = op:("+" | "-") operand:_ }
        left { Product = _ op:("*" | "/") _ }
        none {
            /// A variable, or a call of a function.
            Use = name:Name ++ "." ("(" arguments:_ ++ "," ")")?,
            Lit = (Int | Real | Char | Str),
            Group = "(" _ ")",
        }
    }
}
