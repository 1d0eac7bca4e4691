mod budget;
mod cases;
mod correlated;
mod flexible;

use crate::Folder;

#[test]
fn a_fit_leads_to_a_gluon_with_errors() {
    let folder = Folder::new();
    let json = folder
        .run(0, "fit examples/synthetic-f2.csv --output model.toml --plot fit.svg --format json")
        .json();
    assert_eq!(json["points"], folder.read("examples/synthetic-f2.csv").lines().count() - 2);
    assert_eq!(json["rejected"], json["rejected_points"].as_array().unwrap().len());
    assert!(json["chi2"].is_f64() && folder.read("fit.svg").contains("cut by the sieve"));
    for name in ["a0", "a1", "a2", "b0", "b1", "b2", "xp", "fp"] {
        assert!(
            json["parameters"][name]["value"].is_f64()
                && json["parameters"][name]["error"].as_f64().unwrap() > 0.0
        );
    }
    let gluon = folder.run(0, "gluon --x 1e-4 --q2 5,5000 --f2 model.toml --format csv");
    assert!((gluon.numbers("g")[0] - 30.0933).abs() < 3.0 * gluon.numbers("g_err")[0]);
    assert_eq!(gluon.column("flags"), ["", "extrapolated"]);
}

#[test]
fn a_users_formula_is_fitted_with_fixed_parameters() {
    let arguments =
        "fit examples/synthetic-f2.csv --f2 examples/regge.toml --fix n=4.5 --plain --format csv";
    let run = Folder::new().run(0, arguments);
    assert_eq!((run.numbers("value")[3], run.numbers("error")[3]), (4.5, 0.0));
    assert!(run.err.contains("poor fit"));
}

#[test]
fn a_failure_leaves_the_old_model_and_no_other_file() {
    let folder = Folder::new();
    folder.write("model.toml", "old");
    folder.refuses("fit examples/synthetic-f2.csv --output model.toml --q2 1e5:1e6", "too few");
    folder.refuses("fit examples/synthetic-f2.csv --fix xp=0.05,xp=0.09", "names 'xp' twice");
    folder.refuses("fit examples/synthetic-f2.csv --fix zz", "the model has: a0");
    folder.refuses(
        "fit examples/synthetic-f2.csv --output examples/synthetic-f2.csv",
        "also an input",
    );
    // A full disk, as far as this process can tell.
    let full = folder.shell(
        "trap '' XFSZ; ulimit -f 1; f2gluon fit examples/synthetic-f2.csv --output model.toml",
    );
    assert!(full.status == 2 && full.err.contains("cannot be written"), "{full:?}");
    assert_eq!(
        (&*folder.read("model.toml"), &*folder.shell("ls -A").out),
        ("old", "examples\nmodel.toml\n")
    );
    assert!(
        folder
            .run(0, "fit examples/synthetic-f2.csv examples/synthetic-f2.csv")
            .err
            .contains("given twice")
    );
}

#[test]
fn each_file_may_have_its_own_columns() {
    let folder = Folder::new();
    folder.shell(
        "awk -F, 'NR > 2 { print $2, $1, $3, $4, $5 }' examples/synthetic-f2.csv > bare.txt",
    );
    let chi2 = |files: &str| {
        folder.run(0, &format!("fit {files} --plain --format json")).json()["chi2"]
            .as_f64()
            .unwrap()
    };
    let both =
        chi2("examples/synthetic-f2.csv bare.txt --columns header --columns q2,x,f2,stat,sys");
    assert!((both / chi2("examples/synthetic-f2.csv") - 2.0).abs() < 1e-9);
    folder.refuses("fit bare.txt --columns x --columns x", "once for each file");
}
