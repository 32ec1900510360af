//! `pascal-check --dialect iso` on the Pascal Validation Suite.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use crate::support;

/// By program's name, the codes of its errors.
fn errors<'p>(paths: impl Iterator<Item = &'p Path>) -> BTreeMap<String, BTreeSet<String>> {
    let mut arguments = vec!["--dialect", "iso", "--format", "json"];
    arguments.extend(paths.map(|path| path.to_str().unwrap()));
    let run = support::pascal_check(&arguments, b"");
    let mut errors: BTreeMap<String, BTreeSet<String>> = BTreeMap::new();
    for object in run.objects().iter().filter(|object| object["severity"] == "error") {
        let file = name(Path::new(object["file"].as_str().unwrap()));
        errors.entry(file).or_default().insert(object["code"].as_str().unwrap().to_owned());
    }
    assert_eq!(run.status, i32::from(!errors.is_empty()), "{}", run.stderr);
    errors
}

fn name(path: &Path) -> String {
    path.file_stem().unwrap().to_str().unwrap().to_owned()
}

#[test]
fn accepts_the_valid_programs_and_rejects_the_others_for_their_own_faults() {
    let Some(rows) = support::validation_suite() else { return };
    let mut expected: BTreeMap<String, BTreeSet<String>> = BTreeMap::new();
    for line in include_str!("suite-codes.txt").lines().filter(|line| !line.starts_with('#')) {
        let mut words = line.split(' ');
        let code = words.next().unwrap();
        words.for_each(|program| _ = expected.entry(program.to_owned()).or_default().insert(code.to_owned()));
    }
    let invalid: BTreeSet<String> = rows.iter().filter(|row| !row.valid).map(|row| name(&row.path)).collect();
    assert_eq!((rows.len() - invalid.len(), invalid.len()), (246, 292));
    assert!(expected.keys().eq(&invalid));

    let found = errors(rows.iter().map(|row| row.path.as_path()));
    let programs = rows.iter().map(|row| name(&row.path));
    let wrong: Vec<_> =
        programs.filter(|it| found.get(it) != expected.get(it)).map(|it| (found.get(&it), it)).collect();
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn the_manual_reports_every_class() {
    let Some(folder) = support::suites() else { return };
    let manual = include_str!("../../../../docs/pascal.md");
    for class in ["CONFORM", "DEVIANCE", "LEVEL1", "ERROR", "IMPDEF", "IMPDEFB", "IMPDEP", "EXTEND"] {
        let files = std::fs::read_dir(folder.join("validation-suite").join(class)).unwrap();
        let paths: Vec<_> = files.map(|file| file.unwrap().path()).collect();
        let rejected = errors(paths.iter().map(std::path::PathBuf::as_path)).len();
        let row = format!("| {class} | {} | {} | {rejected} |", paths.len(), paths.len() - rejected);
        assert!(manual.contains(&row), "the manual lacks {row}");
    }
}
