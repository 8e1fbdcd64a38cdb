.PHONY: test test-portable verify lint mutants verdicts bench bench-class dist book-traces book-plots

TARGET_DIR := $(or $(CARGO_TARGET_DIR),target)
# One more than the cores, since an answer that hangs on real threads leaves its core idle.
JOBS = $(shell expr $$(getconf _NPROCESSORS_ONLN) + 1)

# The stubs' own checks fail by design, so `verify` runs them in place of `cargo test`.
# The first command builds the grader and the instructor's program. Left to find them, `cargo grader`
# and `grade` would build them again with other features.
test:
	GRADER_INSTRUCTOR="$$(mkdir -p "$(TARGET_DIR)" && cd "$(TARGET_DIR)" && pwd)/debug/grader-instructor" \
		cargo test --locked --workspace --exclude 'ex[0-9]*'
	"$(TARGET_DIR)/debug/grader" verify --quick --jobs $(JOBS)

# The fallback that other systems get, built and tested on this one.
test-portable:
	cargo test --locked --package checks --package os --features portable

# Every answer under solutions/, right and wrong.
verify:
	cargo grader verify --jobs $(JOBS)

lint:
	cargo fmt --all --check
	cargo clippy --locked --workspace --all-targets -- -D warnings
	cargo clippy --locked --package checks --package os --all-targets --features portable -- -D warnings
	cargo grader verify --lint-only

# docs/measurements.md describes these, and has their results.
mutants:
	cargo measure mutants

verdicts:
	cargo measure repeat
	cargo measure rivals

bench:
	cargo measure loop
	cargo measure first-verdict
	cargo measure model-checkers

# Time and peak memory for classes of these sizes.
SIZES = 30 300
bench-class:
	cargo build --locked --package grader --bin grader --example bench_class
	"$(TARGET_DIR)/debug/examples/bench_class" $(if $(EXERCISES),--exercises $(EXERCISES)) $(SIZES)

DIST = grader-$(lastword $(subst @, ,$(shell cargo pkgid grader)))-$(shell rustc --print host-tuple)

# An archive of the grader for this platform. A release build has the whole workbook inside.
dist:
	cargo build --release --locked --package grader
	rm -rf "dist/$(DIST)"
	mkdir -p "dist/$(DIST)"
	cp "$(TARGET_DIR)/release/grader" LICENSE-APACHE LICENSE-MIT docs/cli.md "dist/$(DIST)"
	tar -C dist -czf "dist/$(DIST).tar.gz" "$(DIST)"
	rm -r "dist/$(DIST)"
	@echo "dist/$(DIST).tar.gz"

include book/book.mk

# These two rewrite files under book/src from the solutions. Commit what they write.
book-traces:
	bash book/traces.sh book/src/traces

book-plots:
	bash book/plots.sh book/src/plots
