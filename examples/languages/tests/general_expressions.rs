//! The two one-sort tables: grouping, operators that begin alike, and whole programs.

use optable_languages::general_expressions::{loose_pascal, mixfix};

fn tree(input: &str) -> String {
    mixfix::parse(input)
        .map_or_else(|error| format!("error at {}", error.position()), |tree| tree.to_string())
}

#[test]
fn levels_and_associativity() {
    assert_eq!(tree("a + b"), "(Add (A) (B))");
    assert_eq!(tree("a + b + c"), "(Add (Add (A) (B)) (C))");
    assert_eq!(tree("a := b := c"), "(Assign (A) (Assign (B) (C)))");
    assert_eq!(tree("a := a + b"), "(Assign (A) (Add (A) (B)))");
}

#[test]
fn a_shared_beginning_goes_to_the_level_that_its_ending_names() {
    assert_eq!(tree("a ? b : a + b"), "(Colon (A) (B) (Add (A) (B)))");
    assert_eq!(tree("a ? b ! a + b"), "(Bang (A) (B) (Add (A) (B)))");
    assert_eq!(tree("? a <"), "(Less (A))");
}

#[test]
fn one_operator_may_begin_another_in_either_order() {
    assert_eq!(tree("<> a >="), "(Closed (A))");
    assert_eq!(tree("<> a"), "(Open (A))");
    assert_eq!(tree("/ a ="), "(SlashEq (A))");
    assert_eq!(tree("/ a"), "(Slash (A))");
}

#[test]
fn a_wrong_token_and_left_over_input_are_errors() {
    assert_eq!(tree("a ? b : : a + b"), "error at 1:9");
    assert_eq!(tree("a + a a"), "error at 1:7");
}

/// What was read before the deciding token is kept whole, in order and with its places.
#[test]
fn a_beginning_that_is_handed_outward_keeps_its_content() {
    let tree = mixfix::parse("a * b + c ? (a + b) : c").unwrap();
    let mixfix::Expr::Colon(test, yes, no) = tree.root().view() else { panic!("{tree}") };
    assert_eq!([test.text(), yes.text(), no.text()], ["a * b + c", "(a + b)", "c"]);
    assert_eq!(yes, mixfix::parse("(a + b)").unwrap().root());
    assert_ne!(yes, mixfix::parse("(a - b)").unwrap().root());
    assert_ne!(yes, mixfix::parse("(a + c)").unwrap().root());
}

#[test]
fn a_copy_of_a_tree_is_equal_and_independent() {
    let original = mixfix::parse("a + a ? b : c").unwrap();
    let (copy, printed) = (original.clone(), original.to_string());
    assert_eq!(copy, original);
    drop(original);
    assert_eq!(copy.to_string(), printed);
}

#[test]
fn a_stream_starts_at_the_first_token_and_a_failed_match_leaves_it_there() {
    let mut stream = mixfix::stream("a + b");
    assert_eq!((stream.offset(), stream.current().text()), (0, "a"));
    assert!(stream.expect("+").is_err());
    assert_eq!(stream.parse::<mixfix::sort::Expr>().unwrap().to_string(), "(Add (A) (B))");
}

#[test]
fn neither_two_operands_nor_two_operators_can_be_neighbours() {
    assert_eq!(tree("a b"), "error at 1:3");
    assert_eq!(tree("a + + b"), "error at 1:5");
}

fn pascal(input: &str) -> String {
    loose_pascal::parse(input)
        .map_or_else(|error| format!("error at {}", error.position()), |tree| tree.to_string())
}

#[test]
fn a_greeting() {
    assert_eq!(
        pascal("program HelloWorld;\nbegin\n  writeln('Hello, world!')\nend"),
        "(Program (Semi (Var HelloWorld) (Block (Call (Var writeln) (Text 'Hello, world!')))))"
    );
}

#[test]
fn a_record() {
    let program = |last: &str| {
        pascal(&format!(
            "program RecordExample;\ntype Person = record name: string[50]; age: integer end;\nvar p: Person;\n\
             begin p.name := 'A. Person'; p.age := 30; writeln('Name: ', p.name); writeln('Age: ', p.age){last}\nend"
        ))
    };
    assert!(program("").contains(
        "(Record (Colon (Var name) (Semi (Index (Var string) (Integer 50)) (Colon (Var age) (Var integer)))))"
    ));
    // `;` is an infix operator here, so there is no empty statement.
    assert_eq!(program(";"), "error at 5:1");
}

#[test]
fn an_else_joins_the_nearest_if() {
    let body = |statement: &str| {
        pascal(&format!("program C;\nvar a, b: integer;\nbegin a := 15; b := 20; {statement} end"))
    };
    assert!(body("if a > b then a else b").contains("(IfElse (Gt (Var a) (Var b)) (Var a) (Var b))"));
    assert!(body("if a > b then a").contains("(If (Gt (Var a) (Var b)) (Var a))"));
    assert!(
        body("if a > b then if a = b then a else b")
            .contains("(If (Gt (Var a) (Var b)) (IfElse (Eq (Var a) (Var b)) (Var a) (Var b)))")
    );
    assert!(body("if a then b; c").contains("(Semi (If (Var a) (Var b)) (Var c))"));
}

#[test]
fn one_sort_cannot_keep_a_program_out_of_a_program() {
    assert_eq!(
        pascal("program Outer;\nbegin\n  program Inner;\n  begin w end\nend"),
        "(Program (Semi (Var Outer) (Block (Program (Semi (Var Inner) (Block (Var w)))))))"
    );
}

#[test]
fn a_prefix_operator_cannot_take_a_looser_operand() {
    assert_eq!(pascal("program HelloWorld;\nnot begin\n  writeln('Hello, world!')\nend"), "error at 2:5");
}
