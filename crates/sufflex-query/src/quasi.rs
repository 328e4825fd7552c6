//! Questions of `sufflex quasi`.
