use checks::contract::prelude::*;
use checks::locks::{Lock, LockCall, size_name};
use checks::meter::Meter;
use checks::model::{Author, Primitive, Quote, Site, Source};
use checks::{Failure, GuardedData, SourceFile};
use ex06_memory_barriers::{Flag, Peterson};
use loom_runner::{Test, milestone, say};
use std::rc::Rc;
use workbook::sync::atomic::{AtomicU32, Ordering::Relaxed};

const PETERSON: Lock<Peterson> = Lock {
    threads: 2,
    new: |_| Peterson::new(),
    lock: |l, me| l.lock(me),
    unlock: |l, me| l.unlock(me),
};

fn relaxed(cx: &mut Context) -> &mut Context {
    cx.with_rule(|primitive| match primitive {
        Primitive::Load(order) | Primitive::Store(_, order) if order != Relaxed => Some(format!(
            "Every load and store here is `Relaxed`, and this one is `{order:?}`. Get the order from a `fence`."
        )),
        _ => None,
    })
}

/// A flag, and what it publishes.
struct Message {
    flag: Flag,
    x: AtomicU32,
    plain: GuardedData,
}

/// The textbook's writer and reader. If `x` is atomic it can be stale, and if not it can be raced on.
fn publication(is_atomic: bool) -> Test<Message, u32> {
    let name = format!("{} x, 1 reader", if is_atomic { "atomic" } else { "plain" });
    let build = || Message { flag: Flag::new(), x: 0.into(), plain: GuardedData::default() };
    let writer = move |message: &Message| {
        if is_atomic {
            message.x.store(100, Relaxed);
        } else {
            loom_runner::pause("x = 100");
            message.plain.write();
        }
        message.flag.raise();
        100
    };
    let reader = move |message: &Message| {
        message.flag.wait();
        if !is_atomic {
            say("reads x");
            message.plain.read();
            return 100;
        }
        message.x.load(Relaxed)
    };
    let test = Test::new(name, build).thread("writer", writer).thread("reader", reader);
    test.finally(|_, printed| match printed[1] {
        100 => Ok(()),
        x => Err(Failure::new(Verdict::WrongResult, format!("a reader prints {x}"))),
    })
}

/// The answer's source, and a name for the one atomic that is the check's own.
struct WithX(Rc<SourceFile>);

impl Source for WithX {
    fn author(&self, file: &str) -> Author {
        self.0.author(file)
    }

    fn quote(&self, site: Site) -> Option<Quote> {
        let x =
            Quote { receiver: Some("x".to_owned()), name: String::new(), arguments: Vec::new() };
        if site.file() == file!() { Some(x) } else { self.0.quote(site) }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Hash)]
enum Call {
    Raise,
    Wait,
}

/// Whether thread 0 has begun to raise the flag.
#[derive(Clone, Hash)]
struct IsUp(bool);

impl Terms for IsUp {
    type Call = Call;

    fn visit(&self, thread: usize, draw: &mut Draw) -> Vec<Call> {
        if thread == 0 { vec![Call::Raise] } else { vec![Call::Wait; draw.size(1..=3)] }
    }

    fn start(&mut self, call: Call, at: &mut Moment<Call>) {
        if call == Call::Raise {
            self.0 = true;
            at.writes(Data::shared(0));
        }
    }

    fn finish(&mut self, _: Call, at: &mut Moment<Call>) -> Ruling {
        at.reads(Data::shared(0));
        let early = || at.violation(Verdict::WrongResult, "returns before the flag is raised");
        self.0.then_some(Value::Nothing).ok_or_else(early)
    }
}

/// `fences` is how many each call may execute.
fn flag(fences: Option<u8>) -> Trial<IsUp> {
    let perform = move |flag: &Flag, call, me| {
        Meter::limit(ThreadSet::only(me), fences);
        if call == Call::Raise { flag.raise() } else { flag.wait() }
    };
    counting_fences(
        Trial::new(|_| IsUp(false), |_| Flag::new(), perform).numbered().once().acting_on_return(),
    )
}

fn flag_publishes(cx: &mut Context) -> Outcome {
    let source = Rc::new(WithX(SourceFile::new(cx.answer_path(), cx.source())));
    cx.explore(publication(true).scenario().source(source).unroll_loops())?;
    flag(None).check(cx, &[Progress, Visibility])
}

fn peterson_loom(cx: &mut Context) -> Outcome {
    for rounds in [[1, 1], [2, 1]] {
        let test = Test::new(size_name(&rounds), || (Peterson::new(), GuardedData::default()));
        let test = test.threads("P", 2, move |(lock, data), me| {
            for _ in 0..rounds[me] {
                lock.lock(me);
                say("enters");
                data.write();
                loom_runner::pause("leaves");
                lock.unlock(me);
                milestone();
            }
        });
        test.preemptions(Some(2)).check(cx)?;
    }
    Ok(())
}

fn counting_fences<T: Terms>(trial: Trial<T>) -> Trial<T> {
    let complaint = |thread, limit: u8| {
        let message =
            format!("P{thread} executes {} fences in one call, and {limit} will do", limit + 1);
        Violation::new(Verdict::Cost, message).explain(
            "For each fence, name the earlier access and the later one that it keeps in order. \
             A loop needs none inside it: only the load that ends the loop has to be ordered.",
        )
    };
    let is_fence = |primitive| matches!(primitive, Primitive::Fence(_));
    trial.setup(move |scenario, _| scenario.device(Meter::new(is_fence, complaint)))
}

fn peterson_fences(cx: &mut Context) -> Outcome {
    let trial = PETERSON.watched(|call, me, perform| {
        Meter::limit(ThreadSet::only(me), Some(if call == LockCall::Lock { 3 } else { 1 }));
        perform();
    });
    counting_fences(trial).check(cx, &[Progress])
}

fn main() -> ExitCode {
    checks::run(
        env!("CARGO_MANIFEST_DIR"),
        &[
            ("flag_publishes", |cx| flag_publishes(relaxed(cx))),
            // One reader only: loom would let two spinners take turns for ever.
            ("flag_loom", |cx| publication(false).check(relaxed(cx))),
            ("flag_fences", |cx| flag(Some(1)).check(relaxed(cx), &[Progress])),
            ("peterson_exclusion", |cx| PETERSON.mutual_exclusion(relaxed(cx))),
            ("peterson_waiting", |cx| {
                PETERSON
                    .exclusion_and_progress(relaxed(cx))
                    .and_then(|()| PETERSON.bounded_waiting(cx))
            }),
            ("peterson_loom", |cx| peterson_loom(relaxed(cx))),
            ("peterson_fences", |cx| peterson_fences(relaxed(cx))),
        ],
    )
}
