//! The rules on who may depend on what.

use anyhow::{Result, ensure};
use xshell::{Shell, cmd};

use crate::workspace::Package;

/// A crate uses only crates of lower layers. Its tests may use any.
const LAYERS: [&[&str]; 8] = [
    &["core"],
    &["store"],
    &["succinct", "sais", "corpus", "testkit"],
    &["intervals", "fm"],
    &["repeats", "quasi", "range", "absent", "automata", "search", "index"],
    &["words", "query", "dedup", "conformance"],
    &["sufflex", "report"],
    &["cli", "python"],
];

/// The crates that may read files or arguments, and the suites. The others are algorithm crates.
const APPLIED: [&str; 10] = [
    "corpus",
    "store",
    "index",
    "query",
    "dedup",
    "sufflex",
    "report",
    "cli",
    "python",
    "conformance",
];

/// Parsers, the command line's libraries, and the means of compiling C.
const HEAVY: [&str; 9] = [
    "sufflex-corpus",
    "needletail",
    "serde_json",
    "flate2",
    "bzip2",
    "clap",
    "indicatif",
    "cc",
    "cmake",
];

fn short(name: &str) -> &str {
    name.strip_prefix("sufflex-").unwrap_or(name)
}

pub(crate) fn is_algorithm_crate(package: &Package) -> bool {
    package.folder.starts_with("crates") && !APPLIED.contains(&short(&package.name))
}

fn layer(name: &str) -> Option<usize> {
    LAYERS.iter().position(|layer| layer.contains(&short(name)))
}

fn layer_faults<'a>(name: &str, used: impl IntoIterator<Item = &'a str>) -> Vec<String> {
    let Some(own) = layer(name) else {
        return vec![format!("{name} has no layer: give it one in xtask/src/layers.rs")];
    };
    let allowed = |used: &str| short(used) != "testkit" && layer(used).is_some_and(|l| l < own);
    let fault = |used| format!("{name} uses {used}, which is not a library of a lower layer");
    used.into_iter().filter(|used| !allowed(used)).map(fault).collect()
}

/// Names the heavy crates in a list of packages, one a line with its name first.
pub(crate) fn heavy_crates(list: &str) -> Vec<&'static str> {
    let is_listed = |heavy: &&str| list.lines().any(|line| line.split(' ').next() == Some(heavy));
    HEAVY.into_iter().filter(is_listed).collect()
}

pub(crate) fn check(shell: &Shell, packages: &[Package]) -> Result<()> {
    let mut faults = Vec::new();
    for package in packages.iter().filter(|package| package.folder.starts_with("crates")) {
        let name = &package.name;
        faults.extend(layer_faults(name, package.members_used()));
        if is_algorithm_crate(package) {
            let tree = cmd!(shell, "cargo tree --prefix none --edges no-dev -p {name}").read()?;
            let fault = |heavy| format!("the algorithm crate {name} pulls in {heavy}");
            faults.extend(heavy_crates(&tree).into_iter().map(fault));
            // Only its adapters use it, and no other crate uses those.
            let has_sucds = tree.lines().any(|line| line.starts_with("sucds "));
            faults.extend((has_sucds && short(name) != "succinct").then(|| fault("sucds")));
        }
    }
    ensure!(faults.is_empty(), "{}", faults.join("\n"));
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_lower_layers_are_allowed() {
        assert!(layer_faults("sufflex-cli", ["sufflex", "sufflex-core"]).is_empty());
        for used in ["sufflex-range", "sufflex-query", "sufflex-testkit", "sufflex-bench"] {
            assert_eq!(layer_faults("sufflex-quasi", ["sufflex-sais", used]).len(), 1, "{used}");
        }
        assert_eq!(layer_faults("sufflex-new", []).len(), 1);
    }

    #[test]
    fn heavy_crates_are_found_by_their_whole_name() {
        assert_eq!(heavy_crates("sucds v0.11.0\ncc v1.2.0 (*)\nclapper v1.0.0"), ["cc"]);
    }
}
