use super::{DOUBLE, findings, zip};
use crate::fixture::{ANSWER, Fixture, sum};

#[test]
fn an_answer_is_found_by_what_it_is_and_no_zero_is_silent() {
    let workbook = Fixture::new();
    let (right, wrong, stub) = (sum("a + b"), sum("a - b"), workbook.read(ANSWER));
    for (path, text) in [
        ("case/Ex01_Sum/src/Lib.rs.txt", &*right),
        ("deep/a/b/c/d/e/mine.rs", &right),
        ("forked/exercises/ex01_sum/src/lib.rs", &stub),
        ("forked/solutions/ex01_sum/lib.rs", &right),
        ("other/lib.rs", DOUBLE),
        ("other/sum.pdf", ""),
        ("twice/exercises/ex01_sum/src/lib.rs", &wrong),
        ("twice/sum (1).rs", &right),
        ("untouched/exercises/ex01_sum/src/lib.rs", &stub),
        ("untouched/lib.rs", &right),
    ] {
        workbook.write(format!("../{path}"), text);
    }
    workbook.write("../packed.zip", zip(&[("lab/lib.rs", right.as_bytes())]));
    workbook.write("../climbs.zip", zip(&[("lib.rs", right.as_bytes()), ("../x", b"")]));
    let class = "case climbs.zip deep forked other packed.zip twice untouched".replace(' ', " ../");
    let gradebook = workbook.ask(&format!("grade ../{class} --exercises 1 --format json")).json(0);
    assert_eq!(
        findings(&gradebook),
        [
            "case 2 Ex01_Sum/src/Lib.rs.txt",
            "climbs.zip 0 none | climbs.zip has a path that leads out of it, ../x. Pack it again. \
             | ex01_sum: no answer was found, and an archive was refused.",
            "deep 2 a/b/c/d/e/mine.rs",
            "forked 0 exercises/ex01_sum/src/lib.rs | ex01_sum: exercises/ex01_sum/src/lib.rs is \
             the stub, with no change.",
            "other 0 none | ex01_sum: exercises/ex01_sum/src/lib.rs is missing, and no other file \
             has its name or types. Other files: sum.pdf.",
            "packed.zip 2 packed.zip/lab/lib.rs",
            "twice 2 sum (1).rs | ex01_sum: versions differ. sum (1).rs is graded, and scores no \
             less than exercises/ex01_sum/src/lib.rs.",
            "untouched 2 lib.rs",
        ]
    );

    let told = workbook.ask("grade ../twice --exercises 1 --format gradescope").json(0);
    assert!(told["output"].as_str().unwrap().contains("versions differ. sum (1).rs is graded"));
    let choice = format!("version = 1\n[[student]]\nname = 'twice'\nfile.sum = '{ANSWER}'");
    workbook.write("chosen.toml", choice);
    let chosen = workbook.ask("grade ../twice --exercises 1 --overrides chosen.toml --format json");
    assert_eq!(findings(&chosen.json(0)), [format!("twice 0 {ANSWER}")]);
}

#[test]
fn the_class_report_shows_copies_and_unsafe_that_could_forge() {
    let workbook = Fixture::new();
    workbook.edit(
        "exercises/ex01_sum/exercise.toml",
        "[verify]",
        "[rules]\nunsafe = true\n[verify]",
    );
    let body = "let mut t = a; let mut left = b; while left > 0 { t += 1; left -= 1; } \
                while left < 0 { t -= 1; left += 1; } let at = &raw const t as usize; \
                unsafe { *(at as *const i32) }";
    workbook.hand_in("ann", sum(body));
    workbook.hand_in("bob", sum(&body.replace("left", "rest").replace("; ", ";\n// Next.\n")));
    workbook.hand_in("cy", sum("a + b"));
    let grade = "grade ../ann ../bob ../cy --exercises 1 --format json --out out";
    let gradebook = workbook.ask(grade).json(0);
    let lines = findings(&gradebook);
    assert!(lines[0].starts_with("ann 2 ") && lines[0].ends_with("it has a cast to a pointer."));
    assert_eq!(lines[2], format!("cy 2 {ANSWER}"));
    let report = workbook.read("out/report.html");
    assert!(report.contains("100%: ann and bob") && report.contains("could forge its result"));
    let page = workbook.read("out/feedback/ann.html");
    assert!(!page.contains("bob") && !page.contains("forge"));
}
