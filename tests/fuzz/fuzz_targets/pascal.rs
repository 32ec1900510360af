//! Any bytes as a Pascal file.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(source) = optable::decode(bytes) else { return };
    for diagnostic in optable_pascal::iso::check(&source).diagnostics() {
        assert!(source.get(diagnostic.span.clone()).is_some());
    }
});
