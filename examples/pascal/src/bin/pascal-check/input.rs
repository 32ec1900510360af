//! Finds and reads the files to check.

use std::io::{self, Read};
use std::path::{Path, PathBuf};

/// The extensions of the files that are checked in a folder, in any letter case.
const EXTENSIONS: [&str; 6] = ["pas", "pp", "p", "lpr", "dpr", "dpk"];

pub struct Input {
    pub path: PathBuf,
    /// What the search already knows to be wrong with it.
    problem: Option<Problem>,
}

impl Input {
    pub fn name(&self) -> String {
        if self.path == Path::new("-") { "<stdin>".to_owned() } else { self.path.display().to_string() }
    }

    pub fn text(&self) -> Result<String, Problem> {
        self.problem.clone().map_or_else(|| read(&self.path), Err)
    }
}

/// Why there is nothing to check.
#[derive(Clone)]
pub enum Problem {
    /// It cannot be read as text.
    Unreadable(String),
    Empty,
}

/// Each file in order, with a folder's files sorted by path.
pub fn all(paths: &[PathBuf]) -> Vec<Input> {
    let paths = if paths.is_empty() { vec![PathBuf::from("-")] } else { paths.to_vec() };
    let found =
        paths.into_iter().flat_map(|path| if path.is_dir() { search(&path) } else { vec![(path, None)] });
    found.map(|(path, problem)| Input { path, problem }).collect()
}

fn search(folder: &Path) -> Vec<(PathBuf, Option<Problem>)> {
    let is_pascal = |path: &Path| {
        path.extension().is_some_and(|own| EXTENSIONS.iter().any(|known| own.eq_ignore_ascii_case(known)))
    };
    let mut found = Vec::new();
    for entry in walkdir::WalkDir::new(folder).sort_by_file_name() {
        match entry {
            // A pipe or a device could make the search wait for ever.
            Ok(entry) if is_pascal(entry.path()) && (entry.path().is_file() || !entry.path().exists()) => {
                found.push((entry.into_path(), None))
            }
            Ok(_) => {}
            Err(error) => {
                found.push((error.path().unwrap_or(folder).to_owned(), Some(unreadable(&error.into()))))
            }
        }
    }
    if found.is_empty() {
        found.push((
            folder.to_owned(),
            Some(Problem::Unreadable(format!("this folder has no .{} file", EXTENSIONS.join(", .")))),
        ));
    }
    found
}

fn unreadable(error: &io::Error) -> Problem {
    Problem::Unreadable(format!("cannot read this: {error}"))
}

fn read(path: &Path) -> Result<String, Problem> {
    let mut bytes = Vec::new();
    let read = if path == Path::new("-") {
        io::stdin().read_to_end(&mut bytes).map(|_| bytes)
    } else {
        std::fs::read(path)
    };
    let text = optable::decode(&read.map_err(|error| unreadable(&error))?)
        .map_err(|error| Problem::Unreadable(error.to_string()))?;
    if text.trim().is_empty() { Err(Problem::Empty) } else { Ok(text) }
}
