//! The checks that every table of five philosophers gets.

mod lockstep;

use crate::stage::Stage;
use crate::{Context, GuardedData, Outcome};
use lockstep::{Lockstep, Staggered, Turns};
use model::{Device, OnStuck, Scenario, ThreadSet, Verdict, Violation};

/// How many sit at the table.
pub const PHILOSOPHERS: usize = 5;

/// More operations than it takes to sit down and pick up one chopstick.
const LATEST_STOP: usize = 12;

/// The neighbour who shares chopstick `me`.
pub fn left_of(me: usize) -> usize {
    (me + PHILOSOPHERS - 1) % PHILOSOPHERS
}

/// The neighbour who shares chopstick `me + 1`.
pub fn right_of(me: usize) -> usize {
    (me + 1) % PHILOSOPHERS
}

/// Both neighbours.
pub fn neighbours(me: usize) -> ThreadSet {
    [left_of(me), right_of(me)].into_iter().collect()
}

/// How to build and use the table under test.
pub struct Table<T> {
    /// Builds it.
    pub new: fn() -> T,
    /// Returns once the philosopher with this number may eat.
    pub pick_up: fn(&T, usize),
    /// Ends her meal.
    pub put_down: fn(&T, usize),
}

impl<T> Clone for Table<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Table<T> {}

/// A table, and the data that each pair of neighbours shares.
pub struct Laid<T> {
    table: T,
    chopsticks: [GuardedData; PHILOSOPHERS],
}

#[derive(Clone, Default, Hash)]
struct Eating(ThreadSet);

impl Device for Eating {}

