//! Questions of `sufflex window`.
