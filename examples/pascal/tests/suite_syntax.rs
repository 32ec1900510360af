//! `pascal-check --syntax-only` on the Pascal Validation Suite.

#![cfg(feature = "cli")]

mod support;

use std::collections::HashSet;

#[test]
fn accepts_the_valid_programs_and_rejects_those_with_faulty_syntax() {
    let Some(rows) = support::validation_suite() else { return };
    let mut arguments = vec!["--dialect", "iso", "--syntax-only", "--format", "json"];
    arguments.extend(rows.iter().map(|row| row.path.to_str().unwrap()));
    let run = support::pascal_check(&arguments, b"");
    assert_eq!(run.status, 1, "{}", run.stderr);
    let rejected: HashSet<String> =
        run.objects().iter().map(|error| error["file"].as_str().unwrap().to_owned()).collect();
    let is_rejected = |row: &support::Row| rejected.contains(row.path.to_str().unwrap());
    let decided = rows.iter().filter(|row| row.valid || !row.note.starts_with("borderline"));
    let wrong: Vec<_> =
        decided.filter(|row| is_rejected(row) != (row.class == "syntax")).map(|row| &row.path).collect();
    assert!(wrong.is_empty(), "{wrong:#?}");
    assert_eq!(rows.iter().filter(|row| row.valid).count(), 246);
    assert_eq!(rows.iter().filter(|row| row.class == "syntax" && is_rejected(row)).count(), 64);
}
