//! Finds the word that was probably meant.

use alloc::vec::Vec;

/// The candidate nearest to `word`, if one is near enough to be a slip. Letter case is free.
/// It is for the "did you mean" of a check on names.
pub fn likely<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    candidates
        .into_iter()
        .filter_map(|candidate| Some((slips(word, candidate)?, candidate)))
        .min()
        .map(|(_, candidate)| candidate)
}

/// How many characters must be added, dropped, changed or swapped to turn `word` into `meant`, if
/// that is at most one for every three characters.
#[must_use]
pub fn slips(word: &str, meant: &str) -> Option<usize> {
    const LONGEST: usize = 256;
    if word.len() > LONGEST || meant.len() > LONGEST {
        return None;
    }
    let fold = |text: &str| -> Vec<char> { text.chars().flat_map(char::to_lowercase).collect() };
    let (a, b) = (fold(word), fold(meant));
    let allowed = (a.len().max(b.len()) / 3).min(3);
    if a.len().abs_diff(b.len()) > allowed {
        return None;
    }
    let mut before: Vec<usize> = Vec::new();
    let mut last: Vec<usize> = (0..=b.len()).collect();
    for i in 0..a.len() {
        let mut row = Vec::with_capacity(b.len() + 1);
        row.push(i + 1);
        for j in 0..b.len() {
            let mut cost = (last[j] + usize::from(a[i] != b[j])).min(last[j + 1] + 1).min(row[j] + 1);
            if i > 0 && j > 0 && a[i] == b[j - 1] && a[i - 1] == b[j] {
                cost = cost.min(before[j - 1] + 1);
            }
            row.push(cost);
        }
        before = core::mem::replace(&mut last, row);
    }
    Some(last[b.len()]).filter(|&cost| cost <= allowed)
}

#[cfg(test)]
mod tests {
    use super::likely;

    #[test]
    fn finds_swaps_and_omissions_but_not_strangers() {
        assert_eq!(likely("Exrp", ["Stmt", "Expr"]), Some("Expr"));
        assert_eq!(likely("begn", ["end", "begin"]), Some("begin"));
        assert_eq!(likely("expr", ["Expr"]), Some("Expr"));
        assert_eq!(likely("x", ["y", "if"]), None);
    }
}
