//! Any text is refused as a token or read, any run reads back, and so does a program in it.
#![no_main]
#![allow(dead_code, reason = "the harness uses the rest")]

#[path = "../../src/contract/plan.rs"]
mod plan;
#[path = "../../src/harness/token.rs"]
mod token;

use plan::Plan;
use token::{Owner, Scenarios, Token};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let (owners, scenarios) = ([Owner::new("lock", 0, "safety")], Scenarios::new());
    let _ = Token::parse_start(text, &owners).map(|token| token.require_fit(&scenarios));
    let token = Token::parse(&owners[0].token(text, &scenarios), &owners).unwrap();
    assert!(token.run == text && token.require_fit(&scenarios).is_ok());
    if let Some(plan) = Plan::parse(text) {
        let spelt = plan.to_string();
        assert_eq!(Plan::parse(&spelt).unwrap().to_string(), spelt);
    }
});
