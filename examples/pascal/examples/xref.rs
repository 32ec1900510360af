//! A cross-reference listing: for each name that an ISO Pascal program declares, what it is and the
//! lines that use it. It shows how a tool embeds the checker.
//!
//! ```text
//! cargo run -p optable-pascal --example xref -- examples/pascal/samples/primes.pas
//! ```

use std::collections::HashMap;
use std::io::{self, BufWriter, Write};
use std::process::ExitCode;

use optable::Lines;
use optable_pascal::iso::{self, Checked, Symbol};

fn main() -> ExitCode {
    let arguments: Vec<_> = std::env::args_os().skip(1).collect();
    let [path] = &arguments[..] else {
        eprintln!("usage: xref PROGRAM");
        return ExitCode::from(2);
    };
    let name = optable::printable(&path.to_string_lossy());
    let read = || Ok::<_, Box<dyn std::error::Error>>(optable::decode(&std::fs::read(path)?)?);
    let Ok(source) = read().inspect_err(|error| eprintln!("{name}: {error}")) else {
        return ExitCode::from(2);
    };

    let checked = iso::check(&source);
    let mut lines = Lines::new(&source);
    for diagnostic in checked.diagnostics() {
        let (position, severity) = (lines.position(diagnostic.span.start), diagnostic.severity.as_str());
        eprintln!("{name}:{position}: {severity}[{}]: {}", diagnostic.code, diagnostic.message);
    }
    match list(&checked, &mut lines, BufWriter::new(io::stdout().lock())) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            eprintln!("xref: {error}");
            ExitCode::from(2)
        }
        _ => ExitCode::from(u8::from(!checked.is_valid())),
    }
}

fn list(checked: &Checked<'_>, lines: &mut Lines<'_>, mut out: impl Write) -> io::Result<()> {
    let mut uses: HashMap<Symbol<'_>, Vec<usize>> = HashMap::new();
    for reference in checked.references() {
        uses.entry(reference.symbol).or_default().push(lines.position(reference.span.start).line);
    }
    let mut symbols: Vec<_> = checked.symbols().collect();
    symbols.sort_by_cached_key(|symbol| symbol.name().to_ascii_lowercase());
    for symbol in symbols {
        let line = lines.position(symbol.span().unwrap_or_default().start).line;
        let owner =
            symbol.scope().owner().map(|owner| format!(" in {:.40}", owner.name())).unwrap_or_default();
        let ty = symbol.ty().map(|ty| format!(": {ty}")).unwrap_or_default();
        let mut used = uses.remove(&symbol).unwrap_or_default();
        used.dedup();
        let used: Vec<_> = used.iter().map(usize::to_string).collect();
        let used =
            if used.is_empty() { "never used".to_owned() } else { format!("used on {}", used.join(" ")) };
        writeln!(out, "{:<16} {line:>5}  {}{owner}{ty}; {used}", symbol.name(), symbol.kind())?;
    }
    out.flush()
}

#[test]
fn lists_each_name_with_its_uses() {
    let source = "program p;\nvar b, a: 1..9;\nprocedure q(a: char);\nbegin b := ord(a) end;\nbegin q('x');\nb := b end.";
    let mut out = Vec::new();
    list(&iso::check(source), &mut Lines::new(source), &mut out).unwrap();
    let expected = [
        "a                    2  variable: 1..9; never used",
        "a                    3  value parameter in q: char; used on 4",
        "b                    2  variable: 1..9; used on 4 6",
        "q                    3  procedure; used on 5",
    ];
    assert_eq!(String::from_utf8(out).unwrap().lines().collect::<Vec<_>>(), expected);
}
