//! `solve` and `check`.

use crate::sandbox::{Sandbox, assert_has};

#[test]
fn bad_usage_is_status_2() {
    let sandbox = Sandbox::with(&[]);
    assert_has(&sandbox.expect(2, "solve missing.toml").err, "missing.toml");
}
