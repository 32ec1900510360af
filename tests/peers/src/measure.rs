//! Times several jobs in turn, round after round, and reports each against the first.

use std::time::Instant;

use peak_alloc::PeakAlloc;

#[global_allocator]
static MEMORY: PeakAlloc = PeakAlloc;

pub type Job<'a> = (&'a str, &'a dyn Fn());

/// Keeps the compiler from leaving out the work that made a value.
pub fn keep<T>(value: T) {
    std::hint::black_box(value);
}

/// The bytes that a value holds on the heap.
pub fn held<T>(make: impl FnOnce() -> T) -> usize {
    let (before, _value) = (MEMORY.current_usage(), make());
    MEMORY.current_usage() - before
}

/// Prints each job's best time, which is the one least disturbed, and its peak of heap memory.
pub fn compare(title: &str, rounds: usize, jobs: &[Job<'_>]) {
    let mut results = vec![(f64::MAX, 0); jobs.len()];
    for _ in 0..rounds {
        for ((_, job), (best, peak)) in jobs.iter().zip(&mut results) {
            MEMORY.reset_peak_usage();
            let (before, start) = (MEMORY.current_usage(), Instant::now());
            job();
            (*best, *peak) = (best.min(start.elapsed().as_secs_f64()), MEMORY.peak_usage() - before);
        }
    }
    println!("\n{title}\n{:34} {:>7} {:>9} {:>8}", "", "ratio", "ms", "peak MB");
    for ((name, _), (time, peak)) in jobs.iter().zip(&results) {
        println!("{name:34} {:7.2} {:9.1} {:8.1}", time / results[0].0, time * 1e3, *peak as f64 / 1e6);
    }
}
