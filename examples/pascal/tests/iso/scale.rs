//! Huge and deeply nested programs, on a small stack. A rule that took quadratic time would need
//! hours for these.

use std::fmt::Write;

use optable_pascal::iso;

const COUNT: usize = 100_000;
/// As deep as the limit allows, with room for the phrases around.
const DEPTH: usize = 99_990;

fn each(count: usize, text: &str) -> String {
    (0..count).fold(String::new(), |mut all, n| {
        write!(all, "{} ", text.replace('#', &n.to_string())).unwrap();
        all
    })
}

fn nest(depth: usize, open: &str, middle: &str, close: &str) -> String {
    format!("{}{middle}{}", each(depth, open), close.repeat(depth))
}

/// The codes for a block, with no limit on their number.
fn codes(block: String) -> Vec<&'static str> {
    let check = move || {
        let source = format!("program p(output); {block}.");
        let checked = iso::Options::default().max_errors(usize::MAX).check(&source);
        assert!(checked.symbols().filter_map(iso::Symbol::ty).all(|ty| ty.to_string().len() < 1000));
        checked.diagnostics().iter().map(|diagnostic| diagnostic.code).collect()
    };
    std::thread::Builder::new().stack_size(2 << 20).spawn(check).unwrap().join().unwrap()
}

/// Each block ends with one fault, which shows that the check got that far.
fn finds(code: &str, block: String) {
    assert_eq!(codes(block), [code]);
}

#[test]
fn many_declarations() {
    let quarter = |text| each(COUNT / 4, text);
    let (constants, types) = (quarter("c# = #;"), quarter("t# = 0..c#;"));
    let (variables, routines) = (quarter("v#: t#;"), quarter("procedure p#; begin v# := c# end;"));
    finds(
        "type-mismatch",
        format!("const {constants} type {types} var {variables} {routines} begin v0 := 'a' end"),
    );
}

#[test]
fn many_undeclared_names_among_many_declared_ones() {
    let found = codes(format!("var {} z: char; begin {} end", each(COUNT, "v#,"), each(COUNT, "u#;")));
    assert_eq!(found, ["undeclared"].repeat(COUNT));
}

#[test]
fn many_fields_cases_and_withs() {
    let (constants, variants) = (each(COUNT, "e#,"), each(COUNT / 2, "e#: (f#: e);"));
    let uses = each(COUNT / 2, "e#: with r do f# := e#;");
    let declarations = format!("type e = ({constants} z); var r: record case t: e of {variants} end;");
    finds("variant-cases", format!("{declarations} begin case r.t of {uses} end end"));
}

#[test]
fn many_calls_with_a_long_parameter_list() {
    let list = format!("({} z: char)", each(COUNT / 4, "a#: char;"));
    let routines = format!("procedure long{list}; begin end; procedure take(procedure q{list}); begin end;");
    finds("not-congruent", format!("{routines} begin {} take(take) end", "take(long);".repeat(COUNT / 4)));
}

#[test]
fn nested_blocks() {
    // A routine and its block are a level each.
    let routines = nest(DEPTH / 2, "procedure q#;", "", "begin i := 1; goto 1 end;");
    finds(
        "control-threatened",
        format!("label 1; var i: integer; {routines} begin 1: for i := 1 to 2 do end"),
    );
}

#[test]
fn nested_statements() {
    let statements = nest(DEPTH, "begin goto 1;", "2:", " end");
    finds("goto-into-statement", format!("label 1, 2; begin {statements}; 1: goto 2 end"));
    let loops = nest(DEPTH, "for v# := 1 to 2 do", "v0 := 1", "");
    finds("control-threatened", format!("var {} z: integer; begin {loops} end", each(DEPTH, "v#,")));
}

#[test]
fn nested_withs_of_different_records() {
    // Many records have the field `i`, and none of the many that are open.
    let records = each(DEPTH / 2, "r#: record f#: char end; s#: record i: char end;");
    let withs = nest(DEPTH / 2, "with r# do begin i := 1; f0 := f#;", "i := f0", " end");
    finds("type-mismatch", format!("var i: integer; {records} begin {withs} end"));
}

#[test]
fn nested_expressions() {
    for (open, close) in [("(", ")"), ("abs(", ")"), ("a[", "]"), ("1 +", "")] {
        let expression = nest(DEPTH, open, "1", close);
        finds("type-mismatch", format!("var a: array [1..2] of integer; begin if {expression} then end"));
    }
}

#[test]
fn nested_types_and_parameter_lists() {
    let array = nest(DEPTH, "array [char] of", "text", "");
    finds("file-not-allowed", format!("var a: {array}; begin a := a end"));
    // A record, its fields and a section are a level each.
    let record = nest(DEPTH / 3, "record f:", "char", " end");
    finds("type-mismatch", format!("var r: {record}; begin r{} := 1 end", ".f".repeat(DEPTH / 3)));
    let list = nest(DEPTH / 2, "(procedure q", "", ")");
    finds("not-congruent", format!("procedure s{list}; begin s(q); s(s) end; begin end"));
    let (schema, array) =
        (nest(DEPTH / 4, "array [l#..h#: char] of", "char", ""), "char, ".repeat(DEPTH / 4 - 1));
    let calls = "s(a);".repeat(COUNT / 4);
    finds(
        "not-conformable",
        format!(
            "var a: array [{array} char] of char; procedure s(c: {schema}); begin end; begin {calls} s(1) end"
        ),
    );
}

#[test]
fn nesting_past_the_limit_is_one_error() {
    finds("limit", format!("var i: integer; begin i := {} end", nest(COUNT + 1, "(", "1", ")")));
}

#[test]
fn only_the_first_hundred_errors_are_kept() {
    let found = crate::codes(&format!("program p; begin {} end.", each(1000, "u#;")));
    assert_eq!((found.len(), found[99], found[100]), (101, "undeclared", "limit"));
}
