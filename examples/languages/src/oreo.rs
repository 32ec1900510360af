//! Oreo: a small imperative language with procedures.
//!
//! Its rules of context need no checker, because they are sorts. A procedure's body has statements
//! of a sort with `return` and without `procedure`, and a condition is a sort that `42` is not.

optable::operator_table! {
    /// An Oreo program.
    pub mod syntax;

    tokens {
        #[name = "a name"] Name = r"[a-zA-Z][a-zA-Z0-9_]*",
        Num = r"[0-9]+",
        Str = r#"'[^']*'|"[^"]*""#,
        skip r"\s+",
        skip r"\{-([^-]|-+[^-}])*-+\}",
    }

    sort Program { none { Program = "program" name:Name body:Block } }

    /// Statements outside any procedure.
    #[name = "`begin`"]
    sort Block { none { Block = "begin" (Simple | Outer)+ "end" } }

    #[name = "a statement"]
    sort Outer {
        none {
            While = "while" "(" test:Cond ")" body:Block ";",
            If = "if" "(" test:Cond ")" "then" yes:Block ("else" no:Block)? ";",
            Procedure = "procedure" name:Name "(" ("var" parameters:Name) ** "," ")" body:Body,
        }
    }

    /// Statements inside a procedure, at any depth.
    #[name = "`begin`"]
    sort Body { none { Block = "begin" (Simple | Inner)+ "end" } }

    #[name = "a statement"]
    sort Inner {
        none {
            While = "while" "(" test:Cond ")" body:Body ";",
            If = "if" "(" test:Cond ")" "then" yes:Body ("else" no:Body)? ";",
            Return = "return" Expr? ";",
        }
    }

    /// The statements that can stand anywhere.
    #[name = "a statement"]
    sort Simple {
        none {
            Declare = "var" name:Name (":=" value:Expr)? ";",
            Assign = name:Name ":=" value:Expr ";",
            Invoke = name:Name "(" arguments:Expr ** "," ")" ";",
            Print = "print" Expr ";",
            Println = "println" Expr ";",
            Get = "get" Name ";",
        }
    }

    /// A comparison or a truth value, or several joined.
    #[name = "a condition"]
    sort Cond {
        left              { Or = _ "or" _ }
        conjunction: left { And = _ "and" _ }
        /// `not` covers a whole comparison, and is never just the start of its first operand.
        negation: right   { #[greedy] Not = "not" _ }
        none {
            Compare = Expr.sum op:("<" | "<=" | "==" | ">=" | ">") Expr.relation,
            Truth = value:("true" | "false"),
        }
    }

    sort Expr {
        left            { Or = _ "or" Cond.conjunction }
        left            { And = _ "and" Cond.negation }
        /// In `not a < b < c`, all of the chain belongs to `not`.
        relation: right { #[greedy] Compare = _ op:("<" | "<=" | "==" | ">=" | ">") _ }
        sum: left       { Add = _ "+" _, Sub = _ "-" _ }
        left            { Mul = _ "*" _, Div = _ "/" _ }
        none {
            Not = "not" Cond.negation,
            /// Before an operator, as in `not true == x`, it begins a comparison.
            #[greedy] Truth = value:("true" | "false"),
            Lit = Num,
            Text = Str,
            Var = Name,
            Call = name:Name "(" arguments:_ ** "," ")",
            Group = "(" _ ")",
        }
    }
}
