//! `pascal-check` on files as people save them, and on files that are no programs.

#![cfg(feature = "cli")]

mod support;

use std::process::{Command, Stdio};

use support::pascal_check;

const VALID: &str =
    "program p(output);\n{ café }\nvar n: integer;\nbegin\n  n := 1; { é } writeln('é', n)\nend.\n";
const FAULTY: &str =
    "program p(output);\n{ café }\nvar n integer;\nbegin\n  n := 1; { é } writeln('é', n +)\nend.\n";

fn forms(text: &str) -> Vec<(&'static str, Vec<u8>)> {
    let utf16 =
        |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect::<Vec<u8>>();
    let page = |e_acute: u8| {
        text.chars()
            .map(|c| u8::try_from(c).ok().filter(u8::is_ascii).unwrap_or(e_acute))
            .collect::<Vec<u8>>()
    };
    let marked = format!("\u{FEFF}{text}");
    vec![
        ("UTF-8 with a mark", marked.clone().into()),
        ("UTF-16LE", utf16(&marked, u16::to_le_bytes)),
        ("UTF-16BE", utf16(&marked, u16::to_be_bytes)),
        ("UTF-16LE without a mark", utf16(text, u16::to_le_bytes)),
        ("UTF-16BE without a mark", utf16(text, u16::to_be_bytes)),
        ("UTF-16LE with CR LF", utf16(&marked.replace('\n', "\r\n"), u16::to_le_bytes)),
        ("Latin-1", page(0xE9)),
        ("code page 437", page(0x82)),
        ("Mac Roman", page(0x8E)),
        ("CR LF", text.replace('\n', "\r\n").into()),
        ("CR", text.replace('\n', "\r").into()),
        ("tabs", text.replace(' ', "\t").into()),
        ("form feeds", text.replace(";\n", ";\x0C\n").into()),
        ("Ctrl-Z", format!("{text}\x1A").into()),
        ("Ctrl-Z padding", format!("{}\x1A\x1A\0\0", text.trim_end()).into()),
        ("upper case", text.to_uppercase().into()),
    ]
}

fn places(bytes: &[u8]) -> (i32, Vec<[u64; 4]>) {
    let run = pascal_check(&["--dialect", "iso", "--format", "json"], bytes);
    let place = |object: &serde_json::Value| {
        ["line", "column", "end_line", "end_column"].map(|key| object[key].as_u64().unwrap())
    };
    (run.status, run.objects().iter().map(place).collect())
}

#[test]
fn every_form_gives_the_clean_files_result() {
    for (text, expected) in [(VALID, (0, vec![])), (FAULTY, (1, vec![[3, 7, 3, 14], [5, 33, 5, 34]]))] {
        assert_eq!(places(text.as_bytes()), expected);
        for (form, bytes) in forms(text) {
            assert_eq!(places(&bytes), expected, "{form}");
        }
    }
}

#[test]
fn each_format_has_the_place() {
    let run = |format| pascal_check(&["--dialect", "iso", "--format", format, "-"], FAULTY.as_bytes());
    assert!(
        run("short").stdout.starts_with("<stdin>:3:7: error[syntax]: expected `,` or `:`, found `integer`"),
        "{}",
        run("short").stdout
    );
    assert!(
        run("human").stdout.contains(" --> <stdin>:3:7\n  |\n3 | var n integer;\n  |       ^^^^^^^"),
        "{}",
        run("human").stdout
    );
    assert_eq!(
        (&run("json").objects()[0]["severity"], &run("json").objects()[0]["code"]),
        (&"error".into(), &"syntax".into())
    );
    assert!(
        pascal_check(&["--dialect", "iso", "--tree"], b"program p; begin end.")
            .stdout
            .starts_with("(Main p (Body))")
    );
}

#[test]
fn a_file_that_is_no_program_gets_one_message_and_the_rest_are_checked() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| folder.path().join(name).to_str().unwrap().to_owned();
    for (name, bytes) in [
        ("a.pas", &b"\x7FELF\x02\x01\x01\0\0\0\0\0"[..]),
        ("b.pas", b""),
        ("c.PAS", FAULTY.as_bytes()),
        ("d.txt", b"?"),
    ] {
        std::fs::write(path(name), bytes).unwrap();
    }
    let run = pascal_check(&["--dialect", "iso", "--format", "json", &path("missing.pas"), &path("")], b"");
    let codes: Vec<_> =
        run.objects().iter().map(|object| object["code"].as_str().unwrap().to_owned()).collect();
    assert_eq!((run.status, codes.join(" ")), (2, "unreadable unreadable empty syntax syntax".to_owned()));
    assert_eq!(pascal_check(&[&path("b.pas")], b"").status, 1);
    assert_eq!(pascal_check(&["--format", "yaml"], b"").status, 2);
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let file = tempfile::Builder::new().suffix(".pas").tempfile().unwrap();
    std::fs::write(&file, format!("program p; begin {} end.", "writeln;".repeat(50_000))).unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_pascal-check"));
    let mut child = command
        .args(["--syntax-only", "--tree"])
        .arg(file.path())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), vec![]));
}
