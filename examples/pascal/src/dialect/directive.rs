//! Obeys directives: conditionals, symbols, switches, modes and includes. Others are ignored, as
//! compilers ignore those that they do not know.

use super::builtin::Target;
use super::condition::{Facts, Value};
use super::expansion::{File, Place};
use super::lexeme::Lexeme;
use super::lexer::is_in_word;
use super::mode::{Dialect, Feature, Mode};
use super::preprocessor::{Preprocessor, REPEATS};

/// An `{$if}` or the like whose `{$endif}` is still to come.
pub(super) struct Conditional {
    /// The directive that began its present branch.
    pub place: Place,
    pub is_live: bool,
    /// Whether no later branch can be live.
    is_settled: bool,
    has_else: bool,
}

/// The word that `text` begins with, after blanks, and the rest.
pub(super) fn word(text: &str) -> (&str, &str) {
    let text = text.trim_start();
    text.split_at(text.bytes().position(|byte| byte.is_ascii() && !is_in_word(byte)).unwrap_or(text.len()))
}

/// The state that `+`, `-`, `on` or `off` asks for.
fn state(text: &str) -> Option<bool> {
    match text.trim_start().as_bytes().first() {
        Some(b'+') => Some(true),
        Some(b'-') => Some(false),
        _ => [("on", true), ("off", false)]
            .iter()
            .find(|it| word(text).0.eq_ignore_ascii_case(it.0))
            .map(|it| it.1),
    }
}

impl Preprocessor<'_, '_> {
    pub fn is_live(&self) -> bool {
        self.conditionals.last().is_none_or(|open| open.is_live)
    }

    /// Obeys the directive whose text after the `$` is `text`.
    pub fn directive(&mut self, text: &str, place: Place) {
        if text.starts_with(char::is_whitespace) {
            return;
        }
        let (name, rest) = word(text);
        let name = name.to_ascii_lowercase();
        match name.as_str() {
            "if" | "ifdef" | "ifndef" | "ifopt" | "ifc" => {
                let open =
                    Conditional { place, is_live: false, is_settled: !self.is_live(), has_else: false };
                self.branch(open, &name, rest);
            }
            "else" | "elseif" | "endif" | "ifend" | "elsec" | "elifc" | "endc" => {
                self.next_branch(&name, rest, place)
            }
            _ if !self.is_live() => {}
            "define" | "undef" | "definec" | "undefc" | "setc" => self.define(&name, rest, place),
            "i" if rest.starts_with(['+', '-']) => self.switch(text),
            "i" | "include" => self.include(rest.trim(), place),
            "includepath" => self.includes.add_paths(rest),
            "macro" => self.macros = state(rest).unwrap_or(self.macros),
            "mode" => self.mode(&word(rest).0.to_ascii_lowercase(), place),
            "modeswitch" => {
                let (switch, rest) = word(rest);
                if let Some(feature) = Feature::of_switch(&switch.to_ascii_lowercase()) {
                    self.source.mode.set(feature, state(rest).unwrap_or(true));
                }
            }
            "push" => self.pushed.push(self.switches),
            "pop" => self.switches = self.pushed.pop().unwrap_or(self.switches),
            "error" | "fatal" | "stop" => self.stop(rest, place),
            "message" if ["error", "fatal"].contains(&word(rest).0.to_ascii_lowercase().as_str()) => {
                self.stop(word(rest).1, place)
            }
            _ => self.switch(text),
        }
    }

    fn next_branch(&mut self, name: &str, rest: &str, place: Place) {
        let Some(mut open) = self.conditionals.pop() else {
            return self.error(
                "directive",
                place,
                &format!("this `{{${name}}}` has no `{{$if}}` or `{{$ifdef}}` before it"),
            );
        };
        if !open.is_live && open.place.file == place.file && self.is_live() {
            self.source.dead.push(Place { file: place.file, span: open.place.span.end..place.span.start });
        }
        if matches!(name, "endif" | "ifend" | "endc") {
            return;
        }
        if open.has_else && self.is_live() {
            self.error(
                "directive",
                place.clone(),
                &format!("this `{{${name}}}` comes after its conditional's `{{$else}}`"),
            );
        }
        open.has_else |= matches!(name, "else" | "elsec");
        self.branch(Conditional { place, ..open }, name, rest);
    }

    fn branch(&mut self, mut open: Conditional, name: &str, rest: &str) {
        open.is_live = !open.is_settled && self.holds(name, rest, open.place.clone());
        open.is_settled |= open.is_live;
        self.conditionals.push(open);
    }

    fn holds(&mut self, name: &str, text: &str, place: Place) -> bool {
        let (subject, rest) = word(text);
        let answer = match name {
            "else" | "elsec" => Ok(true),
            "ifdef" | "ifndef" if subject.is_empty() => Err(format!("`{{${name}}}` needs a symbol's name")),
            "ifdef" | "ifndef" => Ok(self.symbols.is_defined(subject) == (name == "ifdef")),
            "ifopt" => state(rest)
                .map(|wanted| self.switches.get(subject).unwrap_or(false) == wanted)
                .ok_or_else(|| "`{$ifopt}` needs a switch and its state, as in `{$ifopt R+}`".to_owned()),
            _ => match self.evaluate(text) {
                Ok(Value::Unknown(part)) => Ok(self.guess(&part, place.clone())),
                Ok(value) => {
                    value.truth().ok_or_else(|| "this condition is neither true nor false".to_owned())
                }
                Err(fault) => Err(format!("in this condition: {fault}")),
            },
        };
        answer.unwrap_or_else(|fault| {
            self.error("directive", place, &fault);
            false
        })
    }

