//! Threads that enter and leave on cue, so that a director can see who gets in.

use model::{Device, ThreadSet};

/// Who has been cued, who waits and who is inside.
#[derive(Clone, Default, Hash)]
pub struct Stage {
    called: ThreadSet,
    dismissed: ThreadSet,
    /// Those that have asked to enter and are not in yet.
    pub waiting: ThreadSet,
    /// Those that have entered and have not been dismissed.
    pub inside: ThreadSet,
}

impl Device for Stage {}

impl Stage {
    /// A thread's whole part: `enter` when called, and `leave` when dismissed, again and again.
    /// The trace shows the two cues as `arrives` and `leaves`.
    pub fn act(arrives: &str, enter: impl Fn(), leaves: &str, leave: impl Fn()) -> ! {
        let me = model::me();
        model::forever(|| {
            model::step_when(
                arrives,
                move |stage: &Stage| stage.called.contains(me),
                move |stage| {
                    stage.called.remove(me);
                    stage.waiting.insert(me);
                },
            );
            enter();
            model::ghost(move |stage: &mut Stage| {
                stage.waiting.remove(me);
                stage.inside.insert(me);
            });
            model::checkpoint(());
            model::step_when(
                leaves,
                move |stage: &Stage| stage.dismissed.contains(me),
                move |stage| {
                    stage.dismissed.remove(me);
                    stage.inside.remove(me);
                },
            );
            leave();
        })
    }

    /// Lets the threads in `leaving` leave and those in `arriving` ask to enter, in any order.
    /// Gives the stage once all have come to rest.
    pub fn cue(leaving: ThreadSet, arriving: ThreadSet) -> Stage {
        // One cue after another is no loop.
        model::milestone();
        model::ghost(move |stage: &mut Stage| {
            stage.dismissed |= leaving;
            stage.called |= arriving;
        });
        model::settle();
        model::ghost(|stage: &mut Stage| stage.clone())
    }

    /// Lets `thread` ask to enter. Gives the stage once all have come to rest.
    pub fn call(thread: usize) -> Stage {
        Stage::cue(ThreadSet::default(), ThreadSet::only(thread))
    }

    /// Lets `thread` leave. Gives the stage once all have come to rest.
    pub fn dismiss(thread: usize) -> Stage {
        Stage::cue(ThreadSet::only(thread), ThreadSet::default())
    }
}
