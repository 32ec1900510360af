//! The library's checks of ISO 7185 Pascal.

mod clauses;
mod library;
mod recovery;
mod scale;
#[cfg(feature = "cli")]
mod suite;
#[cfg(feature = "cli")]
#[path = "../support/mod.rs"]
mod support;
#[allow(dead_code, reason = "only its test is run")]
#[path = "../../examples/xref.rs"]
mod xref;

/// The codes of a program's diagnostics, in order.
fn codes(source: &str) -> Vec<&'static str> {
    optable_pascal::iso::check(source).diagnostics().iter().map(|diagnostic| diagnostic.code).collect()
}
