//! The symbols of `{$define}`, and those that each compiler predefines.

use std::sync::{Arc, OnceLock};

use foldhash::HashMap;

use super::mode::Dialect;

/// Free Pascal 3.2.2 for Linux on x86-64.
const FREE_PASCAL: &str = "FPC VER3 VER3_2 VER3_2_2 FPC_VERSION=3 FPC_RELEASE=2 FPC_PATCH=2 FPC_FULLVERSION=30202 \
    LINUX UNIX HASUNIX CONSOLE CPU64 CPUAMD64 CPUATHLON64 CPUINT64 CPUX64 CPUX86_64 CPUX86_HAS_CMOV \
    CPUX86_HAS_SSE2 CPUX86_HAS_SSEUNIT FPUSSE64 ENDIAN_LITTLE FPC_LITTLE_ENDIAN FPC_STACKALIGNMENT=16 \
    FPC_ABI_DEFAULT REGCALL FPC_LINK_STATIC FPC_DYNARRAYCOPY_FIXED FPC_VARIANTCOPY_FIXED FPC_STATICRIPFIXED \
    FPC_RTTI_PACKSET1 FPC_SETBASE_USED FPC_WIDESTRING_EQUAL_UNICODESTRING INTERNAL_BACKTRACE STR_CONCAT_PROCS";

/// Its symbols that begin with `FPC_HAS_`.
const ABILITIES: &str = "CEXTENDED CONSTREF CPSTRING INDIRECT_ENTRY_INFORMATION INTERNAL_ABS_INT64 \
    INTERNAL_ABS_LONG INTERNAL_BSF INTERNAL_BSR INTERNAL_ROX INTERNAL_SAR MEMBAR OPERATOR_ENUMERATOR RESSTRINITS \
    RIP_RELATIVE TYPE_DOUBLE TYPE_EXTENDED TYPE_SINGLE UNICODESTRING WINLIKERESOURCES";

/// Its symbols that begin with `FPC_HAS_FEATURE_`.
const FEATURES: &str = "ANSISTRINGS CLASSES COMMANDARGS CONSOLEIO DYNARRAYS DYNLIBS EXCEPTIONS EXITCODE FILEIO \
    HEAP INITFINAL OBJECTIVEC1 OBJECTS PROCESSES RANDOM RESOURCES RTTI SOFTFPU STACKCHECK SUPPORT TEXTIO THREADING \
    UNICODESTRINGS VARIANTS WIDESTRINGS";

/// Delphi 12 for 64-bit Windows.
const DELPHI: &str =
    "DCC VER360 CONDITIONALEXPRESSIONS UNICODE NATIVECODE ASSEMBLER MSWINDOWS WIN64 CPUX64 CPU64BITS";

/// Turbo Pascal 7 for DOS.
const TURBO: &str = "VER70 MSDOS CPU86 CPU87";

/// Names, in any letter case, and the text of those that are macros.
#[derive(Clone, Default)]
pub(super) struct Symbols {
    texts: HashMap<Arc<str>, Option<Arc<str>>>,
    /// A bit for each name that has had a text, by [`mark`]. Most words are then known to have none.
    marks: [u64; 32],
    /// How often a symbol has changed. While this stays the same, an include file reads the same.
    pub changes: usize,
}

impl Symbols {
    /// Reading the lists would take as long as checking a small file, so that is done once.
    pub fn predefined(dialect: Dialect) -> Self {
        static KNOWN: [OnceLock<Symbols>; 4] = [const { OnceLock::new() }; 4];
        let index = match dialect {
            Dialect::Turbo => 0,
            Dialect::Fpc => 1,
            Dialect::ObjFpc => 2,
            Dialect::Delphi => 3,
        };
        KNOWN[index].get_or_init(|| Self::listed(dialect)).clone()
    }

    fn listed(dialect: Dialect) -> Self {
        let lists: &[(&str, &str)] = match dialect {
            Dialect::Turbo => &[("", TURBO)],
            Dialect::Delphi => &[("", DELPHI)],
            Dialect::Fpc | Dialect::ObjFpc => {
                &[("", FREE_PASCAL), ("FPC_HAS_", ABILITIES), ("FPC_HAS_FEATURE_", FEATURES)]
            }
        };
        let mut symbols = Self::default();
        for (prefix, list) in lists {
            for symbol in list.split_whitespace() {
                let (name, text) =
                    symbol.split_once('=').map_or((symbol, None), |(name, text)| (name, Some(text)));
                symbols.define(&format!("{prefix}{name}"), text);
            }
        }
        if dialect.is_free_pascal() {
            symbols.enter(dialect);
        }
        symbols
    }

