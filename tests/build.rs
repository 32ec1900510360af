//! Wraps the tables in `cases/`, and a batch of random ones, in calls of the real macro. Also gathers
//! the examples of a page of the manual, which all use its first one's table.

#[allow(dead_code, reason = "the tests use the rest")]
#[path = "src/random.rs"]
mod random;

use std::fmt::Write;
use std::path::Path;
use std::{env, fs};

/// How many random tables are compiled. Half of them park operators or trace fields.
const BATCH: usize = 40;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo::rerun-if-changed=cases");
    let out = env::var("OUT_DIR")?;
    let call = |table: &str| format!("optable::operator_table! {{\n{table}\n}}\n");
    let mut cases = String::new();
    for entry in fs::read_dir("cases")? {
        let path = entry?.path();
        if path.extension().is_some_and(|extension| extension == "ops") {
            cases += &call(&fs::read_to_string(path)?);
        }
    }
    fs::write(Path::new(&out).join("cases.rs"), cases)?;

    println!("cargo::rerun-if-changed=../docs/parsers.md");
    // A packaged copy of this crate has no manual; then only the test that needs it fails to compile.
    if let Ok(page) = fs::read_to_string("../docs/parsers.md") {
        let page = page.replace("\r\n", "\n");
        let mut blocks = page.split("```rust\n").skip(1).filter_map(|rest| rest.split("```").next());
        let (table, examples) = (blocks.next().ok_or("the page has no table")?, blocks.collect::<Vec<_>>());
        fs::write(
            Path::new(&out).join("parsers.rs"),
            format!("{{ {table} {{ {} }} }}", examples.join("} {")),
        )?;
    }

    let (mut tables, mut list, mut counts) = (String::new(), String::new(), [0, 0]);
    for seed in 0..100_000 {
        let text = random::Table::new(seed).text(&format!("table_{seed}"));
        let Some(plan) = optable_table::compile_text(&text).plan else { continue };
        let parks = plan.choices.all().any(|choice| matches!(choice, optable_table::plan::Choice::Park(_)));
        let count = &mut counts[usize::from(parks || !plan.traces.is_empty())];
        if *count < BATCH / 2 {
            *count += 1;
            tables += &call(&text);
            writeln!(
                list,
                "({seed}, |input| {{ let (tree, errors) = table_{seed}::parse_recovering(input); (tree.json().to_string(), errors) }}),"
            )?;
        } else if counts == [BATCH / 2; 2] {
            break;
        }
    }
    write!(tables, "pub const BATCH: [(u64, Parse); {BATCH}] = [\n{list}];")?;
    fs::write(Path::new(&out).join("batch.rs"), tables)?;
    Ok(())
}
