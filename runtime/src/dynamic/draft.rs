//! A table that can still be changed. It prints as its text, which is how it gets checked.

use std::borrow::ToOwned;
use std::string::String;
use std::vec::Vec;
use std::{fmt, format};

use optable_table::table::{self, Attributes, Body, Subject};

use super::Operator;

#[derive(Clone, Debug, Default)]
pub(super) struct Draft {
    pub ignore_case: bool,
    allow_unused: bool,
    /// The entries of `tokens { }`.
    pub tokens: Vec<String>,
    pub sorts: Vec<Sort>,
}

#[derive(Clone, Debug)]
pub(super) struct Level {
    pub label: Option<String>,
    pub associativity: &'static str,
    pub operators: Vec<Operator>,
}

#[derive(Clone, Debug)]
pub(super) struct Sort {
    pub attributes: String,
    pub name: String,
    pub levels: Vec<Level>,
}

fn written(attributes: &Attributes) -> String {
    let noun = attributes.noun.as_ref().map(|noun| format!("#[name = {noun:?}] "));
    let mark = attributes.mark.as_ref().map(|mark| {
        mark.guard.as_ref().map_or_else(|| "#[greedy] ".to_owned(), |path| format!("#[when({path})] "))
    });
    [attributes.allow_unused.then(|| "#[allow(unused)] ".to_owned()), noun, mark]
        .into_iter()
        .flatten()
        .collect()
}

impl Draft {
    pub fn of(table: &table::Table) -> Self {
        let (own, mut tokens) = (&table.tokens, Vec::new());
        for rule in &own.rules {
            let Body::Regex(regex, callback) = &rule.body else { continue };
            let subject = if let Subject::Class(name) = &rule.subject {
                format!("{} =", name.text)
            } else {
                "skip".to_owned()
            };
            let callback = callback.as_ref().map(|path| format!(" => {path}")).unwrap_or_default();
            tokens.push(format!("{}{subject} {:?}{callback}", written(&rule.attributes), regex.text));
        }
        tokens.extend(
            own.aliases.iter().map(|(alias, word)| format!("alias {:?} = {:?}", alias.text, word.text)),
        );
        for (word, class) in &own.softs {
            tokens.push(format!(
                "soft {:?}{}",
                word.text,
                class.as_ref().map(|it| format!(" as {}", it.text)).unwrap_or_default()
            ));
        }
        for (word, parts) in &own.splits {
            tokens.push(format!(
                "split {:?}{}",
                word.text,
                parts.as_ref().map(|(a, b)| format!(" as {:?} {:?}", a.text, b.text)).unwrap_or_default()
            ));
        }
        let operator = |it: &table::Operator| {
            let pattern = it.pattern.as_ref().map(|pattern| pattern.written(None)).unwrap_or_default();
            Operator { attribute: written(&it.attributes), name: it.name.text.clone(), pattern }
        };
        let level = |it: &table::Level| Level {
            label: it.label.as_ref().map(|label| label.text.clone()),
            associativity: it.associativity.as_str(),
            operators: it.operators.iter().map(operator).collect(),
        };
        let sort = |it: &table::Sort| Sort {
            attributes: written(&it.attributes),
            name: it.name.text.clone(),
            levels: it.levels.iter().map(level).collect(),
        };
        let sorts = table.sorts.iter().map(sort).collect();
        let Attributes { ignore_case, allow_unused, .. } = table.attributes;
        Self { ignore_case, allow_unused, tokens, sorts }
    }
}

impl fmt::Display for Draft {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if self.ignore_case { "#[ignore_case]\n" } else { "" })?;
        f.write_str(if self.allow_unused { "#[allow(unused)]\n" } else { "" })?;
        f.write_str("pub mod language;\n\ntokens {\n")?;
        self.tokens.iter().try_for_each(|entry| writeln!(f, "    {entry},"))?;
        f.write_str("}\n")?;
        for sort in &self.sorts {
            writeln!(f, "\n{}sort {} {{", sort.attributes, sort.name)?;
            for level in &sort.levels {
                writeln!(
                    f,
                    "    {}{} {{",
                    level.label.as_ref().map(|label| format!("{label}: ")).unwrap_or_default(),
                    level.associativity
                )?;
                level.operators.iter().try_for_each(|it| {
                    writeln!(f, "        {}{} = {},", it.attribute, it.name, it.pattern)
                })?;
                f.write_str("    }\n")?;
            }
            f.write_str("}\n")?;
        }
        Ok(())
    }
}