    fn evaluate(&mut self, text: &str) -> Result<Value, String> {
        let any = |names: &[&str]| names.iter().any(|name| self.symbols.is_defined(name));
        self.declared.target = Target {
            mode: self.source.mode.dialect,
            is_delphi: any(&["dcc"]),
            wide_chars: any(&["dcc", "fpc_unicodestrings"]),
            pointer: if any(&["cpu64", "cpu64bits"]) { 8 } else { 4 },
        };
        self.declared.catch_up(&self.source.expansion);
        let mut facts = Facts {
            symbols: &self.symbols,
            switches: self.switches,
            declared: &self.declared,
            fuel: self.fuel,
        };
        let value = facts.evaluate(text);
        self.fuel = facts.fuel;
        value
    }

    fn guess(&mut self, part: &str, place: Place) -> bool {
        let guess = self.guesses >> self.source.guessed.min(u64::BITS - 1) & 1 == 1;
        self.source.guessed += 1;
        let message =
            format!("this file alone does not give `{part}`, so the condition is taken to be {guess}");
        self.warning("unknown-condition", place, &message);
        guess
    }

    fn define(&mut self, directive: &str, text: &str, place: Place) {
        let (name, rest) = word(text);
        if name.is_empty() {
            self.error("directive", place, &format!("`{{${directive}}}` needs a symbol's name"));
        } else if directive.starts_with("undef") {
            self.symbols.undefine(name);
        } else {
            self.symbols.define(name, rest.trim_start().strip_prefix(":="));
        }
    }

    /// `R+,Q-` or `rangechecks on`.
    fn switch(&mut self, text: &str) {
        for (name, rest) in text.split(',').map(word) {
            let Some(on) = state(rest) else { break };
            self.switches.set(name, on);
        }
    }

    fn mode(&mut self, name: &str, place: Place) {
        let Some(dialect) = Dialect::of_mode(name) else {
            return if ["iso", "extendedpascal", "macpas", "gpc"].contains(&name) {
                let message = format!(
                    "the mode `{name}` is not followed: the file is read as `{}`",
                    self.source.mode.dialect
                );
                self.warning("directive", place, &message)
            } else {
                let message =
                    format!("`{name}` is no mode: write `fpc`, `objfpc`, `delphi`, `delphiunicode` or `tp`");
                self.error("directive", place, &message)
            };
        };
        (self.source.mode, self.source.names_mode) = (Mode::new(dialect), true);
        self.source.mode.set(Feature::LaterSections, true);
        self.symbols.enter(dialect);
        if dialect == Dialect::Delphi {
            self.switches.set("h", true);
        }
        if name == "delphiunicode" {
            ["UNICODE", "FPC_UNICODESTRINGS"].iter().for_each(|name| self.symbols.define(name, None));
        }
    }

    fn stop(&mut self, text: &str, place: Place) {
        let message = format!(
            "the file stops its compiler here: {}",
            text.trim().chars().take(200).collect::<String>()
        );
        // A guess may have led here, directly or through a symbol that it defined.
        if self.source.guessed > 0 {
            self.warning("user-error", place, &message);
        } else {
            self.error("user-error", place, &message);
        }
    }

    fn include(&mut self, text: &str, place: Place) {
        if let Some(name) = text.strip_prefix('%') {
            let is_number =
                ["linenum", "dateyear", "datemonth", "dateday", "timehour", "timeminute", "timesecond"]
                    .contains(&word(name).0.to_ascii_lowercase().as_str());
            // Only the kind of value matters, and the output stays the same from run to run.
            let (kind, value) = if is_number {
                (Lexeme::Int, "0".to_owned())
            } else {
                (Lexeme::Str, format!("'%{}%'", word(name).0))
            };
            return self.source.expansion.substitute(kind, &value, place);
        }
        let name = match text.chars().next() {
            Some(quote @ ('\'' | '"')) => text[1..].split(quote).next(),
            _ => text.split_whitespace().next(),
        };
        let Some(name) = name.filter(|name| !name.is_empty()) else {
            return self.error("directive", place, "`{$include}` needs a file's name");
        };
        let file = match self.includes.find(name, &self.source.files[place.file]) {
            Ok(file) => file,
            Err(reason) => {
                self.source.trusted.get_or_insert(self.source.expansion.text.len());
                return self.error("include", place, &format!("cannot include `{name}`: {reason}"));
            }
        };
        // A file may include itself, if a symbol makes it read differently the next time.
        let files = &self.source.files;
        let open = self.frames.iter().filter(|frame| frame.used_at.is_none());
        let cycle = open
            .skip_while(|frame| files[frame.file].name != file.name || frame.changes != self.symbols.changes);
        let cycle: Vec<&str> = cycle.map(|frame| files[frame.file].name()).collect();
        if !cycle.is_empty() {
            let message =
                format!("`{name}` includes itself: {} includes {}", cycle.join(" includes "), file.name);
            return self.give_up("include", place, &message);
        }
        if self.seen.insert(file.name.clone()) {
            self.fuel += REPEATS * file.text.len();
        }
        let text = file.text.clone();
        self.source.files.push(File { included_at: Some(place.clone()), ..file });
        self.enter(text, self.source.files.len() - 1, None, place, &format!("`{name}`"));
    }
}
