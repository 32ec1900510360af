//! What a tool that embeds the checker can ask.

use optable::Visit;
use optable_pascal::iso::{self, Checked, ScopeKind, SymbolKind, TypeKind, syntax};
use optable_pascal::{Diagnostic, Severity};

const SOURCE: &str = "program shapes(output, log);
label 9;
const Sides = 4;
type hue = (red, blue); link = ^box;
  box = packed record colour: hue; next: link; edges: array [1..Sides] of real end;
var log: text; first: link;
function area(var b: box; scale: integer): real; forward;
procedure each(function f(n: char): char; rows: array [lo..hi: hue] of real); begin end;
function area;
  var first: char;
  begin first := 'x'; with b do area := edges[1] * scale end;
begin 9: writeln(AREA(first^, sides), first^.colour in [red], 'abc'); goto 9 end.";

/// The offset of the first `part` in the first `context`.
fn at(context: &str, part: &str) -> usize {
    SOURCE.find(context).unwrap() + context.find(part).unwrap()
}

fn only(source: &str) -> Diagnostic {
    let checked = iso::check(source);
    assert_eq!(checked.diagnostics().len(), 1, "{:?}", checked.diagnostics());
    checked.diagnostics()[0].clone()
}

#[test]
fn symbols_have_a_name_a_kind_a_type_a_place_and_a_scope() {
    let checked = iso::check(SOURCE);
    assert_eq!(checked.diagnostics(), []);
    let row = |symbol: iso::Symbol<'_>| {
        assert_eq!(&SOURCE[symbol.span().unwrap()], symbol.name());
        let ty = symbol.ty().map(|ty| format!(": {ty}")).unwrap_or_default();
        let owner = symbol.scope().owner().map(|owner| format!("{}.", owner.name())).unwrap_or_default();
        format!("{} {owner}{}{ty}", symbol.kind(), symbol.name())
    };
    let expected = "variable output: text; label 9; constant Sides: integer; type hue: hue; constant red: hue; \
        constant blue: hue; type link: link; type box: box; field box.colour: hue; field box.next: link; \
        field box.edges: array [1..4] of real; variable log: text; variable first: link; function area: real; \
        variable parameter area.b: box; value parameter area.scale: integer; procedure each; \
        functional parameter each.f: char; value parameter f.n: char; \
        value parameter each.rows: array [..: hue] of real; bound identifier each.lo: hue; \
        bound identifier each.hi: hue; variable area.first: char";
    assert_eq!(checked.symbols().map(row).collect::<Vec<_>>().join("; "), expected);

    let local = checked.symbols().last().unwrap();
    let scopes: Vec<_> =
        std::iter::successors(Some(local.scope()), |it| it.parent()).map(iso::Scope::kind).collect();
    assert_eq!(scopes, [ScopeKind::Routine, ScopeKind::Program, ScopeKind::Required]);
    assert!(SOURCE[local.scope().span()].starts_with("function area;"));
    assert_eq!(local.scope().symbols().map(iso::Symbol::name).collect::<Vec<_>>(), ["b", "scale", "first"]);
    assert_eq!(local.scope().owner().unwrap().parameters().count(), 2);
}

#[test]
fn a_name_leads_to_its_definition() {
    let checked = iso::check(SOURCE);
    for (used, declared) in [
        (at("first := 'x'", "st"), at("first: char", "first")),
        (at("AREA(first", "first"), at("first: link", "first")),
        (at("AREA", "A"), at("area(var", "area")),
        (at("function area;", "area"), at("area(var", "area")),
        (at("edges[1]", "edges"), at("edges:", "edges")),
        (at("* scale", "scale"), at("scale:", "scale")),
        (at("^.colour", "colour"), at("colour:", "colour")),
        (at("^box", "box"), at("box =", "box")),
        (at("goto 9", "9"), at("label 9", "9")),
        (at("log)", "log"), at("log:", "log")),
        (at("Sides =", "des"), at("Sides =", "Sides")),
    ] {
        assert_eq!(checked.definition_at(used).unwrap().span().unwrap().start, declared, "at {used}");
    }
    let required = checked.definition_at(at("writeln", "w")).unwrap();
    assert_eq!((required.name(), required.kind(), required.span()), ("writeln", SymbolKind::Procedure, None));
    assert_eq!(checked.definition_at(at("[red]", "red")).unwrap().ordinal(), Some(0));
    for offset in [at("begin", "b"), at("AREA(", "("), SOURCE.len(), usize::MAX] {
        assert_eq!(checked.definition_at(offset), None);
    }
    let uses = checked.references().filter(|it| it.symbol.name() == "Sides");
    assert_eq!(uses.map(|it| &SOURCE[it.span]).collect::<Vec<_>>(), ["Sides", "sides"]);
}

