//! The commands. Each module has its `Args`, whose doc comment is the help, and its `run`.

use anyhow::Result;

use crate::Job;

macro_rules! commands {
    ($($variant:ident: $module:ident,)+) => {
        #[derive(Debug, clap::Subcommand)]
        pub(crate) enum Command {
            $($variant($module::Args),)+
        }

        impl Command {
            pub(crate) fn run(self, job: &Job) -> Result<()> {
                match self {
                    $(Self::$variant(args) => $module::run(args, job),)+
                }
            }
        }
    };
}

mod check;
mod completions;
mod export;
mod find;
mod index;
mod stats;

commands! {
    Index: index,
    Check: check,
    Stats: stats,
    Export: export,
    Find: find,
    Completions: completions,
}
