//! The command `optable`, run as its users run it.

mod analyse;
mod grammar_parse;
mod tables;

use std::io::{Seek, Write};
use std::process::{Command, Stdio};

use tempfile::NamedTempFile;

#[derive(Debug)]
struct Run {
    status: i32,
    out: String,
    err: String,
}

fn command(arguments: &[&str], input: &str) -> Command {
    let mut piped = tempfile::tempfile().unwrap();
    piped.write_all(input.as_bytes()).and_then(|()| piped.rewind()).unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_optable"));
    command.args(arguments).stdin(piped);
    command
}

fn optable(arguments: &[&str], input: &str) -> Run {
    let output = command(arguments, input).output().unwrap();
    let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    Run { status: output.status.code().unwrap(), out, err }
}

fn file(text: &str) -> NamedTempFile {
    let mut file = NamedTempFile::new().unwrap();
    file.write_all(text.as_bytes()).unwrap();
    file
}

fn path(file: &NamedTempFile) -> &str {
    file.path().to_str().unwrap()
}

impl Run {
    /// Asserts the status, and that the output or the messages hold each of `parts`.
    #[track_caller]
    fn has(&self, status: i32, parts: &[&str]) {
        assert_eq!(self.status, status, "{}{}", self.out, self.err);
        for part in parts {
            assert!(
                self.out.contains(part) || self.err.contains(part),
                "no `{part}` in\n{}{}",
                self.out,
                self.err
            );
        }
    }

    #[track_caller]
    fn is(&self, line: &str) {
        assert_eq!((self.status, self.out.trim_end_matches('\n'), self.err.as_str()), (0, line, ""));
    }
}

#[test]
fn a_wrong_call_or_an_unreadable_file_has_status_2() {
    optable(&[], "").has(2, &["Usage"]);
    optable(&["check", "nowhere.ops"], "").has(2, &["cannot read nowhere.ops"]);
    optable(&["grammar", "analyse", "-"], "\0\0\0\0").has(2, &["binary"]);
    optable(&["grammar", "parse", "-"], "").has(2, &["both"]);
    optable(&["parse", "../../tests/cases/calc.ops", "--lines", "--format", "dot"], "").has(2, &["one line"]);
}

#[test]
fn a_closed_pipe_ends_quietly_with_the_verdict() {
    let input = "1 + 2\n".repeat(20_000) + "+";
    let mut command = command(&["parse", "../../tests/cases/calc.ops", "--lines"], &input);
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), &output.stderr[..]), (Some(1), &b""[..]));
}
