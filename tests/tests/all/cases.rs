//! Every row of `cases/*.tsv` gives its tree or its error's column, from the macro and at run time.

use optable::dynamic::Table;
use optable_tests::{cases, check_invariants, outcome};

macro_rules! rows {
    ($($table:ident)*) => {$(
        #[test]
        fn $table() {
            let rows = include_str!(concat!("../../cases/", stringify!($table), ".tsv"));
            let run_time = Table::new(include_str!(concat!("../../cases/", stringify!($table), ".ops"))).unwrap();
            assert!(rows.lines().count() > 1);
            for (input, expected) in rows.lines().skip(1).map(|row| row.split_once('\t').unwrap()) {
                assert_eq!(outcome(cases::$table::parse(input)), expected, "{input}");
                let (tree, errors) = cases::$table::parse_recovering(input);
                check_invariants(&tree);
                assert_eq!(errors.first(), cases::$table::parse(input).err().as_ref(), "{input}");
                assert_eq!(tree.root().has_errors(), !errors.is_empty(), "{input}");
                for input in [input.to_owned(), input.replacen(' ', " é$ ", 1), input.replacen(' ', "'", 1)] {
                    let (own, compiled) = (run_time.parse_recovering(&input), cases::$table::parse_recovering(&input));
                    assert_eq!((own.0.json().to_string(), own.1), (compiled.0.json().to_string(), compiled.1));
                }
            }
        }
    )*};
}

rows!(c_like calc ml sql statements thesis thesis_pascal);
