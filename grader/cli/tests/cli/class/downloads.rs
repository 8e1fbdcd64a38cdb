use super::{findings, zip};
use crate::fixture::{Fixture, sum};

const LAB: &str = "version = 1\ntitle = 'Lab 1'\noverrides = 'overrides.toml'\n\
    late_penalty.percent_per_day = 10\n[[exercise]]\nname = 'sum'\npoints = 10";

const CANVAS_ROSTER: &str = "Student,ID,SIS User ID,SIS Login ID,Section,Lab 1 (77),Final Score\n\
    Points Possible,,,,,10,(read only)\n\"Un, Élève\",1,s1,un,A,,\n\"Two, Student\",2,s2,two,A,,\n\
    \"Three, Student\",3,s3,three,B,,\n";

const MOODLE_WORKSHEET: &str = "Identifier,Full name,Status,Grade,Last modified (grade)\n\
    Participant 1,Élève Un,Submitted for grading - 1 day 2 hours late,,-\n\
    Participant 2,Student Two,Submitted for grading,3,\"Monday, 5 October 2026, 9:00 AM\"\n";

const GRADESCOPE_METADATA: &str = "---
submission_7:
  :submitters:
  - :name: Élève Un
    :sid: s1
  - :name: Student Two
    :email: two@example.edu
  :created_at: 2026-10-02 00:30:00.000000000 Z
";

#[test]
fn a_platforms_download_becomes_its_gradebook() {
    let workbook = Fixture::new();
    let right = sum("a + b");
    let right = right.as_bytes();
    workbook.write("lab.toml", LAB);
    workbook.write("overrides.toml", "version = 1");
    let grade =
        |more: &str| workbook.ask(&format!("grade --assignment lab.toml --download {more}"));

    let packed = zip(&[("lab/sum.rs", right)]);
    let files = [("unélève_1_50_lib-1.rs", right), ("twostudent_LATE_2_51_lab.zip", &packed)];
    let others = [("gone_9_52_lib.rs", right), ("notes.txt", b"")];
    workbook.write("canvas.zip", zip(&[files, others].concat()));
    workbook.write("canvas.csv", CANVAS_ROSTER);
    let canvas = "canvas.zip --roster canvas.csv --format canvas";
    assert_eq!(
        grade(canvas).says(0, "no student's, and are not graded: notes.txt").stdout,
        "\u{feff}Student,ID,SIS User ID,SIS Login ID,Section,Lab 1 (77),Review before Final Score\r\n\
         Points Possible,,,,,10,\r\n\
         \"Three, Student\",3,s3,three,B,0,nothing was handed in.\r\n\
         \"Two, Student\",2,s2,two,A,9,\"late, and the platform does not say by how much. Points taken off: 1.\"\r\n\
         \"Un, Élève\",1,s1,un,A,10,\r\n\
         gone,9,,,,10,this work matches nobody in the roster.\r\n"
    );

    let files = [
        ("Élève Un_1_assignsubmission_file_/lib.rs", right),
        ("Student Two_2_assignsubmission_file_/../Élève Un_1_assignsubmission_file_/lib.rs", b""),
    ];
    workbook.write("moodle.zip", zip(&files));
    workbook.write("moodle.csv", MOODLE_WORKSHEET);
    let moodle = grade("moodle.zip --roster moodle.csv --format moodle").exits(0);
    for line in [
        "\u{feff}Identifier,Full name,Grade,Maximum Grade,Last modified (grade),Review\r\n",
        "\nParticipant 1,Élève Un,8,10,,late by 1 d 2 h. Points taken off: 2.\r\n",
        "\nParticipant 2,Student Two,0,10,\"Monday, 5 October 2026, 9:00 AM\",\"the submission has a path",
    ] {
        assert!(moodle.contains(line), "{moodle}");
    }

    workbook.write("../export/assignment_1_export/submission_7/lib.rs", right);
    workbook.write("../export/assignment_1_export/submission_metadata.yml", GRADESCOPE_METADATA);
    let gradescope = "../export --deadline 2026-10-02T00:00:00Z --format json";
    let late = "9 lib.rs | late by 30 min 0 s. Points taken off: 1.";
    let expected = [format!("Student Two {late}"), format!("Élève Un {late}")];
    assert_eq!(findings(&grade(gradescope).json(0)), expected);

    let overrides = "version = 1\n[[student]]\nname = 'S1'\ndeadline = 2026-10-03T00:00:00Z\n\
        [[student]]\nname = 'Two, Student'\npoints = 4\nreason = 'oral exam'\n\
        [[student]]\nname = 'Nobody'\npoints.sum = 1";
    workbook.write("overrides.toml", overrides);
    let ran = grade(gradescope).says(0, "The override for Nobody matches nobody");
    let lines = findings(&ran.json(0));
    assert!(lines[0].starts_with("Student Two 4 ") && lines[0].ends_with("override: oral exam"));
    assert_eq!(lines[1], "Élève Un 10 lib.rs");

    grade("exercises").says(2, "is not a download from Canvas, Moodle or Gradescope");
    grade("canvas.csv").says(2, "is not a whole .zip or .tar.gz");
    grade("canvas.zip --deadline tomorrow").says(2, "with Z for UTC");
    workbook.edit("overrides.toml", "version = 1", "version = 2");
    grade("canvas.zip").says(2, "overrides.toml: it has format version 2");
}
