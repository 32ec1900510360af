//! Benchmarks of optable beside other ways to parse. Arguments pick parts by name; none runs all.

mod flat;
mod heap;
mod input;
mod json;
mod measure;
mod pascal;
mod peers;
mod token;

use logos::Logos;

use self::measure::{Job, compare, keep};

include!(concat!(env!("OUT_DIR"), "/tables.rs"));

const SIZE: usize = 10_000_000;

fn main() {
    let wanted: Vec<String> = std::env::args().skip(1).collect();
    let parts: [(&str, fn()); 6] = [
        ("peers", long_input),
        ("short", short_inputs),
        ("json", json::run),
        ("faults", faults),
        ("levels", levels),
        ("pascal", pascal::run),
    ];
    for (_, part) in parts.iter().filter(|part| wanted.is_empty() || wanted.iter().any(|name| name == part.0))
    {
        part();
    }
}

fn run_time_table() -> optable::dynamic::Table {
    optable::dynamic::Table::new(include_str!("../../cases/c_like.ops")).unwrap()
}

fn long_input() {
    let (source, table) = (&input::statements(SIZE, 1), run_time_table());
    let expected = peers::ALL[0].1(source).unwrap();
    assert!(
        expected.agrees_with(&c_like::parse(source).unwrap())
            && expected.agrees_with(&table.parse(source).unwrap())
    );
    for (name, parse) in peers::ALL {
        assert!(parse(source).as_ref() == Some(&expected), "{name} builds another tree");
    }
    let peers = peers::ALL.map(|(name, parse)| (name, move || keep(parse(source))));
    let own: [Job<'_>; 3] = [
        ("logos alone", &|| keep(token::Token::lexer(source).count())),
        ("optable", &|| keep(c_like::parse(source))),
        ("optable, run-time table", &|| keep(table.parse(source))),
    ];
    let mut jobs: Vec<Job<'_>> = peers.iter().map(|(name, job)| (*name, job as _)).collect();
    jobs.splice(1..1, own);
    compare("10 MB of the C-like language", 21, &jobs);
    let tree = c_like::parse(source).unwrap();
    println!(
        "optable's tree: {:.1} bytes a node",
        heap::usage(|| tree.clone()).now as f64 / expected.len() as f64
    );
}

fn short_inputs() {
    let (lines, table) = (input::lines(1_000_000, 2), run_time_table());
    compare(
        "A million one-line inputs",
        21,
        &[
            ("hand-written Pratt", &|| lines.iter().for_each(|line| keep(peers::ALL[0].1(line).unwrap()))),
            ("optable", &|| lines.iter().for_each(|line| keep(c_like::parse(line).unwrap()))),
            ("optable, run-time table", &|| lines.iter().for_each(|line| keep(table.parse(line).unwrap()))),
        ],
    );
}

fn faults() {
    let [small, large] = [SIZE / 10, SIZE].map(|size| input::statements(size, 1));
    let [small_faulty, large_faulty] = [&small, &large].map(|text| input::with_faults(text));
    let [small_deep, large_deep] = [500_000, 5_000_000].map(|count| "(".repeat(count));
    let [small_rubbish, large_rubbish] = [SIZE / 10, SIZE].map(|size| ") a ] + ".repeat(size / 8));
    assert_eq!(c_like::parse_recovering(&large_faulty).1.len(), 100);
    compare(
        "parse_recovering, at two sizes",
        5,
        &[
            ("valid, 10 MB", &|| keep(c_like::parse_recovering(&large))),
            ("valid, 1 MB", &|| keep(c_like::parse_recovering(&small))),
            ("100 faults, 10 MB", &|| keep(c_like::parse_recovering(&large_faulty))),
            ("100 faults, 1 MB", &|| keep(c_like::parse_recovering(&small_faulty))),
            ("rubbish, 10 MB", &|| keep(c_like::parse_recovering(&large_rubbish))),
            ("rubbish, 1 MB", &|| keep(c_like::parse_recovering(&small_rubbish))),
            ("5,000,000 open brackets", &|| keep(c_like::parse_recovering(&large_deep))),
            ("500,000 open brackets", &|| keep(c_like::parse_recovering(&small_deep))),
        ],
    );
}

fn levels() {
    let (twelve, forty) = (input::of_levels(12, SIZE), input::of_levels(40, SIZE));
    assert_eq!(twelve.len(), forty.len());
    compare(
        "The same number of tokens, with operators spread evenly over the levels",
        41,
        &[
            ("12 levels", &|| keep(levels_12::parse(&twelve).unwrap())),
            ("40 levels", &|| keep(levels_40::parse(&forty).unwrap())),
            ("40 levels, of which 12 are used", &|| keep(levels_40::parse(&twelve).unwrap())),
        ],
    );
}