#[test]
fn expressions_have_types() {
    let checked = iso::check(SOURCE);
    for (offset, ty) in [
        (at("* scale", "*"), "real"),
        (at("* scale", "scale"), "integer"),
        (at("AREA", "A"), "real"),
        (at("first^,", "^"), "box"),
        (at(" in ", "in"), "boolean"),
        (at("[red]", "["), "set of hue"),
        (at("'abc'", "a"), "packed array [1..3] of char"),
    ] {
        assert_eq!(checked.type_at(offset).unwrap().to_string(), ty);
    }
    assert_eq!(checked.type_at(at("goto", "g")), None);
    for visit in checked.tree().root().walk() {
        let Visit::Enter(node) = visit else { continue };
        assert!(
            node.cast::<syntax::sort::Expr>().is_none_or(|it| checked.type_of(it).is_some()),
            "{}",
            node.text()
        );
    }

    let record = checked.type_at(at("AREA(first", "first")).unwrap().inner().unwrap();
    assert_eq!((record.kind(), record.is_packed()), (TypeKind::Record, true));
    assert_eq!(record.definition().unwrap().ty(), Some(record));
    let edges = record.members().last().unwrap().ty().unwrap();
    assert_eq!(
        (edges.index().unwrap().range(), edges.inner().unwrap().kind()),
        (Some(1..=4), TypeKind::Real)
    );
}

#[test]
fn a_fault_hides_only_its_own_types() {
    let source = "program p; var i: integer; begin i := (u + 1) * (i + 1) end.";
    let checked = iso::check(source);
    assert_eq!(checked.type_at(source.find('*').unwrap()), None);
    assert_eq!(checked.type_at(source.rfind('+').unwrap()).unwrap().kind(), TypeKind::Integer);
}

#[test]
fn diagnostics_point_at_the_other_place() {
    let diagnostic = only("program p; var a, b, A: char; begin end.");
    assert_eq!(
        (diagnostic.message.as_str(), diagnostic.span),
        ("`A` is already declared in this scope", 21..22)
    );
    assert_eq!(
        (diagnostic.labels[0].text.as_str(), diagnostic.labels[0].span.clone()),
        ("first declared here", 15..16)
    );
}

#[test]
fn an_undeclared_name_gets_a_likely_one_of_a_fitting_kind() {
    for (statement, meant) in [
        ("cuont := 1", Some("Count")),
        ("wrteln", Some("writeln")),
        ("r.widht := 1", Some("width")),
        ("with r do widh := 1", Some("width")),
        ("countr", Some("counter")),
        ("zebra := 1", None),
    ] {
        let declarations = "var Count: integer; r: record width: integer end; procedure counter; begin end;";
        let help = only(&format!("program p; {declarations} begin {statement} end.")).help;
        assert_eq!(help, meant.map(|name| format!("did you mean `{name}`?")));
    }
}

#[test]
fn messages_stay_short_and_printable() {
    let long = "n".repeat(10_000);
    assert!(only(&format!("program p; begin {long} end.")).message.len() < 200);
    assert!(!only("program p; begin new('\u{1b}[2J') end.").message.contains('\u{1b}'));
}

#[test]
fn warnings_leave_a_program_valid_and_have_their_own_limit() {
    let source = "program p; var d: 0..1; begin d := 2; d := 3; d := 4; d := 5 end.";
    let checked = iso::Options::default().max_errors(2).check(source);
    let found: Vec<_> = checked.diagnostics().iter().map(|it| (it.code, it.severity)).collect();
    assert_eq!(found, ["out-of-range", "out-of-range", "limit"].map(|code| (code, Severity::Warning)));
    assert!(checked.is_valid());
}

#[test]
fn a_syntax_check_applies_no_other_rule() {
    let checked = iso::check_syntax("program p; var a: b; begin c end.");
    assert!(checked.is_valid());
    assert_eq!((checked.symbols().count(), checked.definition_at(15), checked.type_at(18)), (0, None, None));
}

#[test]
fn results_cross_threads_and_threads_check_at_once() {
    let shared: Checked<'static> = std::thread::spawn(|| iso::check(SOURCE)).join().unwrap();
    std::thread::scope(|scope| {
        for _ in 0..4 {
            scope.spawn(|| {
                assert!(
                    iso::check(SOURCE)
                        .symbols()
                        .map(iso::Symbol::span)
                        .eq(shared.symbols().map(iso::Symbol::span))
                )
            });
        }
    });
}
