use crate::Folder;

#[test]
fn the_budget_agrees_with_gluon_and_is_drawn() {
    let folder = Folder::new();
    let points = "--f2 hera --qcd nlo --x 1e-6,1e-3,1e-2 --q2 10,100";
    let budget = folder.run(0, &format!("budget {points} --format csv --plot budget.svg"));
    let gluon = folder.run(0, &format!("gluon {points} --format csv"));
    assert!(budget.out.starts_with("x,q2,g,fit,alpha_s,masses,scale,large_x,order,total,flags\n"));
    for (own, other) in [("g", "g"), ("fit", "g_err")] {
        let mut pairs = budget.numbers(own).into_iter().zip(gluon.numbers(other));
        assert!(pairs.all(|(own, other)| (own / other - 1.0).abs() < 1e-9), "{own}");
    }
    assert_eq!(budget.column("flags"), gluon.column("flags"));
    let figure = folder.read("budget.svg");
    assert!(["± total", "large_x", "extrapolated"].iter().all(|words| figure.contains(words)));
}

#[test]
fn a_part_that_cannot_be_had_is_empty_and_told() {
    let folder = Folder::new();
    let run = folder.run(0, "budget --x 1e-3 --q2 10 --format json");
    assert!(run.json()["rows"][0]["fit"].is_null() && run.err.contains("no covariance"));
    assert_eq!(run.json()["settings"]["qcd"], "lo");
    let set = folder.run(0, "budget --f2 examples/synthetic-set --scheme nf4 --x 1e-3 --q2 20");
    assert!(
        set.err.contains("'large_x' is left out") && set.err.contains("interpolation"),
        "{set:?}"
    );
    folder.refuses("budget --x 2", "0 < x <= 1");
    folder.refuses("budget --x 1e-3 --plot budget.svg", "at least 2 values of x");
}
