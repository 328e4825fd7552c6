use std::fs;

use sufflex_corpus::SourceList;

use crate::*;

fn tree() -> Folder {
    let folder = Folder::new();
    for path in
        ["g/b.fa", "g/a/z.fa", "g/B.txt", "g/.hidden", "g/.git/x.fa", "g/shards/1", "h/b.fa.gz"]
    {
        fs::create_dir_all(folder.0.path().join(path).parent().unwrap()).unwrap();
        folder.file(path, ">c\nAC\n");
    }
    folder
}

fn below(folder: &Folder, inputs: SourceList) -> String {
    let names: Vec<_> = inputs.into_sources().iter().map(ToString::to_string).collect();
    names.join(" ").replace(&format!("{}/", folder.0.path().display()), "")
}

#[test]
fn a_folder_stands_for_its_files_in_the_order_of_their_names() {
    let folder = tree();
    #[cfg(unix)]
    std::os::unix::fs::symlink("..", folder.0.path().join("g/a/loop")).unwrap();
    let expand = |globs: &[&str]| {
        let mut inputs = SourceList::new();
        globs.iter().try_for_each(|glob| inputs.include(glob).map(drop))?;
        inputs
            .keep_whole(|path| path.ends_with("shards"))
            .add(Source::Path(folder.0.path().join("g")))?;
        Ok(below(&folder, inputs))
    };
    assert_eq!(expand(&[]).unwrap(), "g/B.txt g/a/z.fa g/b.fa g/shards");
    assert_eq!(expand(&["*.fa"]).unwrap(), "g/a/z.fa g/b.fa");
    assert_eq!(expand(&["a/*", ".h*"]).unwrap(), "g/.hidden g/a/z.fa");
    assert_fails(expand(&["*.fq"]), "g: the folder has no file that matches '*.fq'");
    assert_fails(expand(&["[a"]), "not a glob");
}

#[test]
fn a_list_names_a_file_or_a_folder_on_each_line() {
    let folder = tree();
    let expand = |bytes: &[u8]| {
        let mut inputs = SourceList::new();
        inputs.add_list(&folder.file("list", bytes), &Context::default())?;
        Ok(below(&folder, inputs))
    };
    let root = folder.0.path().display();
    for form in saved_forms(&format!("# genomes\n{root}/h\n\n\"{root}/g/b.fa\" \n")) {
        assert_eq!(expand(&form).unwrap(), "h/b.fa.gz g/b.fa");
    }
    assert_fails(
        expand(format!("{root}/h\nmissing.fa\n").as_bytes()),
        "list, line 2: missing.fa: ",
    );
    assert_fails(expand(b"\n"), "names no file");
}

#[test]
fn sources_of_one_name_are_told_apart_and_may_prefix_their_records() {
    let folder = tree();
    let sources =
        ["g/b.fa", "h/b.fa.gz", "g/a/z.fa"].map(|path| Source::Path(folder.0.path().join(path)));
    let prefix = options(|options| options.prefix_names = true);
    let corpus = Corpus::read(&sources, &prefix, &Context::default()).unwrap();
    assert_eq!(show(&corpus), "b#c=AC b#2#c=AC z#c=AC");
    assert_eq!(corpus.layout().source_name(1), b"b#2");
    assert!(
        warnings(&corpus)
            .ends_with("b.fa.gz: an earlier file has that name, so its source is 'b#2'")
    );
}
