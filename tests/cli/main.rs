//! The binary, as a user runs it. Tests marked `ignore` need other solvers or Google's data;
//! `.ci/run` provides both.

mod advice;
mod bad_input;
mod check;
mod compare;
mod export;
mod files;
mod interruption;
mod judge;
mod limits;
mod minizinc;
mod official;
mod report;
mod solve;
mod solvers;
mod stats;
mod stress;
mod support;
mod tpk;
