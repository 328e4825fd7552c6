//! Questions of `sufflex compare`.
