//! Philosophers who time their meals to keep one of them hungry.

use checks::model::{self, Device, ThreadSet, Verdict, Violation};
use checks::philosophers::{PHILOSOPHERS, Table, left_of, neighbours, right_of};
use checks::stage::Stage;
use checks::{Context, Failure, Outcome};
use std::collections::VecDeque;

/// The meals that a philosopher's neighbours may finish while she stays hungry.
const MOST_MEALS: usize = 30;

/// Runs the victim only when nobody else can run, which happens after every cue.
#[derive(Clone, Hash)]
struct Slowest(usize);

impl Device for Slowest {
    fn may_run(&self, thread: usize, ready: ThreadSet) -> bool {
        (ready - ThreadSet::only(self.0)).first().unwrap_or(self.0) == thread
    }
}

/// How the others time their meals.
#[derive(Clone, Copy)]
struct Plot {
    /// She is eating when the victim comes.
    first: usize,
    /// They eat again and again, and whoever has eaten longest stops first.
    rivals: ThreadSet,
    /// Each rival asks again in the same breath, and may get in before a sleeper has woken.
    greedy: bool,
    /// She gets hungry before the victim, and `first` then eats for as long as anybody else can.
    elder: Option<usize>,
}

fn relay(victim: usize, Plot { first, rivals, greedy, elder }: Plot) {
    let (mut eaters, mut meals) = (VecDeque::new(), 0);
    Stage::call(first);
    elder.map(Stage::call);
    let mut stage = Stage::call(victim);
    while stage.waiting.contains(victim) {
        if meals > MOST_MEALS {
            let message =
                format!("P{victim} starves: her neighbours finish {meals} meals while she waits");
            model::fail(Violation::new(Verdict::Starvation, message).explain(
                "Every meal ends, and she gets the CPU whenever she can use it. But her chopsticks \
                 are never hers. Somebody has to wait beside two free ones, for her sake.",
            ));
        }
        let starters = stage.inside.filter(|eater| !eaters.contains(&eater));
        eaters.extend(starters.iter());
        if elder.is_some() && eaters.front() == Some(&first) {
            eaters.rotate_left(1);
        }
        stage = if let Some(thinker) = (rivals - stage.inside - stage.waiting).first() {
            Stage::call(thinker)
        } else if let Some(oldest) = eaters.pop_front() {
            meals += usize::from(neighbours(victim).contains(oldest));
            let oldest = ThreadSet::only(oldest);
            Stage::cue(oldest, if greedy { oldest } else { ThreadSet::default() })
        } else {
            let message = format!("P{victim} is left hungry, though nobody eats");
            model::fail(Violation::new(Verdict::Deadlock, message))
        };
    }
}

/// Cuts a trace that goes round and round down to its first lap.
fn one_lap(mut failure: Box<Failure>) -> Box<Failure> {
    let Some(trace) = &mut failure.trace else { return failure };
    let steps = &trace.steps;
    let lap = |length: usize| {
        let differs = |&index: &usize| steps[index] != steps[index + length];
        let start = (0..steps.len() - length).rfind(differs).map_or(0, |index| index + 1);
        (start + 3 * length <= steps.len()).then_some((start + length, start))
    };
    if let Some((end, start)) = (1..steps.len() / 3).filter_map(lap).min() {
        trace.steps.truncate(end);
        let first = start + 1;
        failure
            .explanation
            .insert(0, format!("Steps {first} to {end} then repeat, again and again."));
    }
    failure
}

pub fn no_starvation<T: Sync + 'static>(cx: &mut Context, table: Table<T>) -> Outcome {
    // P1 comes first, as in the book.
    let scenarios = (0..PHILOSOPHERS).map(right_of).flat_map(|victim| {
        let (left, right) = (left_of(victim), right_of(victim));
        let others = (0..PHILOSOPHERS).filter(|&other| other != victim).collect();
        let plot = |first, rivals, greedy, elder| Plot { first, rivals, greedy, elder };
        let only = ThreadSet::only;
        let plots = [
            ("her neighbours in relay", plot(left, neighbours(victim), false, None)),
            ("a greedy neighbour on her left", plot(left, only(left), true, None)),
            ("a greedy neighbour on her right", plot(right, only(right), true, None)),
            ("all others in relay", plot(right, others, false, None)),
            ("all others, who are greedy", plot(left, others, true, None)),
            ("a long meal on her left", plot(left, only(right), false, Some(left_of(left)))),
            ("a long meal on her right", plot(right, only(left), false, Some(right_of(right)))),
        ];
        plots.map(|(name, plot)| {
            let name = format!("P{victim} against {name}");
            let scenario = table.directed(&name, move || relay(victim, plot));
            scenario.device(Slowest(victim)).fresh_reads().budget(4_000).samples(1)
        })
    });
    cx.explore_each("plots against one philosopher", scenarios).map_err(one_lap)
}
