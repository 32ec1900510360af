//! Refuses syntax that the table has and the file's mode lacks, and names the mode that has it.

use std::cmp::Reverse;

use optable::Node;

use super::expansion::Expansion;
use super::lexeme::Lexeme;
use super::mode::{Dialect, Feature, Mode};
use super::table::syntax;
use crate::Diagnostic;

/// How many tokens before an error a word that another mode reserves may be its cause.
const REACH: usize = 4;

fn ways_to(dialect: Dialect, feature: Option<Feature>) -> String {
    let switch = feature.and_then(Feature::switch).map(|name| format!(", `{{$modeswitch {name}}}`"));
    format!("`{{$mode {dialect}}}`{} or `--dialect {dialect}`", switch.unwrap_or_default())
}

/// Each operator that only Delphi has, what to call it, and the switch that gives it to other modes.
const OPERATORS: [(&str, &str, Option<Feature>); 8] = [
    ("Anonymous", "an anonymous method", Some(Feature::AnonymousFunctions)),
    ("Reference", "`reference to`", Some(Feature::FunctionReferences)),
    ("AttributeList", "an attribute", Some(Feature::Attributes)),
    ("InlineVar", "a declaration among statements", None),
    ("InlineConst", "a declaration among statements", None),
    ("InlineCounter", "a declaration among statements", None),
    ("Conditional", "`if` as an expression", None),
    ("NotIn", "`not in`", None),
];

/// The first errors in a tree that has no error nodes.
pub(super) fn faults(tree: &syntax::Tree<'_>, mode: Mode, most: usize) -> impl Iterator<Item = Diagnostic> {
    let lacking = OPERATORS.iter().filter(|it| !it.2.map_or(mode.is_delphi(), |feature| mode.has(feature)));
    let names: Vec<&str> = lacking.map(|it| it.0).chain(["Invoke"]).collect();
    let is_faulty = |node: &Node<'_>| node.cast::<syntax::sort::Stmt>().and_then(is_idle).unwrap_or(true);
    let mut nodes: Vec<Node<'_>> = tree.nodes_named(&names).filter(is_faulty).collect();
    nodes.sort_by_key(|node| (node.span().start, Reverse(node.id())));
    nodes.into_iter().take(most).map(fault)
}

fn fault(node: Node<'_>) -> Diagnostic {
    let Some(&(_, what, feature)) = OPERATORS.iter().find(|it| it.0 == node.name()) else {
        return Diagnostic::error("syntax", node.span(), "expected a statement, found a value");
    };
    let start = node.span().start;
    let first_word = node.text().find(|c: char| !c.is_alphanumeric()).filter(|&length| length > 0);
    let span = start..first_word.map_or(node.span().end, |length| start + length);
    Diagnostic::error("mode", span, format!("{what} needs {}", ways_to(Dialect::Delphi, feature)))
}

/// A statement can begin with any operand, as in `'a'.Print`, but a constant alone is none.
fn is_idle(statement: syntax::node::Stmt<'_>) -> Option<bool> {
    let syntax::Stmt::Invoke(operand) = statement.view() else { return None };
    Some(matches!(operand.name(), "Lit" | "Control" | "Nil" | "Set" | "BuiltinType" | "Address"))
}

/// Adds to a syntax error that a word at or just before it is a keyword in another mode.
pub(super) fn explain(error: &mut Diagnostic, tokens: &Expansion, mode: Mode) {
    let at = tokens.index_at(error.span.start);
    let near = (at.saturating_sub(REACH)..=at)
        .rev()
        .take_while(|&index| index == at || tokens.lexeme(index) != Lexeme::Semicolon);
    let cause = near.filter(|&index| tokens.lexeme(index) == Lexeme::Plain).find_map(|index| {
        let word = tokens.lower(index);
        let feature = Feature::reserving(Lexeme::of_text(&word));
        Some((word, feature.filter(|&feature| !mode.has(feature))?))
    });
    if let Some((word, feature)) = cause {
        error.message =
            format!("{}; `{word}` needs {}", error.message, ways_to(Dialect::ObjFpc, Some(feature)));
    }
}
