//! Threads that pop nodes and push them back.

use checks::linearizability::{History, Sequential};
use checks::model::{self, Device, OnStuck, Run, Scenario, Violation};
use checks::{Context, GuardedData, Outcome, Verdict, cache};
use ex14_aba::Stack;
use std::collections::VecDeque;
use std::fmt;

/// An ordinary stack, with its top last.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Plain(Vec<usize>);

#[derive(Clone, Copy, Hash)]
enum Call {
    Push(usize),
    Pop,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Reply {
    Pushed,
    Popped(Option<usize>),
}

impl fmt::Display for Call {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Call::Push(node) => write!(f, "push({node})"),
            Call::Pop => f.write_str("pop()"),
        }
    }
}

impl fmt::Debug for Reply {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Reply::Pushed => f.write_str("()"),
            Reply::Popped(node) => write!(f, "{node:?}"),
        }
    }
}

impl Sequential for Plain {
    type Call = Call;
    type Reply = Reply;

    fn apply(&mut self, call: Call) -> Reply {
        let Call::Push(node) = call else { return Reply::Popped(self.0.pop()) };
        self.0.push(node);
        Reply::Pushed
    }
}

#[derive(Clone, Copy)]
enum Move {
    Pop,
    /// Pops a node, and pushes it straight back.
    Touch,
    /// Pushes the first node that the thread popped, or else the one that it started with.
    Push,
    /// Pushes the node that it started with.
    PushOwn,
}

use Move::{Pop, Push, PushOwn, Touch};

/// The nodes on the stack at the start, and each thread's moves. Each thread owns one more node.
type Plan<'a> = (&'a [usize], &'a [&'a [Move]]);

const NODES: usize = 1000;
const THREE: &[usize] = &[0, 1, 2];

struct Shared {
    stack: Stack,
    /// What the nodes hold.
    contents: [GuardedData; NODES],
}

/// Makes a call on the stack, and judges its reply.
type Judge = fn(&Shared, Call) -> Reply;

fn perform(stack: &Stack, call: Call) -> Reply {
    let Call::Push(node) = call else { return Reply::Popped(stack.pop()) };
    stack.push(node);
    Reply::Pushed
}

fn by_history(shared: &Shared, call: Call) -> Reply {
    History::<Plain>::record(call, || perform(&shared.stack, call))
}

/// The nodes that have been pushed and not yet popped.
#[derive(Clone, Hash)]
struct Stacked(Vec<usize>);

impl Device for Stacked {}

/// Under weak memory a `pop` may see an old, empty stack, so this asks only who owns each node.
fn by_ownership(shared: &Shared, call: Call) -> Reply {
    model::pause(format!("calls {call}"));
    if let Call::Push(node) = call {
        shared.contents[node].write();
        model::ghost(move |stacked: &mut Stacked| stacked.0.push(node));
    }
    let reply = perform(&shared.stack, call);
    if let Reply::Popped(Some(node)) = reply {
        model::say(format!("returns {reply:?}, and uses that node"));
        let take = move |stacked: &mut Stacked| stacked.0.extract_if(.., |n| *n == node).count();
        if model::ghost(take) == 0 {
            let message = format!("pop() returns node {node}, which is not on the stack");
            model::fail(Violation::new(Verdict::WrongResult, message));
        }
        shared.contents[node].write();
    }
    model::milestone();
    reply
}

fn scenario((start, threads): Plan, judge: Judge) -> Scenario<Shared> {
    let calls = Vec::from_iter(threads.iter().map(|moves| moves.len().to_string()));
    let name = format!("{} calls on the stack {start:?}, top last", calls.join("+"));
    let (nodes, plans) =
        (start.to_vec(), Vec::from_iter(threads.iter().map(|moves| moves.to_vec())));
    let size = start.len();
    let build = move || {
        let stack = Stack::new(NODES);
        nodes.iter().for_each(|&node| stack.push(node));
        Shared { stack, contents: std::array::from_fn(|_| GuardedData::default()) }
    };
    let body = move |shared: &Shared, me: usize| {
        let (mut popped, mut own) = (VecDeque::new(), Some(size + me));
        for (index, next) in plans[me].iter().enumerate() {
            model::checkpoint((index, &popped, own));
            let call = match next {
                Pop | Touch => Some(Call::Pop),
                Push => popped.pop_front().or_else(|| own.take()).map(Call::Push),
                PushOwn => own.take().map(Call::Push),
            };
            if let Some(Reply::Popped(Some(node))) = call.map(|call| judge(shared, call)) {
                match next {
                    Touch => _ = judge(shared, Call::Push(node)),
                    _ => popped.push_back(node),
                }
            }
        }
        model::checkpoint(());
    };
    Scenario::new(name, build)
        .device(History::new(Plain(start.to_vec())))
        .device(Stacked(start.to_vec()))
        .threads("P", threads.len(), body)
        .finally(move |shared| while judge(shared, Call::Pop) != Reply::Popped(None) {})
        .budget(50_000)
        .samples(24)
}

