//! Tells a file's dialect, for `--dialect auto`.

use std::path::Path;

use super::directive::word;
use super::expansion::File;
use super::lexeme::Lexeme;
use super::lexer::{Lexer, Piece};
use super::mode::{Dialect, Mode};
use super::options::Options;

/// What a file shows of its dialect before its first declaration.
#[derive(Default)]
struct Head {
    /// The names in its `{$mode}` directives, live or not, in lower case.
    modes: Vec<String>,
    is_beyond_iso: bool,
}

impl Head {
    fn read(text: &str, dialect: Dialect) -> Self {
        let lexer = Lexer { text, mode: Mode::new(dialect), skims: true };
        let (mut head, mut at) = (Self::default(), 0);
        let (mut is_first, mut in_heading) = (true, false);
        loop {
            let (piece, span) = lexer.next(at, Lexeme::Nothing);
            at = span.end;
            match (piece, text[span].to_ascii_lowercase().as_str()) {
                (Piece::End | Piece::Unclosed, _) => return head,
                (Piece::Directive(body), _) => {
                    let (name, rest) = word(&text[body]);
                    head.modes
                        .extend(name.eq_ignore_ascii_case("mode").then(|| word(rest).0.to_ascii_lowercase()));
                    continue;
                }
                (_, "program") if is_first => in_heading = true,
                (_, "unit" | "library" | "package") if is_first => {
                    (head.is_beyond_iso, in_heading) = (true, true)
                }
                (_, ".") if in_heading => head.is_beyond_iso = true,
                (_, "begin" | "var" | "const" | "type" | "procedure" | "function") => return head,
                (_, ";") if in_heading => in_heading = false,
                (_, "interface") => {}
                _ if in_heading => {}
                (_, word) => return Self { is_beyond_iso: head.is_beyond_iso || word == "uses", ..head },
            }
            is_first = false;
        }
    }
}

impl Options {
    /// The options for a file by its `{$mode}`, its name's extension, its heading and its `uses`
    /// clause. There are none if these show nothing beyond ISO Pascal. Where they leave several
    /// dialects open, [`Source::read`](super::Source::read) takes the one that fits best.
    #[must_use]
    pub fn detect(file: &File) -> Option<Self> {
        use Dialect::{Delphi, Fpc, ObjFpc, Turbo};
        // Whether comments nest is not known yet.
        let heads = [Fpc, Delphi].map(|dialect| Head::read(file.text(), dialect));
        let modes = || heads.iter().flat_map(|head| &head.modes);
        let extension = Path::new(file.name()).extension().map(std::ffi::OsStr::to_ascii_lowercase);
        let dialects: &[Dialect] = match extension.as_ref().and_then(|it| it.to_str()) {
            _ if modes().any(|mode| mode != "iso") => &[Fpc, ObjFpc, Delphi, Turbo],
            _ if modes().next().is_some() && !heads[0].is_beyond_iso => return None,
            Some("pp") => &[Fpc, ObjFpc, Delphi],
            Some("lpr") => &[ObjFpc, Delphi],
            Some("dpr" | "dpk") => &[Delphi],
            _ if heads.iter().any(|head| head.is_beyond_iso) => &[Fpc, ObjFpc, Delphi, Turbo],
            _ => return None,
        };
        let mut options = Self::new(dialects[0]);
        options.fallbacks = dialects[1..].to_vec();
        Some(options)
    }
}
