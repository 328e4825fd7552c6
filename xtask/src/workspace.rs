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

    /// Tells whether this is one of the product's crates, rather than a test, a chore or a benchmark.
    pub(crate) fn is_product(&self) -> bool {
        self.folder.starts_with("crates") && self.name != "sufflex-testkit"
    }

    /// Tells whether `cargo package` makes a crate of it.
    pub(crate) fn is_published(&self) -> bool {
        self.manifest["publish"].is_null()
    }

    /// Tells whether turning off its default features changes anything.
    pub(crate) fn has_default_features(&self) -> bool {
        items(&self.manifest["features"]["default"]).next().is_some()
    }

    pub(crate) fn version(&self) -> &str {
        string(&self.manifest["version"])
    }

    pub(crate) fn description(&self) -> &str {
        string(&self.manifest["description"])
    }

    /// Returns a field of the manifest that lists words, such as `keywords`.
    pub(crate) fn list(&self, field: &str) -> Vec<&str> {
        items(&self.manifest[field]).map(string).collect()
    }

    /// Names the members of the workspace that it uses outside its tests.
    pub(crate) fn members_used(&self) -> impl Iterator<Item = &str> {
        items(&self.manifest["dependencies"])
            .filter(|dependency| dependency["kind"] != "dev" && dependency["path"].is_string())
            .map(|dependency| string(&dependency["name"]))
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

/// Returns the arguments that make Cargo work on `packages`.
pub(crate) fn selection<'a>(packages: impl IntoIterator<Item = &'a Package>) -> Vec<String> {
    packages.into_iter().map(|package| format!("--package={}", package.name)).collect()
}

fn items(list: &Value) -> impl Iterator<Item = &Value> {
    list.as_array().into_iter().flatten()
}

fn string(value: &Value) -> &str {
    value.as_str().unwrap_or_default()
}
