//! Editing TOML as text, so that its comments and layout stay.

/// `text` without the tables that `is_unwanted` picks. It is given each from its header on.
pub fn without(text: &str, is_unwanted: impl Fn(&str) -> bool) -> String {
    split(text).into_iter().filter(|section| !is_unwanted(section)).collect()
}

/// `text` cut before each table's header.
pub fn split(text: &str) -> Vec<String> {
    let mut sections = vec![String::new()];
    let mut is_in_string = false;
    for line in text.split_inclusive('\n') {
        match sections.last_mut() {
            Some(section) if is_in_string || !line.starts_with('[') => *section += line,
            _ => sections.push(line.to_owned()),
        }
        is_in_string ^= (line.matches("\"\"\"").count() + line.matches("'''").count()) % 2 == 1;
    }
    sections
}

/// The key that `line` assigns to, if it is an assignment.
pub fn key(line: &str) -> Option<&str> {
    line.split_once('=').map(|(key, _)| key.trim().trim_matches('"'))
}

/// A string, a number or a list of them as TOML, which spells these as JSON does.
pub fn value(value: impl Into<serde_json::Value>) -> String {
    value.into().to_string()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_bracket_in_a_long_string_starts_no_table() {
        let text = "hint = '''\n[[check]]\n'''\n[[check]]\na = 1\n[rules]\n";
        let kept = without(text, |section| section.starts_with("[[check]]"));
        assert_eq!(kept, "hint = '''\n[[check]]\n'''\n[rules]\n");
    }
}
