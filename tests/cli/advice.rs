//! Remedies get their flags, and the user's own words never do.

use crate::Folder;
use f2gluon::{Error, Remedy, Source};

#[test]
fn a_name_that_reads_like_a_remedy_is_left_alone() {
    let folder = Folder::new();
    let point = "gluon --x 1e-3 --q2 10";
    for name in
        ["loosen the tolerance.toml", "a; loosen the tolerance", "a; choose another scheme."]
    {
        for flag in ["--f2", "--scheme", "--series", "--mb"] {
            let err = folder.run(2, &format!("{point} {flag} '{name}'")).err;
            assert!(err.contains(name) && !err.contains("with --"), "{err}");
        }
        assert_eq!(Source::open(name).unwrap_err().remedies(), []);
    }
    let err = folder.run(2, "fit examples/synthetic-f2.csv --fix 'a; fix a parameter'").err;
    assert!(err.contains("a; fix a parameter") && !err.contains("with --"), "{err}");

    // In notes and warnings, as the name of a file and of a column.
    folder.write("fix a parameter.csv", "x,q2,f2,stat,a; fix a parameter\n0.01,10,1,0.1,7\n");
    let err = folder.run(2, "fit 'fix a parameter.csv'").err;
    assert!(err.contains("\"a; fix a parameter\"") && !err.contains("with --"), "{err}");
}

#[test]
fn a_true_remedy_gets_its_flag_beside_a_name_with_the_same_words() {
    let folder = Folder::new();
    let name = "fit a model to the measurements.csv";
    folder.write(name, &folder.read("examples/synthetic-f2.csv"));
    let err = folder.run(2, &format!("gluon --x 1e-3 --q2 10 --f2 '{name}'")).err;
    assert!(err.contains(name) && err.ends_with("measurements with 'f2gluon fit'\n"), "{err}");
    assert_eq!(Source::open(folder.path(name)).unwrap_err().remedies(), [Remedy::Fit]);
}

#[test]
fn each_of_two_remedies_gets_its_flag() {
    let folder = Folder::new();
    folder.write("huge.csv", "x,q2,f2,stat\n0.01,10,1,3\n0.02,10,1,3\n");
    folder.refuses(
        "fit huge.csv",
        "in percent with --percent, or name the columns in order with --columns",
    );
    let problem = format!("too few points; {}, or {}", Remedy::NoSieve, Remedy::Fix);
    assert_eq!(Error::argument("data", problem).remedies(), [Remedy::NoSieve, Remedy::Fix]);
}

#[test]
fn notes_and_evidence_get_their_flags() {
    let folder = Folder::new();
    let err = folder.run(0, "gluon --x 1e-3 --q2 10 --f2 examples/synthetic-set").err;
    assert!(err.contains("choose another scheme with --scheme"), "{err}");
    assert!(folder.run(0, "certify cteq6l-closure").out.contains("--data."));
}
