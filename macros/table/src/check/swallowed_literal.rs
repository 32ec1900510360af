//! Finds a literal that a skip would take along with the text after it.

use crate::diagnostic::{Code, Diagnostic, place};
use crate::lexicon::Lexicon;

pub(crate) fn check(lexicon: &Lexicon, errors: &mut Vec<Diagnostic>) {
    // A skip with a callback can decline, so it is its author's affair.
    let skips = || lexicon.rules.iter().filter(|rule| rule.kind.is_none() && rule.callback.is_none());
    for literal in lexicon.spellings.iter().map(|spelling| &spelling.text) {
        let text = &literal.text;
        for skip in skips() {
            let also = skip.regex.matches(text);
            let ends = [' ']
                .into_iter()
                .chain(['a', '\n'].into_iter().chain(text.chars().next_back()).filter(|_| also));
            if let Some(longer) =
                ends.map(|end| format!("{text}{end}")).find(|longer| skip.regex.matches(longer))
            {
                errors.push(
                    Diagnostic::new(
                        Code::SwallowedLiteral,
                        literal.span,
                        format!("a skip swallows the literal {text:?}"),
                    )
                    .note(
                        "note",
                        format!(
                            "the skip at {} matches {longer:?}, and the longest match wins",
                            place(skip.written.span)
                        ),
                    )
                    .help(
                        "narrow the skip so that it cannot match this, or give it a callback that declines",
                    ),
                );
                break;
            }
        }
    }
}
