//! Deep, long and hostile inputs, each on a thread with a 2 MiB stack.

use std::convert::Infallible;
use std::fmt::Write;

use optable::{ErrorKind, Tree};
use optable_tests::cases::{calc, ml, thesis};

fn on_a_small_stack(test: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(2 << 20).spawn(test).unwrap().join().unwrap();
}

/// Counts what is written to it.
struct Length(usize);

impl Write for Length {
    fn write_str(&mut self, text: &str) -> std::fmt::Result {
        self.0 += text.len();
        Ok(())
    }
}

/// Prints, clones, compares and drops a tree, whose printed forms must be of linear size.
fn exercise<S>(tree: Tree<'_, S>) {
    let mut length = Length(0);
    write!(length, "{tree}{}{}{}", tree.drawing(), tree.json(), tree.dot()).unwrap();
    assert!(length.0 < 1000 * tree.source().len());
    assert!(tree.clone() == tree);
    drop(tree);
}

fn height(tree: &calc::Tree<'_>) -> usize {
    use calc::fold::Expr;
    let Ok(height) = tree.fold(|node: Expr<'_, usize>, _| {
        Ok::<_, Infallible>(
            1 + match node {
                Expr::Group(a) | Expr::Neg(a) => a,
                Expr::Pow(a, b) | Expr::Add(a, b) => a.max(b),
                Expr::Call { args, .. } => args.len(),
                _ => 0,
            },
        )
    });
    height
}

#[test]
fn brackets_prefixes_and_right_chains_nest_90_000_deep() {
    on_a_small_stack(|| {
        for (before, after) in [("(", ")"), ("-", ""), ("2^", "")] {
            let input = format!("{}1{}", before.repeat(90_000), after.repeat(90_000));
            let tree = calc::parse(&input).unwrap();
            assert_eq!((height(&tree), tree.root().span()), (90_001, 0..input.len()));
            exercise(tree);
        }
    });
}

#[test]
fn chains_and_lists_have_no_limit() {
    on_a_small_stack(|| {
        let chain = "1+".repeat(2_000_000) + "1";
        let tree = calc::parse(&chain).unwrap();
        assert_eq!((height(&tree), tree.to_string().len()), (2_000_001, 14 * 2_000_000 + 7));
        let list = format!("f({}1)", "1,".repeat(1_999_999));
        assert_eq!(height(&calc::parse(&list).unwrap()), 2_000_001);
    });
}

optable::operator_table! {
    mod long;
    tokens { Text = r#""[^"]*""#, skip r"\s+", skip r"/\*([^*]|\*+[^*/])*\*+/", skip r"//.*" }
    sort Expr { left { Div = _ "/" _, Mul = _ "*" _ } none { Lit = Text } }
}

#[test]
fn a_token_or_a_run_of_comments_can_be_10_mb() {
    on_a_small_stack(|| {
        let text = format!("\"{}\"", "é€𝄞a".repeat(1_000_000));
        assert_eq!(long::parse(&text).unwrap().root().span(), 0..10_000_002);
        assert_eq!(long::parse(&text[..text.len() - 1]).unwrap_err().kind(), ErrorKind::Unclosed);
        assert!(
            long::parse(&format!("/*{}*/{}\"\"", "*é".repeat(500_000), "//\n/**/".repeat(500_000))).is_ok()
        );
    });
}

#[test]
fn operators_that_are_handed_outward_nest_45_000_deep() {
    on_a_small_stack(|| {
        let input = format!("{}a{}", "a + a ? ".repeat(45_000), " : a".repeat(45_000));
        let tree = thesis::parse(&input).unwrap();
        assert_eq!(
            tree.to_string(),
            format!("{}(A){}", "(Colon (Add (A) (A)) ".repeat(45_000), " (A))".repeat(45_000))
        );
        exercise(tree);
    });
}

#[test]
fn an_operator_is_handed_outward_from_any_depth() {
    on_a_small_stack(|| {
        let input = format!("{}a ? b : c", "a := ".repeat(50_000));
        let expected = format!("(Colon {}(A){} (B) (C))", "(Assign (A) ".repeat(50_000), ")".repeat(50_000));
        assert_eq!(thesis::parse(&input).unwrap().to_string(), expected);
    });
}

#[test]
fn the_nesting_limit_is_exact_and_can_be_set() {
    on_a_small_stack(|| {
        let nested = |depth: usize| format!("{}1{}", "(".repeat(depth), ")".repeat(depth));
        assert!(calc::parse(&nested(100_000)).is_ok());
        let error = calc::parse(&nested(100_001)).unwrap_err();
        assert_eq!(
            (error.kind(), error.message()),
            (ErrorKind::TooDeep, "the input is nested deeper than the limit of 100000")
        );
        let within = |depth, limit| {
            calc::stream(&nested(depth)).max_nesting(limit).parse::<calc::sort::Expr>().is_ok()
        };
        assert!(within(3, 3) && !within(4, 3) && within(300_000, usize::MAX));
    });
}

#[test]
fn five_million_open_brackets_get_the_limits_error() {
    on_a_small_stack(|| {
        let input = "(".repeat(5_000_000);
        assert_eq!(calc::parse(&input).unwrap_err().kind(), ErrorKind::TooDeep);
        let (tree, errors) = calc::parse_recovering(&input);
        assert_eq!((errors.len(), height(&tree), tree.root().span()), (1, 100_002, 0..5_000_000));
    });
}

#[test]
fn errors_stop_at_their_limit_with_one_that_says_so() {
    let input = "1 + 2 * (3 + ) + ".repeat(500) + "1";
    let (tree, errors) = calc::parse_recovering(&input);
    assert_eq!(
        (errors.len(), errors[100].kind(), tree.root().span()),
        (101, ErrorKind::TooManyErrors, 0..input.len())
    );
    let count = |limit| calc::stream(&input).max_errors(limit).parse_recovering::<calc::sort::Expr>().1.len();
    assert_eq!((count(2), count(usize::MAX)), (3, 500));
}

#[test]
fn faults_deep_in_the_stack_and_long_runs_of_rubbish_are_got_past() {
    on_a_small_stack(|| {
        let deep = format!("{}1{}", "2^".repeat(50_000), " ) ^ 3 ^ 4 ^ 5".repeat(2_000));
        assert!(calc::parse_recovering(&deep).1.len() > 1);
        assert_eq!(ml::parse_recovering(&format!("a {} b", ") ".repeat(100_000))).1.len(), 1);
        assert_eq!(
            long::parse_recovering(&format!("* * * * * * * * * {}", "/* ".repeat(200_000))).1.len(),
            1
        );
    });
}
