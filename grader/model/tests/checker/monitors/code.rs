//! The programs as data, and as scenarios.

use fastrand::Rng;
use model::Scenario;
use workbook::sync::atomic::{AtomicU8, Ordering::SeqCst};
use workbook::sync::{Condvar, Mutex, Semaphore};

/// What a thread does with the mutex's data and its one local. The numbers there are 0 or 1.
#[derive(Clone, Copy, Debug)]
pub enum Work {
    Read(usize),
    Flip(usize),
    AddLocal(usize),
    Push,
    Pop,
}

#[derive(Clone, Copy, Debug)]
pub enum Instruction {
    Lock,
    /// Skips so many instructions if the mutex is held.
    TryLock(usize),
    Unlock,
    Work(Work),
    /// Waits on a condition variable for as long as the number with its index equals the local.
    WaitWhileSame(usize),
    WaitOnce(usize),
    Notify {
        on: usize,
        all: bool,
    },
    Down(usize),
    Up(usize),
    /// Swaps the local with an atomic.
    Swap,
}

#[derive(Clone, Debug)]
pub struct Program {
    pub threads: Vec<Vec<Instruction>>,
    pub spurious_wake_ups: u8,
    pub is_endless: bool,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Data {
    pub numbers: [u8; 2],
    stack: Vec<u8>,
}

pub const PERMITS: [u32; 2] = [1, 2];

impl Work {
    pub fn apply(self, data: &mut Data, local: &mut u8) {
        match self {
            Work::Read(at) => *local = data.numbers[at],
            Work::Flip(at) => data.numbers[at] ^= 1,
            Work::AddLocal(at) => data.numbers[at] = (data.numbers[at] + *local) % 2,
            Work::Push if data.stack.is_empty() => data.stack.push(*local),
            Work::Push => data.stack[0] = *local,
            Work::Pop => *local = data.stack.pop().unwrap_or(*local),
        }
    }
}

fn work(rng: &mut Rng) -> Instruction {
    let at = rng.usize(..2);
    let kinds = [Work::Read(at), Work::Flip(at), Work::AddLocal(at), Work::Push, Work::Pop];
    Instruction::Work(kinds[rng.usize(..kinds.len())])
}

fn section(rng: &mut Rng) -> Vec<Instruction> {
    use Instruction::{Down, Lock, Notify, Swap, TryLock, Unlock, Up, WaitOnce, WaitWhileSame};
    let on = rng.usize(..3) / 2;
    let notify = Notify { on, all: rng.bool() };
    let mut inside = vec![work(rng)];
    match rng.u8(..10) {
        0 => inside.extend([Instruction::Work(Work::Read(on)), WaitWhileSame(on), work(rng)]),
        1 => {
            inside.extend([Instruction::Work(Work::Read(1 - on)), notify, WaitOnce(on), work(rng)])
        }
        2 => inside.extend([Swap, Swap]),
        _ => inside.extend([Instruction::Work(Work::Flip(on)), notify]),
    }
    let lock = if rng.u8(..8) == 0 { TryLock(inside.len() + 1) } else { Lock };
    let section = [&[lock], &inside[..], &[Unlock]].concat();
    match rng.u8(..8) {
        0 | 1 => [&[Down(on)], &section[..], &[Up(on)]].concat(),
        2 => vec![Swap, Down(on), Swap, Down(1 - on), Up(on), Up(1 - on)],
        3 => [&section[..], &[notify]].concat(),
        _ => section,
    }
}

pub fn generate(seed: u64, threads: usize, sections: usize, is_endless: bool) -> Program {
    let mut rng = Rng::with_seed(seed);
    let mut thread = |_| (0..rng.usize(1..=sections)).flat_map(|_| section(&mut rng)).collect();
    Program {
        threads: (0..threads).map(&mut thread).collect(),
        spurious_wake_ups: seed as u8 % 2,
        is_endless,
    }
}

pub struct Shared {
    data: Mutex<Data>,
    condvars: [Condvar; 2],
    semaphores: [Semaphore; 2],
    word: AtomicU8,
}

/// Gives the local that the thread ends with. It starts as the thread's number.
fn interpret(shared: &Shared, code: &[Instruction], me: usize) -> u8 {
    let (mut local, mut guard, mut next) = (me as u8, None, 0);
    while let Some(&instruction) = code.get(next) {
        next += 1;
        match instruction {
            Instruction::Lock => guard = shared.data.lock().ok(),
            Instruction::TryLock(skipped) => {
                guard = shared.data.try_lock().ok();
                next += if guard.is_some() { 0 } else { skipped };
            }
            Instruction::Unlock => guard = None,
            Instruction::Work(work) => work.apply(guard.as_mut().unwrap(), &mut local),
            Instruction::WaitWhileSame(on) => {
                let is_same = |data: &mut Data| data.numbers[on] == local;
                guard = shared.condvars[on].wait_while(guard.take().unwrap(), is_same).ok();
            }
            Instruction::WaitOnce(on) => {
                guard = shared.condvars[on].wait(guard.take().unwrap()).ok()
            }
            Instruction::Notify { on, all: true } => shared.condvars[on].notify_all(),
            Instruction::Notify { on, all: false } => shared.condvars[on].notify_one(),
            Instruction::Down(which) => shared.semaphores[which].wait(),
            Instruction::Up(which) => shared.semaphores[which].signal(),
            Instruction::Swap => local = shared.word.swap(local, SeqCst),
        }
    }
    local
}

pub fn scenario(program: &Program) -> Scenario<Shared> {
    let build = || Shared {
        data: Mutex::default(),
        condvars: Default::default(),
        semaphores: PERMITS.map(Semaphore::new),
        word: AtomicU8::new(0),
    };
    let Program { threads, spurious_wake_ups, is_endless } = program.clone();
    let scenario = Scenario::new("generated", build)
        .misbehaviours(spurious_wake_ups)
        .samples(0)
        .budget(5_000_000);
    let scenario = scenario.threads("T", threads.len(), move |shared, me| {
        if is_endless {
            model::forever(|| _ = interpret(shared, &threads[me], me));
        }
        model::outcome(format!("{me} ends with {}", interpret(shared, &threads[me], me)));
    });
    if is_endless {
        scenario
    } else {
        scenario.finally(|shared| model::outcome(format!("{:?}", shared.data.lock().unwrap())))
    }
}
