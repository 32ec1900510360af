//! The Pascal checker beside tree-sitter-pascal and the Free Pascal compiler.

use std::path::Path;
use std::process::Command;

use optable_pascal::dialect::{Dialect, File, NoIncludes, Options, Source};

use crate::measure::{compare, keep};

pub fn run() {
    match ["OPTABLE_PASCAL_SUITES", "OPTABLE_FPC_SOURCE"].map(std::env::var_os) {
        [Some(suites), Some(root)] => units(suites.as_ref(), root.as_ref()),
        _ => println!("\nskipped: the Free Pascal units need OPTABLE_PASCAL_SUITES and OPTABLE_FPC_SOURCE"),
    }
    iso();
}

/// tree-sitter-pascal reads no include files, so both get the units that have none.
fn units(suites: &Path, root: &Path) {
    let list = std::fs::read_to_string(suites.join("free-pascal-units.tsv")).unwrap();
    let unit = |row: &str| {
        let cells: Vec<&str> = row.split('\t').collect();
        let text = optable::decode(&std::fs::read(root.join(cells[0])).unwrap()).unwrap();
        let options = Options::new(if cells[1] == "objfpc" { Dialect::ObjFpc } else { Dialect::Fpc });
        let options = cells[3]
            .split(';')
            .filter(|name| !name.is_empty())
            .fold(options, |options, name| options.define(name, None));
        let includes = ["{$i ", "{$include"].iter().any(|directive| text.to_lowercase().contains(directive));
        (!includes).then(|| (File::new(cells[0], text.clone()), options, text))
    };
    let units: Vec<_> = list.lines().skip(1).step_by(4).filter_map(unit).collect();
    let bytes: usize = units.iter().map(|unit| unit.2.len()).sum();
    let ours = || {
        units.iter().for_each(|(file, options, _)| {
            keep(Source::read(file, options, &mut NoIncludes).check().findings().len())
        })
    };
    let theirs = || {
        let mut parser = tree_sitter::Parser::new();
        parser.set_language(&tree_sitter_pascal::LANGUAGE.into()).unwrap();
        units.iter().for_each(|unit| keep(parser.parse(&unit.2, None)));
    };
    let title = format!("The syntax of {} Free Pascal units, {:.1} MB", units.len(), bytes as f64 / 1e6);
    compare(&title, 11, &[("optable-pascal", &ours), ("tree-sitter-pascal", &theirs)]);
}

/// One long program, so that starting the compiler counts for little.
fn iso() {
    let sample = include_str!("../../../examples/pascal/samples/words.pas").replace("\r\n", "\n");
    let body = sample.split_once("(input, output);").unwrap().1.trim_end().trim_end_matches('.');
    let procedures: String = (0..300).map(|index| format!("procedure p{index};{body};\n")).collect();
    let source = format!("program long(input, output);\n{procedures}begin end.\n");
    assert!(optable_pascal::iso::check(&source).diagnostics().is_empty());
    let folder = std::env::temp_dir().join(format!("optable-peers-{}", std::process::id()));
    std::fs::create_dir(&folder).and_then(|()| std::fs::write(folder.join("long.pas"), &source)).unwrap();
    let compile = || {
        Command::new("fpc")
            .args(["-Miso", "-s", "long.pas"])
            .current_dir(&folder)
            .output()
            .is_ok_and(|output| output.status.success())
    };
    if compile() {
        let title = format!("A full check of {} lines of ISO Pascal", source.lines().count());
        compare(
            &title,
            21,
            &[
                ("optable-pascal", &|| keep(optable_pascal::iso::check(&source))),
                ("fpc -Miso -s", &|| assert!(compile())),
            ],
        );
    } else {
        println!("\nskipped: `fpc` is missing, or refuses the program");
    }
    std::fs::remove_dir_all(folder).unwrap();
}
