use super::findings;
use crate::fixture::{ANSWER, Fixture, finish, sum};
use std::process::Command;

impl Fixture {
    fn git(&self, student: &str, day: u8, line: &str) -> String {
        let mut git = Command::new("git");
        git.current_dir(self.root.with_file_name(student));
        git.args(["-c", "user.name=a", "-c", "user.email=a@example.com"]).args(line.split(' '));
        git.env("GIT_COMMITTER_DATE", format!("2026-10-{day:02}T12:00:00Z"));
        finish(git, "").exits(0).trim().to_owned()
    }

    fn commit(&self, student: &str, day: u8, body: &str) -> String {
        self.hand_in(student, sum(body));
        for line in ["init", "add .", "commit --no-gpg-sign -m work"] {
            self.git(student, day, line);
        }
        self.git(student, day, "rev-parse HEAD")
    }
}

#[test]
fn a_checkout_is_graded_as_it_was_and_runs_nothing() {
    let workbook = Fixture::new();
    let in_time = workbook.commit("ann", 1, "a - b");
    workbook.commit("ann", 9, "a + b");
    workbook.git("ann", 9, "gc");
    // Git stops at once if it reads this, so it never reaches a program that is named here.
    workbook.write("../ann/.git/config", "[broken");
    workbook.commit("bob", 9, "a + b");
    workbook.commit("cy", 1, "a + b");
    workbook.write("../cy/.git/objects/info/alternates", "../../../bob/.git/objects");

    let grade =
        "grade ../ann ../bob ../cy --exercises 1 --format json --deadline 2026-10-02T00:00:00Z";
    let gradebook = workbook.ask(grade).json(0);
    let lines = findings(&gradebook);
    let starts = [
        format!("ann 0 {ANSWER} | commit {in_time:.10} is graded, the last before the deadline."),
        "bob 0 none | every commit is after the deadline, so none is graded. | late by 7 d 12 h."
            .into(),
        format!("cy 2 {ANSWER} | the deadline is not applied"),
    ];
    assert!((0..3).all(|row| lines[row].starts_with(&starts[row])), "{lines:#?}");
    let ann = &gradebook["submissions"][0];
    assert_eq!((&ann["commit"], &ann["late"]), (&in_time.into(), &false.into()));

    workbook.write(
        "more.toml",
        "version = 1\n[[student]]\nname = 'ann'\ndeadline = 2026-10-09T12:00:00Z",
    );
    let extended = workbook.ask(&format!("{grade} --overrides more.toml")).json(0);
    assert_eq!(findings(&extended)[0], format!("ann 2 {ANSWER}"));
}
