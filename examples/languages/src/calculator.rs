//! A calculator: a table, and a fold that evaluates its trees.

use std::ops::Range;

optable::operator_table! {
    /// Arithmetic on real numbers.
    pub mod calc;

    tokens { Num = r"[0-9]+(\.[0-9]+)?", Name = r"[a-z]+", skip r"\s+" }

    sort Expr {
        right        { Cond = test:_ "?" yes:_ ":" no:_ }
        none         { Less = _ "<" _, Equal = _ "==" _ }
        left         { Add = _ "+" _, Sub = _ "-" _ }
        left         { Mul = _ "*" _, Div = _ "/" _ }
        unary: right { Neg = "-" _ }
        right        { Pow = _ "^" Expr.unary }
        left         { Factorial = _ "!" }
        none {
            Lit = Num,
            Var = Name,
            Call = function:Name "(" args:_ ** "," ")",
            Group = "(" _ ")",
            Abs = "|" _ "|",
        }
    }
}

/// Where an expression has no value, and why.
pub type Fault = (Range<usize>, String);

/// The value of an expression. A comparison gives 1 or 0, and arithmetic is that of `f64`.
///
/// # Errors
/// At the first unknown name, or factorial of what is no natural number.
pub fn evaluate(tree: &calc::Tree<'_>) -> Result<f64, Fault> {
    use calc::fold::Expr;
    tree.fold(|node: Expr<'_, f64>, span| {
        Ok(match node {
            Expr::Cond { test, yes, no } => {
                if test == 0.0 {
                    no
                } else {
                    yes
                }
            }
            Expr::Less(a, b) => f64::from(a < b),
            Expr::Equal(a, b) => f64::from(a.partial_cmp(&b).is_some_and(std::cmp::Ordering::is_eq)),
            Expr::Add(a, b) => a + b,
            Expr::Sub(a, b) => a - b,
            Expr::Mul(a, b) => a * b,
            Expr::Div(a, b) => a / b,
            Expr::Neg(a) => -a,
            Expr::Pow(a, b) => a.powf(b),
            // 171! is already infinite.
            Expr::Factorial(n) if n >= 0.0 && n.fract() == 0.0 => {
                (1..=171).map(f64::from).take_while(|&k| k <= n).product()
            }
            Expr::Factorial(n) => return Err((span, format!("{n} has no factorial"))),
            Expr::Lit(number) => number.text().parse().map_err(|_| (span, "this is no number".to_owned()))?,
            Expr::Var(name) => match name.text() {
                "pi" => std::f64::consts::PI,
                "e" => std::f64::consts::E,
                _ => return Err((span, format!("`{name}` is not `pi` or `e`"))),
            },
            Expr::Call { function, args } => match (function.text(), &args[..]) {
                ("sqrt", [x]) => x.sqrt(),
                ("ln", [x]) => x.ln(),
                ("sin", [x]) => x.sin(),
                ("cos", [x]) => x.cos(),
                ("min", [first, rest @ ..]) => rest.iter().copied().fold(*first, f64::min),
                ("max", [first, rest @ ..]) => rest.iter().copied().fold(*first, f64::max),
                _ => {
                    return Err((
                        span,
                        "the functions are sqrt(x), ln(x), sin(x), cos(x), min(x, …) and max(x, …)"
                            .to_owned(),
                    ));
                }
            },
            Expr::Group(a) => a,
            Expr::Abs(a) => a.abs(),
            Expr::SyntaxError(_) => return Err((span, "an operand is lacking".to_owned())),
        })
    })
}
