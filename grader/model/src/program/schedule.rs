//! Schedules, and their spelling in replay tokens.

use std::fmt;

/// One step of one thread, with the environment's part in it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Move {
    pub thread: u8,
    /// 0 is the ordinary way. Otherwise the age of the store read or made, the sleeper woken, or
    /// a constant below.
    pub choice: u8,
}

/// The most values that [`crate::choose`] can offer.
pub(crate) const MAX_CHOICES: u8 = 20;
/// The environment misbehaves: a spurious failure or wake-up.
pub(crate) const SPURIOUS: u8 = 20;
/// The thread runs alone until its counted loop runs out.
pub(crate) const PERSIST: u8 = 21;
/// The thread runs alone for as long as it only repeats itself.
pub(crate) const ALONE: u8 = 22;
/// A thread stops waiting for others to settle, because they never will.
pub(crate) const UNSETTLED: u8 = 23;
/// A timed wait runs out.
pub(crate) const TIMEOUT: u8 = 24;
/// Nobody starts a call until all are at rest, and the judge looks at those that spin.
pub(crate) const REST: u8 = 25;

/// A set of choices, as bits.
#[derive(Clone, Copy)]
pub(crate) struct Choices(pub u32);

impl Iterator for Choices {
    type Item = u8;

    fn next(&mut self) -> Option<u8> {
        let lowest = (self.0 != 0).then(|| self.0.trailing_zeros() as u8)?;
        self.0 &= self.0 - 1;
        Some(lowest)
    }
}

impl Move {
    pub fn new(thread: usize, choice: u8) -> Self {
        Move { thread: thread as u8, choice }
    }

    pub fn thread(self) -> usize {
        self.thread.into()
    }
}

/// Moves to play once, and then moves to repeat for ever.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Schedule {
    pub(crate) moves: Vec<Move>,
    pub(crate) cycle: Vec<Move>,
}

/// Far more than any run takes. A short token could otherwise ask for any amount of memory.
const MOST_MOVES: usize = 1_000_000;

impl Schedule {
    pub(crate) fn of(moves: Vec<Move>) -> Self {
        Schedule { moves, cycle: Vec::new() }
    }

    /// Reads what [`Display`](fmt::Display) wrote: for each move a small letter for the thread,
    /// a capital for an unusual choice, and a count. `_` starts the cycle.
    pub fn parse(text: &str) -> Option<Self> {
        let (moves, cycle) = text.split_once('_').unwrap_or((text, ""));
        Some(Schedule { moves: parse_moves(moves)?, cycle: parse_moves(cycle)? })
    }

    /// How often the environment misbehaves in it.
    pub fn misbehaviours(&self) -> usize {
        let moves = self.moves.iter().chain(&self.cycle);
        moves.filter(|step| matches!(step.choice, SPURIOUS | TIMEOUT)).count()
    }

    /// How hard it is to read: steps, switches and unusual choices.
    pub(crate) fn weight(&self) -> usize {
        let weigh = |moves: &[Move]| {
            2 * moves.len()
                + moves.chunk_by(|a, b| a.thread == b.thread).count()
                + moves.iter().filter(|step| step.choice != 0).count()
        };
        weigh(&self.moves) + weigh(&self.cycle)
    }
}

fn parse_moves(text: &str) -> Option<Vec<Move>> {
    let mut moves = Vec::new();
    let mut bytes = text.bytes().peekable();
    while let Some(letter) = bytes.next() {
        let thread = letter
            .checked_sub(b'a')
            .filter(|&t| usize::from(t) < crate::program::thread_set::MAX_THREADS)?;
        let choice = bytes.next_if(u8::is_ascii_uppercase).map_or(0, |capital| capital - b'A');
        let digits: String =
            std::iter::from_fn(|| bytes.next_if(u8::is_ascii_digit)).map(char::from).collect();
        let count = if digits.is_empty() { 1 } else { digits.parse().ok()? };
        if count > MOST_MOVES - moves.len() {
            return None;
        }
        moves.extend(std::iter::repeat_n(Move { thread, choice }, count));
    }
    Some(moves)
}

fn write_moves(f: &mut fmt::Formatter<'_>, moves: &[Move]) -> fmt::Result {
    for run in moves.chunk_by(|a, b| a == b) {
        write!(f, "{}", char::from(b'a' + run[0].thread))?;
        if run[0].choice != 0 {
            write!(f, "{}", char::from(b'A' + run[0].choice))?;
        }
        if run.len() > 1 {
            write!(f, "{}", run.len())?;
        }
    }
    Ok(())
}

impl fmt::Display for Schedule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_moves(f, &self.moves)?;
        if !self.cycle.is_empty() {
            f.write_str("_")?;
        }
        write_moves(f, &self.cycle)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_token_reads_back() {
        for token in ["", "a3b2bB", "aV2p12_ab"] {
            assert_eq!(Schedule::parse(token).unwrap().to_string(), token);
        }
    }

    #[test]
    fn any_text_is_refused_or_means_what_it_is_spelt_as_again() {
        let (letters, mut read) = (Vec::from_iter("aaabbpqAVZ0129_-é".chars()), 0);
        for seed in 0..3000 {
            let mut rng = fastrand::Rng::with_seed(seed);
            let length = rng.usize(..7);
            let text: String = (0..length).map(|_| letters[rng.usize(..letters.len())]).collect();
            let Some(schedule) = Schedule::parse(&text) else { continue };
            assert_eq!(Schedule::parse(&schedule.to_string()), Some(schedule), "{text}");
            read += 1;
        }
        assert!((500..2500).contains(&read), "{read}");
    }

    #[test]
    fn nonsense_is_refused() {
        for token in ["a999999b999999", "3a", "z", "aBB", "a_b_c", "a99999999999999999999", "é"] {
            assert_eq!(Schedule::parse(token), None, "{token}");
        }
    }
}
