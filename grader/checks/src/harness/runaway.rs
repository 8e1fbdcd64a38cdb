//! What to say of an answer that ends its process or never stops.

use os::system::Ending;
use report::{Failure, Verdict};

const STACK_MARK: &str = "has overflowed its stack";
const MEMORY_MARK: &str = "memory allocation of ";
/// `SIGXCPU`.
const OUT_OF_CPU: i32 = 24;

/// The failure of a process that ended early, having printed `last_words`.
pub fn crash(ending: Ending, last_words: &str) -> Box<Failure> {
    let crash = |message: &str| Failure::new(Verdict::Crash, message);
    let recursion = "Look for a function that calls itself without end, or a huge local array. \
                     To wait, use a loop.";
    match ending {
        Ending::Exit(code) => crash(&format!("the answer ended the process with `exit({code})`"))
            .explain("That ends every thread, and the check with them. Return instead."),
        Ending::Abort if last_words.contains(STACK_MARK) => {
            crash("the answer overflowed its stack").explain(recursion)
        }
        Ending::Abort if last_words.contains(MEMORY_MARK) => out_of_memory(),
        Ending::Abort => crash("the answer aborted the process").explain(
            "Look for a call of `abort`, a panic in a `drop` during another panic, or endless \
             recursion.",
        ),
        Ending::BadAddress => crash("the answer overflowed its stack")
            .explain(recursion)
            .explain("In `unsafe` code, a bad pointer ends the process in the same way."),
        Ending::Signal(OUT_OF_CPU) => {
            Failure::new(Verdict::Timeout, "the answer used up the check's processor time")
                .explain("Look for a long computation between two operations on shared memory.")
        }
        Ending::Signal(signal) => {
            crash(&format!("the answer's process was ended by signal {signal}"))
                .explain("The system sends signal 9 when it has no memory left.")
        }
    }
}

/// `output` without the runtime's own report of a crash, which differs from run to run.
pub fn without_last_words(output: &str) -> String {
    let is_the_answers = |line: &&str| !line.contains(STACK_MARK) && !line.starts_with(MEMORY_MARK);
    output.split_inclusive('\n').take_while(is_the_answers).collect()
}

pub fn out_of_memory() -> Box<Failure> {
    Failure::new(Verdict::Crash, "the answer ran out of memory")
        .explain("Look for a loop that allocates without end, or a huge allocation.")
}

pub fn endless_loop() -> Box<Failure> {
    Failure::new(Verdict::Timeout, "the answer runs on and on without touching shared memory")
        .explain(
            "A loop that waits for another thread must read shared memory each time round: a value \
         that was loaded before the loop never changes.",
        )
}

pub fn blocked() -> Box<Failure> {
    Failure::new(Verdict::Timeout, "the answer is blocked, and nothing wakes it")
        .explain("Look for a wait that no other thread can end, such as one in a constructor.")
}
