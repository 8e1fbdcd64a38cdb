# Grades a class on several machines, from the instructor's private copy. See docs/grading.md.
name: Grade a class

on:
  workflow_dispatch:
    inputs:
      assignment:
        description: The assignment file
        default: course/assignment.toml
        required: true
      roster:
        description: A file with one OWNER/REPOSITORY on each line
        default: course/roster.txt
        required: true
      deadline:
        description: Such as 2026-10-02T23:59:00-04:00; if empty, the assignment file's
        required: false
      shards:
        description: How many machines share the work
        type: choice
        options: ["2", "4", "8", "16"]
        default: "4"

permissions:
  contents: read

jobs:
  # The only job that holds the token, and it runs no student's code.
  collect:
    runs-on: ubuntu-24.04
    timeout-minutes: 60
    outputs:
      shards: ${{ steps.shards.outputs.list }}
    steps:
      - name: Refuse to publish grades
        if: ${{ !github.event.repository.private }}
        run: |
          echo "Anyone could read the grades here. Run this in a private repository."
          exit 1

      - uses: actions/checkout@3d3c42e5aac5ba805825da76410c181273ba90b1 # v7.0.1
        with:
          persist-credentials: false

      - name: Fetch the answers
        env:
          GH_TOKEN: ${{ secrets.SUBMISSIONS_TOKEN }}
          ROSTER: ${{ inputs.roster }}
        run: |
          gh auth setup-git
          .github/collect-answers "$ROSTER" "$RUNNER_TEMP/submissions"
          # In an archive a link stays a link. The upload would follow it.
          tar -C "$RUNNER_TEMP" -czf "$RUNNER_TEMP/submissions.tar.gz" submissions

      - uses: actions/upload-artifact@bbbca2ddaa5d8feaa63e36b76fdaad77386f024f # v7.0.0
        with:
          name: submissions
          path: ${{ runner.temp }}/submissions.tar.gz
          retention-days: 7

      - name: List the shards
        id: shards
        env:
          SHARDS: ${{ inputs.shards }}
        run: echo "list=[$(seq -s , "$SHARDS")]" >>"$GITHUB_OUTPUT"

  grade:
    needs: collect
    runs-on: ubuntu-24.04
    timeout-minutes: 120
    strategy:
      fail-fast: false
      matrix:
        shard: ${{ fromJSON(needs.collect.outputs.shards) }}
    steps:
      - uses: actions/checkout@3d3c42e5aac5ba805825da76410c181273ba90b1 # v7.0.1
        with:
          persist-credentials: false

      - uses: actions/download-artifact@3e5f45b2cfb9172054b4087a40e8e0b5a5461e7c # v8.0.1
        with:
          name: submissions
          path: ${{ runner.temp }}

      - name: Grade this shard
        env:
          ASSIGNMENT: ${{ inputs.assignment }}
          DEADLINE: ${{ inputs.deadline }}
          INDEX: ${{ matrix.shard }}
          SHARDS: ${{ inputs.shards }}
        run: |
          tar -C "$RUNNER_TEMP" -xzf "$RUNNER_TEMP/submissions.tar.gz"
          shopt -s dotglob
          cargo grader grade "$RUNNER_TEMP"/submissions/* --assignment "$ASSIGNMENT" \
            ${DEADLINE:+"--deadline=$DEADLINE"} \
            --shard "$INDEX/$SHARDS" --format json >"$RUNNER_TEMP/shard-$INDEX.json"

      # A shard with an answer that could not be graded still holds the scores of the others.
      - uses: actions/upload-artifact@bbbca2ddaa5d8feaa63e36b76fdaad77386f024f # v7.0.0
        if: ${{ !cancelled() }}
        with:
          name: shard-${{ matrix.shard }}
          path: ${{ runner.temp }}/shard-${{ matrix.shard }}.json
          overwrite: true
          retention-days: 7

  merge:
    needs: [collect, grade]
    if: ${{ !cancelled() && needs.collect.result == 'success' }}
    runs-on: ubuntu-24.04
    timeout-minutes: 15
    steps:
      - uses: actions/checkout@3d3c42e5aac5ba805825da76410c181273ba90b1 # v7.0.1
        with:
          persist-credentials: false

      - uses: actions/download-artifact@3e5f45b2cfb9172054b4087a40e8e0b5a5461e7c # v8.0.1
        with:
          pattern: shard-*
          merge-multiple: true
          path: ${{ runner.temp }}/shards

      - name: Merge the shards
        run: |
          cargo grader merge "$RUNNER_TEMP"/shards/*.json --out "$RUNNER_TEMP/grades" \
            --format markdown >>"$GITHUB_STEP_SUMMARY"

      - uses: actions/upload-artifact@bbbca2ddaa5d8feaa63e36b76fdaad77386f024f # v7.0.0
        if: ${{ !cancelled() }}
        with:
          name: grades
          path: ${{ runner.temp }}/grades
          overwrite: true
