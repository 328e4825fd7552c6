//! Questions of `sufflex complexity`.
