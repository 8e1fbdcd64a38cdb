//! The global allocator. It can place allocations in memory that forked processes share, and
//! it can log them, so that the model recognises a location from one run to the next.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::sync::atomic::{AtomicPtr, AtomicUsize, Ordering::Relaxed};

#[global_allocator]
static HEAP: Heap = Heap;

/// The shared region. Its first word counts the bytes handed out, for all processes at once.
static REGION: AtomicPtr<u8> = AtomicPtr::new(std::ptr::null_mut());
static REGION_LEN: AtomicUsize = AtomicUsize::new(0);

/// Told the address and size of each new block.
pub type Observer = fn(usize, usize);

thread_local! {
    static SHARING: Cell<bool> = const { Cell::new(false) };
    static OBSERVER: Cell<Option<Observer>> = const { Cell::new(None) };
    static FREES: Cell<Option<fn(usize)>> = const { Cell::new(None) };
}

/// Sets the region that [`shared`] allocates from. Blocks in it are never reused.
///
/// # Safety
/// `start` must be page-aligned and point to `len` zeroed, writable bytes that nothing else
/// uses and that stay mapped until the process ends. Call this at most once in a process.
pub unsafe fn set_shared_region(start: *mut u8, len: usize) {
    REGION_LEN.store(len, Relaxed);
    REGION.store(start, Relaxed);
}

/// Runs `work` with this thread's allocations placed in the shared region, if one is set.
pub fn shared<T>(work: impl FnOnce() -> T) -> T {
    struct Restore(bool);
    impl Drop for Restore {
        fn drop(&mut self) {
            SHARING.set(self.0);
        }
    }
    let _restore = Restore(SHARING.replace(!REGION.load(Relaxed).is_null()));
    work()
}

/// Replaces this thread's observer and returns the old one. Its own allocations go unobserved.
pub fn observe(observer: Option<Observer>) -> Option<Observer> {
    OBSERVER.replace(observer)
}

/// Has `listener` told the address of each block that this thread frees. While there is one, observed
/// blocks start out zeroed.
pub(crate) fn report_frees(listener: Option<fn(usize)>) {
    FREES.set(listener);
}

fn is_shared(block: *mut u8) -> bool {
    block.addr().wrapping_sub(REGION.load(Relaxed).addr()) < REGION_LEN.load(Relaxed)
}

fn allocate_shared(layout: Layout) -> *mut u8 {
    let region = REGION.load(Relaxed);
    // SAFETY: `set_shared_region` was promised aligned, zeroed memory that lives for ever.
    let used = unsafe { AtomicUsize::from_ptr(region.cast()) };
    let claim = layout.size() + layout.align();
    let offset = size_of::<usize>() + used.fetch_add(claim, Relaxed);
    if offset.saturating_add(claim) > REGION_LEN.load(Relaxed) {
        return std::ptr::null_mut();
    }
    let start = region.wrapping_add(offset);
    start.wrapping_add(start.align_offset(layout.align()))
}

struct Heap;

// SAFETY: a block comes either from `System`, which gets it back, or from a part of the shared
// region that one atomic addition claimed and that is never handed out again.
unsafe impl GlobalAlloc for Heap {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        if SHARING.get() {
            return allocate_shared(layout);
        }
        // SAFETY: the caller upholds `alloc`'s contract.
        let block = unsafe { System.alloc(layout) };
        if let Some(observer) = OBSERVER.take() {
            if FREES.get().is_some() && !block.is_null() {
                // SAFETY: the block has just been allocated with this size.
                unsafe { block.write_bytes(0, layout.size()) };
            }
            observer(block.expose_provenance(), layout.size());
            OBSERVER.set(Some(observer));
        }
        block
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        if let Some(listener) = FREES.get() {
            listener(block.addr());
        }
        if !is_shared(block) {
            // SAFETY: a block outside the shared region came from `System` with this layout.
            unsafe { System.dealloc(block, layout) }
        }
    }
}
