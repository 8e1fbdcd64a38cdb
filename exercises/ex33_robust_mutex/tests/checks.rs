mod deaths;
mod real;

use checks::contract::prelude::*;
use checks::model::{self, kernel::Killed};
use deaths::{CONSISTENT, Call, Coroner, NOT_RECOVERABLE, OWNER_DIED};
use ex33_robust_mutex::{RobustMutex, Status};

fn perform(mutex: &RobustMutex, call: Call, me: usize) -> Value {
    let status = match call {
        Call::Lock => mutex.lock(),
        Call::MarkConsistent => return Value::after(|| mutex.mark_consistent()),
        Call::Unlock => return Value::after(|| mutex.unlock()),
    };
    // What the dead wrote needs no release: the kernel orders it.
    model::ghost(|killed: &mut Killed| killed.0)
        .iter()
        .for_each(|dead| model::synchronize(dead, me));
    match status {
        Status::Consistent => CONSISTENT,
        Status::OwnerDied => OWNER_DIED,
        Status::NotRecoverable => NOT_RECOVERABLE,
    }
}

/// Processes of which up to `deaths` are killed, each at any step.
fn trial(deaths: usize, has_quitters: bool) -> Trial<Coroner> {
    let draw = move |draw: &mut Draw| {
        let mut coroner = Coroner::default();
        (coroner.first_id, coroner.has_quitters) =
            (draw.value(100..=(1 << 30) - 9) as u32, has_quitters);
        coroner
    };
    let trial = Trial::new(draw, |_| RobustMutex::new(), perform).acting_on_return();
    let trial = match deaths {
        0 => trial.setup(|scenario, _| scenario.device(Killed::default())),
        // The kernel orders a death before the news of it, which fresh reads stand for.
        _ => trial.stopping(Stop::Kill, deaths).with_fresh_reads(),
    };
    trial.setup(|scenario, coroner| scenario.first_process_id(coroner.first_id))
}

fn check(cx: &mut Context, deaths: usize, has_quitters: bool) -> Outcome {
    trial(deaths, has_quitters).check(cx, &[Progress, Visibility])
}

/// Real processes show a `static` in one way or another, by luck, so the model looks first.
fn real_sigkill(cx: &mut Context) -> Outcome {
    trial(0, false).check_as_processes(cx, &[Progress])?;
    real::sigkill(cx)
}

fn main() -> ExitCode {
    checks::run(
        env!("CARGO_MANIFEST_DIR"),
        &[
            ("nobody_dies", |cx| check(cx, 0, false)),
            ("owner_dies", |cx| check(cx, 1, false)),
            ("repairer_dies", |cx| check(cx, 7, false)),
            ("not_recoverable", |cx| check(cx, 7, true)),
            ("real_sigkill", real_sigkill),
        ],
    )
}
