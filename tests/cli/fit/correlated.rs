use crate::Folder;

#[test]
fn a_normalisation_error_lets_two_files_agree() {
    let folder = Folder::new();
    folder.shell(
        "awk -F, -v OFS=, 'NR > 2 { $3 *= 1.06 } NR > 1' examples/synthetic-f2.csv > high.csv",
    );
    let fit = |more: &str| {
        let files = "examples/synthetic-f2.csv high.csv --normalisation 0 --normalisation 5";
        folder.run(0, &format!("fit {files} --correlated none {more}"))
    };
    assert!(fit("").err.contains("--systematics t0"));
    let json = fit("--systematics t0 --format json").json();
    let pull = json["pulls"]["normalisation of high.csv"]["value"].as_f64().unwrap();
    assert!((pull + 1.2).abs() < 0.02, "{pull}");
    let shares = [&json["files"][0]["chi2"], &json["files"][1]["chi2"], &json["chi2_of_pulls"]];
    let sum: f64 = shares.iter().map(|share| share.as_f64().unwrap()).sum();
    assert!((sum - json["chi2"].as_f64().unwrap()).abs() < 1e-9);
    let settings = &json["settings"];
    assert!(
        settings["systematics"] == "t0"
            && settings["normalisation"][1] == 5.0
            && settings["cut"] == 6.0
    );
    let table = fit("--systematics t0").out;
    assert!(
        table.contains("the pulls of 1 correlated source") && table.contains("  high.csv\n"),
        "{table}"
    );
    folder.refuses("fit high.csv --systematics both", "quadrature, additive or t0");
}

#[test]
fn cross_sections_give_back_the_gluon_and_the_pulls_that_made_them() {
    let folder = Folder::new();
    let fit = "fit examples/synthetic-sigma-920.csv examples/synthetic-sigma-460.csv --f2 hera --systematics t0";
    folder.refuses(fit, "--r");
    let nlo = folder.run(
        0,
        &format!("{fit} --r predicted --qcd nlo --output nlo.toml --plot fit.svg --format json"),
    );
    let json = nlo.json();
    assert!(
        !nlo.err.contains("poor")
            && json["settings"]["r"] == "predicted"
            && json["settings"]["qcd"] == "nlo"
    );
    for (name, planted) in [("lumi", 0.6), ("sys_energy", -1.2), ("sys_background", 0.8)] {
        let [value, error] =
            ["value", "error"].map(|key| json["pulls"][name][key].as_f64().unwrap());
        assert!((value - planted).abs() < 3.0 * error, "{name}: {value} ± {error}");
    }
    let gluon = |f2: &str| {
        folder.run(0, &format!("gluon --f2 {f2} --qcd nlo --x 1e-3 --q2 20 --format csv"))
    };
    let (fitted, truth) = (gluon("nlo.toml"), gluon("hera"));
    assert!(
        (fitted.numbers("g")[0] - truth.numbers("g")[0]).abs() < 3.0 * fitted.numbers("g_err")[0]
    );
    assert!(folder.read("nlo.toml").contains("fl = \"order nlo; scheme massive"));
    assert!(
        folder
            .run(0, &format!("{fit} --r 0.2 --qcd nlo"))
            .err
            .contains("have F_L predicted with --r predicted")
    );
}
