//! Finds include files on disk, as a compiler on Windows would.

use std::fs;
use std::path::{Component, Path, PathBuf};

use super::expansion::File;
use super::include::Resolver;

/// A resolver that reads any file that the process can. Do not give it a stranger's program, whose
/// errors would quote the files that it names.
///
/// It looks beside the including file, then in its folders in order. Letter case is ignored, and a
/// name without an extension is also tried with `.inc`, `.pp` and `.pas`.
#[derive(Clone, Debug, Default)]
pub struct Disk {
    folders: Vec<PathBuf>,
}

impl Disk {
    /// A resolver that also looks in these folders.
    pub fn new(folders: impl IntoIterator<Item = impl Into<PathBuf>>) -> Self {
        Self { folders: folders.into_iter().map(Into::into).collect() }
    }
}

impl Resolver for Disk {
    fn resolve(&mut self, name: &str, from: &str) -> Result<File, String> {
        let beside = Path::new(from).parent();
        let folders = || beside.into_iter().chain(self.folders.iter().map(PathBuf::as_path));
        let endings: &[&str] =
            if Path::new(name).extension().is_some() { &[""] } else { &["", ".inc", ".pp", ".pas"] };
        let mut names = endings.iter().map(|ending| format!("{name}{ending}"));
        let path = names
            .find_map(|name| folders().find_map(|folder| find(folder, Path::new(&name))))
            .ok_or("there is no such file beside this one or in an include folder (`-I`)")?;
        let bytes = fs::read(&path).map_err(|error| error.to_string())?;
        Ok(File::new(path.display().to_string(), optable::decode(&bytes).map_err(|error| error.to_string())?))
    }
}

/// The file `name` under `folder`. The exact spelling wins, then the first in order.
fn find(folder: &Path, name: &Path) -> Option<PathBuf> {
    let mut path = folder.to_owned();
    for part in name.components() {
        let is_plain_folder =
            || path.file_name().is_some() && path.symlink_metadata().is_ok_and(|it| it.is_dir());
        match part {
            Component::CurDir => {}
            // So that a file has one name, and a cycle shows.
            Component::ParentDir if is_plain_folder() => _ = path.pop(),
            Component::Normal(wanted) if !path.join(wanted).exists() => {
                let wanted = wanted.to_string_lossy().to_lowercase();
                let entries =
                    fs::read_dir(Path::new(".").join(&path)).ok()?.flatten().map(|entry| entry.file_name());
                path.push(entries.filter(|own| own.to_string_lossy().to_lowercase() == wanted).min()?);
            }
            _ => path.push(part),
        }
    }
    // A pipe or a device could make the check wait for ever.
    path.is_file().then_some(path)
}
