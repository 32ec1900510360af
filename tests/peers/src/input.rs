//! Seeded input in the language of `cases/c_like.ops`.

use fastrand::Rng;

const NAMES: [&str; 20] = [
    "i",
    "j",
    "n",
    "x",
    "len",
    "size",
    "count",
    "index",
    "value",
    "next",
    "buffer",
    "result",
    "node",
    "flags",
    "offset",
    "total_bytes",
    "MAX_SIZE",
    "is_valid",
    "get_item",
    "ptr",
];
/// Each binary operator as often as it should occur.
const BINARY: [&str; 24] = [
    "+", "+", "+", "+", "+", "-", "-", "-", "*", "*", "*", "/", "%", "<", "<", "<=", ">", ">=", "==", "==",
    "!=", "&&", "||", "&",
];

/// Assignments and calls, a line each, until there are at least `bytes`.
pub fn statements(bytes: usize, seed: u64) -> String {
    let (mut rng, mut text) = (Rng::with_seed(seed), String::new());
    while text.len() < bytes {
        if rng.usize(..4) > 0 {
            place(&mut rng, 1, &mut text);
            text.push_str(" = ");
        }
        expression(&mut rng, 3, &mut text);
        text.push_str(";\n");
    }
    text
}

/// One-line expressions.
pub fn lines(count: usize, seed: u64) -> Vec<String> {
    let mut rng = Rng::with_seed(seed);
    let line = |_| {
        let mut text = String::new();
        expression(&mut rng, 1, &mut text);
        text + ";"
    };
    (0..count).map(line).collect()
}

/// The text with the `;` of a hundred evenly spread statements doubled.
pub fn with_faults(text: &str) -> String {
    let every = text.lines().count() / 100;
    text.lines()
        .enumerate()
        .flat_map(|(index, line)| [line, if index % every == every - 1 { ";\n" } else { "\n" }])
        .collect()
}

/// For the tables of `build.rs` with this many levels: sums of names, with an operator of any level.
pub fn of_levels(levels: u8, bytes: usize) -> String {
    let (mut rng, mut text) = (Rng::with_seed(1), String::new());
    while text.len() < bytes {
        for _ in 0..6 {
            text += &format!("{} #{:02} ", NAMES[rng.usize(..NAMES.len())], rng.u8(..120) % levels);
        }
        text += "x;\n";
    }
    text
}

fn expression(rng: &mut Rng, depth: usize, text: &mut String) {
    operand(rng, depth, text);
    for _ in 0..rng.usize(..=depth) {
        text.extend([" ", if rng.usize(..50) == 0 { "|" } else { BINARY[rng.usize(..BINARY.len())] }, " "]);
        operand(rng, depth, text);
    }
    if depth > 0 && rng.usize(..20) == 0 {
        for sign in [" ? ", " : "] {
            text.push_str(sign);
            expression(rng, depth - 1, text);
        }
    }
}

fn operand(rng: &mut Rng, depth: usize, text: &mut String) {
    if rng.usize(..12) == 0 {
        text.push(['-', '-', '!', '~'][rng.usize(..4)]);
    }
    match rng.usize(..10) {
        0..=2 => text.push_str(&rng.u32(..[2, 10, 100, 65536][text.len() % 4]).to_string()),
        3 if depth > 0 => {
            text.push('(');
            expression(rng, depth - 1, text);
            text.push(')');
        }
        _ => place(rng, depth, text),
    }
}

fn place(rng: &mut Rng, depth: usize, text: &mut String) {
    text.push_str(NAMES[rng.usize(..NAMES.len())]);
    loop {
        match rng.usize(..14) {
            0 | 1 => text.extend([".", NAMES[rng.usize(..NAMES.len())]]),
            2 if depth > 0 => {
                text.push('[');
                expression(rng, depth - 1, text);
                text.push(']');
            }
            3 if depth > 0 => {
                text.push('(');
                for index in 0..rng.usize(..4) {
                    text.push_str(if index > 0 { ", " } else { "" });
                    expression(rng, depth - 1, text);
                }
                text.push(')');
            }
            _ => return,
        }
    }
}
