//! Grades an object from its contract: the harness generates the programs and their schedules.
//!
//! An exercise states its [`Terms`], binds them to the answer in a [`Trial`], and names for each
//! check the [`Property`]s that it is about. docs/exercises.md walks through one.

mod aging;
mod binding;
mod call;
mod caller;
mod case;
mod draw;
mod erased;
mod examine;
mod generate;
mod history;
mod judge;
mod moment;
mod plan;
mod plays;
mod property;
mod shrink;
mod staging;
mod stream;
mod terms;
mod trial;
mod value;

pub use binding::{MOST_THREADS, Stop};
pub use caller::Caller;
pub use draw::Draw;
pub use moment::{Data, Moment};
pub use plays::{Act, Contract, judged, judged_result, play};
pub use property::Property;
pub use terms::{Ruling, Terms};
pub use trial::{Cast, Trial};
pub use value::Value;

/// All that a file of terms needs.
pub mod prelude {
    pub use super::Property::{Fairness, Order, Overlap, Progress, Sleep, Visibility};
    pub use super::{
        Caller, Cast, Data, Draw, Moment, Property, Ruling, Stop, Terms, Trial, Value,
    };
    pub use crate::harness::context::{Context, Outcome};
    pub use crate::real::On;
    pub use model::{ThreadSet, Verdict, Violation};
    pub use std::process::ExitCode;
}
