//! The rules that keep an answer where the model can see it.
//!
//! One walk over the tree ([`survey`]) records scopes and every path that is mentioned. Each path
//! is then resolved ([`resolver`]) and judged by its full name ([`policy`]).
//!
//! That pass expands no macro, and is there for its messages. What it can miss is left to the
//! compiler ([`expansion`]) or found among the bare tokens ([`words`]).

mod attributes;
mod expansion;
mod facade;
mod policy;
mod resolver;
mod scopes;
mod survey;
mod tokens;
mod words;

pub use expansion::Expansion;

use policy::{Policy, Standing};
use report::{Failure, Rules, Verdict};
use resolver::Resolver;
use scopes::{Path, ScopeId};
use survey::{Mention, Role, Survey};

/// Checks that `source` uses nothing that `rules` forbid. The failure names the first line that does.
pub fn check_rules(source: &str, rules: &Rules) -> Result<(), Box<Failure>> {
    crate::depth::with_room(source, || check(source, rules))?
}

fn check(source: &str, rules: &Rules) -> Result<(), Box<Failure>> {
    let file = syn::parse_file(source).map_err(|error| {
        let line = crate::line_of(error.span()).max(1);
        Failure::new(Verdict::CompileError, format!("line {line} is not valid Rust: {error}"))
            .at_line(line)
    })?;
    let policy = Policy::new(rules);
    let survey = Survey::of(&file);
    let mut breaches = survey.breaches.clone();
    if !rules.allow_unsafe {
        breaches.extend(survey.unsafety.iter().cloned());
    }
    if !rules.allow_linking() {
        breaches.extend(survey.linking.iter().cloned().chain(words::breaches(source)));
    }
    let mut resolver = Resolver::new(&survey.scopes);
    for mention in &survey.mentions {
        // A macro's body means what its names mean where it is used.
        let callers = survey.macros.callers.iter().filter(|_| mention.in_macro_body);
        for &scope in callers.chain([&mention.scope]) {
            breaches.extend(judge(mention, scope, &survey, &policy, &mut resolver));
            if !resolver.affords(1) {
                let message = "the answer's imports and macros are too tangled to be followed";
                return Err(Failure::new(Verdict::Rule, message)
                    .explain("Use fewer modules, and import what you need by name."));
            }
        }
    }
    for method in survey.methods.iter().filter(|name| policy.refuses_method(&crate::name_of(name)))
    {
        let instead = "It shows what other threads do, where the checker cannot see. Count with \
                       `workbook::sync::atomic` instead.";
        breaches.push(Breach::new(crate::line_of(method.span()), format!("`{method}`"), instead));
    }
    breaches.sort_by_key(|breach| breach.line);
    let mut lines: Vec<String> = breaches.iter().map(|breach| breach.line.to_string()).collect();
    lines.dedup();
    let Some(Breach { line, what, instead }) = breaches.into_iter().next() else { return Ok(()) };
    let message = format!("line {line} uses {what}, which the rules do not allow");
    let failure =
        Failure::new(Verdict::Rule, message).at_line(line).explain(within_reach(instead, rules));
    Err(match &lines[1..] {
        [] => failure,
        [other] => failure.explain(format!("Line {other} breaks a rule too.")),
        others => failure.explain(format!("Lines {} break a rule too.", others.join(", "))),
    })
}

/// An exercise on another checker cannot import `workbook`, so its advice names that checker.
fn within_reach(advice: String, rules: &Rules) -> String {
    let allows = |name| rules.allow.iter().any(|allowed| allowed == name);
    match (advice.contains("`workbook"), allows("loom"), allows("shuttle")) {
        (true, true, _) => {
            "Use loom's own types instead: `loom::cell::Cell` holds plain data, with \
                            no `unsafe`, and `loom::sync` and `loom::thread` have the rest."
                .to_owned()
        }
        (true, _, true) => {
            "Use the types of `shuttle::sync` and `shuttle::thread` instead.".to_owned()
        }
        _ => advice,
    }
}

/// One use of something forbidden.
#[derive(Clone)]
struct Breach {
    line: u32,
    what: String,
    instead: String,
}

impl Breach {
    fn new(line: u32, what: impl Into<String>, instead: impl Into<String>) -> Self {
        Breach { line, what: what.into(), instead: instead.into() }
    }
}

fn judge(
    mention: &Mention,
    scope: ScopeId,
    survey: &Survey,
    policy: &Policy,
    resolver: &mut Resolver,
) -> Option<Breach> {
    let Mention { path, role, line, .. } = mention;
    let is_argument = *role == Role::Argument;
    if let [name] = path.segments.as_slice() {
        let may_be_macro = match role {
            Role::Macro => true,
            Role::Import => !resolver.is_own(scope, path),
            Role::Argument => survey.macros.calls_a_parameter,
            _ => false,
        };
        let is_own_macro = survey.macros.shadows(name, *line);
        if may_be_macro && !is_own_macro && policy.refuses_macro(name) {
            let instead = policy.instead(&["std".to_owned(), format!("{name}!")]);
            return Some(Breach::new(*line, format!("`{name}!`"), instead));
        }
        // A single name is a variable, or something that was judged where it was imported.
        if matches!(role, Role::Plain | Role::Macro) {
            return None;
        }
    }
    resolver.outside(scope, path).into_iter().find_map(|full| {
        let is_bare_argument = is_argument && path.segments.len() == 1;
        if !is_bare_argument && let Some(breach) = judge_full(&full, *role, *line, policy) {
            return Some(breach);
        }
        let may_go_on = is_argument && matches!(policy.standing(&full), Standing::Partly);
        let mut tails = survey.macros.tails.iter().take_while(|_| may_go_on && resolver.affords(1));
        tails.find_map(|(tail, role): &(Path, Role)| {
            judge_full(&[full.as_slice(), &tail.segments].concat(), *role, *line, policy)
        })
    })
}

fn judge_full(full: &[String], role: Role, line: u32, policy: &Policy) -> Option<Breach> {
    let name = full.join("::");
    match (policy.standing(full), role) {
        (Standing::Refused(length), _) => {
            let shown = &full[..full.len().min(length.max(3))];
            let is_macro = role == Role::Macro && shown.len() == full.len();
            let mut shown = shown.to_vec();
            if is_macro {
                shown.last_mut()?.push('!');
            }
            Some(Breach::new(line, format!("`{}`", shown.join("::")), policy.instead(&shown)))
        }
        (Standing::Partly, Role::Glob) => Some(Breach::new(
            line,
            format!("`{name}::*`"),
            format!(
                "Only part of `{name}` is allowed, so import what you need by name. {}",
                policy.instead(full)
            ),
        )),
        (Standing::Partly, Role::Unfinished) => Some(Breach::new(
            line,
            format!("a macro to complete the path `{name}`"),
            format!("Only part of `{name}` is allowed, so write the path in full."),
        )),
        _ => None,
    }
}
