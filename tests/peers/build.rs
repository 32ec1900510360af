//! Wraps the benchmark's tables in calls of the macro, and runs LALRPOP.

/// A table with one infix operator on each of `count` levels.
fn levels(count: usize) -> String {
    let levels: String =
        (0..count).map(|level| format!("left {{ O{level} = _ \"#{level:02}\" _ }}\n")).collect();
    format!(
        "pub mod levels_{count}; tokens {{ Name = \"[a-zA-Z_]+\", skip r\"[ \\n]+\" }}
         sort File {{ none {{ Statements = (Expr \";\")+ }} }}
         sort Expr {{ {levels} none {{ Var = Name }} }}"
    )
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo::rerun-if-changed=../cases/c_like.ops");
    let tables = [std::fs::read_to_string("../cases/c_like.ops")?, levels(12), levels(40)];
    let calls = tables.map(|table| format!("optable::operator_table! {{\n{table}\n}}\n"));
    std::fs::write(std::env::var("OUT_DIR")? + "/tables.rs", calls.concat())?;
    lalrpop::Configuration::new().emit_rerun_directives(true).use_cargo_dir_conventions().process()
}
