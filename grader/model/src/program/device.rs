//! State that a scenario adds to the model: monitors of a property, and simulated hardware.

use crate::program::hash::digest;
use crate::program::primitive::{Author, LocationId, Primitive, Reply};
use crate::program::thread_set::ThreadSet;
use crate::program::violation::Violation;
use std::any::{Any, TypeId};
use std::hash::{Hash, Hasher};
use std::rc::Rc;

/// State that the search saves, compares and restores along with memory.
///
/// It orders no memory and needs no locking. Keep it small, and free of counters that never
/// repeat: states that differ in it are explored separately.
pub trait Device: Clone + Hash + 'static {
    /// Whether [`Device::observe`] is to be called.
    const OBSERVES: bool = false;

    /// Whether it is the judge of [`crate::calls`], and [`Device::at_rest`] is to be called.
    const JUDGES_REST: bool = false;

    /// [`Device::OBSERVES`], for a device that only sometimes does.
    fn is_observing(&self) -> bool {
        Self::OBSERVES
    }

    /// Hears that no thread gets further unless one starts a call. `spinners` have not gone to sleep.
    fn at_rest(&mut self, _spinners: ThreadSet) -> Result<(), Violation> {
        Ok(())
    }

    /// Hears of each operation on a primitive, and of each thread that has to wait.
    fn observe(&mut self, _thread: usize, _event: &Event) -> Result<(), Violation> {
        Ok(())
    }

    /// Whether `thread` may take a step, given the threads that are `ready` to.
    fn may_run(&self, _thread: usize, _ready: ThreadSet) -> bool {
        true
    }

    /// Whether `thread` need not finish: it is frozen or killed, or a handler that has not fired.
    fn excuses(&self, _thread: usize) -> bool {
        false
    }
}

/// What a [`Device`] hears of.
#[derive(Clone, Copy, Debug)]
pub enum Event {
    /// The thread performed an operation.
    Access(Access),
    /// The thread fell asleep, or comes to the same operation a third time since its last
    /// checkpoint. It may be reported again during the same wait.
    Waits,
}

/// An operation on a primitive that has just happened.
#[derive(Clone, Copy, Debug)]
pub struct Access {
    /// What it was.
    pub primitive: Primitive,
    /// Where.
    pub location: LocationId,
    /// Whose code made it.
    pub author: Author,
    /// As in [`Reply::value`].
    pub value: u64,
    /// As in [`Reply::ok`].
    pub ok: bool,
    /// The sleepers that it woke.
    pub woke: ThreadSet,
}

pub(crate) trait AnyDevice: Any {
    fn duplicate(&self) -> Rc<dyn AnyDevice>;
    fn digest(&self) -> u64;
    fn observes(&self) -> bool;
    fn observe(&mut self, thread: usize, event: &Event) -> Result<(), Violation>;
    fn judges_rest(&self) -> bool;
    fn at_rest(&mut self, spinners: ThreadSet) -> Result<(), Violation>;
    fn allowed(&self, ready: ThreadSet) -> ThreadSet;
    fn excused(&self, among: ThreadSet) -> ThreadSet;
}

impl<D: Device> AnyDevice for D {
    fn duplicate(&self) -> Rc<dyn AnyDevice> {
        Rc::new(self.clone())
    }
    fn digest(&self) -> u64 {
        digest(self)
    }
    fn observes(&self) -> bool {
        self.is_observing()
    }
    fn judges_rest(&self) -> bool {
        D::JUDGES_REST
    }
    fn at_rest(&mut self, spinners: ThreadSet) -> Result<(), Violation> {
        Device::at_rest(self, spinners)
    }
    fn observe(&mut self, thread: usize, event: &Event) -> Result<(), Violation> {
        Device::observe(self, thread, event)
    }
    fn allowed(&self, ready: ThreadSet) -> ThreadSet {
        ready.filter(|thread| self.may_run(thread, ready))
    }
    fn excused(&self, among: ThreadSet) -> ThreadSet {
        among.filter(|thread| self.excuses(thread))
    }
}

/// A device, shared between states until one of them changes it.
#[derive(Clone)]
pub(crate) struct Slot {
    pub kind: TypeId,
    pub state: Rc<dyn AnyDevice>,
    pub digest: u64,
}

impl Slot {
    pub fn new<D: Device>(device: D) -> Self {
        Slot { kind: TypeId::of::<D>(), digest: digest(&device), state: Rc::new(device) }
    }

    pub fn change<R>(&mut self, change: impl FnOnce(&mut dyn AnyDevice) -> R) -> R {
        if Rc::get_mut(&mut self.state).is_none() {
            self.state = self.state.duplicate();
        }
        let result = change(Rc::get_mut(&mut self.state).expect("the state was just made unique"));
        self.digest = self.state.digest();
        result
    }
}

/// Where a thread stands among its calls.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Boundary {
    /// Before a visit. The thread may pause here.
    Visit,
    /// Before a later call of a visit. The thread may pause here.
    Call,
    /// Before a call that the thread makes without a pause.
    PromptCall,
    /// At the end of a call. This is no step.
    Return,
}

type Condition = Box<dyn Fn(&dyn Any) -> bool>;
type Change = Box<dyn Fn(&mut dyn Any) -> Reply>;

/// An operation on a device. The search repeats it without running the thread that made it.
pub(crate) struct DeviceOp {
    pub kind: TypeId,
    pub type_name: &'static str,
    pub label: String,
    pub boundary: Option<Boundary>,
    pub ready: Option<Condition>,
    pub run: Change,
}

impl DeviceOp {
    pub fn new<D: Device, R: Hash + 'static>(
        label: String,
        run: impl Fn(&mut D) -> R + 'static,
    ) -> Self {
        Self::on::<D>(label, Box::new(move |device| reply_with(run(downcast(device)))))
    }

    // The rest is apart from `new`, which is compiled again for each closure.
    fn on<D: Device>(label: String, run: Change) -> Self {
        let (kind, type_name) = (TypeId::of::<D>(), std::any::type_name::<D>());
        DeviceOp { kind, type_name, label, boundary: None, ready: None, run }
    }
}

fn downcast<D: Device>(device: &mut dyn Any) -> &mut D {
    device.downcast_mut().expect("devices are found by their type")
}

fn reply_with<R: Hash + 'static>(result: R) -> Reply {
    Reply { value: digest(&result), ok: true, object: Some(Rc::new(result)) }
}

impl Hash for DeviceOp {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.label.hash(state);
    }
}
