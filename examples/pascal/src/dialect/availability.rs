//! Refuses syntax that the table has and the file's mode lacks, and names the mode that has it.

use optable::{Node, Visit};

use super::expansion::Expansion;
use super::lexer::Kind;
use super::mode::{Dialect, Feature, Mode};
use super::table::syntax;
use crate::Diagnostic;

/// How many tokens before an error a word that another mode reserves may be its cause.
const REACH: usize = 4;

fn ways_to(dialect: Dialect, feature: Option<Feature>) -> String {
    let switch = feature.and_then(Feature::switch).map(|name| format!(", `{{$modeswitch {name}}}`"));
    format!("`{{$mode {dialect}}}`{} or `--dialect {dialect}`", switch.unwrap_or_default())
}

/// The errors in a tree that has no error nodes.
pub(super) fn faults<'t>(tree: &'t syntax::Tree<'_>, mode: Mode) -> impl Iterator<Item = Diagnostic> + 't {
    tree.root().walk().filter_map(move |visit| match visit {
        Visit::Enter(node) => fault(node, mode),
        _ => None,
    })
}

fn fault(node: Node<'_>, mode: Mode) -> Option<Diagnostic> {
    let (what, feature) = match node.name() {
        "Anonymous" => ("an anonymous method", Some(Feature::AnonymousFunctions)),
        "Reference" => ("`reference to`", Some(Feature::FunctionReferences)),
        "AttributeList" => ("an attribute", Some(Feature::Attributes)),
        "InlineVar" | "InlineConst" | "InlineCounter" => ("a declaration among statements", None),
        "Conditional" => ("`if` as an expression", None),
        "NotIn" => ("`not in`", None),
        "Invoke" => return idle(node),
        _ => return None,
    };
    let start = node.span().start;
    let first_word = node.text().find(|c: char| !c.is_alphanumeric()).filter(|&length| length > 0);
    let span = start..first_word.map_or(node.span().end, |length| start + length);
    (!feature.map_or(mode.is_delphi(), |feature| mode.has(feature))).then(|| {
        Diagnostic::error("mode", span, format!("{what} needs {}", ways_to(Dialect::Delphi, feature)))
    })
}

/// A statement can begin with any operand, as in `'a'.Print`, but a constant alone is none.
fn idle(node: Node<'_>) -> Option<Diagnostic> {
    let syntax::Stmt::Invoke(operand) = node.cast::<syntax::sort::Stmt>()?.view() else { return None };
    matches!(operand.name(), "Lit" | "Control" | "Nil" | "Set" | "BuiltinType" | "Address")
        .then(|| Diagnostic::error("syntax", node.span(), "expected a statement, found a value"))
}

/// Adds to a syntax error that a word at or just before it is a keyword in another mode.
pub(super) fn explain(error: &mut Diagnostic, tokens: &Expansion, mode: Mode) {
    let at = tokens.index_at(error.span.start);
    let near = (at.saturating_sub(REACH)..=at)
        .rev()
        .take_while(|&index| index == at || tokens.keyword(index) != ";");
    let cause = near.filter(|&index| tokens.kind(index) == Some(Kind::Plain)).find_map(|index| {
        let word = tokens.text(index);
        Some((word, Feature::reserving(word.as_bytes()).filter(|&feature| !mode.has(feature))?))
    });
    if let Some((word, feature)) = cause {
        error.message =
            format!("{}; `{word}` needs {}", error.message, ways_to(Dialect::ObjFpc, Some(feature)));
    }
}
