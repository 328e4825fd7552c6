//! Questions of `sufflex absent`.
