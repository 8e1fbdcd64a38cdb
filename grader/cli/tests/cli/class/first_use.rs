use crate::fixture::{Fixture, finish};
use std::os::unix::fs::PermissionsExt;

#[test]
fn the_instructors_program_is_built_on_use_and_takes_over() {
    let workbook = Fixture::new();
    let run = |cargo: &str, line: &str| {
        let script = workbook.root.join("cargo");
        workbook.write(&script, format!("#!/bin/sh\n{cargo}\n"));
        std::fs::set_permissions(&script, PermissionsExt::from_mode(0o755)).unwrap();
        let mut grader = workbook.command(&Vec::from_iter(line.split(' ')));
        grader.env_remove("GRADER_INSTRUCTOR").env("CARGO", script);
        finish(grader, "")
    };
    let builds = r#"[ "$1 $3" = "build instructor" ] && echo '{"executable":"echo"}'"#;
    assert_eq!(run(builds, "merge a.json").exits(0), "merge a.json\n");

    let fails = "echo no registry >&2; exit 101";
    run(fails, "merge a.json").says(2, "first use needs the network").says(2, "no registry");
    run(fails, "grade --help").says(0, "--download");
}
