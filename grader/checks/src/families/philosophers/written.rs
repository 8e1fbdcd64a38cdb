//! Parts for a check that writes its own scenarios of a table.

use super::dinner::eat_together;
use super::{PHILOSOPHERS, Table, neighbours, right_of};
use crate::harness::context::{Context, Outcome};
use crate::written::guarded::GuardedData;
use crate::written::stage::Stage;
use model::{Device, OnStuck, Scenario, ThreadSet};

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
            model::fail(eat_together(me, other));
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
}
