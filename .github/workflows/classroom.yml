# Grades the answers in this repository, with points for each check. See docs/grading.md.
name: Autograding Tests

on:
  push:
    paths:
      - exercises/*/src/lib.rs
  repository_dispatch:
  workflow_dispatch:

permissions:
  contents: read

concurrency:
  group: autograding-${{ github.ref }}
  cancel-in-progress: true

jobs:
  run-autograding-tests:
    if: github.actor != 'github-classroom[bot]' && !github.event.repository.is_template
    runs-on: ubuntu-24.04
    timeout-minutes: 20
    steps:
      - uses: actions/checkout@3d3c42e5aac5ba805825da76410c181273ba90b1 # v7.0.1
        with:
          persist-credentials: false

      - name: Identify the compiler
        id: rust
        run: echo "version=$(rustc --version | cut -d ' ' -f 2)" >>"$GITHUB_OUTPUT"

      # Saved by a step of its own, or a run with a failing check would save nothing.
      - name: Restore the build
        id: cache
        uses: actions/cache/restore@27d5ce7f107fe9357f9df03efb73ab90386fccae # v5.0.5
        with:
          key: grader-${{ runner.os }}-${{ steps.rust.outputs.version }}-${{ hashFiles('Cargo.*', 'grader/**') }}
          path: |
            ~/.cargo/registry
            target

      # Cargo goes by dates, and a checkout makes every file new. The cache's key covers these.
      - name: Date the grader before its build
        run: git ls-files -z 'Cargo.*' grader | xargs -0 touch -d 2000-01-01

      - name: Grade
        run: cargo grader grade . --format json >"$RUNNER_TEMP/results.json"

      - name: Save the build
        if: steps.cache.outputs.cache-hit != 'true'
        uses: actions/cache/save@27d5ce7f107fe9357f9df03efb73ab90386fccae # v5.0.5
        with:
          key: ${{ steps.cache.outputs.cache-primary-key }}
          path: |
            ~/.cargo/registry
            target

      - name: Write the summary and the points
        run: |
          cargo grader merge "$RUNNER_TEMP/results.json" --format markdown >>"$GITHUB_STEP_SUMMARY"
          cargo grader merge "$RUNNER_TEMP/results.json" --format classroom >>"$GITHUB_ENV"

      - name: Autograding Reporter
        uses: classroom-resources/autograding-grading-reporter@d13b5912daf5042ac1b71bc38bdb4a6bcd61d8ca # v1
        with:
          runners: ${{ env.GRADER_RUNNERS }}
