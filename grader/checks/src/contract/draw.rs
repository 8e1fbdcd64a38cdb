//! The choices that a program is made of. They are enumerated, drawn, shrunk and spelled in tokens.

use fastrand::Rng;
use std::ops::RangeInclusive;

/// The widths of the integers that an answer may keep a number in, with a sign and without.
const WIDTHS: [u32; 7] = [7, 8, 15, 16, 31, 32, 63];

/// Which numbers a random choice favours.
#[derive(Clone, Copy)]
pub(super) enum Lean<'a> {
    /// Only those of small programs.
    Small,
    /// Low ones, edges, and those next to these, which the answer mentions.
    Usual(&'a [u64]),
    /// Likewise, but sizes are never low on purpose.
    Large(&'a [u64]),
}

/// Makes the choices of [`super::Terms`]. The first option, or the lowest, should be the simplest.
pub struct Draw<'a> {
    threads: usize,
    script: &'a [u64],
    /// Makes the choices that the script lacks. Without it they are all 0.
    rng: Option<&'a mut Rng>,
    lean: Lean<'a>,
    pub(super) choices: Vec<u64>,
    /// For each choice, how many options it has in a small program.
    pub(super) options: Vec<u64>,
}

impl<'a> Draw<'a> {
    pub(super) fn scripted(threads: usize, script: &'a [u64]) -> Self {
        let (choices, options) = Default::default();
        Draw { threads, script, rng: None, lean: Lean::Small, choices, options }
    }

    pub(super) fn then_random(self, rng: &'a mut Rng, lean: Lean<'a>) -> Self {
        Draw { rng: Some(rng), lean, ..self }
    }

    /// How many threads the program has.
    pub fn threads(&self) -> usize {
        self.threads
    }

    pub(super) fn set_threads(&mut self, threads: usize) {
        self.threads = threads;
    }

    /// A number below `count`. Small programs try them all.
    #[track_caller]
    pub fn below(&mut self, count: usize) -> usize {
        if count == 0 {
            model::misuse("there is nothing to draw from");
        }
        let last = count as u64 - 1;
        self.choose(last, count as u64, |rng| rng.u64(..=last)) as usize
    }

    /// One of `options`. Small programs try them all.
    #[track_caller]
    pub fn pick<T: Clone>(&mut self, options: &[T]) -> T {
        options[self.below(options.len())].clone()
    }

    /// A size, such as a capacity. Small programs try the lowest two, and others are mostly low.
    pub fn size(&mut self, range: RangeInclusive<usize>) -> usize {
        let (low, high) = (*range.start() as u64, *range.end() as u64);
        let lean = self.lean;
        let lean = |rng: &mut Rng| match rng.u8(..10) {
            _ if matches!(lean, Lean::Large(_)) => lean.edge(rng, low, high),
            0..6 => rng.u64(..4),
            6..8 => rng.u64(..12),
            _ => lean.edge(rng, low, high),
        };
        (low + self.choose(high - low, 2, lean)) as usize
    }

    /// A value, which leans to the ends of `range`, to powers of two, and to numbers in the answer.
    /// Small programs have the lowest.
    pub fn value(&mut self, range: RangeInclusive<u64>) -> u64 {
        let ((low, high), lean) = (range.into_inner(), self.lean);
        let lean =
            |rng: &mut Rng| if rng.u8(..10) < 4 { rng.u64(..4) } else { lean.edge(rng, low, high) };
        low + self.choose(high - low, 1, lean)
    }

    /// `count` different indices below `size`, or all of them. They lean to the last one, and to
    /// gaps that are powers of two. Small programs have the lowest.
    pub fn indices(&mut self, count: usize, size: usize) -> Vec<usize> {
        let mut indices: Vec<usize> = Vec::new();
        while indices.len() < count.min(size) {
            let gap = |rng: &mut Rng| match rng.u8(..4) {
                0 => 0,
                1 => rng.u64(..size as u64),
                2 if indices.is_empty() => size as u64 - 1,
                _ => (1 << rng.u32(..=size.ilog2())) - 1,
            };
            let gap = self.choose(size as u64 - 1, 1, gap) as usize;
            let from = indices.last().map_or(0, |last| last + 1) + gap;
            indices
                .extend((from..).map(|index| index % size).find(|index| !indices.contains(index)));
        }
        indices
    }

