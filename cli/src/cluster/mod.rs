//! Work cut into parts that run anywhere, and meet in a shared folder.

mod plan;
mod proof;
mod scripts;

pub use plan::{MAX_PARTS, SplitPlan};
pub use proof::SplitProof;
pub use scripts::{rerun_advice, write_scripts};
