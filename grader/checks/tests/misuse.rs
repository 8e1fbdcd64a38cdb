//! What must not compile, tried with trybuild: against ex18's reference answer, and `workbook`.

// It has no part that differs between systems, and would only run twice.
#![cfg(not(feature = "portable"))]

#[allow(dead_code, reason = "the harness uses the rest")]
#[path = "../src/harness/libraries.rs"]
mod libraries;

use checks::misuse::{Misuse, guard};
use std::path::Path;
use std::{env, fs};

const WORKBOOK_PRELUDE: &str = "use std::{cell::Cell as Unshared, rc::Rc};
    use workbook::{cell::Cell, sync::Mutex}; fn send(_: impl Send) {} fn share(_: &impl Sync) {}";

const fn promise(
    what: &'static str,
    program: &'static str,
    wrong: &'static str,
    right: &'static str,
) -> Misuse {
    Misuse { what, program, wrong, right, why: "" }
}

const WORKBOOK: &[Misuse] = &[
    promise("sends a guard", "let m = Mutex::new(0); send($m.lock().unwrap());", "", "*"),
    promise(
        "shares a guard whose data is not Sync",
        "share(&Mutex::new($::new(0)).lock().unwrap());",
        "Unshared",
        "Box",
    ),
    promise(
        "shares a Mutex of what is not Send",
        "share(&Mutex::new($::new(0)));",
        "Rc",
        "Unshared",
    ),
    promise("sends a Mutex of what is not Send", "send(Mutex::new($::new(0)));", "Rc", "Unshared"),
    promise("shares a Cell of what is not Send", "share(&Cell::new($::new(0)));", "Rc", "Unshared"),
    promise("sends a Cell of what is not Send", "send(Cell::new($::new(0)));", "Rc", "Unshared"),
    promise("reads a Cell of what is not Copy", "Cell::new($).get();", "String::new()", "0"),
];

/// A missing trait or method, a wrong type, a move out of a borrow, and a borrow that is too long.
const REASONS: &[&str] = &["E0277", "E0599", "E0308", "E0505", "E0597"];

/// Makes `folder` the package that trybuild tests: the reference answer, and nothing to build for it.
/// Left to itself, trybuild would compile the whole checker again in a folder of its own.
fn enter_package(folder: &Path) {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).ancestors().nth(2).unwrap();
    let manifest = "[package]\nname = 'ex18_guard'\nedition = '2024'\n[workspace]\n";
    let _ = fs::remove_dir_all(folder);
    fs::create_dir_all(folder.join("src")).unwrap();
    fs::write(folder.join("Cargo.toml"), manifest).unwrap();
    fs::copy(root.join("solutions/ex18_guard/lib.rs"), folder.join("src/lib.rs")).unwrap();
    let flags = format!(
        "-Awarnings\x1f-Ldependency={}\x1f--extern=workbook={}",
        libraries::folder().unwrap().display(),
        libraries::linked("workbook").unwrap().display()
    );
    env::set_current_dir(folder).unwrap();
    // SAFETY: this program has one test, so no other thread reads the environment.
    unsafe {
        env::set_var("CARGO_MANIFEST_DIR", folder);
        env::set_var("CARGO_TARGET_DIR", folder.join("target"));
        env::set_var("CARGO_ENCODED_RUSTFLAGS", flags);
        // The wording of errors changes with the compiler, so only their codes are compared.
        env::set_var("TRYBUILD", "overwrite");
    }
}

#[test]
fn each_misuse_is_refused_and_its_twin_compiles() {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("misuse");
    enter_package(&folder);
    let of_guard = [guard::WITHOUT_A_GUARD, guard::LIFETIMES, guard::SEND_AND_SYNC];
    let of_guard = of_guard.into_iter().flatten().map(|misuse| (guard::PRELUDE, misuse));
    let all = Vec::from_iter(of_guard.chain(WORKBOOK.iter().map(|one| (WORKBOOK_PRELUDE, one))));

    let (refused, mut twins) = (trybuild::TestCases::new(), "fn main() {}\n".to_owned());
    for (index, (prelude, misuse)) in all.iter().enumerate() {
        let path = folder.join(format!("misuse{index}.rs"));
        fs::write(&path, format!("{prelude}\nfn main() {{\n{}\n}}", misuse.itself())).unwrap();
        refused.compile_fail(path);
        twins += &format!("fn twin{index}() {{\n{prelude}\n{}\n}}\n", misuse.twin());
    }
    drop(refused);
    for (index, (_, misuse)) in all.iter().enumerate() {
        let errors = fs::read_to_string(folder.join(format!("misuse{index}.stderr"))).unwrap();
        let is_expected = REASONS.iter().any(|code| errors.starts_with(&format!("error[{code}]")));
        assert!(is_expected, "code that {}:\n{errors}", misuse.what);
    }
    fs::write(folder.join("twins.rs"), twins).unwrap();
    trybuild::TestCases::new().pass(folder.join("twins.rs"));
}
