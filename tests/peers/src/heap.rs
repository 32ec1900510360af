//! The system's allocator, which counts bytes only when it is asked to. The counting allocators on
//! crates.io always count, or copy where the system's would not, and both show in the times.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

/// Bytes on the heap, beyond those that were there before.
#[derive(Clone, Copy, Default)]
pub struct Usage {
    pub now: isize,
    pub peak: isize,
}

thread_local! {
    static USAGE: Cell<Option<Usage>> = const { Cell::new(None) };
}

struct Counting;

#[global_allocator]
static ALLOCATOR: Counting = Counting;

fn count(old: usize, new: usize) {
    if let Some(usage) = USAGE.get() {
        let now = usage.now + new.cast_signed() - old.cast_signed();
        USAGE.set(Some(Usage { now, peak: usage.peak.max(now) }));
    }
}

// SAFETY: each call goes to `System` with its arguments unchanged, and counting neither allocates nor unwinds.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        count(0, layout.size());
        unsafe { System.alloc(layout) }
    }

    unsafe fn realloc(&self, pointer: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        count(layout.size(), size);
        unsafe { System.realloc(pointer, layout, size) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        count(layout.size(), 0);
        unsafe { System.dealloc(pointer, layout) }
    }
}

/// What making a value takes, and what the value then holds.
pub fn usage<T>(make: impl FnOnce() -> T) -> Usage {
    USAGE.set(Some(Usage::default()));
    let _value = make();
    USAGE.take().unwrap_or_default()
}
