//! Tests of the checker, in one program so that it is linked once.

mod data;
mod explanations;
mod generated;
mod layout;
mod litmus;
mod liveness;
mod loops;
mod machine;
mod manual;
mod monitors;
mod program;
mod sleeping;
mod tables;
