//! Replay tokens, as in `2-0a3b2-kq7x4m`: a check's number, a run of it, and two marks.
//!
//! The first mark stands for the release, the exercise and the check's name. The second stands for
//! the run and its scenario. The answer is in neither, so a token outlives an edit.

use std::collections::BTreeMap;

const MARK_LENGTH: usize = 3;
const MARK_LETTERS: &[u8; 32] = b"0123456789abcdefghjkmnpqrstvwxyz";
const ANEW: &str = "Run the checks again, and copy the whole token from a `replay:` line.";

/// The names of the scenarios that a check came to, by their place in it. A generated program has
/// none, since its run spells it out.
pub(crate) type Scenarios = BTreeMap<usize, String>;

/// The check that a token belongs to.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Owner {
    pub index: usize,
    mark: String,
}

/// A token that is known to belong to a check of this exercise.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Token {
    pub owner: Owner,
    /// The scenario's place in the check, and then what names a run of it.
    pub run: String,
    /// The start of a scenario may be typed without marks.
    mark: Option<String>,
}

impl Owner {
    pub fn new(exercise: &str, index: usize, check: &str) -> Self {
        Owner { index, mark: mark(&[env!("CARGO_PKG_VERSION"), exercise, check]) }
    }

    pub fn token(&self, run: &str, scenarios: &Scenarios) -> String {
        format!("{}-{run}-{}{}", self.index + 1, self.mark, run_mark(run, scenarios))
    }
}

impl Token {
    /// Reads a token of one of `owners`. The error gives the reason and the remedy.
    pub fn parse(text: &str, owners: &[Owner]) -> Result<Self, String> {
        let (number, rest) = text.split_once('-').ok_or_else(|| unknown(text))?;
        let index = number.parse::<usize>().ok().and_then(|number| number.checked_sub(1));
        let index = index.ok_or_else(|| unknown(text))?;
        let is_whole = |(_, marks): &(&str, &str)| marks.len() == 2 * MARK_LENGTH;
        let Some((run, marks)) = rest.rsplit_once('-').filter(is_whole) else {
            return Err(format!(
                "`{text}` does not say which check it belongs to: it is from an older release, or \
                 was cut short. {ANEW}"
            ));
        };
        let fit = |owner: &Owner| Some((owner.clone(), marks.strip_prefix(&owner.mark)?));
        let (owner, mark) = owners.get(index).and_then(fit).ok_or_else(|| {
            format!(
                "`{text}` belongs to another check: a hidden one, or one of another exercise or \
                 release. Only the checks that gave a token can replay it. {ANEW}"
            )
        })?;
        Ok(Token { owner, run: run.to_owned(), mark: Some(mark.to_owned()) })
    }

    /// As [`Token::parse`], or the start of a scenario as a person types it: `4-0`.
    pub fn parse_start(text: &str, owners: &[Owner]) -> Result<Self, String> {
        let start = text.split_once('-').and_then(|(number, place)| {
            Some((number.parse::<usize>().ok()?, place.parse::<usize>().ok()?))
        });
        let Some((number, place)) = start else { return Self::parse(text, owners) };
        let owner = number.checked_sub(1).and_then(|index| owners.get(index));
        let owner = owner.ok_or_else(|| unknown(text))?.clone();
        Ok(Token { owner, run: place.to_string(), mark: None })
    }

    /// Fails unless the token was made for the scenario that now has its place among `scenarios`.
    pub fn require_fit(&self, scenarios: &Scenarios) -> Result<(), String> {
        if self.mark.as_ref().is_none_or(|mark| *mark == run_mark(&self.run, scenarios)) {
            return Ok(());
        }
        Err(format!(
            "this token does not fit its program: it was altered, or the check has changed since. \
             {ANEW}"
        ))
    }
}

pub(crate) fn unknown(text: &str) -> String {
    format!("`{text}` is no token of this exercise. Copy one from the `replay:` line of a failure.")
}

/// A run is the scenario's place in its check, and then what names a run of that.
pub(crate) fn split_run(run: &str) -> Option<(usize, &str)> {
    let (place, rest) = run.split_at(run.find(|c: char| !c.is_ascii_digit()).unwrap_or(run.len()));
    Some((place.parse().ok()?, rest))
}

fn run_mark(run: &str, scenarios: &Scenarios) -> String {
    let scenario = split_run(run).and_then(|(place, _)| scenarios.get(&place));
    mark(&[run, scenario.map_or("", String::as_str)])
}

/// By FNV-1a, which unlike the model's digest is the same on every machine.
fn mark(parts: &[&str]) -> String {
    let bytes = parts.iter().flat_map(|part| part.bytes().chain([0]));
    let hash = bytes
        .fold(0x811c_9dc5_u32, |hash, byte| (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193));
    let folded = (hash ^ (hash >> (5 * MARK_LENGTH))) as usize;
    (0..MARK_LENGTH).map(|place| char::from(MARK_LETTERS[(folded >> (5 * place)) % 32])).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use fastrand::Rng;

    fn text(rng: &mut Rng, letters: &str) -> String {
        let letters = Vec::from_iter(letters.chars());
        (0..rng.usize(..12)).map(|_| letters[rng.usize(..letters.len())]).collect()
    }

    fn owners(exercise: &str) -> [Owner; 2] {
        [Owner::new(exercise, 0, "safety"), Owner::new(exercise, 1, "progress")]
    }

    #[test]
    fn a_token_reads_back_and_no_other_text_passes_for_it() {
        let (ours, scenarios) = (owners("lock"), Scenarios::from([(0, "2 threads".to_owned())]));
        let read = |text: &str, owners: &[Owner]| {
            let token = Token::parse(text, owners)?;
            token.require_fit(&scenarios).map(|()| (token.owner, token.run))
        };
        for seed in 0..500 {
            let rng = &mut Rng::with_seed(seed);
            let (owner, run) = (&ours[rng.usize(..2)], format!("0a{}", text(rng, "abV12:.+_-")));
            let token = owner.token(&run, &scenarios);
            assert_eq!(read(&token, &ours), Ok((owner.clone(), run)));
            assert!(read(&token, &owners("stack")).is_err(), "{token}");

            let (start, end) = token.split_at(rng.usize(1..token.len()));
            let noise = text(rng, "ab12-:é");
            for damaged in [start, &format!("{start}{noise}{}", &end[1..]), &noise] {
                assert!(damaged == token || read(damaged, &ours).is_err(), "{token} {damaged}");
            }
        }
    }

    #[test]
    fn only_the_start_of_a_scenario_goes_without_marks() {
        assert_eq!(Token::parse_start("2-1", &owners("lock")).unwrap().run, "1");
        assert!(Token::parse_start("2-1ab", &owners("lock")).is_err());
    }
}
