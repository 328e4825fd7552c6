//! Every algorithm against its definition.

mod minimal;
mod naive;
#[cfg(feature = "save")]
mod saved;
mod shortest;
mod window;
