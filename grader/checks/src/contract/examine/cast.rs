//! Searches the one program of a [`Cast`](crate::contract::Cast).

use super::{Catch, Examiner};
use crate::contract::plan::Plan;
use crate::contract::staging::Direction;
use model::{Coverage, Extent};

/// The steps that the search may take.
const BUDGET: u64 = 1_000_000;
/// If two threads alone take more, then some count only grows, and states never recur.
const BUDGET_FOR_TWO: u64 = 40_000;
const SAMPLES: usize = 3;

impl Examiner<'_> {
    pub(super) fn search_cast(
        &mut self,
        name: &str,
        rounds: Option<usize>,
    ) -> Result<(), Box<Catch>> {
        let threads = self.case.binding.parts.len();
        if rounds.is_none() && threads > 2 {
            let pair = self.search_parts(&[0, threads - 1], BUDGET_FOR_TWO)?;
            if pair.extent != Extent::Exhaustive {
                self.cast =
                    Some(format!("{name}, for ever: not searched, since states do not recur"));
                return Ok(());
            }
        }
        let coverage =
            self.search_parts(&Vec::from_iter(0..threads).repeat(rounds.unwrap_or(1)), BUDGET)?;
        let rounds = rounds.map_or("for ever".to_owned(), |rounds| format!("{rounds} rounds"));
        self.cast = Some(format!("{name}, {rounds}: {coverage}"));
        Ok(())
    }

    /// Searches the program in which each of `visitors` plays its own part.
    fn search_parts(&self, visitors: &[usize], budget: u64) -> Result<Coverage, Box<Catch>> {
        let visits = visitors.iter().map(|&thread| (thread, vec![thread as u64])).collect();
        let plan = Plan { threads: self.case.binding.parts.len(), visits, ..Plan::default() };
        let staged =
            self.case.stage(self.cx, &plan, Direction { misbehaviours: 1, ..Direction::default() });
        let found = staged.scenario.budget(budget).samples(SAMPLES).find();
        let mut coverage = found.map_err(|witness| Catch { plan, witness, lot: None })?;
        if staged.court.has_given_up.get() {
            coverage.extent = Extent::None;
        }
        Ok(coverage)
    }
}
