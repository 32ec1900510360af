//! Times several jobs in turn, round after round, and reports each against the first.

use std::time::Instant;

use crate::heap;

pub type Job<'a> = (&'a str, &'a dyn Fn());

/// Keeps the compiler from leaving out the work that made a value.
pub fn keep<T>(value: T) {
    std::hint::black_box(value);
}

/// Prints for each job its median time, its peak of heap memory, and its time against the first
/// job's in the same round: the median, and the quartiles on either side.
pub fn compare(title: &str, rounds: usize, jobs: &[Job<'_>]) {
    let mut results: Vec<_> = jobs.iter().map(|job| (Vec::new(), heap::usage(job.1).peak)).collect();
    for _ in 0..rounds {
        for ((_, job), (times, _)) in jobs.iter().zip(&mut results) {
            let start = Instant::now();
            job();
            times.push(start.elapsed().as_secs_f64());
        }
    }
    println!("\n{title}\n{:34} {:>7} {:>15} {:>9} {:>8}", "", "ratio", "quartiles", "ms", "peak MB");
    for ((name, _), (times, peak)) in jobs.iter().zip(&results) {
        let [low, ratio, high] = quartiles(times.iter().zip(&results[0].0).map(|(own, first)| own / first));
        let [_, time, _] = quartiles(times.iter().map(|time| time * 1e3));
        println!("{name:34} {ratio:7.2} {low:7.2} {high:7.2} {time:9.1} {:8.1}", *peak as f64 / 1e6);
    }
}

fn quartiles(values: impl Iterator<Item = f64>) -> [f64; 3] {
    let mut values: Vec<f64> = values.collect();
    values.sort_by(f64::total_cmp);
    [1, 2, 3].map(|quarter| values[((values.len() - 1) * quarter + 2) / 4])
}
