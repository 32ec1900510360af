//! Checks the declarations and statements of a tree without syntax errors.

use std::ops::Range;
use std::rc::Rc;

use optable::Token;

use super::scope::{Declared, Meaning, Name, Profile, Scopes, Type};
use super::syntax::{self, Body, Decl, File, Stmt, Unit, node};
use crate::driver::Fault;

/// What is known of a source.
#[derive(Clone, Debug)]
pub struct Checked<'s> {
    /// Its tree.
    pub tree: syntax::Tree<'s>,
    /// Its errors of syntax, or if it has none, those of names and types; in source order.
    pub faults: Vec<Fault>,
    /// What it declares, in source order.
    pub identifiers: Vec<Declared>,
}

/// Parses a source, and checks its names and types.
#[must_use]
pub fn check(source: &str) -> Checked<'_> {
    let (tree, errors) = syntax::parse_recovering(source);
    let faults: Vec<Fault> = errors.into_iter().map(Fault::from).collect();
    let mut checker = Checker { scopes: Scopes::new(), faults, identifiers: Vec::new() };
    if let (File::Program(units), true) = (tree.root().view(), checker.faults.is_empty()) {
        units.for_each(|unit| checker.unit(unit));
    }
    checker.faults.sort_by_key(|fault| fault.span.start);
    checker.identifiers.sort_by_key(|declared| declared.span.start);
    Checked { tree, faults: checker.faults, identifiers: checker.identifiers }
}

pub(super) struct Checker {
    pub scopes: Scopes,
    faults: Vec<Fault>,
    identifiers: Vec<Declared>,
}

impl Checker {
    pub fn fault(&mut self, span: Range<usize>, message: String) -> Type {
        self.faults.push(Fault { span, message });
        Type::Unknown
    }

    fn declare(&mut self, name: &Name, meaning: Meaning) {
        let known = self.scopes.innermost().get(&name.key()).cloned();
        let clash = match (&known, &meaning) {
            (None, _) => None,
            (
                Some(Meaning::Subprogram { profile: announced, has_body: false }),
                Meaning::Subprogram { profile, has_body: true },
            ) => {
                // The announcement's defaults hold even if the body does not repeat them.
                let same = announced.parameters == profile.parameters && announced.result == profile.result;
                let completed = Meaning::Subprogram { profile: Rc::clone(announced), has_body: true };
                self.scopes.innermost().insert(name.key(), completed);
                if same {
                    return;
                }
                Some("with other types".to_owned())
            }
            (Some(known), _) => Some(format!("as {known}")),
        };
        if let Some(how) = clash {
            self.fault(name.span.clone(), format!("`{}` is already declared {how}", name.text));
            return;
        }
        let local = matches!(meaning, Meaning::Variable(_));
        let (text, span) = (name.text.clone(), name.span.clone());
        self.identifiers.push(Declared { name: text, span, local, meaning: meaning.to_string() });
        self.scopes.innermost().insert(name.key(), meaning);
    }

    fn type_named(&mut self, token: Token<'_>) -> Type {
        match self.scopes.find(&Name::of([token])) {
            Some(Meaning::Type(found)) => found,
            Some(other) => self.fault(token.span(), format!("`{token}` is {other}, not a type")),
            None => self.fault(token.span(), format!("unknown type `{token}`")),
        }
    }

    /// The names of a declaration, their type, and whether they have a value.
    fn declaration(&mut self, node: node::Decl<'_>) -> (Vec<Name>, Type, bool) {
        let Decl::Declare { names, of, value } = node.view() else {
            return (Vec::new(), Type::Unknown, false);
        };
        let of = self.type_named(of);
        if let Some(value) = value {
            self.expect(value, of);
        }
        (names.map(|name| Name::of([name])).collect(), of, value.is_some())
    }

    fn unit(&mut self, unit: node::Unit<'_>) {
        let (name, parameters, result, body) = match unit.view() {
            Unit::Procedure { name, parameters, body } => (Name::of(name), parameters, None, body),
            Unit::Function { name, parameters, result, body } => {
                (Name::of(name), parameters, Some(self.type_named(result)), body)
            }
            Unit::SyntaxError(_) => return,
        };
        let mut profile = Profile { parameters: Vec::new(), required: 0, result };
        let mut variables = Vec::new();
        for parameter in parameters {
            let (names, of, has_default) = self.declaration(parameter);
            profile.parameters.extend(names.iter().map(|_| of));
            profile.required = if has_default { profile.required } else { profile.parameters.len() };
            variables.extend(names.into_iter().map(|name| (name, of)));
        }
        let meaning = Meaning::Subprogram { profile: Rc::new(profile), has_body: body.is_some() };
        self.declare(&name, meaning.clone());
        self.scopes.open();
        // Its own variables may hide any outer name but this one.
        self.scopes.innermost().insert(name.key(), meaning);
        for (variable, of) in variables {
            self.declare(&variable, Meaning::Variable(of));
        }
        if let Some(body) = body {
            self.body(body, &name, result);
        }
        self.scopes.close();
    }

    fn body(&mut self, body: node::Body<'_>, owner: &Name, result: Option<Type>) {
        let Body::Body { locals, statements, name } = body.view() else { return };
        for local in locals {
            let (names, of, _) = self.declaration(local);
            names.iter().for_each(|name| self.declare(name, Meaning::Variable(of)));
        }
        // Blocks can nest more deeply than a recursive function could follow.
        let (mut open, mut returns) = (statements.collect::<Vec<_>>(), false);
        while let Some(statement) = open.pop() {
            match statement.view() {
                Stmt::Assign { target, value } => self.assignment(&Name::of([target]), value),
                Stmt::Invoke { name, arguments } => {
                    let arguments: Vec<_> = arguments.map(|argument| self.typed(argument)).collect();
                    self.invoke(&Name::of(name), &arguments);
                }
                Stmt::Return(value) => {
                    returns = true;
                    match (value, result) {
                        (Some(value), Some(result)) => self.expect(value, result),
                        (Some(value), None) => {
                            _ = self.fault(value.span(), "a procedure returns no value".into())
                        }
                        (None, Some(_)) => {
                            _ = self.fault(statement.span(), "a function must return a value".into())
                        }
                        (None, None) => {}
                    }
                }
                Stmt::Block(inner) => open.extend(inner),
                Stmt::Null | Stmt::SyntaxError(_) => {}
            }
        }
        if result.is_some() && !returns {
            self.fault(owner.span.clone(), format!("the function `{}` has no `return`", owner.text));
        }
        let end = Name::of(name);
        if !end.text.is_empty() && end.key() != owner.key() {
            self.fault(end.span, format!("expected `{}` after `end`, found `{}`", owner.text, end.text));
        }
    }

    fn assignment(&mut self, target: &Name, value: node::Expr<'_>) {
        let wanted = match self.scopes.find(target) {
            Some(Meaning::Variable(of)) => of,
            other => self.misused(target, other, "a variable"),
        };
        self.expect(value, wanted);
    }
}
