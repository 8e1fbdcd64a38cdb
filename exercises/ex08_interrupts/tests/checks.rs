use checks::contract::prelude::*;
use checks::interrupts::{self, Kernel};
use ex08_interrupts::{IrqSpinLock, Masking};

const JUDGED: &[Property] = &[Progress, Visibility];

fn machine(cpus: usize, threads: usize) -> Kernel {
    Kernel { cpus: cpus.min(threads), threads, ..Kernel::default() }
}

fn masking(kernel: fn(usize) -> Kernel) -> Trial<Kernel> {
    interrupts::trial(kernel, (Masking::new, |m| m.enter(), |m, saved| m.leave(saved)))
        .threads(2..=2)
}

fn spin_lock(kernel: fn(usize) -> Kernel) -> Trial<Kernel> {
    interrupts::trial(kernel, (IrqSpinLock::new, |l| l.lock(), |l, saved| l.unlock(saved)))
        .threads(2..=4)
}

fn one_cpu(cx: &mut Context) -> Outcome {
    masking(|threads| Kernel { only_masks: true, ..machine(1, threads) }).check(cx, JUDGED)?;
    cx.show(
        masking(|threads| machine(2, threads)).counterexample(cx, &[]),
        "Not graded: on two CPUs, `Masking` lets both in, because each has a mask of its own. \
         Read book/src/interrupts.md#more-than-one-cpu.",
    );
    Ok(())
}

fn main() -> ExitCode {
    checks::run(
        env!("CARGO_MANIFEST_DIR"),
        &[
            ("one_cpu", one_cpu),
            ("nesting", |cx| {
                masking(|threads| Kernel { only_masks: true, nests: true, ..machine(1, threads) })
                    .check(cx, JUDGED)
            }),
            ("two_cpus", |cx| {
                spin_lock(|threads| machine(2, threads)).threads(2..=2).check(cx, JUDGED)
            }),
            ("handlers", |cx| {
                spin_lock(|threads| machine(2, threads)).threads(3..=4).check(cx, JUDGED)
            }),
            ("mask_restored", |cx| {
                spin_lock(|threads| Kernel { nests: true, ..machine(2, threads) }).check(cx, JUDGED)
            }),
        ],
    )
}
