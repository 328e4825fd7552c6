//! Questions of `sufflex frequent`.
