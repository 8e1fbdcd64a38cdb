//! Labels for the data in a mutex or cell, equal only if the values are.
//!
//! A label is a digest of the value's bytes, and of the heap blocks that they point to. Padding
//! and spare capacity can only keep equal values apart. Fresh blocks and the stack are zeroed to
//! make that rare. A value in which a thread has left any other address gets no label, since
//! addresses differ from run to run.

use crate::program::hash::{Map, digest};
use crate::threads::locations::{self, Block};
use crate::threads::{heap, runtime};
use std::cell::{Cell, RefCell};
use std::mem::MaybeUninit;

const WORD: usize = size_of::<usize>();
/// A value that takes more words gets no label.
const MOST_WORDS: usize = 1 << 12;
/// More than the frames of an answer's method take.
const CLEARED_STACK: usize = 1 << 13;

#[derive(Hash)]
enum Part {
    Word(usize),
    /// A pointer into the n-th block that the value has led to.
    Pointer {
        block: usize,
        offset: usize,
    },
    /// The start of the next block's words, with its name if it has an identity.
    Block {
        size: usize,
        name: Option<u64>,
    },
    /// A word whose upper half is of an address that the constructor left there. The bytes that
    /// have changed since then are given.
    Litter([Option<u8>; WORD]),
}

/// What the data was like before any thread wrote to it.
#[derive(Default)]
struct Beginnings {
    labels: Map<usize, Option<u64>>,
    /// The words that looked like addresses, by where they are.
    litter: Map<usize, usize>,
}

thread_local! {
    static IS_WATCHING: Cell<bool> = const { Cell::new(false) };
    static BEGINNINGS: RefCell<Beginnings> = RefCell::default();
}

/// Has the operations of the runs in `work` carry labels, if they are `wanted`.
pub(crate) fn watching<T>(wanted: bool, work: impl FnOnce() -> T) -> T {
    IS_WATCHING.set(wanted);
    heap::report_frees(wanted.then_some(locations::forget_block));
    let result = work();
    heap::report_frees(None);
    IS_WATCHING.set(false);
    result
}

pub(crate) fn start_run() {
    if IS_WATCHING.get() {
        BEGINNINGS.take();
        clear_stack();
    }
}

/// Whether the caller is a thread whose writes are to be labelled.
#[inline]
pub fn is_watched() -> bool {
    IS_WATCHING.get() && runtime::is_running()
}

/// Zeroes the stack below the caller, so that the padding of what it calls next starts clean.
#[inline(never)]
pub fn clear_stack() {
    if IS_WATCHING.get() {
        std::hint::black_box(&mut [0u8; CLEARED_STACK]);
    }
}

/// Hears that the caller is about to change `data`.
pub fn will_write<T: ?Sized>(data: &T) {
    if is_watched() {
        note_beginning(span(data));
    }
}

/// Hears that the caller's next operation publishes `value` as the contents of `home`.
pub fn publishes<T: ?Sized>(home: *const T, value: &T) {
    if is_watched() {
        publish(home.cast::<u8>().addr(), span(value));
    }
}

/// Labels the caller's next operation by what its `closure` has captured.
pub(crate) fn captures<T>(closure: &T) {
    if is_watched() {
        publish(0, span(closure));
    }
}

fn span<T: ?Sized>(value: &T) -> (usize, usize) {
    (std::ptr::from_ref(value).cast::<u8>().expose_provenance(), size_of_val(value))
}

fn note_beginning(data: (usize, usize)) {
    runtime::unobserved(|| {
        BEGINNINGS.with_borrow_mut(|Beginnings { labels, litter }| {
            labels.entry(data.0).or_insert_with(|| {
                label(data.0, data, &mut |at, word| Some(*litter.entry(at).or_insert(word)))
            });
        })
    });
}

fn publish(home: usize, value: (usize, usize)) {
    let label = runtime::unobserved(|| {
        BEGINNINGS.with_borrow(|Beginnings { labels, litter }| {
            let label = label(home, value, &mut |at, _| litter.get(&at).copied())?;
            // The model knows untouched data as 0.
            Some(if labels.get(&home) == Some(&Some(label)) { 0 } else { label })
        })
    });
    runtime::label_next(label);
}

/// The label of `value`, which lives or is going to live at `home`. For a word that looks like an
/// address, `first` gives what was in its place at the beginning, if that did too.
fn label(
    home: usize,
    value: (usize, usize),
    first: &mut dyn FnMut(usize, usize) -> Option<usize>,
) -> Option<u64> {
    let mut parts = Vec::new();
    let mut blocks: Vec<Block> = Vec::new();
    let (mut next, mut done) = (Some((home, value)), 0);
    while let Some((home, (start, size))) = next {
        let words = read(start, size).filter(|_| parts.len() < MOST_WORDS)?;
        if let Some(block) = blocks[..done].last() {
            // An `Arc` starts with its two counts. If it is shared, it matters which one it is.
            let is_shared =
                matches!(words[..], [strong @ 1..64, weak @ 1..64, ..] if strong + weak > 2);
            let name = (is_shared || runtime::has_location_in(block.name)).then_some(block.name);
            parts.push(Part::Block { size, name });
        }
        for (index, word) in words.into_iter().enumerate() {
            parts.push(if let Some(block) = locations::block_at(word) {
                let known = blocks.iter().position(|other| other.start == block.start);
                blocks.extend(known.is_none().then_some(block));
                Part::Pointer {
                    block: known.unwrap_or(blocks.len() - 1),
                    offset: word - block.start,
                }
            } else if is_near_an_address(word, home) {
                let first = first(home + index * WORD, word)
                    .filter(|&first| upper(first) == upper(word))?;
                let (now, then) = (word.to_le_bytes(), first.to_le_bytes());
                Part::Litter(std::array::from_fn(|at| (now[at] != then[at]).then_some(now[at])))
            } else {
                Part::Word(word)
            });
        }
        next = blocks.get(done).map(|block| (block.start, (block.start, block.size)));
        done += 1;
    }
    Some(digest(parts))
}

fn upper(word: usize) -> u64 {
    word as u64 >> 32
}

/// Whether the upper half of `word` is that of the stack, the heap or the program. Where those are
/// low, it is more likely to be data.
fn is_near_an_address(word: usize, home: usize) -> bool {
    static IN_THE_PROGRAM: u8 = 0;
    let addresses = [(&raw const word).addr(), (&raw const IN_THE_PROGRAM).addr(), home];
    upper(word) > 0xff && addresses.iter().any(|&address| upper(address).abs_diff(upper(word)) <= 1)
}

/// The words of the `size` bytes at `start`, whether or not anything has written them.
fn read(start: usize, size: usize) -> Option<Vec<usize>> {
    let mut words =
        vec![MaybeUninit::new(0usize); Some(size.div_ceil(WORD)).filter(|&n| n <= MOST_WORDS)?];
    let (from, to) = (std::ptr::with_exposed_provenance::<u8>(start), words.as_mut_ptr());
    // SAFETY: the bytes are those of a borrowed value or of a block that has not been freed, and
    // no other thread runs meanwhile. An untyped copy may carry padding.
    unsafe { std::ptr::copy_nonoverlapping(from, to.cast(), size) };
    // SAFETY: the assembly does nothing. As far as the language knows it may fill the buffer, which
    // then holds initialised bytes of no particular value.
    unsafe { std::arch::asm!("/* {0} */", in(reg) to, options(nostack, preserves_flags)) };
    // SAFETY: every word has just been initialised in that way.
    Some(words.into_iter().map(|word| unsafe { word.assume_init() }).collect())
}
