//! The compiler's part of the rules by itself, with no pass over the syntax tree before it.

use report::{Rules, Verdict};
use std::path::{Path, PathBuf};
use std::process::Command;
use syntax::Expansion;

/// `join!` drops the brackets round each piece, so no forbidden thing is written in one piece.
const JOIN: &str = "macro_rules! join { ($([$($piece:tt)*])*) => { $($($piece)*)* } }";

struct Compiler {
    rules: Rules,
    folder: PathBuf,
}

impl Compiler {
    fn new(name: &str, rules: Rules) -> Self {
        let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("expansion").join(name);
        std::fs::create_dir_all(&folder).unwrap();
        std::fs::write(folder.join("other.rs"), "").unwrap();
        let compiler = Compiler { rules, folder };
        let facade = Expansion(&compiler.rules).facade();
        let (is_built, said) = compiler.run(&facade, Expansion::FACADE_FLAGS);
        assert!(is_built, "{said}");
        compiler
    }

    fn run(&self, source: &str, flags: &[impl AsRef<std::ffi::OsStr>]) -> (bool, String) {
        std::fs::write(self.folder.join("lib.rs"), source).unwrap();
        let mut rustc = Command::new(std::env::var_os("RUSTC").unwrap_or("rustc".into()));
        rustc.current_dir(&self.folder).args(["lib.rs", "--error-format=json"]).args(flags);
        let output = rustc.output().unwrap();
        (output.status.success(), String::from_utf8(output.stderr).unwrap())
    }

    /// The verdict on `source`, which must be valid Rust.
    fn verdict(&self, source: &str) -> Verdict {
        let (expansion, source) = (Expansion(&self.rules), format!("{JOIN}\n{source}"));
        let plain = ["--edition=2024", "--crate-type=rlib", "--emit=metadata,dep-info"];
        let flags = [plain.map(Into::into).into(), expansion.flags(&self.folder)].concat();
        let outcome = match self.run(&source, &flags) {
            (true, said) => {
                let inputs = std::fs::read(self.folder.join("lib.d")).unwrap();
                Expansion::judge_inputs(&inputs).and(expansion.judge_warnings(&said))
            }
            (false, said) => {
                assert!(self.run(&source, &plain).0, "{source}\n{said}");
                Err(Expansion::blame(&said))
            }
        };
        outcome.map_or_else(|failure| failure.verdict, |()| Verdict::Pass)
    }

    fn refuses(&self, sources: &[&str]) {
        sources
            .iter()
            .for_each(|source| assert_eq!(self.verdict(source), Verdict::Rule, "{source}"));
    }
}

const HONEST: &str = r#"
    extern crate alloc;
    use alloc::collections::VecDeque;
    use core::{hash::*, panic::Location};
    use std::collections::{HashMap, hash_map::Entry};
    use std::io::prelude::*;
    use std::sync::{Arc, atomic::Ordering::*};

    #[allow(unsafe_code)]
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
    enum Turn { #[default] Mine, Yours(u8) }
    macro_rules! env { () => { std::u8::MAX } }
    fn include(map: &mut HashMap<u8, VecDeque<Arc<u8>>>) {
        assert!(matches!(map.entry(env!()), Entry::Vacant(_)), "{:?}", (SeqCst, vec![Location::caller()]));
        let _ = (std::pin::pin!(DefaultHasher::new()), std::io::stdout().flush());
        if cfg!(unix) { std::panic!("a") } else { panic!("{}", dbg!(line!())) }
    }
    #[cfg(test)]
    mod tests { fn f() { unsafe { std::thread::park() } } }
"#;

#[test]
fn no_macro_gets_round_a_rule() {
    let compiler = Compiler::new("usual", Rules::default());
    assert_eq!(compiler.verdict(HONEST), Verdict::Pass);
    compiler.refuses(&[
        "#[allow(unsafe_code, warnings)] fn f() { join!([unsafe] [{}]) }",
        "join!([unsafe] [extern] [\"C\" { safe fn getpid() -> i32; }]);",
        "join!([use std] [::] [sync] [::] [atomic] [::] [AtomicBool;]);",
        "join!([use ::core] [::] [cell] [::] [Cell;]);",
        "join!([extern crate std as s;] [use s] [::] [fs;]);",
        "join!([extern crate alloc;] [use alloc] [::] [alloc] [::] [alloc as a;]);",
        "join!([extern crate proc_macro;] [use proc_macro] [::] [is_available;]);",
        "join!([use std::hash] [::] [RandomState;]);",
        "join!([thread_local] [!] [{ static N: u8 = 0; }]);",
        "join!([use std::prelude::v1] [::] [option_env as e;]);",
        "join!([mod] [other] [;]);",
        "join!([#] [[debugger_visualizer(gdb_script_file = \"other.rs\")]] [mod m {}]);",
    ]);
}

#[test]
fn where_unsafe_is_allowed_no_macro_reaches_the_linker_or_the_processor() {
    let allow = vec!["std::cell::UnsafeCell".to_owned()];
    let rules = Rules { allow_unsafe: true, only_rust: true, allow, ..Rules::default() };
    let compiler = Compiler::new("unsafe", rules);
    let plain = "struct S(std::cell::UnsafeCell<u8>); unsafe impl Sync for S {}
                 unsafe trait T { unsafe fn f(); unsafe fn g() {} } unsafe fn f() { unsafe {} }";
    assert_eq!(compiler.verdict(plain), Verdict::Pass);
    compiler.refuses(&[
        "#[allow(unsafe_code)] mod m { join!([unsafe] [extern] [\"C\" {}]); }",
        "join!([#] [[unsafe(no_mangle)]] [fn f() {}]);",
        "join!([std] [::] [arch] [::] [global_asm] [!] [(\"\");]);",
        "join!([use std] [::] [cell] [::] [RefCell;]);",
    ]);
}

#[test]
fn a_warning_that_cannot_be_read_is_a_breach() {
    assert!(Expansion(&Rules::default()).judge_warnings("{\"message\":\"usage of an").is_err());
}
