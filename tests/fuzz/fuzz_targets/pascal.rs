//! Any bytes as a Pascal file. The first picks the dialect.

#![no_main]

use optable_pascal::dialect::{Dialect, File, NoIncludes, Options, Source};

const DIALECTS: [Dialect; 4] = [Dialect::Turbo, Dialect::Fpc, Dialect::ObjFpc, Dialect::Delphi];

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let [first, bytes @ ..] = bytes else { return };
    let Ok(text) = optable::decode(bytes) else { return };
    let Some(&dialect) = DIALECTS.get(usize::from(first % 5)) else {
        let checked = optable_pascal::iso::check(&text);
        return assert!(checked.diagnostics().iter().all(|it| text.get(it.span.clone()).is_some()));
    };
    let source = Source::read(&File::new("main.pas", &*text), &Options::new(dialect), &mut NoIncludes);
    assert!(source.check().findings().iter().all(|it| text.get(it.diagnostic.span.clone()).is_some()));
});
