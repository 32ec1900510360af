//! Small languages as operator tables.

pub mod ada;
pub mod calculator;
pub mod driver;
pub mod general_expressions;
pub mod json;
pub mod oreo;
pub mod pmp;

/// Runs the tutorial's listings as tests.
#[cfg(doctest)]
#[doc = include_str!("../../../docs/tutorial.md")]
struct Tutorial;
