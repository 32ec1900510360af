//! Any text as a table. What follows a `§` is then parsed with it.

#![no_main]

use optable::dynamic::Table;

libfuzzer_sys::fuzz_target!(|text: &str| {
    let (table, input) = text.split_once('§').unwrap_or((text, "a + ( b"));
    let Ok(table) = Table::new(table) else { return };
    let (tree, errors) = table.parse_recovering(input);
    assert_eq!(tree.root().has_errors(), !errors.is_empty());
    assert!(!tree.to_string().is_empty());
});