pub fn linearizable(cx: &mut Context) -> Outcome {
    let plans: &[Plan] = &[
        (&[], &[&[Pop, Push, Pop, Push]]),
        (&[NODES - 1, 0], &[&[Push]]),
        (&[], &[&[Push], &[Push]]),
        (&[0], &[&[Pop], &[Pop]]),
        (&[0], &[&[Pop, Push], &[Push, Pop]]),
        (&[0, 1], &[&[Pop], &[Pop, Pop, Push]]),
        (THREE, &[&[Pop], &[Pop, Pop, Pop, Push]]),
        (&[0], &[&[Push], &[Pop, Push, Push, Pop, Pop]]),
        (&[0, 1], &[&[Pop], &[Pop, Push], &[Pop, Push]]),
        // The same node is on top again, at the same depth or one more, with another under it.
        (&[0, 1], &[&[Pop], &[Pop, Pop, PushOwn, Push]]),
        (&[0], &[&[Pop], &[Pop, PushOwn, Push]]),
    ];
    for &plan in plans {
        cx.explore(scenario(plan, by_history).fresh_reads().misbehaviours(1))?;
    }
    if cx.is_grading() { outlasts_a_long_pause(cx) } else { Ok(()) }
}

/// Holds a `pop` before its first write, while another thread changes the stack 256 times.
fn outlasts_a_long_pause(cx: &mut Context) -> Outcome {
    // A version may count all changes, or only the pops, or only the pushes.
    for (counted, pairs) in [("calls", 126), ("pops", 253), ("pushes", 255)] {
        let busy = [&[Pop, Pop, Pop, Push][..], &[Touch].repeat(pairs)].concat();
        let schedule = |run: &mut Run| {
            let is_about_to_write = |run: &Run| run.next_primitive(0).is_some_and(cache::is_write);
            let _ = (0..10).all(|_| !is_about_to_write(run) && run.step(0));
            for thread in [1, 0, 2] {
                let _ = (0..40 * busy.len()).all(|_| run.step(thread));
            }
            run.failure()
        };
        let scenario = scenario((THREE, &[&[Pop], &busy]), by_history);
        if let Some(mut failure) = cx.prepare(scenario.fresh_reads()).run(schedule)? {
            (failure.trace, failure.replay) = (None, None);
            return Err(failure.explain(format!(
                "P0 was paused in `pop` while P1 made 256 {counted}, after which the same node was \
                 on top again. Does a version wrap round? The run is too long to show."
            )));
        }
    }
    cx.cover("a pop paused for 256 changes");
    Ok(())
}

pub fn publishes(cx: &mut Context) -> Outcome {
    let plans: &[Plan] = &[
        (&[], &[&[Push], &[Pop]]),
        (&[0], &[&[Push], &[Pop, Pop]]),
        (&[0], &[&[Pop, Push], &[Pop, Push]]),
        (&[0], &[&[Push], &[Push], &[Pop, Pop]]),
    ];
    let explore =
        |&plan| cx.explore(scenario(plan, by_ownership).on_stuck(OnStuck::Ignore)).map(drop);
    plans.iter().try_for_each(explore)
}

pub fn lock_free(cx: &mut Context) -> Outcome {
    let plans: &[Plan] = &[
        (&[0], &[&[Push], &[Push, Pop]]),
        (&[0], &[&[Pop], &[Pop, Push]]),
        (&[0], &[&[Pop], &[Push], &[Pop]]),
    ];
    plans.iter().try_for_each(|&plan| cx.explore_frozen(scenario(plan, by_history).fresh_reads()))
}
