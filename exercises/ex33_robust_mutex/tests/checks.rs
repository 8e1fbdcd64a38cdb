mod coroner;
mod real;

use checks::locks::size_name;
use checks::model::kernel::Killed;
use checks::model::{self, Scenario};
use checks::{Context, GuardedData, Outcome};
use coroner::{Coroner, Told};
use ex33_robust_mutex::{RobustMutex, Status};
use std::process::ExitCode;

type Shared = (RobustMutex, GuardedData);

/// One visit. Told that the owner died, the process marks the lock consistent if it `repairs`.
fn visit(mutex: &RobustMutex, repairs: bool, inside: impl FnOnce()) {
    let me = model::me();
    model::step("calls lock()", move |coroner: &mut Coroner| coroner.begin_lock(me));
    let (told, text) = match mutex.lock() {
        Status::Consistent => (Told::Consistent, "Consistent"),
        Status::OwnerDied => (Told::OwnerDied, "OwnerDied"),
        Status::NotRecoverable => (Told::NotRecoverable, "NotRecoverable"),
    };
    model::say(format!("is told {text}"));
    model::ghost(move |coroner: &mut Coroner| coroner.end_lock(me, told))
        .unwrap_or_else(|violation| model::fail(violation));
    model::milestone();
    match told {
        Told::NotRecoverable => return,
        Told::OwnerDied if repairs => {
            model::step("repairs, and calls mark_consistent()", Coroner::mark_consistent);
            mutex.mark_consistent();
            model::milestone();
        }
        _ => inside(),
    }
    model::step("calls unlock()", move |coroner: &mut Coroner| coroner.begin_unlock(me));
    mutex.unlock();
    model::ghost(move |coroner: &mut Coroner| coroner.end_unlock(me));
}

fn processes(
    name: String,
    rounds: &'static [usize],
    round: impl Fn(&Shared, usize) + 'static,
) -> Scenario<Shared> {
    Scenario::new(name, || (RobustMutex::new(), GuardedData::default()))
        .device(Coroner::default())
        .device(Killed::default())
        .threads("P", rounds.len(), move |shared, me| {
            model::rounds(rounds[me]).for_each(|_| round(shared, me))
        })
}

fn nobody_dies(cx: &mut Context) -> Outcome {
    for rounds in [&[1, 1][..], &[2, 2], &[1, 1, 1]] {
        let name = size_name(rounds).replace("threads", "processes");
        let scenario =
            processes(name, rounds, |(mutex, data), _| visit(mutex, true, || data.write()));
        cx.explore(scenario.budget(40_000).samples(30))?;
    }
    Ok(())
}

/// What the dead wrote needs no release: the kernel orders it.
fn write_after_deaths(data: &GuardedData) {
    for dead in model::ghost(|killed: &mut Killed| killed.0).iter() {
        model::synchronize(dead, model::me());
    }
    data.write();
}

/// The first `victims` processes are killed in turn, each at any step. `quitter` never repairs.
fn with_deaths(
    cx: &mut Context,
    rounds: &'static [usize],
    victims: usize,
    quitter: Option<usize>,
) -> Outcome {
    let size = size_name(rounds).replace("threads", "processes");
    let name = format!("{size}, {victims} killed at any step");
    let scenario = processes(name, rounds, move |(mutex, data), me| {
        visit(mutex, quitter != Some(me), || write_after_deaths(data))
    });
    let scenario = scenario.thread("Kernel", move |_| {
        for victim in 0..victims {
            model::step(format!("kills P{victim}"), move |killed: &mut Killed| {
                killed.0.insert(victim)
            });
            model::ghost(move |coroner: &mut Coroner| coroner.record_death(victim));
        }
    });
    // The kernel orders a death before the news of it, which fresh reads stand for.
    cx.explore(
        scenario
            .fresh_reads()
            .misbehaviours(u8::from(rounds.len() == 2))
            .budget(80_000)
            .samples(30),
    )
    .map(drop)
}

fn main() -> ExitCode {
    checks::run(
        env!("CARGO_MANIFEST_DIR"),
        &[
            ("nobody_dies", nobody_dies),
            ("owner_dies", |cx| {
                with_deaths(cx, &[1, 1], 1, None)?;
                with_deaths(cx, &[2, 2], 1, None)?;
                with_deaths(cx, &[1, 1, 1], 1, None)
            }),
            ("repairer_dies", |cx| with_deaths(cx, &[1, 1, 2], 2, None)),
            ("not_recoverable", |cx| {
                with_deaths(cx, &[1, 3], 1, Some(1))?;
                with_deaths(cx, &[1, 1, 1], 1, Some(1))?;
                with_deaths(cx, &[1, 2, 2], 2, Some(1))
            }),
            ("real_sigkill", real::sigkill),
        ],
    )
}
