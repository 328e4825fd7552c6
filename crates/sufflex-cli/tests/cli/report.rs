//! `sufflex report`, as text and in a browser.

use std::fs;

use sufflex_testkit::{Rng, naive, words};

use crate::support::{Folder, corpus};

const NAME: &str = "</title><script>window.ran=1</script><b>\"'&";

/// 3,000 letters with a direct repeat of 200, an inverted one of 150 and a tandem array.
fn genome() -> Folder {
    let mut letters = words::random(&mut Rng::new(1), b"ACGT", 3000);
    letters.copy_within(100..300, 1000);
    let inverted = naive::reverse_complement(&letters[500..650]);
    letters[2000..2150].copy_from_slice(&inverted);
    letters[2500..2570].copy_from_slice(&b"GATTACA".repeat(10));
    for edge in [99, 300, 499, 650, 2499, 2570] {
        letters[edge] = b'N';
    }
    Folder::new().with("g.fa", [format!(">{NAME}\n").as_bytes(), &letters].concat())
}

fn page(folder: &Folder, input: &str) -> String {
    assert!(folder.rows(&format!("report {input} -o page.html")).is_empty());
    let page = fs::read_to_string(folder.path("page.html")).unwrap();
    assert!(
        page.len() < 2_000_000 && !page.contains("NaN") && page.matches("<script").count() == 1
    );
    page
}

#[test]
fn the_page_has_the_planted_repeats_and_its_commands_run() {
    let folder = genome();
    let html = page(&folder, "g.fa");
    for expected in [
        "repeat of 200\n100–300\n1,000–1,200",
        "inverted repeat of 150\n500–650\n2,000–2,150",
        ">GATTACA<",
    ] {
        assert!(html.contains(expected), "{expected}");
    }
    let blocks = html
        .split("<pre class=\"command\">")
        .skip(1)
        .map(|rest| rest.split_once("</pre>").unwrap().0);
    let commands: Vec<_> = blocks.flat_map(str::lines).collect();
    assert_eq!(commands.len(), 12);
    for command in commands {
        assert!(!folder.shell(&command.replace("INPUT", "g.fa")).rows().is_empty(), "{command}");
    }
    folder.rows("index g.fa -o g.sfx --strand forward");
    assert!(page(&folder, "g.sfx --threads 1") == html);
    assert!(!page(&folder, "g.sfx --strand forward").contains("inverted"));
}

#[test]
fn odd_inputs_give_a_page() {
    let folder = Folder::new()
        .with("empty", "")
        .with("n.fa", ">n\nNNNN\n>e\n")
        .with("a", "A".repeat(50_000));
    let folder = folder
        .with("bytes", Vec::from_iter(0..=255).repeat(3))
        .with("copies", "<same line>\n".repeat(3000));
    for (input, expected) in [
        ("empty", "1 record, 0 letters"),
        ("-s A", "Nothing repeats."),
        ("n.fa", "4 ambiguous letters"),
        ("a", "49,999 letters"),
        ("bytes", "512 letters"),
        ("copies --format lines", "Of 4,498,500 such pairs"),
    ] {
        assert!(page(&folder, input).contains(expected), "{input}");
    }
}

#[test]
#[ignore = "takes some seconds"]
fn many_records_with_long_names_stay_under_two_megabytes() {
    let mut rng = Rng::new(2);
    let genome = words::random(&mut rng, b"ACGT", 1_000_000);
    let read = |number| {
        let start = rng.below(genome.len() - 40);
        [format!(">{}{number}\n", "\"".repeat(60)).as_bytes(), &genome[start..start + 40], b"\n"]
            .concat()
    };
    let folder = Folder::new().with("reads.fa", (0..100_000).flat_map(read).collect::<Vec<_>>());
    assert!(page(&folder, "reads.fa").contains("99,999 more records"));
}

#[test]
#[ignore = "needs the benchmark genomes"]
fn mg1655() {
    let html = page(&Folder::new(), &corpus("MG1655.fasta"));
    for expected in
        ["2,815 letters", "inverted repeat of 3,027", "10,763,212,766,734", "52 words of 8 letters"]
    {
        assert!(html.contains(expected), "{expected}");
    }
}

/// Narrows the page, points at the middle of each kind of mark, and replaces the page by what it saw.
const PROBE: &str = r#"<script>
document.documentElement.style.width = "340px";
const seen = [`ran ${window.ran}`, `loaded ${performance.getEntriesByType("resource").length}`,
  `width ${document.body.scrollWidth}`, getComputedStyle(document.body).backgroundColor, document.querySelector("h1").textContent];
for (const selector of ["g.plus path", "g.minus path", ".along rect"]) {
  const mark = document.querySelector(selector), box = mark.getBoundingClientRect();
  const at = { clientX: box.left + box.width / 2, clientY: box.top + box.height / 2 };
  mark.ownerSVGElement.dispatchEvent(new PointerEvent("pointermove", at));
  seen.push(tip.hidden ? "hidden" : tip.textContent.split("\n").slice(0, 2).join(" "));
}
document.documentElement.textContent = `\n${seen.map(encodeURI).join("\n")}\n`;
</script>"#;

#[test]
#[ignore = "needs Chromium on the path"]
fn in_a_browser() {
    let folder = genome();
    let html = page(&folder, "g.fa");
    let folder = folder.with("probe.html", html + PROBE);
    for (scheme, background) in [(1, "rgb(246,%20247,%20249)"), (0, "rgb(17,%2021,%2027)")] {
        // Chromium refuses to start as root with its sandbox.
        let lines = folder.shell(&format!(
            "timeout 120 chromium $([ $(id -u) = 0 ] && echo --no-sandbox) --headless --disable-gpu --disable-quic \
            --no-first-run --disable-background-networking --disable-component-update --disable-sync \
            --user-data-dir=\"$PWD/profile\" --blink-settings=preferredColorScheme={scheme} \
            --dump-dom \"file://$PWD/probe.html\""
        ));
        let lines = lines.rows();
        let expected = [
            "ran%20undefined",
            "loaded%200",
            "width%20340",
            background,
            "%3C/title%3E%3Cscript%3Ewindow.ran=1%3C/script%3E%3Cb%3E%22'&amp;",
            "repeat%20of%20200%20100%E2%80%93300",
            "inverted%20repeat%20of%20150%20500%E2%80%93650",
        ];
        assert_eq!(lines[2..9], expected);
        assert!(lines[9].starts_with("0%E2%80%9320%20longest%20repeat"), "{lines:?}");
    }
}
