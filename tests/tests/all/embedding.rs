//! A table inside a hand-written parser.

use optable::ErrorKind;
use optable_tests::cases::{calc, thesis};

#[test]
fn a_prefix_is_parsed_up_to_what_cannot_continue_it() {
    let prefix = |input| {
        calc::parse_prefix(input)
            .map(|(tree, end)| (tree.to_string(), end))
            .map_err(|error| error.span().start)
    };
    assert_eq!(prefix("1 + 2 }} 'any' text"), Ok(("(Add (Lit 1) (Lit 2))".to_owned(), 5)));
    assert_eq!(prefix("f 2"), Ok(("(Var f)".to_owned(), 1)));
    assert_eq!(prefix("1 + }"), Err(4));
}

#[test]
fn a_level_stops_before_a_looser_operator() {
    let mut stream = calc::stream("-a ^ 2 * b, c + d; e");
    assert_eq!(calc::sort::Expr::unary(&mut stream).unwrap().to_string(), "(Neg (Pow (Var a) (Lit 2)))");
    assert_eq!((stream.current().text(), stream.peek(1).text(), stream.offset()), ("*", "b", 6));
    stream.expect("*").unwrap();
    assert_eq!(stream.expect("Num").unwrap_err().to_string(), "1:10: expected a number, found `b`");
    assert_eq!(stream.expect("Name").unwrap().text(), "b");
    assert!(stream.eat("(").is_none() && stream.eat(",").is_some());
    let sum = calc::sort::Expr::level_0(&mut stream).unwrap();
    assert_eq!((sum.root().span(), sum.root().text()), (12..17, "c + d"));
    stream.expect(";").unwrap();
    assert_eq!(stream.advance().map(|token| token.text()), Some("e"));
    assert!(stream.is_at_end() && stream.advance().is_none());
}

#[test]
fn a_stream_goes_on_after_a_faulty_phrase() {
    let mut stream = calc::stream("1 + * 2, 3");
    assert_eq!(stream.phrase::<calc::sort::Expr>().unwrap_err().span(), 4..5);
    assert_eq!(stream.current().text(), "*");
    while stream.advance().is_some_and(|token| !token.is(",")) {}
    assert_eq!(stream.parse::<calc::sort::Expr>().unwrap().to_string(), "(Lit 3)");
}

#[test]
fn an_operator_that_turns_out_too_loose_for_the_level_is_an_error() {
    assert_eq!(
        thesis::sort::Expr::level_5(&mut thesis::stream("a ? b ; c + a")).unwrap().to_string(),
        "(Semi (A) (B) (C))"
    );
    assert_eq!(thesis::sort::Expr::level_5(&mut thesis::stream("a ? b : c")).unwrap_err().span(), 6..7);
    let error = calc::sort::Expr::level_6(&mut calc::stream("-a")).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::NeedsParentheses);
}

#[test]
fn a_stream_looks_any_way_ahead_from_anywhere() {
    let numbers: Vec<String> = (0..3000).map(|number| number.to_string()).collect();
    let source = numbers.join(" ");
    let (mut stream, mut rng) = (calc::stream(&source), fastrand::Rng::with_seed(1));
    for (index, number) in numbers.iter().enumerate() {
        let ahead = rng.usize(..if index % 500 == 499 { 2000 } else { 4 });
        assert_eq!(stream.peek(ahead).text(), numbers.get(index + ahead).map_or("", String::as_str));
        assert_eq!(stream.advance().unwrap().text(), number);
    }
    assert!(stream.is_at_end() && stream.peek(usize::MAX).text().is_empty());
}
