//! The syntax of ISO 7185 Pascal, level 1. The numbers are the standard's clauses.

use optable::{Scan, Scanned};

optable::operator_table! {
    /// The syntax of ISO 7185 Pascal, level 1.
    #[ignore_case]
    pub mod syntax;

    tokens {
        #[name = "a name"] Name = r"[a-z][a-z0-9]*",
        Int = r"[0-9]+" => number,
        #[name = "a real number"] Real = r"[0-9]+(\.[0-9]+(e[+-]?[0-9]+)?|e[+-]?[0-9]+)" => number,
        Str = r"'([^'\r\n]|'')*'" => string,
        skip r"[ \t-\r]+",
        /// Either bracket closes a comment, whichever opened it (6.1.8).
        skip r"(\{|\(\*)([^*}]|\*+[^*)}])*(\**\}|\*+\))",
        alias "(." = "[",
        alias ".)" = "]",
        alias "@" = "^",
    }

    /// A whole program (6.10).
    sort Program {
        none { Main = "program" name:Name ("(" parameters:Name ++ "," ")")? ";" block:Block "." }
    }

    /// Declarations, in a fixed order, and statements (6.2.1).
    sort Block {
        none {
            Body = ("label" labels:Int ++ "," ";")?
                   ("const" constants:ConstDef+)?
                   ("type" types:TypeDef+)?
                   ("var" (variables:Section ";")+)?
                   (routines:Routine ";")*
                   "begin" statements:Stmt? ++ ";" "end",
        }
    }

    sort ConstDef { none { DefineConst = name:Name "=" value:Const ";" } }
    sort TypeDef { none { DefineType = name:Name "=" of:Type ";" } }

    /// Variables or fields of one type.
    #[name = "a declaration"]
    sort Section { none { Names = names:Name ++ "," ":" of:Type } }

    /// A constant (6.3). A name may stand for one of any type.
    sort Const {
        none { Number = sign:("+" | "-")? value:(Int | Real | Name), Chars = Str }
    }

    /// A type (6.4).
    sort Type {
        none {
            Array = packed:"packed"? "array" "[" indices:Type.ordinal ++ "," "]" "of" of:Type,
            Record = packed:"packed"? "record" fields:Fields? "end",
            SetOf = packed:"packed"? "set" "of" of:Type.ordinal,
            FileOf = packed:"packed"? "file" "of" of:Type,
            Pointer = "^" Name,
        }
        /// The forms that an index type or a set's base type can have.
        ordinal: none { Named = Name, Subrange = low:Const ".." high:Const, Enum = "(" Name ++ "," ")" }
    }

    /// The fields of a record or a variant (6.4.3.3).
    sort Fields {
        none { List = (fixed:Section ++ ";" (";" variants:Variants)? | variants:Variants) ";"? }
    }

    #[name = "a variant part"]
    sort Variants {
        none { Part = "case" (tag:Name ":")? tag_type:Name "of" variants:Variant ++ ";" }
    }

    sort Variant { none { Alt = labels:Const ++ "," ":" "(" fields:Fields? ")" } }

    /// A procedure or function (6.6.1, 6.6.2). After `forward`, its heading is just its name.
    #[name = "a procedure or function"]
    sort Routine {
        none {
            Procedure = "procedure" name:Name formals:Formals? ";" (block:Block | directive:Name),
            Function = "function" name:Name (formals:Formals? ":" result:Name)? ";" (block:Block | directive:Name),
        }
    }

    #[name = "a parameter list"]
    sort Formals { none { Params = "(" Formal ++ ";" ")" } }

    /// A section of a parameter list (6.6.3.1).
    #[name = "a parameter"]
    sort Formal {
        none {
            Data = by_ref:"var"? names:Name ++ "," ":" of:Schema,
            ProcParam = "procedure" name:Name formals:Formals?,
            FuncParam = "function" name:Name formals:Formals? ":" result:Name,
        }
    }

    /// A parameter's type: a name, or a conformant array (6.6.3.7.1).
    #[name = "a type's name or an array schema"]
    sort Schema {
        none {
            Plain = Name,
            Packed = "packed" "array" "[" bounds:Bounds "]" "of" of:Name,
            Unpacked = "array" "[" bounds:Bounds ++ ";" "]" "of" of:Schema,
        }
    }

    #[name = "the names of two bounds"]
    sort Bounds { none { Bound = low:Name ".." high:Name ":" of:Name } }

    /// A statement (6.8). The empty statement is an absent one.
    sort Stmt {
        none { Labelled = label:Int ":" body:_? }
        none {
            Assign = target:Variable ":=" value:Expr,
            Invoke = name:Name ("(" actuals:Actual ++ "," ")")?,
            Goto = "goto" Int,
            Compound = "begin" Stmt? ++ ";" "end",
            If = "if" test:Expr "then" yes:Stmt? ("else" no:Stmt?)?,
            Case = "case" index:Expr "of" arms:Arm ++ ";" ";"? "end",
            Repeat = "repeat" body:Stmt? ++ ";" "until" test:Expr,
            While = "while" test:Expr "do" body:Stmt?,
            For = "for" variable:Name ":=" first:Expr way:("to" | "downto") last:Expr "do" body:Stmt?,
            With = "with" records:Variable ++ "," "do" body:Stmt?,
        }
    }

    #[name = "a case constant"]
    sort Arm { none { When = labels:Const ++ "," ":" body:Stmt? } }

    /// A procedure's argument. Only `write` and `writeln` take widths (6.9.3).
    #[name = "an expression"]
    sort Actual { none { Arg = value:Expr (":" width:Expr (":" digits:Expr)?)? } }

    /// A variable access (6.5), or any other name that stands alone.
    sort Variable {
        left { Index = array:_ "[" indices:Expr ++ "," "]", Field = record:_ "." name:Name, Deref = _ "^" }
        none { Entire = Name }
    }

    /// An expression (6.7).
    sort Expr {
        none  { Compare = _ op:("=" | "<>" | "<" | "<=" | ">" | ">=" | "in") _ }
        left  { Sum = _ op:("+" | "-" | "or") _, Signed = op:("+" | "-") operand:_ }
        left  { Product = _ op:("*" | "/" | "div" | "mod" | "and") _ }
        right { Not = "not" _ }
        none {
            Load = Variable,
            Call = name:Name "(" actuals:_ ++ "," ")",
            Lit = (Int | Real | Str),
            Nil = "nil",
            Group = "(" _ ")",
            Set = "[" Member ** "," "]",
        }
    }

    #[name = "an expression"]
    sort Member { none { Elements = low:Expr (".." high:Expr)? } }
}

/// A number and a word need a separator between them (6.1.8).
fn number(scan: &Scan<'_>) -> Scanned {
    if scan.rest().starts_with(|c: char| c.is_ascii_alphabetic()) {
        scan.fail(0, format!("the number `{}` needs a space before the word that follows it", scan.matched()))
    } else {
        scan.take(0)
    }
}

/// There is no empty string (6.1.7).
fn string(scan: &Scan<'_>) -> Scanned {
    if scan.matched() == "''" { scan.fail(0, "a string needs at least one character") } else { scan.take(0) }
}
