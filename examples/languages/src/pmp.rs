//! Pascalmaispresque: integer variables, `if`, `while`, `read` and `print`.

use std::collections::BTreeMap;

use optable::{Lines, Scan, Scanned, Token};

optable::operator_table! {
    /// A Pascalmaispresque program.
    pub mod syntax;

    tokens {
        #[name = "a variable"] VarName = r"[a-z][a-zA-Z0-9]*",
        Number = r"[0-9]+" => number,
        skip r"\s+",
        skip r"\*\*[^\r\n]*",
        skip r"''([^']|'[^'])*''",
    }

    sort Program { none { Program = "begin" Instruction ** "..." "end" } }

    sort Instruction {
        none {
            Assign = target:VarName ":=" value:Expr,
            If = "if" test:Cond "then" yes:Instruction "else" no:Instruction?,
            While = "while" test:Cond "do" body:Instruction,
            Print = "print" "(" VarName ")",
            Read = "read" "(" VarName ")",
            Block = "begin" Instruction ++ "..." "end",
        }
    }

    #[name = "a condition"]
    sort Cond {
        left { Or = _ "or" _ }
        left { And = _ "and" _ }
        none { Equal = Expr "=" Expr, Less = Expr "<" Expr, Braced = "{" _ "}" }
    }

    sort Expr {
        left  { Add = _ "+" _, Sub = _ "-" _ }
        left  { Mul = _ "*" _, Div = _ "/" _ }
        right { Neg = "-" _ }
        none  { Var = VarName, Lit = Number, Group = "(" _ ")" }
    }
}

/// Without this, `12ab` would pass for a number and a variable.
fn number(scan: &Scan<'_>) -> Scanned {
    match scan.rest().bytes().take_while(u8::is_ascii_alphanumeric).count() {
        0 => scan.take(0),
        more => scan.fail(more, "a number cannot run into a word"),
    }
}

/// The tokens of a source, whether or not they make a program.
pub fn tokens(source: &str) -> impl Iterator<Item = Token<'_>> {
    let mut stream = syntax::stream(source);
    std::iter::from_fn(move || stream.advance())
}

/// Each variable, with the line on which it first appears.
#[must_use]
pub fn symbols(source: &str) -> BTreeMap<&str, usize> {
    let (mut symbols, mut lines) = (BTreeMap::new(), Lines::new(source));
    for token in tokens(source).filter(|token| token.is("VarName")) {
        symbols.entry(token.text()).or_insert_with(|| lines.position(token.span().start).line);
    }
    symbols
}
