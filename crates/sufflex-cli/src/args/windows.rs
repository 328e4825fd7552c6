//! The three ways to give windows.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use anyhow::Result;
use sufflex_corpus::Corpus;
use sufflex_query::Windows;

use super::{positive, source};
use crate::Job;

/// With none of these, each record is one window.
#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Windows (default: each record)")]
pub(crate) struct WindowFlags {
    /// One window, 1-based and inclusive as in samtools; repeatable
    #[arg(long, value_name = "NAME:FROM-TO", conflicts_with_all = ["regions", "size"])]
    region: Vec<String>,
    /// The windows of a BED file, answered in its order
    #[arg(long, value_name = "FILE.bed", conflicts_with = "size")]
    pub(crate) regions: Option<PathBuf>,
    /// Windows of W letters along each record, the last ones clipped
    #[arg(long, value_name = "W", value_parser = positive)]
    size: Option<NonZeroUsize>,
    /// The distance between their starts [default: W]
    #[arg(long, value_name = "S", value_parser = positive, requires = "size")]
    #[arg(conflicts_with_all = ["region", "regions"])]
    step: Option<NonZeroUsize>,
}

impl WindowFlags {
    /// Reads and checks every region, so that a bad one is an error before any row is written.
    pub(crate) fn resolve(&self, corpus: &Corpus, job: &Job) -> Result<Windows> {
        Ok(match (&self.regions, self.size) {
            (Some(path), _) => Windows::Regions(corpus.read_regions(&source(path), &job.context)?),
            (_, Some(size)) => Windows::Sliding { size, step: self.step.unwrap_or(size) },
            _ if self.region.is_empty() => Windows::Records,
            _ => {
                let sites = self.region.iter().map(|region| corpus.parse_region(region));
                Windows::Regions(sites.collect::<Result<_, _>>()?)
            }
        })
    }
}
