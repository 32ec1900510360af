//! The units of Free Pascal 3.2.2. `OPTABLE_FPC_SOURCE` names the root of their source tree.

use std::path::{Path, PathBuf};

use optable_pascal::Severity;
use optable_pascal::dialect::{Dialect, Disk, File, Options, Resolver, Source};

use crate::{findings, support};

struct Unit {
    path: PathBuf,
    options: Options,
    disk: Disk,
}

impl Unit {
    /// Reads the unit, with `changed` in place of the file of that name.
    fn read(&self, changed: Option<&File>) -> Source {
        let swap = |file: File| changed.filter(|it| it.name() == file.name()).cloned().unwrap_or(file);
        let text = optable::decode(&std::fs::read(&self.path).unwrap()).unwrap();
        let mut disk = self.disk.clone();
        let mut resolver = |name: &str, from: &str| disk.resolve(name, from).map(swap);
        Source::read(&swap(File::new(self.path.to_str().unwrap(), text)), &self.options, &mut resolver)
    }
}

fn units() -> Option<Vec<Unit>> {
    let Some(root) = std::env::var_os("OPTABLE_FPC_SOURCE").map(PathBuf::from) else {
        eprintln!("skipped: OPTABLE_FPC_SOURCE is not set");
        return None;
    };
    assert!(root.is_dir(), "{} is missing", root.display());
    let list = support::suites()
        .expect("the list of units is in OPTABLE_PASCAL_SUITES")
        .join("free-pascal-units.tsv");
    let unit = |line: &str| {
        let cells: Vec<&str> = line.split('\t').collect();
        let items = |index: usize| cells[index].split(';').filter(|item| !item.is_empty());
        let dialect = [Dialect::Fpc, Dialect::ObjFpc].into_iter().find(|it| it.as_str() == cells[1]).unwrap();
        let path = root.join(cells[0]);
        Unit {
            options: items(3).fold(Options::new(dialect), |options, name| options.define(name, None)),
            disk: Disk::new(
                items(2).map(|folder| root.join(folder)).chain(path.parent().map(Path::to_owned)),
            ),
            path,
        }
    };
    Some(std::fs::read_to_string(list).unwrap().lines().skip(1).map(unit).collect())
}

fn passes(source: &Source) -> bool {
    source.check().findings().iter().all(|finding| finding.diagnostic.severity != Severity::Error)
}

#[test]
fn every_unit_passes() {
    let Some(units) = units() else { return };
    let failures = units.iter().map(|unit| unit.read(None)).filter(|source| !passes(source));
    assert_eq!((units.len(), failures.map(|source| findings(&source)).collect::<Vec<_>>()), (1636, vec![]));
}

#[test]
fn a_unit_with_one_token_deleted_is_rejected() {
    let Some(units) = units() else { return };
    let (mut random, mut tried, mut accepted) = (fastrand::Rng::with_seed(7185), 0, Vec::new());
    for unit in units.iter().step_by(8) {
        let source = unit.read(None);
        let (text, checked) = (source.text().to_ascii_lowercase(), source.check());
        // Strings and assembly code are tokens of the tree; comments are found in what is left.
        let mut code = text.clone().into_bytes();
        for visit in checked.tree().root().walk() {
            if let optable::Visit::Token(token) = visit {
                code[token.span()].fill(b'x');
            }
        }
        blank_comments(&mut code, matches!(source.dialect(), Dialect::Fpc | Dialect::ObjFpc));
        for word in ["then", "do", "end", ")"] {
            let stands_alone = |at: usize| {
                let is_letter = |at: usize| code.get(at).is_some_and(u8::is_ascii_alphabetic);
                code[at..].starts_with(word.as_bytes())
                    && (word == ")" || !is_letter(at.wrapping_sub(1)) && !is_letter(at + word.len()))
            };
            let places: Vec<usize> =
                text.match_indices(word).map(|it| it.0).filter(|&at| stands_alone(at)).collect();
            let Some(at) = random.choice(places) else { continue };
            let place = source.place(at..at + word.len());
            let file = &source.files()[place.file];
            let mut changed = file.text().to_owned();
            changed.replace_range(place.span.clone(), " ");
            tried += 1;
            if passes(&unit.read(Some(&File::new(file.name(), changed)))) {
                accepted.push(format!("`{word}` at byte {} of {}", place.span.start, file.name()));
            }
        }
    }
    eprintln!("{} of {tried} were accepted: {accepted:?}", accepted.len());
    assert!(tried > 600 && accepted.len() * 50 <= tried);
}

fn blank_comments(code: &mut [u8], nested: bool) {
    let mut at = 0;
    while at < code.len() {
        let brackets: [(&[u8], &[u8]); 3] = [(b"{", b"}"), (b"(*", b"*)"), (b"//", b"\n")];
        let start = at;
        at += 1;
        let Some((open, close)) = brackets.into_iter().find(|it| code[start..].starts_with(it.0)) else {
            continue;
        };
        let mut depth = 1;
        while depth > 0 && at < code.len() {
            depth += i32::from(nested && open != b"//" && code[at..].starts_with(open));
            depth -= i32::from(code[at..].starts_with(close));
            at += if depth == 0 { close.len() } else { 1 };
        }
        code[start..at].fill(b' ');
    }
}

#[test]
fn free_pascals_symbols_are_predefined() {
    let Some(folder) = support::suites() else { return };
    for symbol in std::fs::read_to_string(folder.join("free-pascal-defines.txt")).unwrap().lines() {
        let condition = if symbol.contains('=') { symbol.to_owned() } else { format!("defined({symbol})") };
        assert_eq!(
            crate::check(Dialect::Fpc, &format!("{{$if {condition}}} begin end. {{$endif}}")),
            "",
            "{symbol}"
        );
    }
}
