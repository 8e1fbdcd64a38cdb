mod real;

use checks::contract::prelude::*;
use checks::locks::MOST_THREADS;
use ex27_barrier::Barrier;

#[derive(Clone, Copy, Debug, Hash)]
struct Wait;

#[derive(Clone, Hash)]
struct Rounds {
    /// How many calls each thread has made.
    calls: Vec<usize>,
    per_visit: usize,
}

/// What `thread` works out before its call in `round`. All read it after theirs.
fn result(thread: usize, round: usize) -> Data {
    Data::shared(round % 2 * MOST_THREADS + thread)
}

impl Terms for Rounds {
    type Call = Wait;

    fn visit(&self, _: usize, _: &mut Draw) -> Vec<Wait> {
        vec![Wait; self.per_visit]
    }

    fn start(&mut self, _: Wait, at: &mut Moment<Wait>) {
        self.calls[at.me()] += 1;
        at.writes(result(at.me(), self.calls[at.me()]));
    }

    fn finish(&mut self, _: Wait, at: &mut Moment<Wait>) -> Ruling {
        let round = self.calls[at.me()];
        let Some(late) = self.calls.iter().position(|&calls| calls < round) else {
            (0..self.calls.len()).for_each(|thread| at.reads(result(thread, round)));
            return Ok(Value::Nothing);
        };
        let early = at.violation(
            Verdict::WrongResult,
            format!("leaves round {round} before P{late} has come to it"),
        );
        Err(if round == 1 {
            early
        } else {
            early.explain(
                "It is a lap ahead. Has it taken a signal that was meant for an earlier round?",
            )
        })
    }

    fn lap(&self) -> Vec<Wait> {
        vec![Wait; usize::from(self.calls.len() == 1)]
    }
}

fn barrier() -> Trial<Rounds> {
    let rounds = |draw: &mut Draw| Rounds {
        calls: vec![0; draw.threads()],
        per_visit: draw.pick(&[1, 2, 3]),
    };
    Trial::new(
        rounds,
        |rounds| Barrier::new(rounds.calls.len()),
        |barrier, _, _| _ = barrier.wait(),
    )
    .acting_on_return()
}

fn real_threads(cx: &mut Context) -> Outcome {
    barrier().check_long_past(cx, &[Progress])?;
    real::run(cx, On::Threads)
}

fn main() -> ExitCode {
    checks::run(
        env!("CARGO_MANIFEST_DIR"),
        &[
            ("nobody_leaves_early", |cx| barrier().check(cx, &[])),
            ("everybody_leaves", |cx| barrier().check(cx, &[Progress])),
            ("publishes", |cx| barrier().check(cx, &[Visibility])),
            ("real_threads", real_threads),
            ("real_processes", |cx| real::run(cx, On::Processes)),
        ],
    )
}
