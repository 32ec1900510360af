//! An example of each rule of the standard, from the files in `clauses/`.
//!
//! A line is `CLAUSE CODE TEXT`. The text has one `«faulty|mended»`. With the mended part it must
//! have no diagnostic; with the faulty part exactly one, which has that code and clause and begins
//! at the `•`, or else at the `«`. With `ok` for the code, the text is valid as it stands.
//!
//! A text is a program, a block, declarations or statements. All but a program go into a procedure
//! of [`PRELUDE`].

use std::collections::BTreeSet;

use optable::Visit;
use optable_pascal::{Severity, iso};

const PRELUDE: &str = "program example(input, output);
const one = 1; pi = 3.14; dot = '.'; abc = 'abc';
type colour = (red, green, blue); digit = 0..9; letters = set of char; link = ^cell;
  word3 = packed array [1..3] of char; row = array [1..3] of integer;
  cell = record next: link; case tag: boolean of true: (case colour of red, green: (); blue: (n: integer)); false: () end;
var i, j: integer; r: real; b: boolean; c: char; k: colour; d: digit; s: letters; ds: set of digit; p: link;
  w: word3; a: row; z: packed array [1..3] of integer; m: array [colour, digit] of real; x: cell;
  t: text; fi: file of integer; fr: file of real; fd: file of digit;
procedure byvalue(n: integer); begin end;
procedure byvar(var n: integer); begin end;
function twice(n: integer): integer; begin twice := 2 * n end;
function fresh: link; begin fresh := nil end;
procedure inner;
";

const FILES: [&str; 10] = [
    include_str!("clauses/6.1-tokens.txt"),
    include_str!("clauses/6.2-scopes.txt"),
    include_str!("clauses/6.3-constants.txt"),
    include_str!("clauses/6.4-types.txt"),
    include_str!("clauses/6.5-variables.txt"),
    include_str!("clauses/6.6-routines.txt"),
    include_str!("clauses/6.7-expressions.txt"),
    include_str!("clauses/6.8-statements.txt"),
    include_str!("clauses/6.9-text-files.txt"),
    include_str!("clauses/6.10-programs.txt"),
];

const WARNINGS: [&str; 3] = ["out-of-range", "bad-divisor", "no-matching-case"];

pub struct Example {
    line: &'static str,
    clause: &'static str,
    code: &'static str,
    pub mended: String,
    /// With the offset of its fault.
    pub faulty: Option<(String, usize)>,
}

fn whole_program(text: &str) -> String {
    match text.split(' ').next().unwrap() {
        "program" => text.to_owned(),
        "label" | "const" | "type" | "var" | "procedure" | "function" if text.ends_with("end") => {
            format!("{PRELUDE}{text};\nbegin end.")
        }
        "label" | "const" | "type" | "var" | "procedure" | "function" => {
            format!("{PRELUDE}{text} begin end;\nbegin end.")
        }
        _ => format!("{PRELUDE}begin {text} end;\nbegin end."),
    }
}

fn example(line: &'static str) -> Example {
    let (clause, rest) = line.split_once(' ').unwrap();
    let (code, text) = rest.split_once(' ').unwrap();
    let program = whole_program(text);
    if code == "ok" {
        return Example { line, clause, code, mended: program, faulty: None };
    }
    let (before, rest) = program.split_once('«').expect(line);
    let ((wrong, right), after) =
        rest.split_once('»').map(|(it, after)| (it.split_once('|').unwrap(), after)).unwrap();
    let faulty = format!("{before}{wrong}{after}");
    let offset = faulty.find('•').unwrap_or(before.len());
    let mended = format!("{before}{right}{after}").replace('•', "");
    Example { line, clause, code, mended, faulty: Some((faulty.replace('•', ""), offset)) }
}

pub fn examples() -> impl Iterator<Item = Example> {
    FILES
        .iter()
        .flat_map(|file| file.lines())
        .filter(|line| !line.is_empty() && !line.starts_with('#'))
        .map(example)
}

#[test]
fn each_fault_gives_its_one_diagnostic_and_each_mended_program_none() {
    let mut failures = Vec::new();
    for Example { line, clause, code, mended, faulty } in examples() {
        let checked = iso::check(&mended);
        if !checked.diagnostics().is_empty() {
            failures.push(format!("{line}\n  mended: {:?}", checked.diagnostics()));
        }
        let Some((faulty, offset)) = faulty else { continue };
        let checked = iso::check(&faulty);
        let severity = if WARNINGS.contains(&code) { Severity::Warning } else { Severity::Error };
        let found: Vec<_> =
            checked.diagnostics().iter().map(|it| (it.code, it.clause, it.span.start, it.severity)).collect();
        if found != [(code, Some(clause), offset, severity)] {
            failures.push(format!("{line}\n  expected at {offset}, found {found:?}"));
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

#[test]
fn every_code_has_an_example_and_a_row_in_the_manual() {
    let codes: BTreeSet<&str> = iso::CODES.iter().copied().collect();
    let mut shown: BTreeSet<&str> =
        examples().map(|example| example.code).filter(|&code| code != "ok").collect();
    let shallow = iso::Options::default().max_nesting(3);
    shown.extend(
        shallow.check("program p; begin if (((true))) then end.").diagnostics().iter().map(|it| it.code),
    );
    assert_eq!(shown, codes);

    let manual = include_str!("../../../../docs/pascal.md");
    let section = manual.split("\n## ").find(|section| section.starts_with("Codes")).unwrap();
    let listed = section.lines().filter_map(|line| line.strip_prefix("| `")?.split('`').next());
    assert_eq!(listed.collect::<BTreeSet<_>>(), codes);
}

#[test]
fn every_operator_of_the_table_has_a_valid_example() {
    let table = include_str!("../../src/iso/table.rs");
    let sorts = &table[table.find("sort Program").unwrap()..];
    let words: Vec<&str> = sorts.split_whitespace().collect();
    let operators = words.windows(2).filter(|pair| pair[1] == "=" && pair[0].starts_with(char::is_uppercase));
    let operators: BTreeSet<String> = operators.map(|pair| pair[0].to_owned()).collect();
    let mut shown = BTreeSet::new();
    for example in examples() {
        for visit in iso::check_syntax(&example.mended).tree().root().walk() {
            if let Visit::Enter(node) = visit {
                shown.insert(node.name().to_owned());
            }
        }
    }
    assert_eq!(shown, operators);
}
