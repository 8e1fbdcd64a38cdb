//! A section with `k` places.

use checks::locks::size_name;
use checks::model::{self, Device, OnStuck, Scenario, Violation};
use checks::{Context, Outcome, Verdict};
use ex21_signaling::Multiplex;

const BUDGET: u64 = 20_000;

/// How many threads are inside.
#[derive(Clone, Default, Hash)]
struct Room(u32);

impl Device for Room {}

fn scenario(k: u32, threads: String) -> Scenario<Multiplex> {
    let scenario = Scenario::new(format!("k = {k}, {threads}"), move || Multiplex::new(k));
    scenario.device(Room::default()).budget(BUDGET).samples(30)
}

fn enter(k: u32, multiplex: &Multiplex) {
    multiplex.enter();
    model::say("is inside");
    let inside = model::ghost(|room: &mut Room| {
        room.0 += 1;
        room.0
    });
    if inside > k {
        let message = format!("{inside} threads are inside, and k is {k}");
        model::fail(Violation::new(Verdict::MutualExclusion, message));
    }
}

fn visit(k: u32, multiplex: &Multiplex) {
    enter(k, multiplex);
    model::step("leaves", |room: &mut Room| room.0 -= 1);
    multiplex.leave();
}

pub fn at_most_k(cx: &mut Context) -> Outcome {
    let sizes: [(u32, &[usize]); 6] =
        [(1, &[1, 1]), (1, &[2, 2]), (2, &[1; 3]), (2, &[2; 3]), (3, &[2; 4]), (5, &[3; 8])];
    for (k, rounds) in sizes {
        let visit = move |multiplex: &Multiplex, me: usize| {
            model::rounds(rounds[me]).for_each(|_| visit(k, multiplex));
        };
        cx.explore(scenario(k, size_name(rounds)).threads("P", rounds.len(), visit))?;
    }
    Ok(())
}

/// Some threads pass through, and others come to stay. None of those is kept from a free place.
pub fn k_together(cx: &mut Context) -> Outcome {
    for (k, stayers, passers) in
        [(2, 2, 0), (3, 3, 0), (2, 2, 1), (2, 3, 2), (3, 3, 2), (12, 12, 2), (256, 3, 0)]
    {
        let threads = format!("{stayers} threads stay inside and {passers} pass through");
        let thread = move |multiplex: &Multiplex, me| {
            if me < passers { visit(k, multiplex) } else { enter(k, multiplex) }
        };
        let scenario = scenario(k, threads).threads("P", passers + stayers, thread);
        let scenario = scenario.on_stuck(OnStuck::Ignore).thread("at the end", move |_| {
            model::settle();
            let inside = model::ghost(|room: &mut Room| room.0);
            if inside < k.min(stayers as u32) {
                let message =
                    format!("a thread is kept out with only {inside} of {k} places taken");
                model::fail(Violation::new(Verdict::NoOverlap, message));
            }
        });
        cx.explore(scenario)?;
    }
    Ok(())
}
