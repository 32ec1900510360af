//! The tokens as the table sees them, and the look-up of a word among them.

use std::hint::select_unpredictable;

macro_rules! lexemes {
    (others { $($(#[$doc:meta])* $other:ident)* } words { $($word:ident $spelling:literal)* }) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(super) enum Lexeme {
            $($(#[$doc])* $other,)*
            $($word,)*
        }

        const WORDS: &[(Lexeme, &str)] = &[$((Lexeme::$word, $spelling)),*];
    };
}

lexemes! {
    others {
        /// What there is before the first token and after the last, and a sign that only assembly code has.
        Nothing
        Int Real Str
        /// The `T` of a `^T` that may be a pointer type or a control character.
        Letter
        /// All that stands between `asm` and `end`.
        Assembly
        Open Close OpenSquare CloseSquare Comma Semicolon Colon Dot Dots AtSign Caret Assign PlusAssign
        MinusAssign StarAssign SlashAssign Plus Minus Star Stars Slash Equal Unequal Less LessOrEqual
        Greater GreaterOrEqual ShiftLeft ShiftRight SymmetricDifference
        /// A name that is no keyword here, however it is spelt. The words come after it.
        Plain
    }
    words {
        Absolute "absolute" Abstract "abstract" Alias "alias" Align "align" And "and" Array "array" As "as"
        Asm "asm" Asmname "asmname" Assembler "assembler" At "at" Automated "automated" Begin "begin"
        Bitpacked "bitpacked" Case "case" Cblock "cblock" Cdecl "cdecl" Class "class"
        Compilerproc "compilerproc" Const "const" Constref "constref" Constructor "constructor"
        Contains "contains" Cppclass "cppclass" Cppdecl "cppdecl" Cvar "cvar" Default "default"
        Delayed "delayed" Dependency "dependency" Deprecated "deprecated" Destructor "destructor"
        Dispid "dispid" Dispinterface "dispinterface" Div "div" Do "do" Downto "downto" Dynamic "dynamic"
        Else "else" End "end" Enumerator "enumerator" Except "except" Experimental "experimental"
        Export "export" Exports "exports" External "external" Far "far" Far16 "far16" File "file"
        Final "final" Finalization "finalization" Finally "finally" For "for" Forward "forward"
        Function "function" Generic "generic" Goto "goto" Hardfloat "hardfloat" Helper "helper" If "if"
        Implementation "implementation" Implements "implements" In "in" Index "index" Inherited "inherited"
        Initialization "initialization" Inline "inline" Interface "interface" Internconst "internconst"
        Internproc "internproc" Interrupt "interrupt" Iocheck "iocheck" Is "is" Label "label"
        Library "library" Local "local" Message "message" Mod "mod" MsAbiCdecl "ms_abi_cdecl"
        MsAbiDefault "ms_abi_default" Mwpascal "mwpascal" Name "name" Near "near" Nested "nested" Nil "nil"
        Nodefault "nodefault" Noinline "noinline" Noreturn "noreturn" Nostackframe "nostackframe" Not "not"
        Objccategory "objccategory" Objcclass "objcclass" Objcprotocol "objcprotocol" Object "object"
        Of "of" Oldfpccall "oldfpccall" On "on" Operator "operator" Optional "optional" Or "or"
        Otherwise "otherwise" Out "out" Overload "overload" Override "override" Package "package"
        Packed "packed" Pascal "pascal" Platform "platform" Private "private" Procedure "procedure"
        Program "program" Property "property" Protected "protected" Public "public" Published "published"
        Raise "raise" Read "read" Readonly "readonly" Record "record" Reference "reference"
        Register "register" Reintroduce "reintroduce" Repeat "repeat" Required "required"
        Requires "requires" Resident "resident" Resourcestring "resourcestring" Rtlproc "rtlproc"
        Safecall "safecall" Saveregisters "saveregisters" Sealed "sealed" Section "section" Set "set"
        Shl "shl" Shr "shr" Softfloat "softfloat" Specialize "specialize" Static "static" Stdcall "stdcall"
        Stored "stored" Strict "strict" String "string" Syscall "syscall" SysvAbiCdecl "sysv_abi_cdecl"
        SysvAbiDefault "sysv_abi_default" Then "then" Threadvar "threadvar" To "to" Try "try" Type "type"
        Unimplemented "unimplemented" Unit "unit" Unsafe "unsafe" Until "until" Uses "uses" Var "var"
        Varargs "varargs" Vectorcall "vectorcall" Virtual "virtual" Weakexternal "weakexternal"
        While "while" Winapi "winapi" With "with" Write "write" Writeonly "writeonly" Xor "xor"
    }
}

/// The length of the longest word.
pub(super) const LONGEST: usize = size_of::<u128>();

/// Few enough to stay in the cache, and enough that most names find an empty one.
const SLOTS: usize = 2048;

/// Finds a word by its key: its bytes in lower case as a little-endian number.
struct Table {
    /// By lexeme.
    keys: [u128; 256],
    /// By hash, a word, and whether another with that hash has had to take the next free slot.
    slots: [(Lexeme, bool); SLOTS],
    /// By length, the bits of that many bytes. Past [`LONGEST`] there are none.
    masks: [u128; LONGEST + 2],
}

static TABLE: Table = {
    let mut table = Table { keys: [0; 256], slots: [(Lexeme::Plain, false); SLOTS], masks: [0; LONGEST + 2] };
    let (mut words, mut length) = (WORDS, 1);
    while length <= LONGEST {
        (table.masks[length], length) = (u128::MAX >> (8 * (LONGEST - length)), length + 1);
    }
    while let [(lexeme, spelling), rest @ ..] = words {
        let key = table.key(&padded(spelling), spelling.len());
        let mut slot = hash(key);
        while !matches!(table.slots[slot].0, Lexeme::Plain) {
            (table.slots[slot].1, slot) = (true, (slot + 1) % SLOTS);
        }
        (table.keys[*lexeme as usize], table.slots[slot].0, words) = (key, *lexeme, rest);
    }
    table
};

impl Table {
    /// The key of the first `length` bytes. Among a name's bytes, only letter case is lost.
    #[inline]
    const fn key(&self, bytes: &[u8; LONGEST], length: usize) -> u128 {
        let mask = self.masks[if length > LONGEST { LONGEST + 1 } else { length }];
        (u128::from_le_bytes(*bytes) | u128::from_le_bytes([0x20; LONGEST])) & mask
    }
}

/// A text of at most [`LONGEST`] bytes, with zeros after it.
const fn padded(text: &str) -> [u8; LONGEST] {
    let mut bytes = [0; LONGEST];
    bytes.split_at_mut(text.len()).0.copy_from_slice(text.as_bytes());
    bytes
}

#[inline]
#[allow(clippy::cast_possible_truncation)]
const fn hash(key: u128) -> usize {
    ((key as u64 ^ (key >> 64) as u64).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> (64 - SLOTS.ilog2())) as usize
}

impl Lexeme {
    /// The word that this is in any letter case, or else [`Self::Plain`].
    pub fn of_text(text: &str) -> Self {
        if text.len() > LONGEST { Self::Plain } else { Self::of_word(&padded(text), text.len()) }
    }

    /// The same for the first `length` bytes. Whether they are a word costs no branch.
    #[inline]
    pub fn of_word(bytes: &[u8; LONGEST], length: usize) -> Self {
        let key = TABLE.key(bytes, length);
        let mut slot = hash(key);
        loop {
            let (word, is_shared) = TABLE.slots[slot];
            let found = select_unpredictable(TABLE.keys[word as usize] == key, word, Self::Plain);
            if !is_shared || found != Self::Plain {
                return found;
            }
            slot = (slot + 1) % SLOTS;
        }
    }

    /// Every word but [`Self::Plain`].
    pub fn keywords() -> impl Iterator<Item = Self> {
        WORDS.iter().map(|word| word.0)
    }

    /// Whether it is a name or a keyword.
    #[inline]
    pub fn is_word(self) -> bool {
        self as u8 >= Self::Plain as u8
    }

    /// Whether a `^T` after it can be a pointer type.
    pub fn may_precede_type(self) -> bool {
        matches!(self, Self::Colon | Self::Equal | Self::Of | Self::Type | Self::GreaterOrEqual)
    }

    /// Whether a `^M` after it is a character.
    #[rustfmt::skip]
    pub fn precedes_operand(self) -> bool {
        matches!(
            self,
            Self::Open | Self::OpenSquare | Self::Comma | Self::Semicolon | Self::Assign | Self::PlusAssign | Self::Dots
                | Self::Plus | Self::Unequal | Self::Less | Self::LessOrEqual | Self::Greater | Self::If | Self::While
                | Self::Until | Self::Case | Self::To | Self::Downto | Self::And | Self::Or | Self::In | Self::Then
                | Self::Else
        )
    }
}

#[cfg(test)]
mod tests {
    use super::{Lexeme, WORDS};

    #[test]
    fn a_word_is_found_in_any_case_and_only_whole() {
        for &(lexeme, spelling) in WORDS {
            assert_eq!(format!("{lexeme:?}").to_lowercase(), spelling.replace('_', ""));
            assert_eq!(Lexeme::of_text(&spelling.to_uppercase()), lexeme);
            assert_eq!(Lexeme::of_text(&format!("{spelling}_")), Lexeme::Plain);
            assert_eq!(Lexeme::of_text(&format!("_{spelling}")), Lexeme::Plain);
        }
    }
}