    /// Defines Free Pascal's symbol for a mode, in place of any other mode's.
    pub fn enter(&mut self, mode: Dialect) {
        for (name, own) in
            [("FPC_TP", Dialect::Turbo), ("FPC_OBJFPC", Dialect::ObjFpc), ("FPC_DELPHI", Dialect::Delphi)]
        {
            if own == mode { self.define(name, None) } else { self.undefine(name) }
        }
    }

    pub fn define(&mut self, name: &str, text: Option<&str>) {
        let (word, bit) = mark(name.as_bytes());
        self.marks[word] |= if text.is_some() { bit } else { 0 };
        let old = self.texts.insert(name.to_ascii_lowercase().into(), text.map(Arc::from));
        self.changes += usize::from(old.is_none_or(|old| old.as_deref() != text));
    }

    pub fn undefine(&mut self, name: &str) {
        self.changes += usize::from(self.texts.remove(name.to_ascii_lowercase().as_str()).is_some());
    }

    pub fn is_defined(&self, name: &str) -> bool {
        self.texts.contains_key(name.to_ascii_lowercase().as_str())
    }

    /// Whether a name, in any letter case, may have a text.
    #[inline]
    pub fn may_be_macro(&self, name: &[u8]) -> bool {
        let (word, bit) = mark(name);
        self.marks[word] & bit != 0
    }

    /// The text of a macro, whose name is in lower case.
    pub fn text(&self, name: &str) -> Option<&Arc<str>> {
        self.texts.get(name)?.as_ref()
    }
}

/// A name's place among [`Symbols::marks`], by its first and last letters and its length.
#[inline]
fn mark(name: &[u8]) -> (usize, u64) {
    let [first, last] = [name.first(), name.last()].map(|byte| usize::from(byte.unwrap_or(&0) % 32));
    (first, 1 << ((last + 7 * name.len()) % 64))
}

/// The state of the switches that `{$ifopt}` tests, a bit for each letter.
#[derive(Clone, Copy)]
pub(super) struct Switches(u32);

const LONG_NAMES: [(&str, u8); 17] = [
    ("booleval", b'b'),
    ("assertions", b'c'),
    ("debuginfo", b'd'),
    ("importeddata", b'g'),
    ("longstrings", b'h'),
    ("iochecks", b'i'),
    ("writeableconst", b'j'),
    ("localsymbols", b'l'),
    ("typeinfo", b'm'),
    ("optimization", b'o'),
    ("openstrings", b'p'),
    ("overflowchecks", b'q'),
    ("rangechecks", b'r'),
    ("typedaddress", b't'),
    ("varstringchecks", b'v'),
    ("stackframes", b'w'),
    ("extendedsyntax", b'x'),
];

impl Switches {
    pub fn new(dialect: Dialect) -> Self {
        let on = match dialect {
            Dialect::Turbo => "adeilsvx",
            Dialect::Fpc | Dialect::ObjFpc => "gijx",
            Dialect::Delphi => "acdghilopvxy",
        };
        Self(on.bytes().map(|letter| 1 << (letter - b'a')).sum())
    }

    /// The bit of a switch's letter or long name.
    fn bit(name: &str) -> Option<u32> {
        let letter = match name.as_bytes() {
            [letter] if letter.is_ascii_alphabetic() => letter.to_ascii_lowercase(),
            _ => LONG_NAMES.iter().find(|long| long.0.eq_ignore_ascii_case(name))?.1,
        };
        Some(1 << (letter - b'a'))
    }

    pub fn get(self, name: &str) -> Option<bool> {
        Self::bit(name).map(|bit| self.0 & bit != 0)
    }

    /// A name that is no switch is ignored.
    pub fn set(&mut self, name: &str, on: bool) {
        let bit = Self::bit(name).unwrap_or(0);
        self.0 = if on { self.0 | bit } else { self.0 & !bit };
    }
}
