//! The checks that every counting semaphore gets.

mod ledger;
mod real;

use crate::{Context, GuardedData, MANY_MISBEHAVIOURS, Outcome};
use ledger::Ledger;
use model::{OnStuck, Scenario};

/// The most permits that a semaphore is asked to hold: the least `SEM_VALUE_MAX` that POSIX allows.
pub const MOST_PERMITS: u32 = 32_767;

/// How to build and use the semaphore under test.
pub struct Semaphore<S> {
    /// Builds it with a number of permits.
    pub new: fn(u32) -> S,
    /// Takes a permit.
    pub wait: fn(&S),
    /// Adds a permit.
    pub signal: fn(&S),
}

impl<S> Clone for Semaphore<S> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<S> Copy for Semaphore<S> {}

/// The permits at the start, each thread's script, and the steps that a search may take.
///
/// In a script `w` waits, `s` signals, and `.` lets the others fall asleep first.
/// `A` and `B` write two pieces of data, `a` and `b` read them.
type Case<'a> = (u32, &'a [&'a str], u64);

const WHOLE: u64 = 60_000;
const PART: u64 = 15_000;
const SAMPLED: u64 = 0;

/// Calls to the answer in all the sampled runs of one scenario.
const SAMPLED_CALLS: usize = 400;

struct Shared<S> {
    semaphore: S,
    data: [GuardedData; 2],
}

impl<S: Sync + 'static> Semaphore<S> {
    /// No more waits return than there have been permits.
    pub fn permits_conserved(self, cx: &mut Context) -> Outcome {
        // A semaphore that lets nobody through must not earn these points.
        self.each_case(cx, &[(1, &["w"], WHOLE), (0, &["s", "w"], WHOLE)], OnStuck::FailIfAlways)?;
        let cases: &[Case] = &[
            (0, &["w"], WHOLE),
            (1, &["w", "w"], WHOLE),
            (2, &["swwww"], WHOLE),
            (0, &["ww", "s"], WHOLE),
            (0, &["w", "w", "s"], WHOLE),
            (0, &["w", "sw"], WHOLE),
            (1, &["wsw", "wsw"], WHOLE),
            (2, &["w", "w", "w"], WHOLE),
            (1, &["ww", "sww"], PART),
            (0, &["ww", "w", "ss"], PART),
            (0, &["w", "w", ".ssw"], PART),
            (2, &["wsw", "wsw", "wsw"], PART),
            (20, &[&"w".repeat(21)], SAMPLED),
            (3, &["wswsw"; 6], SAMPLED),
        ];
        self.each_case(cx, cases, OnStuck::Ignore)?;
        // A waiter that is woken in vain again and again must not give up.
        let robbed = ".sw".repeat(MANY_MISBEHAVIOURS.into());
        let robbed = self.scenario(0, &["w", &robbed], OnStuck::Ignore);
        cx.explore(
            robbed.named("a waiter whose permit is taken again and again").budget(PART).samples(2),
        )?;
        let alone = self.scenario(0, &["w"], OnStuck::Ignore).named("many spurious wake-ups");
        cx.explore(alone.misbehaviours(MANY_MISBEHAVIOURS).budget(PART).samples(2)).map(drop)
    }

    /// Every permit can be taken, and `signal` returns though nobody waits.
    pub fn permits_usable(self, cx: &mut Context) -> Outcome {
        let saved = "s".repeat(20) + &"w".repeat(20);
        let cases: &[Case] = &[
            (0, &["sw"], WHOLE),
            (1, &["sww"], WHOLE),
            (0, &["ssswww"], WHOLE),
            (3, &["wwwssswww"], WHOLE),
            (2, &["w", "w"], WHOLE),
            (0, &["sww", "s"], WHOLE),
            (3, &["w", "w", "w"], PART),
            (20, &[&"w".repeat(20)], SAMPLED),
            (0, &[&saved], SAMPLED),
            (8, &["w"; 8], SAMPLED),
        ];
        self.each_case(cx, cases, OnStuck::Fail)?;
        // A count that is kept in too few bits comes out as zero or negative at one of these.
        for permits in [(1 << 8) - 1, (1 << 14) - 1, MOST_PERMITS - 1] {
            let scenario = self.scenario(permits, &["swww"], OnStuck::Fail);
            cx.explore(scenario.misbehaviours(0).samples(1))?;
        }
        Ok(())
    }

    /// Nobody is left waiting while there is a permit.
    pub fn no_lost_wakeup(self, cx: &mut Context) -> Outcome {
        // First with no spurious wake-ups, so that another fault does not hide the plainest one.
        cx.explore(self.scenario(0, &["w", "s"], OnStuck::Fail).misbehaviours(0).samples(1))?;
        let cases: &[Case] = &[
            (0, &["w", "s"], WHOLE),
            (0, &["ww", "ss"], WHOLE),
            (0, &["w", "w", "ss"], WHOLE),
            (1, &["wsws", "ws"], WHOLE),
            (0, &["w", "sws"], WHOLE),
            (0, &["w", "w", "s"], PART),
            (1, &["ws", "ws", "ws"], WHOLE),
            (0, &["w", "w", "s", "s"], PART),
            (0, &["ww", "w", "sss"], PART),
            (0, &["w", "w", ".swss"], WHOLE),
            (0, &["w", "w", "w", ".sss"], PART),
            (2, &["ws", "ws", "w", "ws"], PART),
            (0, &["www", "ww", "w", "sss", "sss"], SAMPLED),
            (0, &["w", "w", "w", "w", "w", "w", "w", ".sssssss"], SAMPLED),
            (3, &["wsws"; 8], SAMPLED),
        ];
        self.each_case(cx, cases, OnStuck::Fail)
    }

    /// A thread that finds no permit goes to sleep, also after a wake-up that brought it none.
    pub fn sleeps(self, cx: &mut Context) -> Outcome {
        let cases: &[Case] = &[
            (0, &["w"], WHOLE),
            (0, &["w", "w"], WHOLE),
            (1, &["wsww"], WHOLE),
            (0, &["ww", "s"], WHOLE),
            (0, &["w", "w", "s"], PART),
            (1, &["w", "w", "w", "w"], PART),
            (2, &["wsw"; 6], SAMPLED),
        ];
        self.each_case(cx, cases, OnStuck::MustSleep)
    }

    /// What a thread wrote before `signal` is seen by the thread that takes the permit.
    pub fn publishes(self, cx: &mut Context) -> Outcome {
        let cases: &[Case] = &[
            (0, &["As", "wa"], WHOLE),
            (1, &["wAs", "wAs"], WHOLE),
            (0, &["AsBs", "wawb"], WHOLE),
            (0, &["As", "Bs", "wwab"], PART),
            (0, &["Ass", "wa", "wa"], PART),
            (1, &["wAs", "wAs", "wAs"], PART),
        ];
        self.each_case(cx, cases, OnStuck::Ignore)
    }

    fn each_case(self, cx: &mut Context, cases: &[Case], on_stuck: OnStuck) -> Outcome {
        for &(permits, scripts, budget) in cases {
            let calls: usize =
                scripts.iter().map(|script| script.matches(['w', 's']).count()).sum();
            let samples = if scripts.len() == 1 { 2 } else { SAMPLED_CALLS / calls.max(8) };
            let scenario =
                self.scenario(permits, scripts, on_stuck).budget(budget).samples(samples);
            let is_smallest = scripts.len() <= 2 && calls <= 3;
            cx.explore(if is_smallest { scenario.unroll_loops() } else { scenario })?;
        }
        Ok(())
    }

    fn scenario(self, permits: u32, scripts: &[&str], on_stuck: OnStuck) -> Scenario<Shared<S>> {
        let build = move || Shared { semaphore: (self.new)(permits), data: Default::default() };
        let owned: Vec<String> = scripts.iter().map(ToString::to_string).collect();
        Scenario::new(describe(permits, scripts), build)
            .threads("P", scripts.len(), move |shared, me| self.follow(&owned[me], shared))
            .device(Ledger::new(permits, on_stuck == OnStuck::Fail))
            .on_stuck(on_stuck)
    }

    fn follow(self, script: &str, shared: &Shared<S>) {
        for (index, letter) in script.char_indices() {
            model::checkpoint(index);
            match letter {
                'w' => Ledger::wait(|| (self.wait)(&shared.semaphore)),
                's' => Ledger::signal(|| (self.signal)(&shared.semaphore)),
                '.' => _ = model::settle(),
                _ => {
                    let data = &shared.data[usize::from(letter.eq_ignore_ascii_case(&'b'))];
                    let name = letter.to_ascii_lowercase();
                    if letter.is_uppercase() {
                        model::say(format!("writes data {name}"));
                        data.write();
                    } else {
                        model::say(format!("reads data {name}"));
                        data.read();
                    }
                }
            }
        }
    }
}

/// Such as `0 permits, wait | wait | signal×2`, with a bar between threads.
fn describe(permits: u32, scripts: &[&str]) -> String {
    let calls = |script: &str| {
        let letters: Vec<&str> = script.matches(['w', 's']).collect();
        let runs = letters.chunk_by(PartialEq::eq).map(|run| {
            let call = if run[0] == "w" { "wait" } else { "signal" };
            if run.len() == 1 { call.to_owned() } else { format!("{call}×{}", run.len()) }
        });
        runs.collect::<Vec<_>>().join(" ")
    };
    let threads = scripts.chunk_by(PartialEq::eq).map(|alike| match alike.len() {
        1 => calls(alike[0]),
        count => format!("{count} threads: {}", calls(alike[0])),
    });
    let plural = if permits == 1 { "" } else { "s" };
    format!("{permits} permit{plural}, {}", threads.collect::<Vec<_>>().join(" | "))
}
