//! Labels (6.1.6, 6.2.1), and where a `goto` may lead (6.8.1).

use std::ops::Range;

use foldhash::HashMap;
use optable::Token;

use super::Checker;
use super::report::fault;
use crate::iso::code;
use crate::iso::model::{SymbolId, SymbolKind, quoted};

#[derive(Default)]
pub(super) struct Labels {
    uses: HashMap<SymbolId, Uses>,
    /// How many statements had a label that was not theirs to have. Such a one may be a slip for a
    /// label that is then never placed.
    pub strays: usize,
}

#[derive(Default)]
struct Uses {
    /// Where it prefixes a statement, and the text from which a `goto` may lead there.
    place: Option<(Range<usize>, Range<usize>)>,
    gotos: Vec<Range<usize>>,
}

impl Checker<'_> {
    pub(super) fn declare_label(&mut self, label: Token<'_>) -> SymbolId {
        self.muted = label.is_missing() || self.damage.touches(&label.span());
        if label.text().trim_start_matches('0').len() > 4 {
            let message = format!("the label {} is larger than 9999", quoted(label.text()));
            self.error((code::LABEL_TOO_LARGE, "6.1.6"), label.span(), message);
        }
        self.declare(label, SymbolKind::Label)
    }

    fn label(&mut self, label: Token<'_>) -> Option<SymbolId> {
        self.muted = self.damage.touches(&label.span());
        self.look_up(label, |_| false)
    }

    pub(super) fn place_label(&mut self, label: Token<'_>, reach: Range<usize>) {
        let name = quoted(label.text());
        match self.label(label) {
            Some(symbol) if self.model[symbol].scope != self.names.scope() => {
                self.muted |= self.block_is_in_doubt();
                let message =
                    format!("the label {name} belongs to an outer block, so it cannot be placed here");
                self.report_about(symbol, fault((code::LABEL_NOT_LOCAL, "6.2.1"), label.span(), message));
            }
            Some(symbol) => {
                let uses = self.labels.uses.entry(symbol).or_default();
                let first = uses.place.get_or_insert((label.span(), reach)).0.clone();
                if first == label.span() {
                    return;
                }
                // Which of the two each `goto` means is anyone's guess.
                self.model[symbol].doubtful = true;
                let message = format!("the label {name} is already on another statement");
                let diagnostic = fault((code::LABEL_PLACED_TWICE, "6.2.1"), label.span(), message);
                self.report(diagnostic.label(first, "first placed here"));
            }
            None => {}
        }
        self.labels.strays += 1;
    }

    pub(super) fn goto(&mut self, label: Token<'_>) {
        if let Some(symbol) = self.label(label) {
            self.labels.uses.entry(symbol).or_default().gotos.push(label.span());
        }
    }

    /// At the end of the label's block.
    pub(super) fn leave_label(&mut self, symbol: SymbolId, has_stray: bool) {
        let Uses { place, gotos } = self.labels.uses.remove(&symbol).unwrap_or_default();
        let data = &self.model[symbol];
        let Some(declaration) = data.span.clone().filter(|_| !data.doubtful) else { return };
        let name = quoted(data.name);
        if let Some((place, reach)) = place {
            for goto in gotos.into_iter().filter(|goto| !reach.contains(&goto.start)) {
                let message =
                    format!("`goto` cannot lead into the statement that has the label {name} within it");
                let diagnostic = fault((code::GOTO_INTO_STATEMENT, "6.8.1"), goto, message);
                self.report(diagnostic.label(place.clone(), "the label is here"));
            }
        } else if !has_stray {
            let message = format!("the label {name} is on no statement of its block");
            let diagnostic = fault((code::LABEL_UNPLACED, "6.2.1"), declaration, message);
            self.report(
                gotos
                    .into_iter()
                    .take(1)
                    .fold(diagnostic, |it, goto| it.label(goto, "a `goto` needs it here")),
            );
        }
    }
}
