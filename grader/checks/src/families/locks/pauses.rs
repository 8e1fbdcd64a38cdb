//! Makes each thread in turn lose every race for the lock, and measures its pauses.

use crate::contract::MOST_THREADS;
use crate::families::locks::{Lock, cache};
use crate::harness::context::{Context, Outcome};
use model::Run;
use report::{Failure, Verdict};

/// More than 8 bits can count.
const LOSSES: usize = 280;
/// So many losses in a row must have a long pause among them, whatever the jitter.
const STRETCH: usize = 20;
/// The loser's looks at the lock during a last, long critical section.
const LAST_LOOKS: usize = 80;
/// More steps than it takes anybody to get to the next point of the race.
const MOST_STEPS: usize = 50;
/// These are in spin hints.
const YIELD: u64 = 64;
const LONGEST_PAUSE: u64 = 1 << 20;
/// Pauses take real time, so the races end at the next stretch once they add up to this.
const ENOUGH: u64 = 1 << 21;

/// The pauses of a lock that backs off grow, have a ceiling, and start afresh with each `lock`.
pub fn backs_off<L: Sync + 'static>(cx: &mut Context, lock: Lock<L>) -> Outcome {
    if !cx.is_grading() {
        return Ok(());
    }
    for loser in 0..MOST_THREADS {
        let (winner, mut rounds) = ((loser + 1) % MOST_THREADS, [0; MOST_THREADS]);
        (rounds[winner], rounds[loser]) = (LOSSES + 1, 2);
        let scenario = lock.scenario(&rounds, move |shared, me| lock.visit(shared, me, || {}));
        cx.prepare(scenario)
            .run(|run| Race { run, winner, loser, longest: 0, sum: 0 }.play())??;
    }
    cx.cover(format!("each of {MOST_THREADS} threads loses up to {LOSSES} races in a row"));
    Ok(())
}

fn cost(message: impl Into<String>, why: impl Into<String>) -> Outcome {
    Err(Failure::new(Verdict::Cost, message).explain(why))
}

struct Race<'a, 'r> {
    run: &'a mut Run<'r>,
    winner: usize,
    loser: usize,
    /// The loser's longest pause since this was last cleared, and the sum of all.
    longest: u64,
    sum: u64,
}

impl Race<'_, '_> {
    fn play(&mut self) -> Outcome {
        self.find_it_free()?;
        self.lose()?;
        let (first, mut losses) = (self.longest, 1);
        while losses + STRETCH <= LOSSES && self.sum < ENOUGH {
            self.longest = 0;
            (0..STRETCH).try_for_each(|_| self.lose())?;
            // Once its pauses have grown, a thread may take to yielding instead.
            if self.longest <= first && (losses == 1 || self.longest < YIELD) {
                let (loser, longest, last) = (self.loser, self.longest, losses + STRETCH);
                return cost(
                    format!("the pauses do not grow, though P{loser} loses {last} races in a row"),
                    format!(
                        "Its first pause lasts {first} spin hints, and the last {STRETCH} at most {longest}. \
                         Only `workbook`'s `spin_loop`, `yield_now` and `sleep` count as pauses."
                    ),
                );
            }
            losses += STRETCH;
        }
        self.go_on(self.winner, |run, winner| run.next_primitive(winner).is_none())?;
        let limit = self.sum + 4 * ENOUGH;
        (0..LAST_LOOKS)
            .try_for_each(|_| if self.sum < limit { self.step(self.loser) } else { Ok(()) })?;
        self.unlock(self.winner)?;
        self.go_on(self.loser, |run, loser| run.next_primitive(loser).is_none())?;
        self.unlock(self.loser)?;
        self.find_it_free()?;
        self.run.failure().map_or(Ok(()), Err)
    }

    fn find_it_free(&mut self) -> Outcome {
        self.longest = self.run.delay(self.loser);
        self.go_on(self.loser, is_about_to_write)?;
        // One hint is just good manners in a loop.
        if self.longest > 1 {
            let why = "That slows the commonest case. Pause only after a try has failed.";
            return cost(
                format!("P{} pauses before its first try at a free lock", self.loser),
                why,
            );
        }
        Ok(())
    }

    fn lose(&mut self) -> Outcome {
        self.go_on(self.winner, |run, winner| run.next_primitive(winner).is_none())?;
        // The write that loses, and then a look at the held lock.
        self.step(self.loser)?;
        self.step(self.loser)?;
        self.unlock(self.winner)?;
        self.go_on(self.loser, is_about_to_write)
    }

    /// The holder leaves, and then unlocks with its next write.
    fn unlock(&mut self, holder: usize) -> Outcome {
        self.step(holder)?;
        self.go_on(holder, is_about_to_write)?;
        self.step(holder)
    }

    fn go_on(&mut self, thread: usize, is_there: fn(&Run, usize) -> bool) -> Outcome {
        (0..MOST_STEPS)
            .try_for_each(|_| if is_there(self.run, thread) { Ok(()) } else { self.step(thread) })
    }

    fn step(&mut self, thread: usize) -> Outcome {
        let pause =
            if self.run.step(thread) && thread == self.loser { self.run.delay(thread) } else { 0 };
        (self.longest, self.sum) = (self.longest.max(pause), self.sum.saturating_add(pause));
        if pause <= LONGEST_PAUSE {
            return Ok(());
        }
        let why =
            "It would still be pausing long after the crowd had gone. Give the pause a ceiling.";
        cost(format!("P{thread} keeps losing, and pauses for {pause} spin hints"), why)
    }
}

fn is_about_to_write(run: &Run, thread: usize) -> bool {
    run.next_primitive(thread).is_some_and(cache::is_write)
}
