//! Writes a table's text piece by piece.

use std::borrow::ToOwned;
use std::fmt;
use std::format;
use std::string::String;
use std::vec::Vec;

use optable_table::table::{self, Attributes, Body, Subject};

use super::{Fault, Faults, Functions, Table};

/// How the operators of a level group.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Associativity {
    /// `a - b - c` is `(a - b) - c`.
    Left,
    /// `a = b = c` is `a = (b = c)`.
    Right,
    /// `a < b < c` is an error.
    None,
}

/// An operator for a [`Builder`]. Its literals are taken as they are, so they may come from users.
#[derive(Clone, Debug)]
#[must_use]
pub struct Operator {
    attribute: String,
    name: String,
    pattern: String,
}

impl Operator {
    /// An operator with any pattern, in the table's notation.
    pub fn new(name: &str, pattern: &str) -> Self {
        Self { attribute: String::new(), name: name.to_owned(), pattern: pattern.to_owned() }
    }

    /// Literals with an operand between each two, and one before and after them if that is asked.
    pub fn mixfix(name: &str, operand_before: bool, literals: &[&str], operand_after: bool) -> Self {
        let literals: Vec<String> = literals.iter().map(|literal| format!("{literal:?}")).collect();
        let edge = |operand| if operand { "_" } else { "" };
        Self::new(
            name,
            format!("{} {} {}", edge(operand_before), literals.join(" _ "), edge(operand_after)).trim(),
        )
    }

    /// `"literal" _`.
    pub fn prefix(name: &str, literal: &str) -> Self {
        Self::mixfix(name, false, &[literal], true)
    }

    /// `_ "literal" _`.
    pub fn infix(name: &str, literal: &str) -> Self {
        Self::mixfix(name, true, &[literal], true)
    }

    /// `_ "literal"`.
    pub fn postfix(name: &str, literal: &str) -> Self {
        Self::mixfix(name, true, &[literal], false)
    }

    /// Makes it `#[greedy]`.
    pub fn greedy(self) -> Self {
        Self { attribute: "#[greedy] ".to_owned(), ..self }
    }

    /// Gives it the guard that [`Functions::guard`] adds under this path.
    pub fn when(self, path: &str) -> Self {
        Self { attribute: format!("#[when({path})] "), ..self }
    }
}

#[derive(Clone, Debug)]
struct Level {
    label: Option<String>,
    associativity: &'static str,
    operators: Vec<Operator>,
}

#[derive(Clone, Debug)]
struct Sort {
    attributes: String,
    name: String,
    levels: Vec<Level>,
}

/// Makes a [`Table`] in steps, or [extends](Table::extend) one. It prints as the table's text.
///
/// It is always at some sort and level, where the next level or operator goes. A mistake in a step
/// is reported by [`build`](Self::build).
///
/// ```
/// use optable::dynamic::{Associativity, Builder, Operator};
///
/// let table = Builder::new()
///     .skip(r"\s+")
///     .level(Associativity::Left)
///     .operator(Operator::infix("Add", "+"))
///     .level(Associativity::None)
///     .operator(Operator::mixfix("A", false, &["a"], false))
///     .operator(Operator::mixfix("Group", false, &["(", ")"], false))
///     .build()?;
/// assert_eq!(table.parse("a + (a)")?.to_string(), "(Add (A) (Group (A)))");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Builder {
    ignore_case: bool,
    allow_unused: bool,
    tokens: Vec<String>,
    sorts: Vec<Sort>,
    at: (usize, usize),
    functions: Functions,
    faults: Vec<Fault>,
    pub(super) max_nesting: Option<usize>,
    pub(super) max_errors: Option<usize>,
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

impl Builder {
    /// An empty table. Unless a sort is named first, levels go into one called `Expr`.
    pub fn new() -> Self {
        Self::default()
    }

    pub(super) fn of(table: &table::Table, functions: &Functions) -> Self {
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
        let sorts: Vec<Sort> = table.sorts.iter().map(sort).collect();
        let at = (0, sorts[0].levels.len().saturating_sub(1));
        let Attributes { ignore_case, allow_unused, .. } = table.attributes;
        Self { ignore_case, allow_unused, tokens, sorts, at, functions: functions.clone(), ..Self::default() }
    }

    fn refuse(mut self, code: &'static str, message: &str) -> Self {
        self.faults.push(Fault::new(code, message));
        self
    }

    /// Goes on with `step` if `name` can be one, so that it cannot carry notation into the table.
    fn named(self, name: &str, step: impl FnOnce(Self) -> Self) -> Self {
        let is_name = name.chars().all(|c| c.is_alphanumeric() || c == '_')
            && name.starts_with(|c: char| !c.is_numeric());
        if is_name {
            step(self)
        } else {
            self.refuse("notation", &format!("`{name}` is not a name: use letters, digits and `_`"))
        }
    }

