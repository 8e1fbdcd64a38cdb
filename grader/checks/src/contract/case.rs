//! A trial with the properties of one check, and what is known of the answer.

use super::binding::Binding;
use super::erased::AnyTerms;
use super::plan::Plan;
use super::{Draw, Property};
use crate::harness::context::Context;
use std::rc::Rc;

/// A trial as one check makes it.
#[derive(Clone)]
pub(super) struct Case {
    pub binding: Rc<Binding>,
    pub properties: Vec<Property>,
    /// The numbers in the answer's source.
    pub mentioned: Rc<[u64]>,
    /// A past is made for real, and what it wrote to a `static` would stay for later runs.
    pub allows_past: bool,
}

impl Case {
    pub fn new(cx: &Context, binding: Rc<Binding>, properties: &[Property]) -> Self {
        Case {
            binding,
            properties: properties.to_vec(),
            mentioned: syntax::integers(cx.source()).into(),
            allows_past: !cx.has_statics(),
        }
    }

    pub fn judges_waits(&self) -> bool {
        self.properties.iter().any(Property::is_about_waits)
    }

    pub fn terms(&self, plan: &Plan) -> Box<dyn AnyTerms> {
        (self.binding.draw)(&mut Draw::scripted(plan.threads, &plan.parameters))
    }

    pub fn can_age(&self, plan: &Plan) -> bool {
        self.allows_past && !self.terms(plan).lap().is_empty()
    }
}
