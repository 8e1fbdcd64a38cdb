//! Signs of life, so that a watchdog can tell a long search from a thread that computes for ever.

use std::panic::Location;
use std::sync::atomic::{AtomicPtr, AtomicU64, Ordering::Relaxed};

static BEATS: AtomicU64 = AtomicU64::new(0);
static LAST_SITE: AtomicPtr<Location<'static>> = AtomicPtr::new(std::ptr::null_mut());

/// A count that keeps changing for as long as the checker has work in hand.
pub fn beats() -> u64 {
    BEATS.load(Relaxed)
}

/// Where the running thread made its latest operation, if it has made one.
pub fn last_site() -> Option<&'static Location<'static>> {
    // SAFETY: the pointer is null or came from a `&'static Location` in `resumed_from`.
    unsafe { LAST_SITE.load(Relaxed).as_ref() }
}

/// Records a sign of life. A lost update does no harm, so this avoids a locked instruction.
pub fn beat() {
    BEATS.store(beats().wrapping_add(1), Relaxed);
}

/// Records that a thread goes on from `site`, or from its start.
pub fn resumed_from(site: Option<&'static Location<'static>>) {
    beat();
    let site = site.map_or(std::ptr::null(), std::ptr::from_ref);
    LAST_SITE.store(site.cast_mut(), Relaxed);
}
