//! The constraints of an instance that no verdict covers.

use super::Instance;
use crate::robinx::UnscoredConstraint;
use crate::text::words::count;

impl Instance {
    /// The constraints that RobinX does not score. Only a RobinX instance has any.
    pub fn unscored(&self) -> &[UnscoredConstraint] {
        self.robinx().map_or(&[], |robinx| robinx.unscored())
    }

    /// Words to follow a verdict that leaves out such constraints, or nothing.
    pub fn proviso(&self) -> String {
        match self.unscored().len() {
            0 => String::new(),
            number => {
                format!(", leaving out {} that RobinX does not score", count(number, "constraint"))
            }
        }
    }
}
