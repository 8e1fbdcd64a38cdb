//! Names for addresses that stay the same from run to run.

use crate::program::hash::{Map, digest};
use crate::program::primitive::{LocationId, Site, Target};
use std::cell::RefCell;
use std::collections::BTreeMap;

/// A block of memory, named by how it came to be, and an offset into it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Place {
    pub block: u64,
    pub offset: usize,
}

/// The block of all that is neither on the heap nor on a stack.
const STATICS: u64 = 0;

impl Place {
    /// The place that `process` means by this one, if each process has its own statics.
    pub fn in_process(self, process: usize) -> Self {
        if self.block == STATICS {
            Place { block: digest(("static", process)), ..self }
        } else {
            self
        }
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Block {
    pub start: usize,
    pub size: usize,
    pub name: u64,
}

/// The heap blocks of the present run.
#[derive(Default)]
struct Blocks {
    by_address: BTreeMap<usize, Block>,
    /// Who is allocating: a thread since its last checkpoint, or the scenario's constructor.
    owner: u64,
    counts: Map<(u64, usize), u32>,
}

thread_local! {
    static BLOCKS: RefCell<Blocks> = RefCell::default();
}

pub(crate) fn start_run() {
    BLOCKS.with_borrow_mut(|blocks| {
        blocks.by_address.clear();
        blocks.counts.clear();
        blocks.owner = 0;
    });
}

pub(crate) fn set_owner(owner: u64) {
    BLOCKS.with_borrow_mut(|blocks| blocks.owner = owner);
}

/// Names a new block as its owner's n-th of that size.
pub(crate) fn record_block(address: usize, size: usize) {
    BLOCKS.with_borrow_mut(|blocks| {
        let count = blocks.counts.entry((blocks.owner, size)).or_default();
        *count += 1;
        let block = Block { start: address, size, name: digest((blocks.owner, size, *count)) };
        let known = &mut blocks.by_address;
        // Blocks that start inside the new one have been freed.
        while let Some((&freed, _)) = known.range(address + 1..address + size.max(1)).next() {
            known.remove(&freed);
        }
        known.insert(address, block);
    });
}

pub(crate) fn forget_block(address: usize) {
    // What is freed while they are borrowed is their own, and was never recorded.
    BLOCKS.with(|blocks| {
        blocks.try_borrow_mut().map(|mut blocks| blocks.by_address.remove(&address)).ok()
    });
}

/// The recorded block that holds `address`.
pub(crate) fn block_at(address: usize) -> Option<Block> {
    let below =
        BLOCKS.with_borrow(|blocks| Some(*blocks.by_address.range(..=address).next_back()?.1));
    below.filter(|block| address - block.start < block.size)
}

/// The place of an address on the heap or in a static.
pub(crate) fn place_of(address: usize) -> Place {
    match block_at(address) {
        Some(block) => Place { block: block.name, offset: address - block.start },
        None => Place { block: STATICS, offset: address },
    }
}

/// A location, and some of the places in the source that name it.
#[derive(Clone)]
pub(crate) struct Location {
    pub place: Place,
    pub sites: Vec<Site>,
}

const SITES_KEPT: usize = 4;

/// The locations that the runs of one scenario have touched.
#[derive(Default)]
pub(crate) struct Locations {
    ids: Map<(Place, u64), LocationId>,
    /// Location 1 comes first.
    pub all: Vec<Location>,
}

impl Locations {
    /// An object that starts with another value is another object, though it has the same place.
    pub fn id(&mut self, place: Place, target: Target, site: Site) -> LocationId {
        let id = *self.ids.entry((place, target.initial)).or_insert_with(|| {
            self.all.push(Location { place, sites: Vec::new() });
            self.all.len() as LocationId
        });
        let sites = &mut self.all[id as usize - 1].sites;
        if sites.len() < SITES_KEPT && !sites.iter().any(|&known| std::ptr::eq(known, site)) {
            sites.push(site);
        }
        id
    }
}
