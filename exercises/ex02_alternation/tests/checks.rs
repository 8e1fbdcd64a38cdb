use checks::locks::Lock;
use checks::locks::relay::{self, Manners};
use checks::model::{self, Device, OnStuck, Run, Scenario, Violation};
use checks::schedules::Puzzle;
use checks::{Context, Outcome, Verdict};
use ex02_alternation::{Alternation, keeps_p0_out};
use std::process::ExitCode;

const ALTERNATION: Lock<Alternation> = Lock {
    threads: 2,
    new: |_| Alternation::new(),
    lock: |l, me| l.lock(me),
    unlock: |l, me| l.unlock(me),
};

/// The thread that entered last.
#[derive(Clone, Default, Hash)]
struct Last(Option<usize>);

impl Device for Last {}

fn take_turn() {
    let me = model::me();
    let message = match model::ghost(move |last: &mut Last| last.0.replace(me)) {
        None if me != 0 => "P1 enters first, and the first turn is P0's".to_owned(),
        Some(last) if last == me => format!("P{me} enters twice in a row"),
        _ => return,
    };
    model::fail(Violation::new(Verdict::WrongResult, message));
}

fn strict_turns(cx: &mut Context) -> Outcome {
    for rounds in [[1, 1], [1, 0], [0, 1], [2, 0], [2, 1], [1, 2], [3, 3], [9, 8]] {
        // With any other numbers of rounds, strict turns leave somebody waiting.
        let can_finish = rounds[0] == rounds[1] || rounds[0] == rounds[1] + 1;
        let scenario = ALTERNATION
            .scenario(&rounds, |shared, me| ALTERNATION.visit(shared, me, take_turn))
            .device(Last::default());
        cx.explore(scenario.on_stuck(if can_finish { OnStuck::Fail } else { OnStuck::Ignore }))?;
    }
    let long = ALTERNATION.relay(&[relay::ENTRIES; 2], || {}, take_turn).device(Last::default());
    relay::play(cx, long, Manners::Greedy)
}

#[derive(Clone, Copy, Default, PartialEq, Hash)]
enum Section {
    #[default]
    Remainder,
    Entry,
    Critical,
    Exit,
}

/// The section that each thread is in.
#[derive(Clone, Default, Hash)]
struct Sections([Section; 2]);

impl Device for Sections {}

fn wanderers() -> Puzzle<Alternation> {
    let round = |lock: &Alternation, me: usize| {
        let to = |section| move |sections: &mut Sections| sections.0[me] = section;
        model::step("decides to enter", to(Section::Entry));
        lock.lock(me);
        model::say("enters");
        model::ghost(to(Section::Critical));
        model::step("leaves", to(Section::Exit));
        lock.unlock(me);
        model::ghost(to(Section::Remainder));
    };
    let scenario = Scenario::new("your own lock", Alternation::new).device(Sections::default());
    Puzzle::new(scenario.threads("P", 2, move |lock, me| model::forever(|| round(lock, me))))
}

fn is_kept_out(run: &mut Run) -> Result<(), String> {
    /// `strict_turns` has shown that P0 gets in when it may, so this need only outlast one try.
    const STEPS_ALONE: usize = 2000;
    let sections = |run: &Run| run.device::<Sections>().0;
    let lack = match sections(run) {
        [Section::Remainder, _] => "P0 is in its remainder section: it has not decided to enter.",
        [Section::Critical | Section::Exit, _] => "P0 has got in.",
        [_, Section::Entry] => "P1 wants to enter too, and one of them will. That is progress.",
        [_, Section::Critical | Section::Exit] => {
            "P1 has yet to finish its visit, and waiting for that is what a lock is for."
        }
        _ if (0..STEPS_ALONE).all(|_| run.step(0) && sections(run)[0] == Section::Entry) => {
            return Ok(());
        }
        _ => "It is P0's turn, so P0 gets in as soon as it runs.",
    };
    Err(lack.to_owned())
}

fn main() -> ExitCode {
    const GOAL: &str = "that P0 waits for ever while P1 stays in its remainder section";
    checks::run(
        env!("CARGO_MANIFEST_DIR"),
        &[
            ("mutual_exclusion", |cx| ALTERNATION.mutual_exclusion(cx)),
            ("strict_turns", strict_turns),
            ("keeps_p0_out", |cx| wanderers().reaches(cx, GOAL, is_kept_out, keeps_p0_out)),
        ],
    )
}
