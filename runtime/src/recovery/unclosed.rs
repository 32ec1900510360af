//! Finds strings and comments that are never closed.
//!
//! A lexer gives up on one, and may then read its opening text as other tokens: `(*` as `(` and
//! `*`. That is only called unclosed where the parser stumbles there.

use optable_table::plan::{INVALID, Opener};

use super::Recovery;
use crate::raw::Raw;

impl Recovery<'_, '_> {
    /// The opener that stands at a token, if the lexer found no end for it, and how far its text
    /// could have run.
    pub(super) fn opener_at(&self, token: Raw) -> Option<(Opener, usize)> {
        let (input, plan) = (&self.tokens.input, self.machine.plan);
        if token.missing || !self.tokens.is_lexed() || self.tokens.failure(token).is_some() {
            return None;
        }
        let rest = &input.source[token.start as usize..];
        let failed = |opener: &&Opener| {
            rest.starts_with(plan.name(opener.text))
                && (token.kind == INVALID || token.span().len() < opener.text.range().len())
        };
        let opener = *plan.openers.iter().filter(failed).max_by_key(|opener| opener.text.range().len())?;
        let length = rest.find(|c| !opener.multiline && (c == '\n' || c == '\r')).unwrap_or(rest.len());
        Some((opener, token.start as usize + length))
    }

    /// If the fault is in or just after an opener that was read as other tokens, makes that whole string or
    /// comment the faulty token.
    pub(super) fn blame_unclosed(&mut self) {
        // The opener's own tokens may fit, as in `a /* b` where `*` is a prefix.
        let opened = |index: usize| {
            Some((index, self.opener_at(self.token(index)).filter(|_| self.token(index).kind != INVALID)?.1))
        };
        let Some((index, end)) = (0..=self.fault()).find_map(opened) else { return };
        self.history.truncate(index + 1);
        self.back_to_fault();
        self.tokens.swallow(end);
        self.history.clear();
        self.history.push_back(self.checkpoint());
    }

    /// Passes over an unclosed comment as one token. Lexing through it would search for its end
    /// again at every opener inside it.
    pub(super) fn swallow_unclosed(&mut self) {
        let token = self.tokens.current;
        if token.kind != INVALID
            && let Some((_, end)) = self.opener_at(token)
        {
            self.tokens.swallow(end);
        }
    }
}
