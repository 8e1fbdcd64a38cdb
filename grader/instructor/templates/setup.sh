#!/usr/bin/env bash
# Gradescope runs this once, to build the image. All that can be compiled ahead is compiled here.
set -euo pipefail
export PATH="$HOME/.cargo/bin:$PATH"

if ! command -v cc >/dev/null || ! command -v cargo >/dev/null; then
    apt-get update
    apt-get install --yes --no-install-recommends ca-certificates curl gcc libc6-dev
fi
if ! command -v cargo >/dev/null; then
    curl --proto '=https' --tlsv1.2 --silent --show-error --fail https://sh.rustup.rs |
        sh -s -- -y --profile minimal --no-modify-path
fi

cd "${AUTOGRADER:-/autograder}/source/workbook"
cargo build --locked --package instructor --target-dir target
# Grading the stubs builds the checker, and shows that the checks work.
target/debug/grader-instructor grade . --assignment ../assignment.toml
