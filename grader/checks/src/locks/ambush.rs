//! A scheduler that picks on one waiter.
//!
//! A free search of many threads gets nowhere near the runs in which one of them is overtaken n
//! times. This one leaves few choices, so it reaches every pair of thread numbers: any thread
//! enters, any other comes to wait and gets no more time, and the rest enter as often as they can.

use super::MOST_THREADS;
use model::{Device, Event, ThreadSet, Violation};

/// Who goes on entering while the victim waits.
#[derive(Clone, Copy, Hash)]
pub(super) enum Rivals {
    /// The holder.
    One,
    /// The holder and the next thread, which can hand the lock to each other.
    Two,
    All,
}

impl Rivals {
    pub(super) fn name(self) -> &'static str {
        match self {
            Rivals::One => "any one other",
            Rivals::Two => "any two neighbours",
            Rivals::All => "all the others",
        }
    }

    fn of(self, holder: usize, victim: usize) -> ThreadSet {
        let count = match self {
            Rivals::One => 1,
            Rivals::Two => 2,
            Rivals::All => MOST_THREADS,
        };
        let from_holder = (0..MOST_THREADS).map(|ahead| (holder + ahead) % MOST_THREADS);
        from_holder.filter(|&thread| thread != victim).take(count).collect()
    }
}

/// How far the ambush has come.
#[derive(Clone, Copy, Default, Hash)]
pub(super) enum Ambush {
    #[default]
    Start,
    /// This thread runs until it is inside.
    Entering(usize),
    /// The holder stays inside while the victim, once there is one, runs until it has to wait.
    Luring { holder: usize, victim: Option<usize>, rivals: Rivals },
    /// The rivals take turns, an operation each.
    Overtaking { rivals: ThreadSet, turn: usize },
}

impl Device for Ambush {
    const OBSERVES: bool = true;

    fn observe(&mut self, thread: usize, event: &Event) -> Result<(), Violation> {
        *self = match (*self, event) {
            (Ambush::Start, _) => Ambush::Entering(thread),
            (Ambush::Luring { holder, rivals, .. }, Event::Access(_)) if thread != holder => {
                Ambush::Luring { holder, victim: Some(thread), rivals }
            }
            (Ambush::Luring { holder, rivals, .. }, Event::Waits) => {
                Ambush::Overtaking { rivals: rivals.of(holder, thread), turn: holder + 1 }
            }
            (Ambush::Overtaking { rivals, .. }, Event::Access(_)) => {
                Ambush::Overtaking { rivals, turn: thread + 1 }
            }
            (unchanged, _) => unchanged,
        };
        Ok(())
    }

    fn may_run(&self, thread: usize, ready: ThreadSet) -> bool {
        match *self {
            Ambush::Start => true,
            Ambush::Entering(only) | Ambush::Luring { victim: Some(only), .. } => thread == only,
            Ambush::Luring { holder, .. } => thread != holder,
            Ambush::Overtaking { rivals, turn } => {
                let ready = ready & rivals;
                ready.iter().find(|&rival| rival >= turn).or(ready.first()) == Some(thread)
            }
        }
    }
}

impl Ambush {
    /// Says that the calling thread has entered.
    pub(super) fn enter(rivals: Rivals) {
        let me = model::me();
        model::ghost(move |ambush: &mut Ambush| {
            if !matches!(ambush, Ambush::Overtaking { .. }) {
                *ambush = Ambush::Luring { holder: me, victim: None, rivals };
            }
        });
    }
}
