//! Which student of the roster each submission belongs to.

use super::Roster;
use crate::output::some_of;
use crate::student::{Student, is_same_name, words};
use crate::submission::Submission;

/// The account with which Canvas lets a teacher see a course as students do.
const TEST_STUDENT: [&str; 2] = ["student", "test"];

/// What a student can be recognised by.
struct Keys<'a> {
    student: &'a Student,
    handles: Vec<String>,
    name: Vec<String>,
}

/// Why a submission is a student's. The earlier, the surer.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Evidence {
    Id,
    Handle,
    Name,
    /// A folder such as `lab1-LOGIN`.
    PartOfName,
}

impl<'a> Keys<'a> {
    fn of(student: &'a Student) -> Self {
        let ends = [".zip", ".tar.gz", ".tgz"];
        let name = ends.iter().find_map(|end| student.name.strip_suffix(end));
        let name = words(name.unwrap_or(&student.name));
        Keys { student, handles: student.handles().collect(), name }
    }

    /// What a folder may be called after, besides the name.
    fn aliases(&self) -> Vec<Vec<String>> {
        let mailboxes = self.handles.iter().filter_map(|handle| Some(handle.split_once('@')?.0));
        let all =
            self.handles.iter().map(String::as_str).chain(mailboxes).chain([&*self.student.id]);
        all.map(words).filter(|alias| !alias.is_empty()).collect()
    }

    fn evidence(&self, member: &Keys, aliases: &[Vec<String>]) -> Option<Evidence> {
        let (own, other) = (self.student, member.student);
        if let Some(platform) = own.platform
            && let (Some(own), Some(other)) = (own.id_on(platform), other.id_on(platform))
        {
            return (own == other).then_some(Evidence::Id);
        }
        let is_folder = own.platform.is_none();
        if self.handles.iter().any(|handle| member.handles.contains(handle))
            || is_folder && aliases.contains(&self.name)
        {
            return Some(Evidence::Handle);
        }
        if is_same_name(&self.name, &member.name) {
            return Some(Evidence::Name);
        }
        let mut endings = aliases.iter().chain([&member.name]).filter(|alias| !alias.is_empty());
        (is_folder && endings.any(|alias| self.name.ends_with(alias)))
            .then_some(Evidence::PartOfName)
    }
}

impl Roster {
    /// Gives each submission its student, and adds an empty one for each student who has none.
    pub fn apply(&self, class: &mut Vec<Submission>) {
        let members = Vec::from_iter(self.members.iter().map(|member| Keys::of(&member.student)));
        let aliases = Vec::from_iter(members.iter().map(Keys::aliases));
        let mut matches = Vec::new();
        for (index, submission) in class.iter_mut().enumerate() {
            let own = Keys::of(&submission.student);
            let evidence =
                |member: usize| Some((own.evidence(&members[member], &aliases[member])?, member));
            let mut found = Vec::from_iter((0..members.len()).filter_map(evidence));
            let best = found.iter().map(|&(evidence, _)| evidence).min();
            found.retain(|&(evidence, _)| Some(evidence) == best);
            match found[..] {
                [(evidence, member)] => matches.push((evidence, member, index)),
                [] => submission.doubts.push("this work matches nobody in the roster.".to_owned()),
                _ => {
                    let names = some_of(found.iter().map(|&(_, one)| &*members[one].student.name));
                    submission
                        .doubts
                        .push(format!("this work matches several in the roster: {names}."));
                }
            }
        }
        matches.sort_unstable();
        let mut owned: Vec<Option<usize>> = vec![None; members.len()];
        for (evidence, member, index) in matches {
            let (student, arrival) = (&self.members[member].student, self.members[member].arrival);
            let (name, called) = (&student.name, class[index].name.clone());
            if let Some(first) = owned[member] {
                class[first].doubts.push(format!("{called} may be this student's work too."));
                class[index].doubts.push(format!("this work matches {name}, who has other work."));
                continue;
            }
            owned[member] = Some(index);
            let submission = &mut class[index];
            if evidence == Evidence::PartOfName {
                submission
                    .doubts
                    .push(format!("only the end of {called} says that it is this student's."));
            }
            if submission.student.platform == student.platform {
                submission.arrival.local_time = arrival.local_time;
                submission.arrival.verdict = arrival.verdict.or(submission.arrival.verdict);
            }
            (submission.name, submission.student) = (name.clone(), student.clone());
        }
        let absent = members.iter().zip(owned).filter(|(_, work)| work.is_none());
        let absent = absent.filter(|(member, _)| member.name != TEST_STUDENT);
        class.extend(absent.map(|(member, _)| Submission::new(member.student.clone(), None)));
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::student::Platform;

    #[test]
    fn work_goes_to_one_student_or_is_reported() {
        let text = "Student,ID,SIS User ID,SIS Login ID\n\"Doe, Jo\",1,s1,jd\n\"Doe, Jo\",2,s2,jd2\n\
                    \"Roe, Zoë\",3,s3,zr@example.edu\n\"Poe, Al\",4,s4,ap\n\"Student, Test\",5,,";
        let work = |name: &str, platform, id: &str| {
            let (name, id, school_id) = (name.into(), id.into(), id.into());
            Submission::new(Student { name, platform, id, school_id, ..Student::default() }, None)
        };
        let mut class = vec![
            work("Jo Doe", None, ""),
            work("J. Doe", Some(Platform::Gradescope), "S2"),
            work("poeal", Some(Platform::Canvas), "9"),
            work("lab1-zr", None, ""),
            work("zoe_roe.zip", None, ""),
        ];
        Roster::parse(text.as_bytes()).unwrap().apply(&mut class);
        let line =
            |one: &Submission| format!("{}|{}|{}", one.name, one.student.id, one.doubts.concat());
        assert_eq!(
            Vec::from_iter(class.iter().map(line)),
            [
                "Jo Doe||this work matches several in the roster: Doe, Jo, Doe, Jo.",
                "Doe, Jo|2|",
                "poeal|9|this work matches nobody in the roster.",
                "lab1-zr||this work matches Roe, Zoë, who has other work.",
                "Roe, Zoë|3|lab1-zr may be this student's work too.",
                "Doe, Jo|1|",
                "Poe, Al|4|",
            ]
        );
    }
}
