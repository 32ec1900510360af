//! Finds the type of an expression with a fold, and checks calls.

use std::convert::Infallible;
use std::ops::Range;

use optable::Token;

use super::check::Checker;
use super::scope::{Meaning, Name, Profile, Type};
use super::syntax::fold::Expr;
use super::syntax::node;

/// An expression's type and place.
type Typed = (Type, Range<usize>);

impl Checker {
    pub fn typed(&mut self, expression: node::Expr<'_>) -> Typed {
        let Ok(typed) = expression.fold(|node: Expr<'_, Typed>, span| {
            let found = match node {
                Expr::Compare { left, op, right }
                | Expr::Sum { left, op, right }
                | Expr::Product { left, op, right } => self.operation(left.0, op, right.0),
                Expr::Signed { operand: (of @ (Type::Integer | Type::Float | Type::Unknown), _), .. }
                | Expr::Group((of, _)) => of,
                Expr::Signed { op, operand } => {
                    self.fault(op.span(), format!("`{op}` cannot take {}", operand.0))
                }
                Expr::Use { name, arguments } => self.value(&Name::of(name), &arguments),
                Expr::Lit(token) if token.is("Int") => Type::Integer,
                Expr::Lit(token) if token.is("Real") => Type::Float,
                Expr::Lit(token) if token.is("Char") => Type::Character,
                Expr::Lit(_) => Type::String,
                Expr::SyntaxError(_) => Type::Unknown,
            };
            Ok::<_, Infallible>((found, span))
        });
        typed
    }

    pub fn expect(&mut self, expression: node::Expr<'_>, wanted: Type) {
        let typed = self.typed(expression);
        self.fit(&typed, wanted);
    }

    fn fit(&mut self, (found, span): &Typed, wanted: Type) {
        if !found.fits(wanted) {
            self.fault(span.clone(), format!("expected a value of type {wanted}, found one of type {found}"));
        }
    }

    fn operation(&mut self, left: Type, op: Token<'_>, right: Type) -> Type {
        let is_text = |of| matches!(of, Type::String | Type::Character);
        match op.text() {
            _ if left == Type::Unknown || right == Type::Unknown => Type::Unknown,
            "&" if is_text(left) && is_text(right) => Type::String,
            "+" | "-" | "*" | "/" if left == right && matches!(left, Type::Integer | Type::Float) => left,
            "=" | "/=" | "<" | "<=" | ">" | ">=" if left == right => Type::Boolean,
            _ => self.fault(op.span(), format!("`{op}` cannot take {left} and {right}")),
        }
    }

    fn value(&mut self, name: &Name, arguments: &[Typed]) -> Type {
        match (self.scopes.find(name), arguments) {
            (Some(Meaning::Variable(of) | Meaning::Constant(of)), []) => of,
            (Some(Meaning::Subprogram { profile, .. }), _) if profile.result.is_some() => {
                self.call(name, &profile, arguments);
                profile.result.unwrap_or(Type::Unknown)
            }
            // A conversion, as in `Float(n)`.
            (Some(Meaning::Type(to)), [argument]) => {
                if !matches!((argument.0, to), (Type::Integer, Type::Float) | (Type::Float, Type::Integer)) {
                    self.fit(argument, to);
                }
                to
            }
            (other, []) => self.misused(name, other, "a value"),
            (other, _) => self.misused(name, other, "a function"),
        }
    }

    pub fn invoke(&mut self, name: &Name, arguments: &[Typed]) {
        match self.scopes.find(name) {
            Some(Meaning::Subprogram { profile, .. }) if profile.result.is_none() => {
                self.call(name, &profile, arguments)
            }
            other => _ = self.misused(name, other, "a procedure"),
        }
    }

    fn call(&mut self, name: &Name, profile: &Profile, arguments: &[Typed]) {
        let (least, most, given) = (profile.required, profile.parameters.len(), arguments.len());
        if !(least..=most).contains(&given) {
            let count = if least == most { most.to_string() } else { format!("{least} to {most}") };
            let noun = if count == "1" { "argument" } else { "arguments" };
            self.fault(name.span.clone(), format!("`{}` takes {count} {noun}, not {given}", name.text));
            return;
        }
        for (argument, &wanted) in arguments.iter().zip(&profile.parameters) {
            self.fit(argument, wanted);
        }
    }

    pub fn misused(&mut self, name: &Name, meaning: Option<Meaning>, wanted: &str) -> Type {
        let what =
            meaning.map_or_else(|| "not declared".to_owned(), |meaning| format!("{meaning}, not {wanted}"));
        self.fault(name.span.clone(), format!("`{}` is {what}", name.text))
    }
}
