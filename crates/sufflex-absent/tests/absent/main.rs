//! Every algorithm against its definition.

mod minimal;
mod naive;
mod shortest;
mod window;
