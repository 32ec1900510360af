//! Declare a language as a table of levels and operators. [`operator_table!`] checks the table
//! while your crate compiles, and generates its parser.
//!
//! ```
//! optable::operator_table! {
//!     mod sums;
//!
//!     tokens { Num = r"[0-9]+", skip r"\s+" }
//!
//!     sort Expr {
//!         left { Add = _ "+" _ }
//!         left { Mul = _ "*" _ }
//!         none { Lit = Num, Group = "(" _ ")" }
//!     }
//! }
//!
//! let tree = sums::parse("1 + 2 * 3")?;
//! assert_eq!(tree.to_string(), "(Add (Lit 1) (Mul (Lit 2) (Lit 3)))");
//! # Ok::<(), optable::Error>(())
//! ```
//!
//! This crate holds what all parsers share: the [`Stream`] of tokens, the [`Tree`], and [`Error`].
//!
//! | Feature | Adds |
//! |---|---|
//! | `std` (default) | Limits that suit a desktop. Without it the crate is `no_std` with `alloc`. |
//! | `render` | `Report`: a message with its source line, caret and colour. |
//! | `decode` | `decode`: the text of a file, however it was saved. |
//! | `dynamic` | `dynamic`: tables that are made at run time. |

#![no_std]

extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

#[cfg(feature = "decode")]
mod decode;
#[cfg(feature = "dynamic")]
pub mod dynamic;
mod error;
mod hooks;
mod lexer;
mod lines;
mod log;
mod machine;
#[doc(hidden)]
mod parser;
mod raw;
mod reader;
mod recovery;
#[cfg(feature = "render")]
mod report;
mod stream;
mod token;
mod tokens;
mod tree;

pub use optable_table::spelling::likely;

#[cfg(feature = "decode")]
pub use self::decode::{DecodeError, decode};
pub use self::error::{Error, ErrorKind, Expected};
pub use self::hooks::{Lookahead, Scan, Scanned};
pub use self::lines::{Lines, Position};
#[cfg(feature = "render")]
pub use self::report::{Report, colour_wanted};
pub use self::stream::Stream;
pub use self::token::{Token, TokenKind, printable};
pub use self::tree::{Any, Child, Children, List, Node, Sort, Tree, Visit, Walk};

/// Checks a table, and generates a module with its parser.
///
/// The body is `pub mod name;`, then `tokens { … }`, then one or more `sort Name { … }`. A sort has
/// levels, loosest first: `left`, `right` or `none`, each with its operators. An operator is a name
/// and a pattern. Parsing starts at the first sort.
///
/// ```
/// optable::operator_table! {
///     pub mod tiny;
///
///     tokens { Name = r"[a-z]+", skip r"\s+" }
///
///     sort Stmt { none { Print = "print" values:Expr ++ "," } }
///     sort Expr {
///         left  { Sum = _ op:("+" | "-") _ }
///         right { Neg = "-" _ }
///         none  { Var = Name, Group = "(" _ ")" }
///     }
/// }
///
/// let tree = tiny::parse("print a, -b + c")?;
/// let tiny::Stmt::Print { values } = tree.root().view() else { unreachable!() };
/// assert_eq!(values.map(|value| value.text()).collect::<Vec<_>>(), ["a", "-b + c"]);
/// # Ok::<(), optable::Error>(())
/// ```
///
/// | In a pattern | Reads |
/// |---|---|
/// | `"if"`, `Name` | That literal; a token of a declared class. |
/// | `_` | An operand of this sort, whose level follows from its place. |
/// | `Stmt`, `Expr.unary` | An operand of that sort; of the level labelled `unary:` or tighter. |
/// | `item?`, `item*`, `item+` | None or one, any number, one or more. |
/// | `item ** ","`, `item ++ ","` | A separated list of any number, or of one or more. |
/// | `( a b \| c )` | A group, and a choice. |
/// | `field:item` | The item, with a name in the typed view. |
///
/// The generated module documents itself and its table. The rest of the notation (soft words,
/// [guards](Lookahead), [callbacks](Scan), a lexer of your own) is in `docs/tables.md`, which comes
/// with this crate's source.
#[macro_export]
macro_rules! operator_table {
    ($($table:tt)*) => {
        $crate::__private::expand! { $crate $($table)* }
    };
}

/// What generated code calls. None of it is a stable interface.
#[doc(hidden)]
pub mod __private {
    pub use alloc::borrow::Cow;
    pub use alloc::vec::Vec;

    pub use optable_macros::expand;
    pub use optable_table::plan;

    pub use crate::hooks::Hooks;
    pub use crate::parser::{Frame, Parser, Phrase, Stop};
    pub use crate::stream::{Classify, Language, given_stream, level, lexed_stream};
    pub use crate::tree::builder::{Id, Kids};
    pub use crate::tree::fold::{Closed, FoldWith, Folding, Postorder, Values};
    pub use crate::tree::{Fields, Typed};
}
