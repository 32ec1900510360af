//! Typed views, folds, and the ways to print a tree.

use std::convert::Infallible;
use std::ops::Range;

use optable::{Child, Token, Visit};
use optable_tests::cases::{c_like, calc, sql};

#[test]
fn a_view_has_a_typed_field_for_each_part() {
    let tree = sql::parse("case x when 1 then a when 2 then b end NOT between 1 and 2").unwrap();
    let sql::Expr::Between { left, negated, low, high } = tree.root().view() else { panic!("{tree}") };
    assert_eq!((negated.map(|token| token.text()), low.text(), high.span()), (Some("NOT"), "1", 57..58));
    let sql::Expr::Case { subject, arms, default } = left.view() else { panic!("{left}") };
    assert_eq!((subject.map(optable::Node::text), default), (Some("x"), None));
    let results: Vec<&str> = arms
        .map(|arm| if let sql::Arm::When { result, .. } = arm.view() { result.text() } else { "" })
        .collect();
    assert_eq!(results, ["a", "b"]);
    assert_eq!(sql::parse_arm("when a then b").unwrap().to_string(), "(When (Column a) (Column b))");
}

optable::operator_table! {
    mod fields;
    tokens { Name = r"[a-z]+", Int = r"[0-9]+", skip r"\s+" }
    sort Expr {
        left {
            Subscript = of:_ "[" (index:_ | low:_? ".." high:_?) "]",
            Short = _ "!" Name,
            Marked = _ sign:"!" Name "?",
        }
        none {
            Var = Name,
            Path = "@" (folders:Name "/")* file:Name,
            Map = "{" (keys:Name "=" values:_) ** "," "}",
            Either = "<" side:(Int | Expr) ">",
            Flags = "#" flags:("+" | "-")+,
        }
    }
}

fn named(input: &str) -> Vec<(String, String)> {
    let tree = fields::parse(input).unwrap();
    let json: serde_json::Value = serde_json::from_str(&tree.json().to_string()).unwrap();
    let child = |(json, child): (&serde_json::Value, Child<'_>)| {
        (json["field"].as_str().unwrap().to_owned(), input[child.span()].to_owned())
    };
    json["children"].as_array().unwrap().iter().zip(tree.root().children()).map(child).collect()
}

#[test]
fn a_child_gets_its_field_even_if_only_later_tokens_tell_which() {
    for (input, expected) in [
        ("a[b]", "of=a index=b"),
        ("a[b..]", "of=a low=b"),
        ("a[..b]", "of=a high=b"),
        ("a[b..c]", "of=a low=b high=c"),
        ("a ! b", "left=a name=b"),
        ("a ! b ?", "left=a sign=! name=b"),
        ("@a/b/c", "folders=a folders=b file=c"),
        ("{a = b, c = d}", "keys=a values=b keys=c values=d"),
        ("<1>", "side_int=1"),
        ("<a>", "side_expr=a"),
        ("#+-", "flags=+ flags=-"),
    ] {
        let got: Vec<String> = named(input).iter().map(|(field, text)| format!("{field}={text}")).collect();
        assert_eq!(got.join(" "), expected);
    }
}

/// Counts statements, and gathers names that borrow the source and outlive the tree.
struct Names;

impl<'s> c_like::Fold<'s> for Names {
    type Error = Range<usize>;
    type File = (usize, Vec<&'s str>);
    type Expr = Vec<&'s str>;

    fn file(
        &mut self,
        node: c_like::fold::File<'s, Self::Expr>,
        span: Range<usize>,
    ) -> Result<Self::File, Self::Error> {
        let c_like::fold::File::Statements(statements) = node else { return Err(span) };
        Ok((statements.len(), statements.concat()))
    }

    fn expr(
        &mut self,
        node: c_like::fold::Expr<'s, Self::Expr>,
        span: Range<usize>,
    ) -> Result<Self::Expr, Self::Error> {
        use c_like::fold::Expr;
        match node {
            Expr::Var(name) => Ok(vec![name.text()]),
            Expr::Add(a, b) | Expr::Assign(a, b) => Ok([a, b].concat()),
            Expr::Call(function, arguments) => Ok([function, arguments.concat()].concat()),
            Expr::Field(of, name) => Ok([of, vec![name.text()]].concat()),
            _ => Err(span),
        }
    }
}

#[test]
fn a_fold_has_a_type_for_each_sort_and_can_fail() {
    let fold = |source| c_like::parse_recovering(source).0.fold_with(&mut Names);
    assert_eq!(fold("a = f(b, c + d).e; g();"), Ok((2, vec!["a", "f", "b", "c", "d", "e", "g"])));
    assert_eq!(fold("a + b * c;"), Err(4..9));
    assert_eq!(fold("a + ;"), Err(3..3));
}

#[test]
fn a_fold_gives_each_list_its_own_values_in_order() {
    let tree = fields::parse("{a = {}, b = {c = x[y..z], d = w}}").unwrap();
    let Ok(text) = tree.fold(|node: fields::fold::Expr<'_, String>, _| {
        Ok::<_, Infallible>(match node {
            fields::fold::Expr::Map { keys, values } => {
                format!("{:?}{values:?}", keys.iter().map(Token::text).collect::<String>())
                    .replace(['"', '\\'], "")
            }
            fields::fold::Expr::Subscript { of, index, low, high } => {
                format!("{of}{index:?}{}{}", low.unwrap(), high.unwrap())
            }
            fields::fold::Expr::Var(name) => name.to_string(),
            other => panic!("{other:?}"),
        })
    });
    assert_eq!(text, "ab[[], cd[xNoneyz, w]]");
}

