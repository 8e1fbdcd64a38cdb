"""Grades the checkout that Classroom 50 runs this in, with the workbook beside this file."""

import subprocess
import sys
import tempfile
from pathlib import Path

WORKBOOK = Path(__file__).resolve().parent / "workbook"


def grader(*arguments: str) -> bytes:
    """Run the bundle's grader, and give what it prints."""
    # Started in the bundle, cargo reads none of the student's configuration.
    command = ["cargo", "run", "--quiet", "--locked", "--package", "instructor", "--", *arguments]
    finished = subprocess.run(command, cwd=WORKBOOK, stdout=subprocess.PIPE, check=False)
    if finished.returncode != 0:
        # The runner reports an error, and publishes 0/0 in place of a score.
        sys.exit(finished.returncode)
    return finished.stdout


def main() -> None:
    """Write the score and the feedback where the runner looks for them."""
    checkout = Path.cwd()
    with tempfile.TemporaryDirectory() as folder:
        results = Path(folder) / "results.json"
        results.write_bytes(grader("grade", str(checkout), "--format", "json"))
        for name, form in (("result.json", "classroom50"), ("release-body.md", "markdown")):
            contents = grader("merge", str(results), "--format", form)
            # The student may have committed a link under this name.
            (checkout / name).unlink(missing_ok=True)
            (checkout / name).write_bytes(contents)


if __name__ == "__main__":
    main()
