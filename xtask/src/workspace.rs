//! The packages of the workspace, as Cargo sees them.

use std::path::{Path, PathBuf};

use anyhow::Result;
use serde_json::Value;
use xshell::{Shell, cmd};

use crate::support::root;

/// A member of the workspace.
pub(crate) struct Package {
    pub(crate) name: String,
    /// Relative to the workspace.
    pub(crate) folder: PathBuf,
    manifest: Value,
}

impl Package {
    /// Tells whether this is a benchmark area, which may depend on any peer.
    pub(crate) fn is_bench_area(&self) -> bool {
        self.folder.starts_with("benches") && self.name.starts_with("bench-")
    }

    /// Tells whether `[package.metadata.bench]` sets `key`.
    pub(crate) fn bench_needs(&self, key: &str) -> bool {
        self.manifest["metadata"]["bench"][key] == true
    }
}

/// Lists the members by name.
pub(crate) fn packages(shell: &Shell) -> Result<Vec<Package>> {
    let metadata = cmd!(shell, "cargo metadata --no-deps --format-version 1").read()?;
    let metadata: Value = serde_json::from_str(&metadata)?;
    let mut packages = Vec::new();
    for manifest in items(&metadata["packages"]) {
        let folder = Path::new(string(&manifest["manifest_path"])).with_file_name("");
        packages.push(Package {
            name: string(&manifest["name"]).to_owned(),
            folder: folder.strip_prefix(root())?.to_owned(),
            manifest: manifest.clone(),
        });
    }
    packages.sort_by(|a, b| a.name.cmp(&b.name));
    Ok(packages)
}

fn items(list: &Value) -> impl Iterator<Item = &Value> {
    list.as_array().into_iter().flatten()
}

fn string(value: &Value) -> &str {
    value.as_str().unwrap_or_default()
}