#[test]
fn a_walk_can_pass_over_a_subtree_and_cast_what_it_meets() {
    let tree = sql::parse("(a + b) = case when c then d end").unwrap();
    let (mut walk, mut seen) = (tree.root().walk(), Vec::new());
    while let Some(visit) = walk.next() {
        match visit {
            Visit::Enter(node) if node.name() == "Group" => walk.skip_children(),
            Visit::Enter(node) => seen.extend(node.cast::<sql::sort::Arm>().map(optable::Node::text)),
            Visit::Token(token) => seen.push(token.text()),
            Visit::Leave(node) => assert!(node.cast::<calc::sort::Expr>().is_none()),
        }
    }
    assert_eq!(seen, ["when c then d", "c", "d"]);
}

#[test]
fn trees_compare_without_their_blanks_and_cross_threads() {
    fn shareable<T: Send + Sync + Clone>(_: &T) {}
    let parse = |input| calc::parse(input).unwrap();
    assert_eq!(parse("1+2"), parse(" 1 +\n2"));
    assert_ne!(parse("1+2"), parse("1+3"));
    assert_ne!(fields::parse("a[b..]").unwrap(), fields::parse("a[..b]").unwrap());
    shareable(&parse("1"));
    shareable(&calc::parse("").unwrap_err());
}

optable::operator_table! {
    mod texts;
    tokens { Text = r"'[^']*'" }
    sort File { none { Texts = Text* } }
}

#[test]
fn a_drawing_has_a_line_for_each_node_and_token() {
    let drawing = calc::parse("f(1, -x) + 2").unwrap().drawing().to_string();
    let lines = [
        "Add",
        "├─ Call",
        "│  ├─ f",
        "│  ├─ Lit",
        "│  │  └─ 1",
        "│  └─ Neg",
        "│     └─ Var",
        "│        └─ x",
        "└─ Lit",
        "   └─ 2",
    ];
    assert_eq!(drawing, lines.join("\n"));
}

#[test]
fn text_stays_text_in_every_format() {
    let source = "'\"];\\N &lt; \n\u{1B}\u{202E}é'";
    let tree = texts::parse(source).unwrap();
    let json: serde_json::Value = serde_json::from_str(&tree.json().to_string()).unwrap();
    assert_eq!(
        json,
        serde_json::json!({
            "sort": "File", "operator": "Texts", "span": [0, source.len()],
            "children": [{ "field": "text", "class": "Text", "text": source, "span": [0, source.len()] }],
        })
    );
    assert_eq!(tree.drawing().to_string(), "Texts\n└─ '\"];\\N &lt; \\n\\u{1b}\\u{202e}é'");
    let label = r#"  n1 [label="'\"];\\N &amp;lt; \\n\\u{1b}\\u{202e}é'", shape=box];"#;
    assert_eq!(
        tree.dot().to_string(),
        ["digraph tree {", "  ordering=out;", "  n0 [label=\"Texts\"];", label, "  n0 -> n1;", "}"]
            .join("\n")
    );
    assert_eq!(texts::parse("").unwrap().to_string(), "(Texts)");
}

/// Names that are keywords, or that generated code has a use for.
#[allow(non_camel_case_types, dead_code)]
mod awkward {
    struct Result;
    struct Option;
    struct str;

    optable::operator_table! {
        pub mod r#type;
        tokens { Token = "t", END = "e", kind = "k", skip " " }
        sort Tree {
            fn: left { Self = _ "+" _, SyntaxError = _ "-" _, match = _ "*" self:_ }
            level_0: none { Some = "(" type:Error else:Result? gen:Prefix* crate:u16 ")", None = Token, Ok = END kind }
        }
        sort Error { none { Error = "\"\\{}" Language } }
        sort Result { none { Err = "r" } }
        sort Prefix { none { Vec = "p" } }
        sort u16 { none { str = "u" AB Ab } }
        sort AB { none { Größe = "ä" } }
        sort Ab { none { A = "a" } }
        sort Language { none { Stream = "l" fold } }
        sort fold { none { F = "`|`" } }
    }
}

#[test]
fn awkward_names_work() {
    use awkward::r#type as table;
    let tree = table::parse("(\"\\{} l `|` r p u ä a) * t - e k").unwrap();
    let table::view::Tree::SyntaxError(left, _) = tree.root().view() else { panic!("{tree}") };
    let table::view::Tree::r#match { left, self_ } = left.view() else { panic!("{left}") };
    let table::view::Tree::Some { r#type, r#else, .. } = left.view() else { panic!("{left}") };
    assert_eq!(
        (r#type.name(), r#else.map(optable::Node::name), self_.name()),
        ("Error", Some("Err"), "None")
    );
    assert!(table::parse_prefix_("p").is_ok() && table::sort::Tree::r#fn(&mut table::stream("t")).is_ok());
}
