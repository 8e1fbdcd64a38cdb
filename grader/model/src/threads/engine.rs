//! Runs a scenario's threads as shuttle tasks, under the command of a controller, the main task.

use crate::program::device::Boundary;
use crate::program::hash::digest;
use crate::program::op::{Action, Op};
use crate::program::primitive::Reply;
use crate::program::scenario::Program;
use crate::program::thread_set::ThreadSet;
use crate::program::violation::Violation;
use crate::threads::baton::{
    Baton, CONTROLLER, MORE_RUNS, NEXT_TASK, PICKED, POLL, Poll, switch_to,
};
use crate::threads::locations::{self, Location};
use crate::threads::runtime::{self, Feed, Lap, Mailbox, RUNTIME, Runtime};
use crate::threads::{heap, heartbeat, panics};
use shuttle::scheduler::Scheduler;
use std::any::Any;
use std::cell::RefCell;
use std::ops::ControlFlow;
use std::rc::Rc;
use std::sync::Once;

/// Lets a borrow into a shuttle task, which must be `Send` and `'static`.
struct Lent<T: ?Sized>(*mut T);
// SAFETY: shuttle runs all tasks on the calling thread, one at a time.
unsafe impl<T: ?Sized> Send for Lent<T> {}
// SAFETY: as for `Send`.
unsafe impl<T: ?Sized> Sync for Lent<T> {}

impl<T: ?Sized> Lent<T> {
    fn get(&self) -> *mut T {
        self.0
    }
}

/// Forgets the locations of earlier scenarios. Call it once before a scenario's first run.
pub(crate) fn prepare(program: &Program) {
    static HOOK: Once = Once::new();
    HOOK.call_once(|| {
        // shuttle wraps the hook in a talkative one during its first execution. Undo that.
        let original = std::panic::take_hook();
        run_shuttle(&mut || MORE_RUNS.set(false));
        panics::install_hook(original);
        // Its buffer would otherwise count as an allocation of the first thread to print.
        let _ = std::io::stdout();
    });
    let mut runtime = Runtime::default();
    runtime.source = Some(Rc::clone(&program.source));
    runtime.statistics = program.source.statistics().to_vec();
    runtime.separates_statics = program.separates_statics;
    runtime.first_process_id = program.first_process_id;
    runtime.strengthened = program.strengthened.clone();
    RUNTIME.set(runtime);
}

fn run_shuttle(mut main: &mut dyn FnMut()) {
    let mut config = shuttle::Config::new();
    config.max_steps = shuttle::MaxSteps::None;
    config.failure_persistence = shuttle::FailurePersistence::None;
    let main = Lent((&raw mut main).cast::<()>());
    MORE_RUNS.set(true);
    // SAFETY: `main` outlives `run`, and each execution calls it once, after the last has returned.
    shuttle::Runner::new(Baton, config)
        .run(move || unsafe { (*main.get().cast::<&mut dyn FnMut()>())() });
}

/// Gives `controller` one fresh run after another until it breaks. Fails if the constructor does.
pub(crate) fn serve<T>(
    program: &Program,
    mut controller: impl FnMut(&mut Live) -> ControlFlow<T>,
) -> Result<T, Violation> {
    let mut result = None;
    serve_while(program, &mut |live| {
        result = controller(live).break_value();
        result.is_none()
    })?;
    Ok(result.expect("runs go on until there is a result"))
}

fn serve_while(
    program: &Program,
    goes_on: &mut dyn FnMut(&mut Live) -> bool,
) -> Result<(), Violation> {
    let mut result = Ok(());
    run_shuttle(&mut || match Live::start(program) {
        Ok(mut live) => {
            let wants_more = goes_on(&mut live);
            live.end(program);
            MORE_RUNS.set(wants_more);
        }
        Err(violation) => {
            result = Err(violation);
            MORE_RUNS.set(false);
        }
    });
    result
}

/// Gives `controller` a single fresh run.
pub(crate) fn once<T>(
    program: &Program,
    controller: impl FnOnce(&mut Live) -> T,
) -> Result<T, Violation> {
    let mut controller = Some(controller);
    serve(program, |live| {
        ControlFlow::Break(controller.take().expect("the first run is the last")(live))
    })
}

/// The threads of one run, each stopped before its next operation.
pub(crate) struct Live {
    shared: Rc<dyn Any>,
    pending: Vec<Rc<Op>>,
    /// Work done so far, in steps. A fed reply is much cheaper than a step.
    pub work: u64,
}

const FED_REPLIES_PER_STEP: usize = 16;
/// The length that a delay loop on `std`'s spin hint is taken to have.
const UNSEEN_PAUSES: usize = 512;

