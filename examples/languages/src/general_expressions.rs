//! Two tables of one sort each, in which every construct is an operator.

optable::operator_table! {
    /// Operators that begin alike on different levels. Only the `:` or `;` of `a + a ? a : a` tells
    /// which operator it is, and so whether its first operand is `a` or `a + a`.
    pub mod mixfix;

    tokens { skip r"\s+" }

    sort Expr {
        right { Colon = _ "?" _ ":" _, Bang = _ "?" _ "!" _ }
        right { Closed = "<>" _ ">=", Open = "<>" _ }
        left  { Slash = "/" _, SlashEq = "/" _ "=" }
        right { Greater = "?" _ ">" _, Assign = _ ":=" _ }
        left  { Add = _ "+" _, Sub = _ "-" _ }
        left  { Mul = _ "*" _, Div = _ "/" _ }
        right { Semi = _ "?" _ ";" _, Less = "?" _ "<" }
        none  { A = "a", B = "b", C = "c", Group = "(" _ ")" }
    }
}

optable::operator_table! {
    /// Pascal as one sort. It accepts more than Pascal, such as a program inside a program, because
    /// an operand between two tokens can be anything. The crate `optable-pascal` has sorts, and is exact.
    #[ignore_case]
    pub mod loose_pascal;

    tokens {
        Name = r"[a-z][a-z0-9]*",
        Int = r"[0-9]+",
        Real = r"[0-9]+\.[0-9]+",
        Str = r"'([^'\n]|'')*'",
        skip r"\s+",
    }

    sort Expr {
        none  { Program = "program" _ }
        right { Comma = _ "," _, Semi = _ ";" _, Colon = _ ":" _ }
        none {
            Labels = "label" _, Consts = "const" _, Types = "type" _, Vars = "var" _,
            Procedure = "procedure" _, Function = "function" _,
        }
        right {
            With = "with" _ "do" _, For = "for" _ "do" _, Repeat = "repeat" _ "until" _,
            While = "while" _ "do" _, IfElse = "if" _ "then" _ "else" _, If = "if" _ "then" _,
            Goto = "goto" _,
        }
        none  { Block = "begin" _ "end", EmptyCase = "case" _ "of" "end", Case = "case" _ "of" _ "end" }
        right { Assign = _ ":=" _ }
        left {
            Ne = _ "<>" _, Eq = _ "=" _, In = _ "in" _, Lt = _ "<" _, Gt = _ ">" _,
            Le = _ "<=" _, Ge = _ ">=" _,
        }
        none  { To = _ "to" _, Downto = _ "downto" _ }
        left  { Add = _ "+" _, Sub = _ "-" _, Or = _ "or" _ }
        left  { Mul = _ "*" _, Div = _ "div" _, Mod = _ "mod" _, And = _ "and" _ }
        right {
            Packed = "packed" _, Array = "array" "[" _ "]" "of" _, Record = "record" _ "end",
            SetOf = "set" "of" _, FileOf = "file" "of" _,
        }
        none  { Range = _ ".." _ }
        right { Neg = "-" _, Not = "not" _, Pos = "+" _, Pointer = "^" _ }
        none  { Deref = _ "^" }
        left  { Field = _ "." _ }
        left  { Call = _ "(" _ ")", Index = _ "[" _ "]" }
        none {
            Integer = Int, Float = Real, Var = Name, Text = Str, Nil = "nil",
            Group = "(" _ ")", EmptySet = "[" "]", Set = "[" _ "]",
        }
    }
}
