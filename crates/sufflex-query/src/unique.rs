//! Questions of `sufflex unique`.
