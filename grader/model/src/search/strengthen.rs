//! Finds the operations whose memory ordering lets a run fail, by playing it with stronger ones.

use crate::explain::{Cures, Strengthening};
use crate::program::op::site_key;
use crate::program::primitive::{Primitive, Site};
use crate::program::scenario::Program;
use crate::run::{Finding, Run};
use crate::search::explore::examine;
use crate::threads::engine;
use std::sync::atomic::Ordering::{AcqRel, Acquire, Release, SeqCst};

/// More single cures than this are neither compared nor told.
const MOST_ALTERNATIVES: usize = 4;
/// The search that tells a cure for the fault from one for just this run.
const BUDGET: u64 = 20_000;

pub(super) fn cures(program: &Program, finding: &Finding) -> Cures {
    let alternatives = Trial { program, finding }.cures();
    if !alternatives.is_empty() {
        return Cures { alternatives, are_forbidden: false };
    }
    let lawless = Program { rules: Vec::new(), ..program.clone() };
    Cures { alternatives: Trial { program: &lawless, finding }.cures(), are_forbidden: true }
}

struct Trial<'a> {
    program: &'a Program,
    finding: &'a Finding,
}

impl Trial<'_> {
    fn cures(&self) -> Vec<Vec<Strengthening>> {
        let all = Vec::from_iter(self.weak_sites().into_iter().map(|site| (site, SeqCst)));
        if !self.prevents(&all) {
            return Vec::new();
        }
        let singles = all.iter().map(|&part| vec![part]).filter(|cure| self.prevents(cure));
        let mut cures = Vec::from_iter(singles);
        if cures.is_empty() {
            return vec![self.mildest(self.fewest(all), |cure| self.prevents(cure))];
        }
        // What mends the whole scenario is likelier to be the fault.
        let thorough = Vec::from_iter(
            cures.iter().take(2 * MOST_ALTERNATIVES).filter(|cure| self.mends(cure)).cloned(),
        );
        let is_thorough = !thorough.is_empty();
        if is_thorough {
            cures = thorough;
        }
        let holds =
            |cure: &[Strengthening]| self.prevents(cure) && (!is_thorough || self.mends(cure));
        cures.into_iter().take(MOST_ALTERNATIVES).map(|cure| self.mildest(cure, holds)).collect()
    }

    /// The answer's operations in the run that may be stronger, in the order of their lines.
    fn weak_sites(&self) -> Vec<Site> {
        let records = self.finding.records.iter().chain(&self.finding.repeating);
        let is_allowed =
            |stronger| self.program.rules.iter().all(|objection| objection(stronger).is_none());
        let can_grow =
            |now: Primitive| now.at_least(SeqCst) != now && is_allowed(now.at_least(SeqCst));
        let ops = records.map(|record| &record.op).filter(|op| op.line().is_some() && !op.hidden);
        let mut sites =
            Vec::from_iter(ops.filter(|op| op.primitive().is_some_and(can_grow)).map(|op| op.site));
        sites.sort();
        sites.dedup();
        sites
    }

    /// `cure` without the parts that it can do without.
    fn fewest(&self, mut cure: Vec<Strengthening>) -> Vec<Strengthening> {
        for index in (0..cure.len()).rev() {
            let part = cure.remove(index);
            if !self.prevents(&cure) {
                cure.insert(index, part);
            }
        }
        cure
    }

    /// `cure` with each ordering as weak as it can be.
    fn mildest(
        &self,
        mut cure: Vec<Strengthening>,
        holds: impl Fn(&[Strengthening]) -> bool,
    ) -> Vec<Strengthening> {
        for index in 0..cure.len() {
            for order in [Acquire, Release, AcqRel, SeqCst] {
                cure[index].1 = order;
                if order != SeqCst && holds(&cure) {
                    break;
                }
            }
        }
        cure
    }

    fn variant(&self, cure: &[Strengthening]) -> Program {
        Program { strengthened: cure.to_vec(), ..self.program.clone() }
    }

    /// Whether the same schedule no longer gives the same run.
    fn prevents(&self, cure: &[Strengthening]) -> bool {
        let course = |finding: &Finding| {
            let steps =
                finding.records.iter().map(|r| (r.thread, site_key(r.op.site), r.effect.choice));
            (finding.verdict(), Vec::from_iter(steps))
        };
        let variant = self.variant(cure);
        engine::prepare(&variant);
        let played = engine::once(&variant, |live| {
            Run::new(&variant, live, None).play(&self.finding.schedule)
        });
        played.is_ok_and(|found| found.is_none_or(|found| course(&found) != course(self.finding)))
    }

    fn mends(&self, cure: &[Strengthening]) -> bool {
        examine(&Program {
            budget: self.program.budget.min(BUDGET),
            samples: 0,
            ..self.variant(cure)
        })
        .is_ok()
    }
}