    fn choose(&mut self, most: u64, options: u64, lean: impl FnOnce(&mut Rng) -> u64) -> u64 {
        let options = options.min(most.saturating_add(1));
        let choice = match (self.script.get(self.choices.len()), &mut self.rng) {
            (Some(&scripted), _) => scripted,
            (None, None) => 0,
            (None, Some(rng)) if matches!(self.lean, Lean::Small) => rng.u64(..options),
            (None, Some(rng)) => lean(rng),
        };
        let choice = most.checked_add(1).map_or(choice, |count| choice % count);
        self.choices.push(choice);
        self.options.push(options);
        choice
    }
}

impl Lean<'_> {
    /// How far above `low` a number is at which an answer might go wrong.
    pub fn edge(self, rng: &mut Rng, low: u64, high: u64) -> u64 {
        let (Lean::Usual(mentioned) | Lean::Large(mentioned)) = self else { return 0 };
        // The lowest few are drawn often enough as it is.
        let from = mentioned.partition_point(|&number| number < low.saturating_add(4));
        let near = &mentioned[from..mentioned.partition_point(|&number| number <= high).max(from)];
        if near.is_empty() || rng.u8(..3) > 0 {
            return natural_edge(rng, low, high);
        }
        let number = near[rng.u32(..near.len() as u32) as usize];
        number.saturating_add(rng.u64(..5) / 2).min(high) - low
    }
}

/// How far above `low` a number is that lies near `high`, near a power of two, or anywhere.
fn natural_edge(rng: &mut Rng, low: u64, high: u64) -> u64 {
    let bits = high.max(1).ilog2();
    let widths = &WIDTHS[..WIDTHS.partition_point(|&width| width <= bits)];
    let number = match rng.u8(..8) {
        0 | 1 => high.saturating_sub(rng.u64(..3) / 2),
        2 => rng.u64(..=high) >> rng.u32(..=bits),
        3..6 if !widths.is_empty() => {
            (1 << widths[rng.u32(..widths.len() as u32) as usize]) + 1 - rng.u64(..4)
        }
        _ => (1 << rng.u32(..=bits)) + 1 - rng.u64(..3),
    };
    number.clamp(low, high) - low
}

/// The choices that come after `choices` when all are tried in turn, given each one's `options`.
pub(super) fn successor(mut choices: Vec<u64>, options: &[u64]) -> Option<Vec<u64>> {
    let last = (0..choices.len()).rfind(|&index| choices[index] + 1 < options[index])?;
    choices.truncate(last + 1);
    choices[last] += 1;
    Some(choices)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn small_programs_try_every_option_and_the_two_lowest_sizes() {
        let (mut seen, mut script) = (Vec::new(), Some(Vec::new()));
        while let Some(choices) = script {
            let mut draw = Draw::scripted(1, &choices);
            seen.push((draw.pick(&['a', 'b']), draw.size(1..=9), draw.value(5..=99)));
            script = successor(draw.choices, &draw.options);
        }
        assert_eq!(seen, [('a', 1, 5), ('a', 2, 5), ('b', 1, 5), ('b', 2, 5)]);
    }

    #[test]
    fn drawn_values_reach_the_edges_and_replay() {
        let (mut rng, mut seen) = (Rng::with_seed(1), Vec::new());
        for _ in 0..2000 {
            let mut draw = Draw::scripted(1, &[]).then_random(&mut rng, Lean::Usual(&[777]));
            let drawn = (draw.value(0..=u64::MAX), draw.indices(3, 70));
            let mut again = Draw::scripted(1, &draw.choices);
            assert_eq!((again.value(0..=u64::MAX), again.indices(3, 70)), drawn);
            let [a, b, c] = drawn.1[..] else { panic!("{drawn:?}") };
            assert!(a != b && b != c && a != c && a.max(b).max(c) < 70);
            seen.push(drawn.0);
        }
        assert!(
            [0, 255, 777, 778, 65_536, 1 << 32, u64::MAX].iter().all(|edge| seen.contains(edge))
        );
    }
}
