//! Binds terms to the answer, and says how its threads differ.

use super::binding::{Binding, MOST_THREADS, Manner, Runner, Stop};
use super::call::AnyCall;
use super::erased::AnyTerms;
use super::{Caller, Draw, Property, Terms, Value, examine};
use crate::harness::context::{Context, Outcome};
use model::{Erased, Scenario};
use report::Failure;
use std::any::Any;
use std::marker::PhantomData;
use std::ops::RangeInclusive;
use std::rc::Rc;

/// An answer's object under the terms `T`.
pub struct Trial<T> {
    binding: Binding,
    terms: PhantomData<T>,
}

/// One program that is worth searching to the end, such as five philosophers who eat for ever.
pub struct Cast<T: Terms> {
    /// Says who the threads are, such as `2 readers and 2 writers`.
    pub name: &'static str,
    /// The first state. Its states must recur if the program is endless.
    pub terms: T,
    /// For each thread, the visit that it makes again and again.
    pub parts: Vec<Vec<T::Call>>,
    /// How often it does so. `None` is for ever.
    pub rounds: Option<usize>,
}

fn object<S: 'static>(object: &dyn Any) -> &S {
    object.downcast_ref().expect("`build` made an `S`")
}

impl<T: Terms> Trial<T> {
    /// `draw` gives the first state with its parameters, and `build` the object for those.
    /// `perform` makes one call for the thread with that number.
    pub fn new<S: Sync + 'static, R: Into<Value>>(
        draw: impl Fn(&mut Draw) -> T + 'static,
        build: impl Fn(&T) -> S + 'static,
        perform: impl Fn(&S, T::Call, usize) -> R + 'static,
    ) -> Self {
        let perform = move |shared: &dyn Any, call: &AnyCall, me| {
            let (shared, call) = (object(shared), call.get());
            model::contents::clear_stack();
            perform(shared, call, me).into()
        };
        Self::with(draw, build, Runner::EachCall(Box::new(perform)))
    }

    /// Like [`Trial::new`], where a thread carries something from call to call, such as a guard.
    /// `run` makes the calls of a visit through the [`Caller`], and is also given the first state.
    pub fn scripted<S: Sync + 'static>(
        draw: impl Fn(&mut Draw) -> T + 'static,
        build: impl Fn(&T) -> S + 'static,
        run: impl Fn(&S, &T, &[T::Call], &Caller<T>) + 'static,
    ) -> Self {
        let run = move |shared: &dyn Any, terms: &dyn AnyTerms, visit: &[AnyCall], me| {
            let mut calls = Vec::new();
            for call in visit {
                calls.push(call.get());
            }
            run(object(shared), terms.get(), &calls, &Caller::new(me));
        };
        Self::with(draw, build, Runner::WholeVisit(Box::new(run)))
    }

    fn with<S: Sync + 'static>(
        draw: impl Fn(&mut Draw) -> T + 'static,
        build: impl Fn(&T) -> S + 'static,
        runner: Runner,
    ) -> Self {
        let binding = Binding {
            draw: Box::new(move |choices| Box::new(draw(choices))),
            build: Box::new(move |terms| Box::new(build(terms.get()))),
            runner,
            parts: Vec::new(),
            setups: Vec::new(),
            threads: 1..=MOST_THREADS,
            manner: Manner::default(),
        };
        Trial { binding, terms: PhantomData }
    }

    /// Sets how many threads there may be, up to 14. The default is 1 to 8.
    #[track_caller]
    pub fn threads(mut self, threads: RangeInclusive<usize>) -> Self {
        let most = model::MAX_THREADS - 2;
        if threads.is_empty() || *threads.start() == 0 || *threads.end() > most {
            model::misuse(format!("a trial has 1 to {most} threads"));
        }
        self.binding.threads = threads;
        self
    }

    /// Says that a thread's number matters, to the answer or to its role.
    pub fn numbered(mut self) -> Self {
        self.binding.manner.is_numbered = true;
        self
    }

    /// Gives each thread one visit at most.
    pub fn once(mut self) -> Self {
        self.binding.manner.visits_once = true;
        self
    }

    /// Has every call take effect just as it returns, as entering a critical section does. It is
    /// stricter and quicker, and lets a call read stale values that earlier calls overwrote.
    pub fn acting_on_return(mut self) -> Self {
        self.binding.manner.acts_on_return = true;
        self
    }

    /// Counts a thread as waiting once it sleeps, or comes to the same operation a third time.
    /// Otherwise it counts from when all are at rest.
    pub fn counting_retries(mut self) -> Self {
        self.binding.manner.retrying_is_waiting = true;
        self
    }

    /// Makes every load read the newest store, which leaves weak memory to another check.
    pub fn with_fresh_reads(mut self) -> Self {
        self.binding.manner.has_fresh_reads = true;
        self
    }

    /// Gives the verdict `progress` where a spinner gets on if finished threads come back for more.
    pub fn with_remainder_sections(mut self) -> Self {
        self.binding.manner.comes_back = true;
        self
    }

    /// Lets `stop` befall up to `most` threads.
    pub fn stopping(mut self, stop: Stop, most: usize) -> Self {
        (self.binding.manner.stop, self.binding.manner.most_stops) = (Some(stop), most);
        self
    }

    /// Has visits begin in the middle of others, for threads that never pause between their calls.
    pub fn hasty(mut self) -> Self {
        self.binding.manner.is_hasty = true;
        self
    }

    /// Holds no thread back for more than so many `calls`, where an answer may rely on that.
    pub fn stalling_at_most(mut self, calls: usize) -> Self {
        self.binding.manner.longest_stall = Some(calls);
        self
    }

    /// Says that this is a side issue of its check, which gets a small part of the allowance.
    pub fn aside(mut self) -> Self {
        self.binding.manner.is_aside = true;
        self
    }

    /// Has `setup` add devices or rules to each scenario, given the first state.
    pub fn setup(
        mut self,
        setup: impl Fn(Scenario<Erased>, &T) -> Scenario<Erased> + 'static,
    ) -> Self {
        self.binding.setups.push(Box::new(move |scenario, terms| setup(scenario, terms.get())));
        self
    }

    /// Tries generated programs for the check's share of the exercise's allowance.
    pub fn check(self, cx: &mut Context, properties: &[Property]) -> Outcome {
        examine::check(cx, Rc::new(self.binding), properties, examine::USUAL)
    }

    /// Searches every state of `cast`, if they are few enough. Livelock and starvation are then
    /// found as cycles among them.
    #[track_caller]
    pub fn exhaust(mut self, cx: &mut Context, cast: Cast<T>, properties: &[Property]) -> Outcome {
        if cast.rounds.is_none() && properties.contains(&Property::Visibility) {
            model::misuse(
                "an endless cast cannot judge `Visibility`, since each call has data of its own",
            );
        }
        let Cast { name, terms, parts, rounds } = cast;
        self = self.threads(parts.len()..=parts.len());
        self.binding.draw = Box::new(move |_| Box::new(terms.clone()));
        self.binding.manner.is_endless = rounds.is_none();
        for part in parts {
            self.binding.parts.push(super::erased::erase::<T>(part));
        }
        let stages = [(examine::Stage::Cast(name, rounds), 0)];
        examine::check(cx, Rc::new(self.binding), properties, &stages)
    }

    /// Tries runs that start after so many [laps](Terms::lap) that a 16-bit count is about to wrap
    /// round. They are slow to start, so one check of an object makes them.
    pub fn check_long_past(self, cx: &mut Context, properties: &[Property]) -> Outcome {
        examine::check(cx, Rc::new(self.binding), properties, examine::LONG_PAST)
    }

    /// Tries many runs in which a thread is held just before a compare-and-swap, until its word has
    /// changed and changed back. It is for objects whose values recur, as a stack's nodes do.
    pub fn check_aba(self, cx: &mut Context, properties: &[Property]) -> Outcome {
        examine::check(cx, Rc::new(self.binding), properties, examine::AMBUSHES)
    }

    /// Like [`Trial::check`], with a copy of each `static` atomic for each thread, as processes
    /// have. It tries nothing if the answer has no `static`.
    pub fn check_as_processes(self, cx: &mut Context, properties: &[Property]) -> Outcome {
        cx.as_processes(|cx| {
            self.setup(|scenario, _| scenario.separate_statics()).aside().check(cx, properties)
        })
    }

    /// The failure that [`Trial::check`] would give, to show a weakness that is not graded.
    pub fn counterexample(self, cx: &Context, properties: &[Property]) -> Option<Box<Failure>> {
        examine::counterexample(cx, Rc::new(self.binding), properties)
    }
}
