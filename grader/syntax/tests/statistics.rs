//! Which atomics count as never read.

/// The operations found, when `n` has the type `kind`, `lock` has this `body`, and `more` follows.
fn found(kind: &str, body: &str, more: &str) -> usize {
    let source = format!(
        "struct L {{ n: {kind} }}
         impl L {{
             pub fn new() -> Self {{ L {{ n: Default::default() }} }}
             pub fn lock(&self, me: usize) {{ {body} }}
             {more}
         }}"
    );
    syntax::statistics(&source, |name| ["new", "lock", "get"].contains(&name)).len()
}

const COUNT: &str = "self.n.fetch_add(1, Relaxed);";

#[test]
fn a_count_that_nothing_reads_is_found() {
    assert_eq!(found("AtomicU64", COUNT, ""), 1);
    assert_eq!(
        found("Vec<AtomicU32>", "self.n[me].store(self.n[me].load(SeqCst) + 1, SeqCst);", ""),
        2
    );
    assert_eq!(found("AtomicU64", COUNT, "pub fn spins(&self) -> u64 { self.n.load(Relaxed) }"), 1);
}

#[test]
fn any_way_of_reading_it_keeps_it_tracked() {
    for read in [
        "let _seen = self.n.fetch_add(1, Relaxed);",
        "while self.n.load(Relaxed) > 0 {}",
        "futex::wait(&self.n, 0);",
        "assert!(self.n.load(Relaxed) < 9);",
        "let L { n } = self;",
        "self.n.store(self.n.load(Relaxed) - 1, Relaxed);",
        "self.n.store(f(self.n.load(Relaxed)), Relaxed);",
        "self.rows[self.n.load(Relaxed)].n.fetch_add(1, Relaxed);",
    ] {
        assert_eq!(found("AtomicU64", &format!("{COUNT} {read}"), ""), 0, "{read}");
    }
    let getter = |name| format!("pub fn {name}(&self) -> u64 {{ self.n.load(Relaxed) }}");
    assert_eq!(found("AtomicU64", COUNT, &getter("get")), 0);
    assert_eq!(found("AtomicU64", &format!("{COUNT} self.peek();"), &getter("peek")), 0);
}

#[test]
fn a_narrow_or_shared_atomic_stays_tracked() {
    for kind in ["AtomicU8", "Arc<AtomicU64>", "&'static AtomicU64", "Vec<&'static AtomicU64>"] {
        assert_eq!(found(kind, COUNT, ""), 0, "{kind}");
    }
}
