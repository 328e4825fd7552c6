//! Questions of `sufflex repeats`.