impl Live {
    fn start(program: &Program) -> Result<Self, Violation> {
        heartbeat::resumed_from(None);
        locations::start_run();
        crate::threads::contents::start_run();
        heap::observe(Some(locations::record_block));
        let shared = panics::catch_outside(&*program.source, &*program.build);
        heap::observe(None);
        let shared = shared?;
        RUNTIME.with_borrow_mut(|runtime| {
            runtime.wants_remarks = false;
            runtime.mailboxes.clear();
            runtime.mailboxes.resize_with(program.threads(), Mailbox::default);
        });
        let mut live =
            Live { shared, pending: Vec::new(), work: crate::threads::alone::take_work() };
        for thread in 0..program.threads() {
            let lent = (
                Lent(std::ptr::from_ref(program).cast_mut()),
                Lent(Rc::as_ptr(&live.shared).cast_mut()),
            );
            shuttle::thread::spawn(move || {
                // SAFETY: both outlive the `Live`, and only the `Live` ever lets this task run.
                let (program, shared) = unsafe { (&*lent.0.get(), &*lent.1.get()) };
                run_thread(program, thread, shared);
            });
            let first = live.run_on(thread);
            live.pending.push(first);
        }
        Ok(live)
    }

    fn run_on(&mut self, thread: usize) -> Rc<Op> {
        self.work += 1;
        switch_to(thread + 1);
        NEXT_TASK.set(CONTROLLER);
        let pending = RUNTIME.with_borrow_mut(|runtime| runtime.mailboxes[thread].pending.take());
        pending.expect("a thread stops only at an operation")
    }

    pub fn pending(&self, thread: usize) -> &Rc<Op> {
        &self.pending[thread]
    }

    /// Answers the thread's operation and runs it up to its next one.
    pub fn resume(&mut self, thread: usize, reply: Reply) {
        RUNTIME.with_borrow_mut(|runtime| {
            let mailbox = &mut runtime.mailboxes[thread];
            (mailbox.reply, mailbox.delay) = (reply, 0);
        });
        self.pending[thread] = self.run_on(thread);
    }

    /// Feeds the thread, which stands at the start of `lap`, the lap's replies for about `steps`
    /// operations. Gives `None` if it is still in the loop, else the operations it took to leave.
    pub fn pump(&mut self, thread: usize, lap: &Lap, steps: usize) -> Option<usize> {
        let limit = steps.next_multiple_of(lap.len()).max(2 * lap.len());
        let least = crate::threads::patience::least().max(2 * lap.len());
        RUNTIME.with_borrow_mut(|runtime| {
            let is_slow = runtime.source.as_ref().is_some_and(|source| source.has_delay_loop());
            let unseen_pauses = if is_slow { UNSEEN_PAUSES } else { 0 };
            runtime.feed =
                Some(Feed { lap: Rc::clone(lap), fed: 1, limit, least, pauses: 0, unseen_pauses })
        });
        self.resume(thread, lap[0].1.clone());
        let feed = RUNTIME.with_borrow_mut(|runtime| runtime.feed.take());
        let (fed, limit) = feed.map_or((0, limit), |feed| (feed.fed, feed.limit));
        self.work += (fed / FED_REPLIES_PER_STEP) as u64;
        (fed < limit || self.pending[thread].key != lap[0].0).then_some(fed)
    }

    /// Lets one of shuttle's schedulers pick from `among`.
    pub fn poll(
        &mut self,
        adviser: &Rc<RefCell<dyn Scheduler>>,
        among: ThreadSet,
        last: usize,
        yields: bool,
    ) -> usize {
        POLL.set(Some(Poll { adviser: Rc::clone(adviser), among, last, yields }));
        switch_to(CONTROLLER);
        PICKED.get()
    }

    pub fn want_remarks(&mut self) {
        RUNTIME.with_borrow_mut(|runtime| runtime.wants_remarks = true);
    }

    pub fn take_remark(&mut self, thread: usize) -> Option<String> {
        RUNTIME.with_borrow_mut(|runtime| runtime.mailboxes[thread].remark.take())
    }

    pub fn delay(&self, thread: usize) -> u64 {
        RUNTIME.with_borrow(|runtime| runtime.mailboxes[thread].delay)
    }

    fn end(mut self, program: &Program) {
        // shuttle reuses the stack of a task that returns, and must map a new one otherwise.
        for thread in 0..self.pending.len() {
            let next = &self.pending[thread];
            if matches!(next.action, Action::Rest) || next.boundary() == Some(Boundary::Visit) {
                self.resume(thread, Reply::default());
            }
        }
        // The object never saw the run's writes, so what its destructor thinks of it means nothing.
        let _ = panics::catch_outside(&*program.source, move || drop(self.shared));
    }
}

/// The locations touched since [`prepare`], from number 1 on.
pub(crate) fn locations() -> Vec<Location> {
    RUNTIME.with_borrow(|runtime| runtime.locations.all.clone())
}

fn run_thread(program: &Program, thread: usize, shared: &dyn Any) {
    let stack_base = (&raw const thread).addr();
    RUNTIME.with_borrow_mut(|runtime| {
        let mailbox = &mut runtime.mailboxes[thread];
        (mailbox.stack_base, mailbox.epoch) = (stack_base, digest(thread));
    });
    // Called through a pointer, so that the body's locals lie below `stack_base`.
    let body = || {
        runtime::enter(thread, None);
        (program.bodies[thread])(shared);
    };
    let ending = panics::catch(&*program.source, &program.names[thread], body);
    runtime::finish(
        thread,
        ending.map_or_else(|violation| Action::Fail(Rc::new(violation)), |()| Action::Exit),
    );
}
