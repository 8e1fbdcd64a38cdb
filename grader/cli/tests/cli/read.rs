use crate::fixture::{Fixture, finish};
use std::time::{Duration, SystemTime};

/// Stands for mdBook, and counts its runs.
const BUILD: &str = "mkdir -p book/book && echo page > book/book/sum.html && echo run >> builds\n";

#[test]
fn the_book_is_built_when_it_has_to_be_and_opened_at_the_section() {
    let fixture = Fixture::new();
    fixture.write("book/mdbook.sh", BUILD);
    fixture.write("browser", "echo \"$1\" > opened\n");
    let read = |arguments: &[&str], browser| {
        let mut command = fixture.command(&[&["read"], arguments].concat());
        command.env("BROWSER", browser);
        finish(command, "")
    };
    read(&[], "sh browser").says(0, "Opened file:///");
    read(&["sum", "the-idea"], "sh browser").exits(0);
    let opened = fixture.read("opened");
    assert!(opened.ends_with("/my%20w%C3%B6rkbook/book/book/sum.html#the-idea\n"), "{opened}");
    assert_eq!(fixture.read("builds"), "run\n");

    let chapter = std::fs::File::open(fixture.root.join("book/src/sum.md")).unwrap();
    chapter.set_modified(SystemTime::now() + Duration::from_secs(60)).unwrap();
    read(&["1"], "./absent").says(0, "No browser could be started. Set BROWSER, or open file:///");
    assert_eq!(fixture.read("builds"), "run\nrun\n");

    fixture.write("book/mdbook.sh", "echo no network >&2; exit 1\n");
    read(&["1"], "sh browser").says(2, "Its text is in book/src/sum.md").says(2, "no network");
    read(&["duble"], "sh browser").says(2, "Did you mean `ex02_double`?");
}
