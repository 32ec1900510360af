//! Picks out the tokens that the preprocessor must look at one by one: those that have an effect, or
//! whose lexeme depends on more than their text.

use super::lexeme::Lexeme;
use super::mode::Mode;

const ALWAYS: u8 = 1;
const AFTER_DOT: u8 = 2;
const AFTER_CARET: u8 = 4;
const AFTER_END: u8 = 8;

/// The special tokens of a mode, as two tables by lexeme, so that asking costs no branch.
pub(super) struct Specials {
    pub mode: Mode,
    /// Where each is special.
    places: [u8; 256],
    /// The place that each makes for the next.
    makes: [u8; 256],
}

impl Specials {
    pub fn new(mode: Mode) -> Self {
        let (mut places, mut makes) = ([0; 256], [ALWAYS; 256]);
        for word in Lexeme::keywords() {
            places[word as usize] = if word == Lexeme::Asm || mode.frees(word) {
                ALWAYS
            } else if mode.is_delphi() {
                AFTER_DOT
            } else {
                0
            };
        }
        places[Lexeme::Plain as usize] = AFTER_CARET;
        places[Lexeme::Dot as usize] = AFTER_END;
        for (lexeme, place) in
            [(Lexeme::Dot, AFTER_DOT), (Lexeme::Caret, AFTER_CARET), (Lexeme::End, AFTER_END)]
        {
            makes[lexeme as usize] |= place;
        }
        Self { mode, places, makes }
    }

    #[inline]
    pub fn has(&self, previous: Lexeme, lexeme: Lexeme) -> bool {
        self.makes[previous as usize] & self.places[lexeme as usize] != 0
    }
}
