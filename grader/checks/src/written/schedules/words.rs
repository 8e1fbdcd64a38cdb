//! The spelling of a schedule.

/// Far more steps than any task needs, and few enough to read.
const LONGEST: usize = 200;
const LONGEST_QUOTE: usize = 24;

/// The words of `schedule`. Spaces, commas and line breaks part them, and `#` or `//` starts a comment.
pub fn split<'a>(schedule: &'a str, names: &[String]) -> Result<Vec<&'a str>, String> {
    let code = |line: &'a str| line.split('#').next()?.split("//").next();
    let words = schedule.lines().filter_map(code);
    let words = words.flat_map(|line| line.split(|c: char| c.is_whitespace() || c == ','));
    let words: Vec<&str> = words.filter(|word| !word.is_empty()).take(LONGEST + 1).collect();
    match words.len() {
        0 => {
            Err(format!("it is empty. Name a thread for each step, as in \"{}\"", names.join(" ")))
        }
        length if length > LONGEST => {
            Err(format!("it has more than {LONGEST} steps. Far fewer will do"))
        }
        _ => Ok(words),
    }
}

/// The index in `names` of the thread that `word` names, in any case, or gives the number of.
pub fn thread(word: &str, names: &[String]) -> Result<usize, String> {
    let by_name = names.iter().position(|name| name.eq_ignore_ascii_case(word));
    let by_number = || word.parse().ok().filter(|&number| number < names.len());
    by_name.or_else(by_number).ok_or_else(|| {
        let word: String = word.chars().take(LONGEST_QUOTE).collect();
        format!("`{word}` is no thread. Write {}, with spaces between", names.join(" or "))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn names() -> [String; 2] {
        ["producer".to_owned(), "consumer".to_owned()]
    }

    #[test]
    fn comments_and_commas_are_no_steps() {
        let words = split("a, b # c\r\n\n d\te // f # g", &names());
        assert_eq!(words.unwrap(), ["a", "b", "d", "e"]);
    }

    #[test]
    fn no_steps_and_too_many_are_refused() {
        assert!(split("# later", &names()).unwrap_err().contains("\"producer consumer\""));
        assert!(split(&"0 ".repeat(LONGEST), &names()).is_ok());
        assert!(split(&"0 ".repeat(LONGEST + 1), &names()).unwrap_err().contains("more than"));
    }

    #[test]
    fn a_thread_goes_by_its_name_or_its_number() {
        assert_eq!(["Consumer", "0"].map(|word| thread(word, &names())), [Ok(1), Ok(0)]);
        for word in ["2", "-1", "produce", &"é".repeat(1000)] {
            let cause = thread(word, &names()).unwrap_err();
            assert!(cause.contains("producer or consumer") && cause.len() < 120, "{cause}");
        }
    }
}
