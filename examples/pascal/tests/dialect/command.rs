//! The command's dialects, symbols, includes and folders.

use std::fs;

use crate::assert_has;
use crate::support::pascal_check;

#[test]
fn auto_follows_the_mode_the_heading_and_uses() {
    for text in [
        "{$mode objfpc} program p; begin try finally end end.",
        "program p; uses crt; var a_b: string; begin end.",
        "unit u; interface type T = class end; implementation end.",
        "{ { } unit u; interface implementation begin var x := 1 end.",
    ] {
        let run = pascal_check(&[], text.as_bytes());
        assert_eq!(run.status, 0, "{text}: {}", run.stdout);
        assert_has(&run.stderr, "names and types are checked for ISO Pascal only");
    }
    assert_has(&pascal_check(&[], b"{$mode iso} program p; begin x := 1 end.").stdout, "undeclared");
    assert_eq!(pascal_check(&[], b"uses a; begin {$ifdef FPC} ? {$endif} end.").status, 1);
}

#[test]
fn auto_tells_the_inclusions_of_one_file_apart() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("part.inc"), "{$ifdef Types} type T = class public end; {$endif}").unwrap();
    let path = folder.path().join("main.pp");
    fs::write(&path, "{$i part} {$define Types} {$i part} begin end.").unwrap();
    let run = pascal_check(&[path.to_str().unwrap()], b"");
    assert_eq!(run.status, 0, "{}", run.stdout);
}

#[test]
fn iso_mode_names_the_extension_and_the_flag() {
    for (text, what) in [
        ("program p; uses crt; begin end.", "`uses`"),
        ("program p; var s: string; begin end.", "`string`"),
        ("program p; var s: string[9]; begin end.", "`string`"),
        ("program p; // note\nbegin end.", "a `//` comment"),
        ("program p; var a_b: char; begin end.", "`_` in a name"),
        ("program p; var a: char; const n = 1; begin end.", "this order of declarations"),
    ] {
        let run = pascal_check(&["--dialect", "iso", "--format", "short"], text.as_bytes());
        assert_has(&run.stdout, &format!("{what} is not ISO Pascal: try `--dialect "));
    }
}

#[test]
fn flags_change_the_symbols() {
    let text = b"begin {$if defined(LINUX) or (Level < 2)} ? {$endif} end.";
    let status = |flags: &[&str]| pascal_check(&[&["--dialect", "fpc"], flags].concat(), text).status;
    assert_eq!(status(&["-DLevel=2"]), 1);
    assert_eq!(status(&["-DLevel=2", "-U", "linux"]), 0);
    assert_eq!(status(&["-DLevel=1", "-U", "linux"]), 1);
    assert_eq!(status(&["-DLevel=2", "--no-default-defines"]), 0);
    assert_eq!(status(&["-D", "a;b"]), 2);
}

#[test]
fn a_folder_is_reported_in_order_with_each_includes_route() {
    let folder = tempfile::tempdir().unwrap();
    let root = folder.path().to_str().unwrap();
    fs::create_dir_all(folder.path().join("lib/Sub")).unwrap();
    fs::write(folder.path().join("lib/Sub/Part.INC"), "\nx := ;").unwrap();
    for number in 10..40 {
        let text = format!("begin {}\n{{$I sub\\part}} end.", "a;".repeat(number % 3 * 2000));
        fs::write(folder.path().join(format!("{number}.pp")), text).unwrap();
    }
    let objects = pascal_check(&["--format", "json", "-I", &format!("{root}/lib"), root], b"").objects();
    assert_eq!(objects.len(), 30);
    for (object, number) in objects.iter().zip(10..) {
        assert!(object["file"].as_str().unwrap().ends_with("Part.INC") && object["line"] == 2, "{object}");
        assert_has(object["message"].as_str().unwrap(), &format!("{number}.pp:2:1)"));
    }
}
