//! Works on all cores, and hands the results over in order.

use std::collections::BTreeMap;
use std::io;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc;
use std::thread;

/// Calls `deliver` with the result of `work` for each item in turn, until it fails.
pub fn in_order<T: Sync, R: Send>(
    items: &[T],
    work: impl Fn(&T) -> R + Sync,
    mut deliver: impl FnMut(R) -> io::Result<()>,
) -> io::Result<()> {
    let cores = thread::available_parallelism().map_or(1, usize::from).min(items.len());
    let (next, work) = (&AtomicUsize::new(0), &work);
    thread::scope(|scope| {
        // The bound makes the workers wait for a slow reader, such as a pager.
        let (sender, results) = mpsc::sync_channel(cores);
        for sender in vec![sender; cores] {
            thread::Builder::new().spawn_scoped(scope, move || {
                loop {
                    let index = next.fetch_add(1, Ordering::Relaxed);
                    if items.get(index).is_none_or(|item| sender.send((index, work(item))).is_err()) {
                        break;
                    }
                }
            })?;
        }
        let (mut early, mut due) = (BTreeMap::new(), 0);
        for (index, result) in results {
            early.insert(index, result);
            while let Some(result) = early.remove(&due) {
                deliver(result)?;
                due += 1;
            }
        }
        Ok(())
    })
}
