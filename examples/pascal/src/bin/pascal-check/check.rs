//! Checks one file, in its dialect.

use std::path::PathBuf;

use optable::Lines;
use optable_pascal::dialect::{self, Disk, File, Source};
use optable_pascal::iso;

use crate::arguments::Arguments;
use crate::input::Input;
use crate::output::Output;

pub fn file(input: &Input, arguments: &Arguments, colour: bool) -> Output {
    let mut output = Output::new(arguments.format, colour);
    let file = match input.text() {
        Ok(text) => File::new(input.name(), text),
        Err(problem) => {
            output.problem(&input.name(), &problem);
            return output;
        }
    };
    output.tally.files += 1;
    if let Some(options) = arguments.options(&file) {
        output.tally.beyond_iso += 1;
        let folders = arguments.folders.iter().map(PathBuf::as_path).chain(input.path.parent());
        beyond_iso(&Source::read(&file, &options, &mut Disk::new(folders)), arguments, &mut output);
    } else {
        standard(&file, arguments, &mut output);
    }
    output
}

fn standard(file: &File, arguments: &Arguments, output: &mut Output) {
    let checked = iso::Options::default().syntax_only(arguments.syntax_only).check(file.text());
    let (mut diagnostics, mut lines) = (checked.diagnostics().to_vec(), Lines::new(file.text()));
    dialect::explain_extensions(file.text(), &mut diagnostics);
    for diagnostic in &diagnostics {
        output.diagnostic(file.name(), &mut lines, diagnostic, &[]);
    }
    if arguments.tree {
        output.tree(checked.tree());
    }
}

fn beyond_iso(source: &Source, arguments: &Arguments, output: &mut Output) {
    let (checked, files) = (source.check(), source.files());
    let mut lines: Vec<Lines<'_>> = files.iter().map(|file| Lines::new(file.text())).collect();
    for finding in checked.findings() {
        let file = &files[finding.file];
        let route: Vec<String> =
            std::iter::successors(file.included_at(), |place| files[place.file].included_at())
                .map(|place| {
                    format!("{}:{}", files[place.file].name(), lines[place.file].position(place.span.start))
                })
                .collect();
        output.diagnostic(file.name(), &mut lines[finding.file], &finding.diagnostic, &route);
    }
    if arguments.tree {
        output.tree(checked.tree());
    }
}
