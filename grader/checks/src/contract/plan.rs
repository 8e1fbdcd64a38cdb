//! A generated program as the choices that make it, and its spelling in a token.

use model::MAX_THREADS;
use std::fmt;

/// More than a 16-bit count needs, and few enough to be over in a moment.
pub(super) const MOST_LAPS: u32 = 1 << 17;

/// A thread, and the choices of one of its visits.
pub(super) type Visit = (usize, Vec<u64>);

#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Plan {
    pub threads: usize,
    /// The laps that the object has behind it when the threads start.
    pub age: u32,
    /// If not 0, the past is instead `age` times each of so many calls of [`super::Terms::fill`].
    pub fills: u8,
    pub parameters: Vec<u64>,
    /// Each thread makes its own in order. The thread after the last is the one that stops others.
    pub visits: Vec<Visit>,
}

fn spell(numbers: &[u64]) -> String {
    // A choice that is missing is 0.
    let len = numbers.iter().rposition(|&number| number != 0).map_or(0, |last| last + 1);
    Vec::from_iter(numbers[..len].iter().map(u64::to_string)).join(".")
}

fn read(text: &str) -> Option<Vec<u64>> {
    text.split_terminator('.').map(|number| number.parse().ok()).collect()
}

impl Plan {
    /// Reads what [`Display`](fmt::Display) wrote: the threads, the age, the fills and the parameters, a
    /// colon, and for each visit a letter for its thread and then its choices.
    pub fn parse(text: &str) -> Option<Self> {
        let (head, visits) = text.split_once(':')?;
        let mut head = read(head)?.into_iter();
        let threads =
            usize::try_from(head.next()?).ok().filter(|n| (1..MAX_THREADS).contains(n))?;
        let age = u32::try_from(head.next().unwrap_or(0)).ok().filter(|&age| age <= MOST_LAPS)?;
        let fills = u8::try_from(head.next().unwrap_or(0)).ok().filter(|&fills| fills <= 2)?;
        let mut choices = visits.split(|c: char| c.is_ascii_lowercase());
        choices.next().filter(|before| before.is_empty())?;
        let visitors = visits.bytes().filter(u8::is_ascii_lowercase);
        let visit = |(letter, choices): (u8, &str)| {
            Some((
                Some(usize::from(letter - b'a')).filter(|&thread| thread <= threads)?,
                read(choices)?,
            ))
        };
        let visits = visitors.zip(choices).map(visit).collect::<Option<_>>()?;
        Some(Plan { threads, age, fills, parameters: head.collect(), visits })
    }

    /// The choices of each of the visits of `thread`.
    pub fn visits_of(&self, thread: usize) -> impl Iterator<Item = &Vec<u64>> {
        self.visits.iter().filter(move |visit| visit.0 == thread).map(|visit| &visit.1)
    }

    /// How many threads make a visit.
    pub fn visitors(&self) -> usize {
        (0..self.threads).filter(|&thread| self.visits_of(thread).next().is_some()).count()
    }
}

impl fmt::Display for Plan {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let head =
            [&[self.threads as u64, self.age.into(), self.fills.into()], &self.parameters[..]]
                .concat();
        write!(f, "{}:", spell(&head))?;
        for (thread, choices) in &self.visits {
            write!(f, "{}{}", char::from(b'a' + *thread as u8), spell(choices))?;
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_plan_reads_back() {
        for token in ["1:", "2:ab", "3.255.0.7:a1c0.18446744073709551615d"] {
            assert_eq!(Plan::parse(token).unwrap().to_string(), token);
        }
    }

    #[test]
    fn nonsense_is_refused() {
        for token in
            ["", ":a", "0:a", "2:1a", "2:d", "2:aB", "99:a", "1.999999999:a", "2:a1..2", "2:é"]
        {
            assert_eq!(Plan::parse(token), None, "{token}");
        }
    }
}
