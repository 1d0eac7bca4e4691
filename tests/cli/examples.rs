use crate::Folder;

#[test]
fn they_are_the_checkouts_and_replace_nothing_else() {
    let folder = Folder::new();
    for _ in 0..2 {
        folder.run(0, "examples deep/copy");
    }
    let differences = folder.shell("diff -r -x __pycache__ examples deep/copy").out;
    assert_eq!(differences, "Only in examples: make_synthetic.rs\n");

    folder.write("deep/copy/regge.toml", "mine");
    folder.refuses("examples deep/copy", "regge.toml");
    assert_eq!(folder.read("deep/copy/regge.toml"), "mine");
}
