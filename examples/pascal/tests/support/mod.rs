//! Runs `pascal-check`, and finds the programs that tests read.

#![allow(dead_code, reason = "each test file uses a part")]

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

pub struct Run {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Run {
    /// The objects that `--format json` printed.
    pub fn objects(&self) -> Vec<serde_json::Value> {
        self.stdout.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }
}

pub fn pascal_check(arguments: &[&str], input: &[u8]) -> Run {
    let mut command = Command::new(env!("CARGO_BIN_EXE_pascal-check"));
    let mut child = command
        .args(arguments)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    // The command may end without reading.
    _ = child.stdin.take().unwrap().write_all(input);
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Run { status: output.status.code().unwrap(), stdout: text(output.stdout), stderr: text(output.stderr) }
}

/// The ISO programs in `samples/`.
pub fn samples() -> Vec<String> {
    let read = |name| {
        std::fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join("samples").join(name)).unwrap()
    };
    ["primes.pas", "shapes.pas", "words.pas"].map(read).into()
}

/// A program of the Pascal Validation Suite, with its verdict.
pub struct Row {
    pub path: PathBuf,
    pub valid: bool,
    pub class: String,
    pub clause: String,
    pub note: String,
}

impl Row {
    pub fn source(&self) -> String {
        optable::decode(&std::fs::read(&self.path).unwrap()).unwrap()
    }
}

/// The folder that `OPTABLE_PASCAL_SUITES` names, if that is set. It must then exist.
pub fn suites() -> Option<PathBuf> {
    let Some(folder) = std::env::var_os("OPTABLE_PASCAL_SUITES").map(PathBuf::from) else {
        eprintln!("skipped: OPTABLE_PASCAL_SUITES is not set");
        return None;
    };
    assert!(folder.is_dir(), "{} is missing", folder.display());
    Some(folder)
}

/// The rows of `validation-suite.tsv`, if the outside suites are switched on.
pub fn validation_suite() -> Option<Vec<Row>> {
    let folder = suites()?;
    let row = |line: &str| {
        let cells: Vec<&str> = line.split('\t').collect();
        let [class, clause, note] =
            [2, 3, 4].map(|index| cells.get(index).copied().unwrap_or_default().to_owned());
        Row {
            path: folder.join("validation-suite").join(cells[0]),
            valid: cells[1] == "accept",
            class,
            clause,
            note,
        }
    };
    Some(
        std::fs::read_to_string(folder.join("validation-suite.tsv"))
            .unwrap()
            .lines()
            .skip(1)
            .map(row)
            .collect(),
    )
}
