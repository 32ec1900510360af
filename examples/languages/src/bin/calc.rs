//! Evaluates its arguments as one expression, or without any, each line of standard input.

use std::io::{self, BufRead, IsTerminal, Read, Write};
use std::process::ExitCode;

use optable::{Lines, Report};
use optable_languages::calculator::{calc, evaluate};

fn main() -> ExitCode {
    let arguments: Vec<String> =
        std::env::args_os().skip(1).map(|argument| argument.to_string_lossy().into_owned()).collect();
    let result = match &arguments[..] {
        [] if io::stdin().is_terminal() => prompt(),
        [] => piped(),
        [flag] if flag == "--help" || flag == "-h" => writeln!(
            io::stdout(),
            "usage: calc [EXPRESSION]\nWithout one, evaluates each line of standard input."
        )
        .map(|()| true),
        words => {
            let text = words.join(" ");
            answer("<argument>", &mut Lines::new(&text), 0..text.len())
        }
    };
    match result {
        Ok(fine) => ExitCode::from(u8::from(!fine)),
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => ExitCode::SUCCESS,
        Err(error) => {
            _ = writeln!(io::stderr(), "calc: {error}");
            ExitCode::from(2)
        }
    }
}

/// Prints the value of a part of the source, or its error. Tells whether it has a value.
fn answer(name: &str, source: &mut Lines<'_>, part: std::ops::Range<usize>) -> io::Result<bool> {
    let parsed =
        calc::parse(&source.text()[part.clone()]).map_err(|error| (error.span(), error.message().to_owned()));
    match parsed.and_then(|tree| evaluate(&tree)) {
        Ok(value) => writeln!(io::stdout(), "{value}").map(|()| true),
        Err((span, message)) => {
            let report = Report::error(part.start + span.start..part.start + span.end, &message);
            writeln!(io::stderr(), "{}", report.render(name, source, optable::colour_wanted(&io::stderr())))
                .map(|()| false)
        }
    }
}

fn prompt() -> io::Result<bool> {
    loop {
        write!(io::stderr(), "> ")?;
        let mut line = Vec::new();
        if io::stdin().lock().read_until(b'\n', &mut line)? == 0 {
            return writeln!(io::stderr()).map(|()| true);
        }
        let line = String::from_utf8_lossy(&line);
        if !line.trim().is_empty() {
            answer("<stdin>", &mut Lines::new(&line), 0..line.len())?;
        }
    }
}

fn piped() -> io::Result<bool> {
    let mut bytes = Vec::new();
    io::stdin().read_to_end(&mut bytes)?;
    let text = optable::decode(&bytes).map_err(io::Error::other)?;
    let (mut source, mut start, mut fine) = (Lines::new(&text), 0, true);
    for line in text.split_inclusive('\n') {
        if !line.trim().is_empty() {
            fine &= answer("<stdin>", &mut source, start..start + line.len())?;
        }
        start += line.len();
    }
    Ok(fine)
}