impl<T: Sync + 'static> Table<T> {
    /// A scenario with no threads yet. Its first five must be the philosophers.
    pub fn scenario(self, name: &str) -> Scenario<Laid<T>> {
        Scenario::new(name, move || Laid { table: (self.new)(), chopsticks: Default::default() })
            .device(Eating::default())
    }

    fn start_eating(self, laid: &Laid<T>, me: usize) {
        (self.pick_up)(&laid.table, me);
        model::say("eats");
        let neighbour = model::ghost(move |eating: &mut Eating| {
            eating.0.insert(me);
            (eating.0 & neighbours(me)).first()
        });
        if let Some(other) = neighbour {
            let (first, second) = (me.min(other), me.max(other));
            let message = format!("the neighbours P{first} and P{second} eat at the same time");
            model::fail(Violation::new(Verdict::MutualExclusion, message));
        }
        laid.chopsticks[me].write();
        laid.chopsticks[right_of(me)].write();
    }

    fn stop_eating(self, laid: &Laid<T>, me: usize) {
        model::ghost(move |eating: &mut Eating| eating.0.remove(me));
        (self.put_down)(&laid.table, me);
    }

    /// One meal, which fails the run if a neighbour eats too. `round` is a checkpoint's key.
    pub fn meal(self, laid: &Laid<T>, me: usize, round: usize) {
        self.start_eating(laid, me);
        model::checkpoint(round);
        model::pause("stops eating");
        self.stop_eating(laid, me);
    }

    fn meals(self, name: &str, meals: [usize; PHILOSOPHERS]) -> Scenario<Laid<T>> {
        self.scenario(name).threads("P", PHILOSOPHERS, move |laid, me| {
            model::rounds(meals[me]).for_each(|round| self.meal(laid, me, round))
        })
    }

    /// Five philosophers who get hungry and stop eating only when `director` cues them on the
    /// [`Stage`]. Those who are `waiting` there are hungry, and those `inside` eat.
    pub fn directed(self, name: &str, director: impl Fn() + 'static) -> Scenario<Laid<T>> {
        let part = move |laid: &Laid<T>, me| {
            let (start, stop) = (|| self.start_eating(laid, me), || self.stop_eating(laid, me));
            Stage::act("gets hungry", start, "stops eating", stop)
        };
        self.scenario(name)
            .device(Stage::default())
            .threads("P", PHILOSOPHERS, part)
            .thread("the check", move |_| director())
            .on_stuck(OnStuck::Ignore)
            .budget(20_000)
            .samples(12)
    }

    /// Like [`Table::directed`], and explores it for each of `cases` and each philosopher.
    pub fn each_seat<C: Copy + 'static>(
        self,
        cx: &mut Context,
        name: &str,
        cases: &[C],
        director: impl Fn(C, usize) + Copy + 'static,
    ) -> Outcome {
        let seated = cases.iter().flat_map(|&case| (0..PHILOSOPHERS).map(move |seat| (case, seat)));
        let scenario = |(case, seat)| {
            self.directed(name, move || director(case, seat)).budget(1_200).samples(2)
        };
        cx.explore_each(&format!("cases of {name}"), seated.map(scenario))
    }

    /// Neighbours never eat together, there is no deadlock or livelock, and who waits sleeps.
    pub fn safe_and_live(self, cx: &mut Context) -> Outcome {
        let once = [1; PHILOSOPHERS];
        let pair = self.meals("2 neighbours × 2 meals", [2, 0, 0, 0, 2]);
        cx.explore(pair.unroll_loops().budget(12_000).samples(12))?;
        let in_step = self.meals("all 5 in step", once).device(Lockstep::default());
        cx.explore(in_step.fifo_semaphores().fresh_reads().budget(8_000).samples(3))?;
        let beside = |eater: usize| {
            let director = move || {
                for philosopher in [eater, left_of(eater), right_of(eater)] {
                    Stage::call(philosopher);
                }
            };
            let scenario = self.directed("both neighbours of an eater wait", director);
            scenario.on_stuck(OnStuck::MustSleep).budget(1_000).samples(2)
        };
        cx.explore_each("eaters whose neighbours wait", (0..PHILOSOPHERS).map(beside))?;
        let three = self.meals("3 in a row, 1+2+1 meals", [0, 1, 2, 1, 0]);
        cx.explore(three.budget(15_000).samples(20))?;
        cx.explore(self.meals("all 5 × 1 meal", once).budget(36_000).samples(45))?;
        let later = self.in_step_after_a_meal().fifo_semaphores();
        cx.explore(later.fresh_reads().budget(5_000).samples(3))?;
        cx.explore(self.meals("all 5 × 3 meals", [3; PHILOSOPHERS]).budget(0).samples(18)).map(drop)
    }

    /// There is no deadlock when four are held up at the same point, and then the fifth comes.
    pub fn survives_a_latecomer(self, cx: &mut Context) -> Outcome {
        let scenario = |operations| {
            let scenario =
                self.meals("4 stop at one point, and the fifth comes", [1; PHILOSOPHERS]);
            let scenario = scenario.device(Staggered::after(operations)).fifo_semaphores();
            scenario.fresh_reads().misbehaviours(1).budget(4_000).samples(0)
        };
        cx.explore_each("points at which 4 stop", (1..=LATEST_STOP).map(scenario))
    }

    /// For a remedy that wears off.
    fn in_step_after_a_meal(self) -> Scenario<Laid<T>> {
        let part = move |laid: &Laid<T>, me| {
            Turns::take(PHILOSOPHERS, || self.meal(laid, me, 0));
            self.meal(laid, me, 1);
        };
        self.scenario("each alone, then all 5 in step")
            .device(Lockstep::default())
            .device(Turns::default())
            .threads("P", PHILOSOPHERS, part)
    }

    /// Any two who are not neighbours can eat together.
    pub fn others_can_eat(self, cx: &mut Context) -> Outcome {
        self.each_seat(cx, "two who are not neighbours", &[2, 3], |distance, first| {
            let second = (first + distance) % PHILOSOPHERS;
            Stage::call(first);
            if let Some(kept) = Stage::call(second).waiting.first() {
                let other = first + second - kept;
                let message = format!("P{kept} cannot eat while P{other} does");
                model::fail(Violation::new(Verdict::NoOverlap, message).explain(
                    "They are not neighbours, and nobody else is hungry. One lock for the whole \
                     table is safe, but feeds one philosopher at a time.",
                ));
            }
        })
    }

    /// Whenever the table is at rest, each hungry philosopher has a neighbour who eats.
    /// `why` is shown under a failure.
    pub fn most_eaters(self, cx: &mut Context, why: &'static str) -> Outcome {
        let judge = move |stage: Stage| {
            let is_free = |&hungry: &usize| (stage.inside & neighbours(hungry)).is_empty();
            if let Some(kept) = stage.waiting.iter().find(is_free) {
                let message = format!("P{kept} is kept waiting, though neither neighbour eats");
                model::fail(Violation::new(Verdict::NoOverlap, message).explain(why));
            }
            stage
        };
        // Offsets from the first to get hungry: along either side, and round the gaps first.
        const ORDERS: [&[usize]; 4] = [&[0, 1, 2], &[0, 4, 3], &[0, 1, 4], &[0, 2, 1, 3, 4]];
        self.each_seat(cx, "arrivals, then departures", &ORDERS, move |order, first| {
            let mut stage = Stage::default();
            for offset in order {
                stage = judge(Stage::call((first + offset) % PHILOSOPHERS));
            }
            while let Some(eater) = stage.inside.first() {
                stage = judge(Stage::dismiss(eater));
            }
        })
    }
}
