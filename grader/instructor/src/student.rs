//! Who a student is, as a platform knows them.

use serde::{Deserialize, Serialize};
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Platform {
    Canvas,
    Moodle,
    Gradescope,
}

/// Whatever a download or a roster says. The rest is empty.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Student {
    pub name: String,
    pub platform: Option<Platform>,
    /// Canvas's user id, Moodle's participant number, or else the school's id.
    pub id: String,
    pub school_id: String,
    pub login: String,
    pub email: String,
    pub section: String,
    /// When Moodle's worksheet says that the grade last changed.
    pub grade_modified: String,
}

impl Student {
    /// The student's id on `platform`, if that is where it comes from.
    pub fn id_on(&self, platform: Platform) -> Option<&str> {
        (self.platform == Some(platform) && !self.id.is_empty()).then_some(&self.id)
    }

    /// What identifies the student beyond one platform.
    pub fn handles(&self) -> impl Iterator<Item = String> {
        let handles = [&self.school_id, &self.login, &self.email].into_iter();
        handles.filter(|handle| !handle.is_empty()).map(|handle| handle.to_lowercase())
    }
}

/// The words of `text`, in lower case and without accents.
pub fn words(text: &str) -> Vec<String> {
    let plain: String = text.nfkd().filter(|&c| !is_combining_mark(c)).collect();
    let words = plain.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
    words.map(str::to_lowercase).collect()
}

/// Whether two names are the same but for case, accents, punctuation and which part comes first.
pub fn is_same_name(a: &[String], b: &[String]) -> bool {
    // Canvas runs the words together.
    let has_rotation = |a: &[String], b: &[String]| {
        let length = |words: &[String]| words.iter().map(String::len).sum::<usize>();
        length(a) == length(b)
            && (0..a.len()).any(|cut| a[cut..].concat() + &a[..cut].concat() == b.concat())
    };
    has_rotation(a, b) || has_rotation(b, a)
}

pub fn is_number(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_is_known_however_it_is_written() {
        let is_same = |other| is_same_name(&words("L'Élève, Cinq"), &words(other));
        for other in ["Cinq L’E\u{301}le\u{300}ve", "lélèvecinq", "cinq-leleve", "CINQ_L_ELEVE"]
        {
            assert!(is_same(other), "{other}");
        }
        assert!(!is_same("Cinq") && !is_same("") && !is_same("L'Élève, Sept"));
    }
}
