//! Any text for a generated parser, whose tree and errors must be those of the run-time table.

#![no_main]

use std::sync::LazyLock;

use optable::dynamic::Table;
use optable::{Lines, Report, Visit};

/// A table with operators that are handed outward, a greedy outer one, soft words, a split token and
/// fields that only later tokens tell.
macro_rules! table {
    ($($body:tt)*) => {
        optable::operator_table! { $($body)* }
        static RUN_TIME: LazyLock<Table> = LazyLock::new(|| Table::new(stringify!($($body)*)).unwrap());
    };
}

table! {
    #[ignore_case]
    mod language;
    tokens {
        Name = r"[a-z]+", Int = r"[0-9]+", Str = r"'[^'\n]*'",
        skip r"\s+", skip r"/\*([^*]|\*+[^*/])*\*+/", soft "do" "as", split ">>",
    }
    sort File { none { All = Stmt* } }
    sort Stmt {
        right { Label = Name ":" _, If = "if" Expr "do" _ ("else" _)? }
        none  { Block = "{" _* "}", Eval = Expr ";", Let = "let" Name ":" Type ";" }
    }
    sort Type { none { Named = Name ("<" _ ++ "," ">")? } }
    sort Expr {
        right { Colon = _ "?" _ "#" _ }
        none  { Equal = _ "=" _ }
        left  { Or = _ "|" _, Shift = _ ">>" _, Div = _ "/" _ }
        right { Bang = _ "?" _ "!" _, Deref = "*" _ }
        left  { Slice = _ "[" (index:_ | low:_? ".." high:_?) "]", Cast = _ "as" Name }
        none  { Var = Name, Lit = (Int | Str), Group = "(" _ ")", #[greedy] Abs = "|" _ "|" }
    }
}

libfuzzer_sys::fuzz_target!(|input: &str| {
    let (tree, errors) = language::parse_recovering(input);
    assert_eq!(errors.first(), language::parse(input).err().as_ref());
    assert_eq!(tree.root().has_errors(), !errors.is_empty());
    let (other, other_errors) = RUN_TIME.parse_recovering(input);
    assert!(other.root() == tree.root().untyped() && other_errors == errors);
    for visit in tree.root().walk() {
        let Visit::Enter(node) = visit else { continue };
        let mut end = node.span().start;
        for child in node.children() {
            assert!(end <= child.span().start && child.span().end <= node.span().end);
            end = child.span().end;
        }
        node.cast::<language::sort::Stmt>().map(optable::Node::view);
        node.cast::<language::sort::Expr>().map(optable::Node::view);
    }
    for error in errors.iter().take(3) {
        assert!(!Report::from(error).render("input", &mut Lines::new(input), false).contains('\u{1B}'));
    }
});