    /// Makes literals and classes ignore letter case.
    pub fn ignore_case(self) -> Self {
        Self { ignore_case: true, ..self }
    }

    /// Sets the guards and callbacks.
    pub fn functions(self, functions: Functions) -> Self {
        Self { functions, ..self }
    }

    /// Declares a class.
    pub fn class(self, name: &str, regex: &str) -> Self {
        self.named(name, |this| this.tokens(&format!("{name} = {regex:?}")))
    }

    /// Declares text to skip.
    pub fn skip(self, regex: &str) -> Self {
        self.tokens(&format!("skip {regex:?}"))
    }

    /// Adds any entry of `tokens { }`, in the table's notation.
    pub fn tokens(mut self, entry: &str) -> Self {
        self.tokens.push(entry.to_owned());
        self
    }

    /// Goes to the tightest level of a sort, which is added if it is new.
    pub fn sort(self, name: &str) -> Self {
        self.named(name, |mut this| {
            let index = this.sorts.iter().position(|sort| sort.name == name).unwrap_or_else(|| {
                this.sorts.push(Sort {
                    attributes: String::new(),
                    name: name.to_owned(),
                    levels: Vec::new(),
                });
                this.sorts.len() - 1
            });
            Self { at: (index, this.sorts[index].levels.len().saturating_sub(1)), ..this }
        })
    }

    fn levels(&self) -> &[Level] {
        self.sorts.get(self.at.0).map_or(&[], |sort| &sort.levels)
    }

    /// Adds a level that is tighter than all of the sort's others, and goes to it.
    pub fn level(self, associativity: Associativity) -> Self {
        let index = self.levels().len();
        self.level_at(index, associativity)
    }

    /// Adds a level so that it has this index, where 0 is the loosest, and goes to it.
    pub fn level_at(self, index: usize, associativity: Associativity) -> Self {
        if index > self.levels().len() {
            return self.refuse(
                "unknown-name",
                &format!("a new level cannot have the index {index}: the sort has too few"),
            );
        }
        let mut this = if self.sorts.is_empty() { self.sort("Expr") } else { self };
        let associativity = match associativity {
            Associativity::Left => "left",
            Associativity::Right => "right",
            Associativity::None => "none",
        };
        this.sorts[this.at.0]
            .levels
            .insert(index, Level { label: None, associativity, operators: Vec::new() });
        this.at.1 = index;
        this
    }

    /// The index of the sort's level that has this label, or else an operator of this name.
    #[must_use]
    pub fn level_of(&self, label_or_operator: &str) -> Option<usize> {
        let labelled =
            self.levels().iter().position(|level| level.label.as_deref() == Some(label_or_operator));
        labelled.or_else(|| {
            self.levels()
                .iter()
                .position(|level| level.operators.iter().any(|it| it.name == label_or_operator))
        })
    }

    /// Goes to the level that [`level_of`](Self::level_of) finds.
    pub fn beside(self, label_or_operator: &str) -> Self {
        match self.level_of(label_or_operator) {
            Some(level) => Self { at: (self.at.0, level), ..self },
            None => self
                .refuse("unknown-name", &format!("the sort has no label or operator `{label_or_operator}`")),
        }
    }

    fn in_level(mut self, change: impl FnOnce(&mut Level)) -> Self {
        let Some(level) = self.sorts.get_mut(self.at.0).and_then(|sort| sort.levels.get_mut(self.at.1))
        else {
            return self.refuse("notation", "a label or an operator needs a level: add one first");
        };
        change(level);
        self
    }

    /// Labels the level.
    pub fn label(self, label: &str) -> Self {
        self.named(label, |this| this.in_level(|level| level.label = Some(label.to_owned())))
    }

    /// Adds an operator to the level.
    pub fn operator(self, operator: Operator) -> Self {
        self.named(&operator.name.clone(), |this| this.in_level(|level| level.operators.push(operator)))
    }

    /// Checks the table.
    ///
    /// # Errors
    /// The steps that could not be taken, or else every independent mistake in the table.
    pub fn build(&self) -> Result<Table, Faults> {
        if !self.faults.is_empty() {
            return Err(Faults(self.faults.clone()));
        }
        let mut table = Table::with_functions(&format!("{self}"), &self.functions)?;
        (table.builder.max_nesting, table.builder.max_errors) = (self.max_nesting, self.max_errors);
        Ok(table)
    }
}

impl fmt::Display for Builder {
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
