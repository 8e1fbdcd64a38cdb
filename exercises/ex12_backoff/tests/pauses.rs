//! Makes one thread lose every race for the lock, and measures its pauses.

use checks::locks::{Lock, MOST_THREADS};
use checks::model::Run;
use checks::{Context, Failure, Outcome, Verdict, cache};

const WINNER: usize = 0;

const LOSSES: usize = 40;
/// The loser's looks at the lock during a last, long critical section.
const LAST_LOOKS: usize = 40;
/// More steps than it takes anybody to get to the next point of the script.
const MOST_STEPS: usize = 50;
/// In spin hints.
const LONGEST_PAUSE: u64 = 1 << 20;

pub fn check<L: Sync + 'static>(cx: &mut Context, lock: Lock<L>) -> Outcome {
    if !cx.is_grading() {
        return Ok(());
    }
    // A pause may depend on the thread's number.
    [1, MOST_THREADS - 1].into_iter().try_for_each(|loser| check_loser(cx, lock, loser))
}

fn check_loser<L: Sync + 'static>(cx: &mut Context, lock: Lock<L>, loser: usize) -> Outcome {
    let mut rounds = vec![0; loser + 1];
    (rounds[WINNER], rounds[loser]) = (LOSSES + 1, 1);
    let scenario = lock.scenario(&rounds, move |shared, me| lock.visit(shared, me, || {}));
    let (first, longest) =
        cx.prepare(scenario).run(|run| Script { run, loser, longest: 0 }.play())??;
    if longest <= first {
        let message =
            format!("the pauses do not grow, though P{loser} loses {LOSSES} races in a row");
        return Err(Failure::new(Verdict::Cost, message).explain(format!(
            "Its pause after the first loss lasts {first} spin hints, and no later one is longer. \
             Only `workbook`'s `spin_loop`, `yield_now` and `sleep` count as pauses."
        )));
    }
    cx.cover(format!(
        "P{loser} loses {LOSSES} races: pauses grow from {first} to {longest} spin hints"
    ));
    Ok(())
}

struct Script<'a, 'r> {
    run: &'a mut Run<'r>,
    loser: usize,
    /// The loser's longest pause so far.
    longest: u64,
}

impl Script<'_, '_> {
    /// Gives the pause after the first loss, and the longest of all.
    fn play(&mut self) -> Result<(u64, u64), Box<Failure>> {
        self.longest = self.run.delay(self.loser);
        self.up_to_a_write()?;
        // One hint is just good manners in a loop.
        if self.longest > 1 {
            let message = "a thread pauses before its first try at a free lock";
            return Err(Failure::new(Verdict::Cost, message)
                .explain("That slows the commonest case. Pause only after a try has failed."));
        }
        let mut first = None;
        for _ in 0..LOSSES {
            self.let_the_winner_in();
            // The write that loses, and then a look at the held lock.
            self.step_the_loser()?;
            self.step_the_loser()?;
            first.get_or_insert(self.longest);
            // It leaves, and then unlocks with its next write.
            self.run.step(WINNER);
            self.step_until(WINNER, |run| is_about_to_write(run, WINNER));
            self.run.step(WINNER);
            self.up_to_a_write()?;
        }
        self.let_the_winner_in();
        (0..LAST_LOOKS).try_for_each(|_| self.step_the_loser())?;
        self.run.failure().map_or(Ok((first.unwrap_or(0), self.longest)), Err)
    }

    fn step_until(&mut self, thread: usize, is_there: impl Fn(&Run) -> bool) {
        let _ = (0..MOST_STEPS).all(|_| !is_there(self.run) && self.run.step(thread));
    }

    fn let_the_winner_in(&mut self) {
        self.step_until(WINNER, |run| run.next_primitive(WINNER).is_none());
    }

    fn up_to_a_write(&mut self) -> Outcome {
        for _ in 0..MOST_STEPS {
            if is_about_to_write(self.run, self.loser) {
                break;
            }
            self.step_the_loser()?;
        }
        Ok(())
    }

    fn step_the_loser(&mut self) -> Outcome {
        self.run.step(self.loser);
        self.longest = self.longest.max(self.run.delay(self.loser));
        if self.longest <= LONGEST_PAUSE {
            return Ok(());
        }
        let message =
            format!("P{} keeps losing, and pauses for {} spin hints", self.loser, self.longest);
        Err(Failure::new(Verdict::Cost, message).explain(
            "It would still be pausing long after the crowd had gone. Give the pause a ceiling.",
        ))
    }
}

fn is_about_to_write(run: &Run, thread: usize) -> bool {
    run.next_primitive(thread).is_some_and(cache::is_write)
}
