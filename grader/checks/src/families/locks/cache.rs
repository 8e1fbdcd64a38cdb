//! Counts a lock's bus transactions on simulated write-invalidate caches.
//!
//! Every CPU runs one thread and has a cache of its own, and every atomic has a line to itself.
//! Time is counted in spin hints, so a count is the same on every machine.

use crate::families::locks::{Lock, Protected};
use crate::harness::context::Context;
use model::{
    Device, Event, Format, LocationId, Primitive, Run, Target, ThreadSet, Update, Violation,
};
use report::{Failure, Verdict};
use std::collections::BTreeMap;
use std::fmt::Write;
use std::panic::Location;
use std::sync::atomic::Ordering;

/// The sizes of machine that a lock is measured on.
pub const CPUS: [usize; 3] = [2, 4, 8];

const HIT_TICKS: u64 = 8;
/// The time for which a transaction has the bus to itself.
const BUS_TICKS: u64 = 10;
const ROUNDS: usize = 3;
/// Several times what the threads of a working lock take.
const MOST_STEPS: usize = 200_000;

/// A line's copies. Unless it is shared, the one cache that has it may write to it.
#[derive(Clone, Copy, Default, Hash)]
struct Line {
    holders: ThreadSet,
    is_exclusive: bool,
}

#[derive(Clone, Default, Hash)]
struct Bus {
    lines: BTreeMap<LocationId, Line>,
    transactions: u64,
}

impl Bus {
    fn access(&mut self, cpu: usize, location: LocationId, writes: bool) {
        let line = self.lines.entry(location).or_default();
        if line.holders.contains(cpu) && (line.is_exclusive || !writes) {
            return;
        }
        self.transactions += 1;
        line.is_exclusive = writes || line.holders.is_empty();
        line.holders =
            ThreadSet::only(cpu) | if writes { ThreadSet::default() } else { line.holders };
    }
}

impl Device for Bus {
    const OBSERVES: bool = true;

    fn observe(&mut self, cpu: usize, event: &Event) -> Result<(), Violation> {
        if let Event::Access(access) = event
            && !matches!(access.primitive, Primitive::Fence(_))
        {
            self.access(cpu, access.location, is_write(access.primitive));
        }
        Ok(())
    }
}

/// Whether `primitive` needs the only copy of its line. A compare-and-swap does, even to fail.
pub fn is_write(primitive: Primitive) -> bool {
    use Primitive::{CompareExchange, Store, Update, Write};
    matches!(primitive, Store(..) | Update(..) | CompareExchange { .. } | Write)
}

/// How the threads use the lock. Each asks again as soon as it has left.
#[derive(Clone, Copy)]
pub struct Workload {
    /// The length of a critical section, in spin hints.
    pub section: u64,
    /// If not, a waiter's pauses take no time, so that looking seldom cannot hide what a look costs.
    pub honours_pauses: bool,
}

/// The bus transactions for each entry, on each number of [`CPUS`], when all keep wanting the lock.
pub type Traffic = [f64; CPUS.len()];

/// Measures `lock`.
pub fn traffic<L: Sync + 'static>(
    cx: &Context,
    lock: Lock<L>,
    workload: Workload,
) -> Result<Traffic, Box<Failure>> {
    let mut traffic = Traffic::default();
    for (cpus, figure) in CPUS.into_iter().zip(&mut traffic) {
        let round = move |shared: &Protected<L>, me| {
            (lock.lock)(&shared.lock, me);
            model::pause("works");
            (lock.unlock)(&shared.lock, me);
        };
        let scenario = lock.scenario(&vec![ROUNDS; cpus], round).device(Bus::default());
        let count = cx.prepare(scenario.fresh_reads()).run(|run| simulate(run, workload))??;
        *figure = count as f64 / (cpus * ROUNDS) as f64;
    }
    Ok(traffic)
}

/// Measures a plain test-and-set lock, to compare others with.
pub fn traffic_of_test_and_set(cx: &Context, workload: Workload) -> Result<Traffic, Box<Failure>> {
    #[track_caller]
    fn set(word: &u8, value: u64) -> u64 {
        let address = std::ptr::from_ref(word).addr();
        let target = Target { address, initial: 0, format: Format::Bool };
        let swap = Primitive::Update(Update::Swap, value, Ordering::SeqCst);
        model::perform(swap, Some(target), "", Location::caller()).map_or(0, |reply| reply.value)
    }
    let lock = Lock {
        threads: CPUS[CPUS.len() - 1],
        new: |_| 0,
        lock: |word, _| while set(word, 1) == 1 {},
        unlock: |word, _| _ = set(word, 0),
    };
    traffic(cx, lock, workload)
}

/// Shows each named lock's traffic as a row.
pub fn table(workload: Workload, rows: &[(&str, Traffic)]) -> String {
    let title = format!("bus transactions per entry, sections of {} hints", workload.section);
    let mut table = format!("{title:54}");
    CPUS.iter().for_each(|cpus| _ = write!(table, "{cpus:>3} CPUs"));
    for (name, traffic) in rows {
        _ = write!(table, "\n  {name:52}");
        traffic.iter().for_each(|figure| _ = write!(table, "{figure:>8.1}"));
    }
    table
}

/// Always runs the CPU whose next step is due first. Gives the number of transactions.
fn simulate(run: &mut Run, workload: Workload) -> Result<u64, Box<Failure>> {
    let mut due = vec![0; run.names().len()];
    let mut bus_is_free_at = 0;
    for _ in 0..MOST_STEPS {
        let before = run.device::<Bus>().transactions;
        let mut queue = Vec::from_iter(0..due.len());
        queue.sort_by_key(|&cpu| due[cpu]);
        let Some(cpu) = queue.into_iter().find(|&cpu| run.step(cpu)) else {
            return run.failure().map_or(Ok(before), Err);
        };
        if run.device::<Bus>().transactions > before {
            bus_is_free_at = due[cpu].max(bus_is_free_at) + BUS_TICKS;
            due[cpu] = bus_is_free_at;
        } else {
            due[cpu] += HIT_TICKS;
        }
        // The section is the only step that is no operation on memory.
        due[cpu] += match run.next_primitive(cpu) {
            None => workload.section,
            Some(_) if !workload.honours_pauses => 0,
            Some(_) => run.delay(cpu).min(u32::MAX.into()),
        };
    }
    let message =
        format!("{} simulated CPUs have not finished after {MOST_STEPS} steps", due.len());
    Err(Failure::new(Verdict::Cost, message)
        .explain("Each enters only a few times. Do they keep getting in each other's way?"))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn transactions(accesses: &[(usize, bool)]) -> u64 {
        let mut bus = Bus::default();
        accesses.iter().for_each(|&(cpu, writes)| bus.access(cpu, 1, writes));
        bus.transactions
    }

    #[test]
    fn readers_share_a_line_and_a_writer_takes_it_away() {
        assert_eq!(transactions(&[(0, false), (1, false), (0, false), (1, false)]), 2);
        assert_eq!(transactions(&[(0, true), (1, true), (0, true), (0, true)]), 3);
        assert_eq!(transactions(&[(0, false), (1, false), (0, true), (1, false)]), 4);
    }

    #[test]
    fn the_only_reader_may_write_for_nothing() {
        assert_eq!(transactions(&[(0, false), (0, true)]), 1);
    }
}
