//! The command `calc`.

use std::io::Write;
use std::process::{Command, Stdio};

fn calc(arguments: &[&str], input: &[u8]) -> (i32, String, String) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_calc"));
    let mut child = command
        .args(arguments)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    child.stdin.take().unwrap().write_all(input).unwrap();
    let output = child.wait_with_output().unwrap();
    (
        output.status.code().unwrap(),
        String::from_utf8(output.stdout).unwrap(),
        String::from_utf8(output.stderr).unwrap(),
    )
}

#[test]
fn evaluates_its_argument() {
    for (input, value) in [
        ("1 + 2 * 3", "7"),
        ("-2 ^ 2", "-4"),
        ("2 ^ -1", "0.5"),
        ("3!!", "720"),
        ("1 < 2 ? |-5| : 0", "5"),
        ("max(1, sqrt(16), 2)", "4"),
    ] {
        assert_eq!(calc(&[input], b""), (0, format!("{value}\n"), String::new()), "{input}");
    }
}

#[test]
fn evaluates_each_line_and_goes_on_after_an_error() {
    let (status, values, errors) = calc(&[], b"\xEF\xBB\xBF1 + 1\r\n\r\n2 * x\r\n1 +\r\n3\r\n");
    assert_eq!((status, values.as_str()), (1, "2\n3\n"));
    assert!(errors.contains("<stdin>:3:5") && errors.contains("`x` is not `pi` or `e`"), "{errors}");
    assert!(errors.contains("<stdin>:4:4") && errors.contains("expected an expression"), "{errors}");
}
