//! Guards, callbacks, contexts, soft words, splits, and the user's own tokens.

use std::cell::Cell;
use std::ops::Range;

use optable::{Lookahead, Scan, Scanned, TokenKind};
use optable_tests::outcome;

struct Types<'a>(&'a [&'a str]);

fn names_a_type(ahead: &mut Lookahead<'_, Types<'_>>) -> bool {
    ahead.context().0.contains(&ahead.peek(0).text())
}

optable::operator_table! {
    pub mod cast;
    context Types<'_>;
    tokens { Name = r"[a-z]+", skip r"\s+" }
    sort Expr {
        left  { Sub = _ "-" _ }
        right { #[when(names_a_type)] Cast = "(" Type ")" _, Neg = "-" _ }
        none  { Var = Name, Group = "(" _ ")" }
    }
    sort Type { none { Named = Name } }
}

#[test]
fn a_guard_reads_the_context() {
    let types = Types(&["int"]);
    assert_eq!(outcome(cast::parse("(int) - a", &types)), "(Cast (Named int) (Neg (Var a)))");
    assert_eq!(outcome(cast::parse("(n) - a", &types)), "(Sub (Group (Var n)) (Var a))");
    assert_eq!(outcome(cast::parse("(n) a", &types)), "error at column 5");
    assert_eq!(cast::parse_recovering("(int) - - ; (int) b", &types).1.len(), 1);
}

#[test]
fn a_table_and_its_hooks_can_live_in_a_function() {
    fn nested(scan: &Scan<'_>) -> Scanned {
        let (rest, mut depth, mut at) = (scan.rest().as_bytes(), 1, 0);
        while depth > 0 {
            match rest.get(at..at + 2) {
                Some(b"(*") => (depth, at) = (depth + 1, at + 2),
                Some(b"*)") => (depth, at) = (depth - 1, at + 2),
                Some(_) => at += 1,
                None => return scan.fail(rest.len(), "this comment is never closed"),
            }
        }
        scan.take(at)
    }
    fn pattern(scan: &Scan<'_>) -> Scanned {
        if scan.previous().is_some_and(|token| token.is("Name") || token.is(")")) {
            scan.decline()
        } else {
            scan.take(0)
        }
    }
    optable::operator_table! {
        mod script;
        tokens { Name = r"[a-z]+", Regex = r"/[^/]+/" => pattern, skip r"\s+", skip r"\(\*" => nested }
        sort Expr {
            left { Div = _ "/" _ }
            none { Var = Name, Match = Regex, Group = "(" _ ")" }
        }
    }
    optable::operator_table! { mod other; sort Bit { none { Zero = "0", One = "1" } } }

    assert_eq!(outcome(script::parse("a / b / c")), "(Div (Div (Var a) (Var b)) (Var c))");
    assert_eq!(outcome(script::parse("/ b / (* x (* y *) *) / (c)")), "(Div (Match / b /) (Group (Var c)))");
    assert_eq!(script::parse("a (* (* *)").unwrap_err().to_string(), "1:3: this comment is never closed");
    assert_eq!(outcome(other::parse("1")), "(One)");
}

optable::operator_table! {
    mod generics;
    tokens { Name = r"[a-zA-Z]+", skip r"\s+", split ">>" ">=" ">>=" }
    sort Stmt { none { Let = "let" Name ":" Type "=" Expr } }
    sort Type { none { Named = Name ("<" Type ++ "," ">")? } }
    sort Expr {
        right { ShiftAssign = _ ">>=" _ }
        none  { Greater = _ ">" _, AtLeast = _ ">=" _ }
        left  { Shift = _ ">>" _ }
        none  { Var = Name }
    }
}

#[test]
fn a_token_is_split_only_where_just_its_start_fits() {
    assert_eq!(
        outcome(generics::parse("let a: A<B<C>> = b >> c")),
        "(Let a (Named A (Named B (Named C))) (Shift (Var b) (Var c)))"
    );
    assert_eq!(
        outcome(generics::parse("let a: A<B>= b >= c")),
        "(Let a (Named A (Named B)) (AtLeast (Var b) (Var c)))"
    );
    assert_eq!(
        outcome(generics::parse("let a: A<B<C>>= b")),
        "(Let a (Named A (Named B (Named C))) (Var b))"
    );
    assert_eq!(outcome(generics::parse("let a: A<B>> = b")), "error at column 12");
    let (tree, errors) = generics::parse_recovering("let a: A<B<C>> b");
    optable_tests::check_invariants(&tree);
    assert_eq!(errors.len(), 1);
}

#[derive(Debug)]
enum Word<'a> {
    Ident(&'a str),
    Sign(&'a str),
    Unknown,
}

optable::operator_table! {
    pub mod own;
    tokens from Word<'_> {
        Name = Word::Ident(_),
        "read" = Word::Ident("read"),
        "<" = Word::Sign("<"),
        ">" = Word::Sign(">"),
        ">=" = Word::Sign(">="),
        "=" = Word::Sign(sign) if *sign == "=",
        soft "read" as Name,
        split ">=" as ">" "=",
    }
    sort Stmt { none { Read = "read" Name, Set = Name ("<" Name ">")? "=" Name } }
}

fn words(source: &str) -> impl Iterator<Item = (Word<'_>, Range<usize>)> {
    source.split(' ').map(|text| {
        let start = text.as_ptr().addr() - source.as_ptr().addr();
        let word = match text.as_bytes()[0] {
            b'a'..=b'z' => Word::Ident(text),
            b'<'..=b'>' => Word::Sign(text),
            _ => Word::Unknown,
        };
        (word, start..start + text.len())
    })
}

#[test]
fn tokens_can_come_from_the_users_own_type() {
    let parse = |source| outcome(own::parse(source, words(source)));
    assert_eq!(parse("read read"), "(Read read)");
    assert_eq!(parse("read < a >= b"), "(Set read a b)");
    assert_eq!(parse("read ?"), "error at column 6");
    assert_eq!(own::parse_recovering("a = = b", words("a = = b")).1.len(), 1);
}

#[test]
fn faulty_spans_of_the_users_tokens_do_no_harm() {
    let tokens = [(Word::Ident("a"), 1..99), (Word::Sign("="), 0..1), (Word::Ident("b"), 7..usize::MAX)];
    optable_tests::check_invariants(&own::parse("é = b", tokens).unwrap());
}

#[test]
fn tokens_that_can_be_had_again_give_the_same_and_are_asked_for_only_at_a_fault() {
    optable::operator_table! {
        mod many;
        tokens from Word<'_> { Name = Word::Ident(_), "<" = Word::Sign("<"), ">" = Word::Sign(">") }
        sort File { none { All = Item* } }
        sort Item { none { Bare = Name, Nest = "<" Item* ">" } }
    }
    let valid = "a < b < c > > ".repeat(200) + "z";
    let faulty = [format!("{valid} >"), format!("{valid} < ? {valid} >"), format!("a b c ? {valid}")];
    for source in faulty.iter().chain([&valid]) {
        for skipped in [0, 1, 700, 9999] {
            let asked = Cell::new(0);
            let again = || {
                asked.set(asked.get() + 1);
                words(source)
            };
            let streams = [
                many::stream(source, words(source)),
                many::stream(source, words(source)).tokens_again(again),
            ];
            let [kept, repeated] = streams.map(|mut stream| {
                (0..skipped).for_each(|_| _ = stream.advance());
                let (tree, errors) = stream.parse_recovering::<many::sort::File>();
                (tree.json().to_string(), errors)
            });
            assert_eq!(kept, repeated);
            assert_eq!(asked.get(), usize::from(!kept.1.is_empty()));
            assert!(skipped > 0 || kept.1.is_empty() == (*source == valid));
        }
    }
    // Fewer tokens the second time are the user's mistake, and still do no harm.
    let mut stream = many::stream(&faulty[0], words(&faulty[0])).tokens_again(|| words("a"));
    (0..7).for_each(|_| _ = stream.advance());
    optable_tests::check_invariants(&stream.parse_recovering::<many::sort::File>().0);
}

optable::operator_table! {
    #[ignore_case]
    mod soft;
    tokens { Name = r"[a-z]+", skip r"\s+", soft "of" "print", alias "(." = "[", alias "write" = "print" }
    sort Stmt { none { Print = verb:"print" Name ";", Eval = Expr ";", Case = "case" Expr "of" Name ";" } }
    sort Expr {
        left { Apply = _ _ }
        none { Var = Name, List = "[" "]" }
    }
}

#[test]
fn a_soft_word_is_the_keyword_only_where_that_fits() {
    assert_eq!(outcome(soft::parse("print a;")), "(Print print a)");
    assert_eq!(outcome(soft::parse("print;")), "(Eval (Var print))");
    assert_eq!(outcome(soft::parse("print a b;")), "(Eval (Apply (Apply (Var print) (Var a)) (Var b)))");
    assert_eq!(outcome(soft::parse("case f of a;")), "(Case (Var f) a)");
    assert_eq!(outcome(soft::parse("f of a;")), "(Eval (Apply (Apply (Var f) (Var of)) (Var a)))");
}

#[test]
fn letter_case_and_aliases_leave_the_literal_the_same() {
    let tree = soft::parse("WRITE a;").unwrap();
    let soft::Stmt::Print { verb, .. } = tree.root().view() else { panic!("{tree}") };
    assert_eq!((verb.kind(), verb.text()), (TokenKind::Literal("print"), "WRITE"));
    assert_eq!(outcome(soft::parse("(.];")), "(Eval (List))");
    assert_eq!(outcome(soft::parse("caſe a of b;")), "error at column 3");
}

#[test]
fn half_of_a_split_token_can_be_a_value() {
    optable::operator_table! {
        mod arrows;
        tokens { Name = "[a-z]+", split "<>" }
        sort File { none { All = Sign* ">" } }
        sort Sign { none { Word = Name, Less = sign:"<" } }
    }
    assert_eq!(arrows::parse("a<<>").unwrap().to_string(), "(All (Word a) (Less <) (Less <))");
}

#[test]
fn a_context_may_borrow() {
    struct Known<'a>(&'a str);

    fn is_known(ahead: &mut optable::Lookahead<'_, Known<'_>>) -> bool {
        ahead.previous().is_some_and(|name| name.text() == ahead.context().0)
    }

    optable::operator_table! {
        mod names;
        context Known<'_>;
        tokens { Name = "[a-z]+", skip " " }
        sort File { none { All = Word* } }
        sort Word { none { #[when(is_known)] Old = Name, New = Name "!"? } }
    }
    let known = String::from("b");
    assert_eq!(names::parse("a b", &Known(&known)).unwrap().to_string(), "(All (New a) (Old b))");
}

#[test]
fn a_phrase_takes_just_one_of_the_users_tokens_beyond_it() {
    optable::operator_table! {
        mod digits;
        tokens from char { Digit = '0'..='9', "+" = '+' }
        sort Expr { left { Add = _ "+" _ } none { Lit = Digit } }
    }
    let source = "1+2;3+4";
    let mut tokens = source.char_indices().map(|(at, c)| (c, at..at + 1));
    assert_eq!(digits::parse_prefix(source, &mut tokens).unwrap().1, 3);
    assert_eq!(tokens.next(), Some(('3', 4..5)));
}

#[test]
fn several_guards_and_callbacks_can_share_a_context_that_borrows() {
    struct Known<'a>(&'a str);
    fn is_known(ahead: &mut Lookahead<'_, Known<'_>>) -> bool {
        ahead.previous().unwrap().text() == ahead.context().0
    }
    fn is_one<C>(ahead: &mut Lookahead<'_, C>) -> bool {
        ahead.previous().unwrap().text() == "1"
    }
    fn whole(scan: &Scan<'_, Known<'_>>) -> Scanned {
        scan.take(0)
    }
    optable::operator_table! {
        mod mixed;
        context Known<'_>;
        tokens { Name = "[a-z]+" => whole, Int = "[0-9]+" => whole, Sign = "[+-]" => whole, skip " " }
        sort File { none { All = Word* } }
        sort Word {
            none {
                #[when(is_known)] Old = Name, New = Name "!"?,
                #[when(is_known)] Plus = Sign, Other = Sign "!"?,
                #[when(is_one)] One = Int, More = Int "!"?,
            }
        }
    }
    let tree = mixed::parse("a b 1 2 -", &Known(&String::from("b"))).unwrap();
    assert_eq!(tree.to_string(), "(All (New a) (Old b) (One 1) (More 2) (Other -))");
}
