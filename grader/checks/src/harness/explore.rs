//! Hands a check's scenarios to the model: to grade, to replay, or to step through.

use crate::harness::context::{Context, Mode, Outcome};
use crate::harness::panics;
use crate::harness::token::split_run;
use model::{Coverage, Erased, Primitive, Scenario, Schedule};
use report::{Failure, Verdict, render};

/// More spurious failures and wake-ups than an answer with a fixed number of tries is likely to allow.
pub const MANY_MISBEHAVIOURS: u8 = 12;

impl Context {
    /// Explores `scenario` under the exercise's rules, and records how much of it was tried.
    ///
    /// A replay token names a scenario by its place in the check, so a check must come to the same
    /// scenarios in the same order whatever they find. Unless [`Context::is_grading`], the coverage is empty.
    pub fn explore<S: Sync + 'static>(
        &mut self,
        scenario: Scenario<S>,
    ) -> Result<Coverage, Box<Failure>> {
        self.explore_erased(scenario.erased())
    }

    fn explore_erased(&mut self, scenario: Scenario<Erased>) -> Result<Coverage, Box<Failure>> {
        let scenario = self.prepare(scenario);
        let index = self.come_to(scenario.name());
        let follow_mode = || match self.mode.clone() {
            Mode::Grade => scenario
                .explore()
                .inspect(|coverage| self.cover(format!("{}: {coverage}", scenario.name()))),
            Mode::Replay(token) => schedule_for(&token, index)?
                .map_or(Ok(()), |schedule| scenario.replay(&schedule))
                .map(|()| Coverage::default()),
            Mode::Step(token) => {
                self.step(&scenario, token.as_deref(), index).map(|()| Coverage::default())
            }
        };
        let mut result = panics::catch(|| panics::blaming_the_author(follow_mode));
        if let Err(failure) = &mut result {
            place_in_check(failure, scenario.name(), &index.to_string());
        }
        result
    }

    /// Notes a run of `scenario` that ends in `verdict`, under `caption`, if there is one.
    /// It shows a weakness that is not graded, so nothing that it finds is a failure.
    pub fn demonstrate<S: Sync + 'static>(
        &mut self,
        scenario: Scenario<S>,
        verdict: Verdict,
        caption: &str,
    ) {
        let failure = self.is_grading().then(|| self.prepare(scenario).explore().err()).flatten();
        self.show(failure.filter(|failure| failure.verdict == verdict), caption);
    }

    /// Notes the trace of `failure` under `caption`, if there is one. It is not held against the answer.
    pub fn show(&mut self, failure: Option<Box<Failure>>, caption: &str) {
        if let Some(trace) = failure.and_then(|failure| failure.trace) {
            self.note(format!("{}\n{}", render::paragraph(caption), render::trace(&trace)));
        }
    }

    /// Explores many small scenarios, and records them on one line as so many `cases`.
    ///
    /// Prefer it to one scenario that picks a case by [`model::choose`]: there, a search that runs
    /// out of budget spends it all on the first few.
    pub fn explore_each<S: Sync + 'static>(
        &mut self,
        cases: &str,
        scenarios: impl IntoIterator<Item = Scenario<S>>,
    ) -> Outcome {
        self.explore_each_erased(cases, &mut scenarios.into_iter().map(Scenario::erased))
    }

    fn explore_each_erased(
        &mut self,
        cases: &str,
        scenarios: &mut dyn Iterator<Item = Scenario<Erased>>,
    ) -> Outcome {
        let (lines, mut count, mut exhausted, mut samples) = (self.coverage.len(), 0, 0, 0);
        for scenario in scenarios {
            let explored = self.explore(scenario);
            self.coverage.truncate(lines);
            let coverage = explored?;
            count += 1;
            exhausted += usize::from(coverage.extent == model::Extent::Exhaustive);
            samples += coverage.samples;
        }
        if self.is_grading() {
            self.cover(match count - exhausted {
                0 => format!("{count} {cases}: exhaustive"),
                cut => format!("{count} {cases}: {cut} searched in part, {samples} runs sampled"),
            });
        }
        Ok(())
    }

    /// Gives `scenario` the answer's source, the exercise's rules and the further seeds, as
    /// [`Context::explore`] does. For a check that drives a run itself.
    pub fn prepare<S: Sync + 'static>(&self, scenario: Scenario<S>) -> Scenario<S> {
        scenario.source(self.source_file.clone()).extra_seeds(&self.seeds).rule(self.rules())
    }

    /// The exercise's rules on operations: for one that they refuse, what to use instead.
    pub fn rules(&self) -> impl Fn(Primitive) -> Option<String> + use<> {
        let (rules, own_rule) = (self.exercise.rules.clone(), self.own_rule);
        let listed = move |primitive: Primitive| {
            let (allowed, kind) = (rules.operations.as_ref()?, primitive.kind()?);
            (!allowed.iter().any(|allowed| allowed == kind)).then(|| rules.instead.clone())
        };
        move |primitive| listed(primitive).or_else(|| own_rule(primitive))
    }

    /// Sets a rule that the manifest cannot state, for the rest of this check's scenarios.
    pub fn with_rule(&mut self, objection: fn(Primitive) -> Option<String>) -> &mut Self {
        self.own_rule = objection;
        self
    }

    /// Counts a scenario that is not explored this time, so that later ones keep their tokens.
    pub fn pass_over_scenario(&mut self) {
        self.passed_over.push(self.scenarios_seen);
        self.scenarios_seen += 1;
    }

    /// Counts the scenario `name`, which its tokens will stand for, and gives its place.
    pub(crate) fn come_to(&mut self, name: &str) -> usize {
        self.scenario_names.insert(self.scenarios_seen, name.to_owned());
        self.scenarios_seen += 1;
        self.scenarios_seen - 1
    }

    pub(crate) fn step<S: Sync + 'static>(
        &mut self,
        scenario: &Scenario<S>,
        token: Option<&str>,
        index: usize,
    ) -> Outcome {
        let Some(schedule) = schedule_for(token.unwrap_or("0"), index)? else { return Ok(()) };
        self.step_to(scenario, &schedule, &index.to_string())
    }

    /// Records the position after `schedule`. Each of its tokens starts with `prefix`.
    pub(crate) fn step_to<S: Sync + 'static>(
        &mut self,
        scenario: &Scenario<S>,
        schedule: &Schedule,
        prefix: &str,
    ) -> Outcome {
        let mut position = scenario.position(schedule)?;
        let turns = position
            .threads
            .iter_mut()
            .flat_map(|thread| &mut thread.turns)
            .map(|turn| &mut turn.token);
        for token in turns.chain([&mut position.token]).chain(&mut position.previous) {
            token.insert_str(0, prefix);
        }
        if let Some(failure) = &mut position.failure {
            place_in_check(failure, scenario.name(), prefix);
        }
        self.position = Some(position);
        Ok(())
    }
}

/// The schedule in `token`, if the token is for the scenario at `index`.
fn schedule_for(token: &str, index: usize) -> Result<Option<Schedule>, Box<Failure>> {
    match split_run(token).ok_or_else(not_a_token)? {
        (place, _) if place != index => Ok(None),
        (_, schedule) => Schedule::parse(schedule).map(Some).ok_or_else(not_a_token),
    }
}

pub(crate) fn not_a_token() -> Box<Failure> {
    let message = "this is not a replay token. Copy the whole token from a failure.";
    Failure::new(Verdict::GraderError, message)
}

fn place_in_check(failure: &mut Failure, scenario: &str, prefix: &str) {
    if let Some(token) = &mut failure.replay {
        token.insert_str(0, prefix);
        failure.explanation.push(format!("Scenario: {scenario}."));
    }
}
