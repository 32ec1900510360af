//! The examples of `docs/parsers.md`, which the build script gathers.

#[test]
fn the_examples_hold() -> Result<(), Box<dyn std::error::Error>> {
    include!(concat!(env!("OUT_DIR"), "/parsers.rs"));
    Ok(())
}
