//! Misuses of a mutex that owns its data, and of its guard.

use super::Misuse;

/// The imports and items that the programs need.
pub const PRELUDE: &str = "use ex18_guard::Mutex; use std::{cell::Cell, rc::Rc}; struct Data;
                           fn send(_: impl Send) {} fn share(_: &impl Sync) {}";

/// Why nothing but a guard may reach the data.
pub const PRIVATE: &str = "A guard stands for the right to use the data and the duty to unlock. Safe \
                       code must have no other way to do either.";

/// Ways round the guard.
pub const WITHOUT_A_GUARD: &[Misuse] = &[
    Misuse {
        what: "reads the data through the mutex itself",
        program: "let mutex = Mutex::new(Data);\nlet _data: &Data = &$;",
        wrong: "mutex",
        right: "mutex.lock()",
        why: PRIVATE,
    },
    Misuse {
        what: "copies a guard",
        program: "fn copy<T: Clone>(_: &T) {}\nlet mutex = Mutex::new(0);\ncopy(&$mutex.lock());",
        wrong: "",
        right: "*",
        why: "Two guards would give two exclusive references, and unlock twice.",
    },
];

/// Uses of what is gone.
pub const LIFETIMES: &[Misuse] = &[
    Misuse {
        what: "uses a reference after its guard is dropped",
        program: "let mutex = Mutex::new(0);\nlet mut guard = mutex.lock();\n\
                  let data: &mut i32 = &mut guard;\n$",
        wrong: "drop(guard);\n*data += 1;",
        right: "*data += 1;\ndrop(guard);",
        why: "Each reference must borrow from the guard.",
    },
    Misuse {
        what: "uses a guard after its mutex is dropped",
        program: "let mutex = Mutex::new(0);\nlet guard = mutex.lock();\n$",
        wrong: "drop(mutex);\ndrop(guard);",
        right: "drop(guard);\ndrop(mutex);",
        why: "The guard must borrow from the mutex: keep the lifetime in the signature of `lock`.",
    },
    Misuse {
        what: "leaves a dangling reference in the mutex",
        program: "let mutex = Mutex::new(&0);\n{\n    let short = 1;\n    \
                  *mutex.lock() = $;\n}\nlet _read = **mutex.lock();",
        wrong: "&short",
        right: "if short > 0 { &1 } else { &0 }",
        why: "Data that changes behind a shared reference belongs in an `UnsafeCell`. That also \
              keeps the compiler from shortening the lifetimes in `T`.",
    },
];

const SENT: &str = "A mutex gives its data to one thread after another, which amounts to sending \
                    it. So `T` must be `Send`, and need be nothing more.";

/// Data that reaches a thread where it must not be.
pub const SEND_AND_SYNC: &[Misuse] = &[
    Misuse {
        what: "shares a mutex whose data is not `Send`",
        program: "share(&Mutex::new($::new(0)));",
        wrong: "Rc",
        right: "Cell",
        why: SENT,
    },
    Misuse {
        what: "shares a mutex that borrows data which is not `Send`",
        program: "let mut data = $::new(0);\nshare(&Mutex::new(&mut data));",
        wrong: "Rc",
        right: "Cell",
        why: SENT,
    },
    Misuse {
        what: "shares a mutex whose data is `Sync` but not `Send`",
        program: "share(&Mutex::new(None::<$>));",
        wrong: "std::sync::MutexGuard<u32>",
        right: "u32",
        why: SENT,
    },
    Misuse {
        what: "sends a mutex whose data is not `Send`",
        program: "send(Mutex::new($::new(0)));",
        wrong: "Rc",
        right: "Cell",
        why: "Sending a mutex sends its data.",
    },
    Misuse {
        what: "sends a guard whose data is not `Send`",
        program: "let mutex = Mutex::new(Rc::new(0));\nsend($mutex.lock());",
        wrong: "",
        right: "**",
        why: "Whoever has the guard can take the data out.",
    },
    Misuse {
        what: "sends a guard whose data is `Sync` but not `Send`",
        program: "let mutex = Mutex::new(None::<std::sync::MutexGuard<u32>>);\nsend(mutex.lock()$);",
        wrong: "",
        right: ".is_some()",
        why: "Whoever has the guard can take the data out, which is more than sharing it.",
    },
    Misuse {
        what: "sends a mutex whose data is `Sync` but not `Send`",
        program: "send(Mutex::new(None::<$>));",
        wrong: "std::sync::MutexGuard<u32>",
        right: "u32",
        why: "Sending a mutex sends its data.",
    },
    Misuse {
        what: "shares a guard whose data is not `Sync`",
        program: "let mutex = Mutex::new(Cell::new(0));\nshare(&mutex.lock()$);",
        wrong: "",
        right: ".get()",
        why: "Threads that share a guard all reach the data at once. The compiler sees only the \
              guard's fields, so add one that is `Sync` only when `T` is.",
    },
];
