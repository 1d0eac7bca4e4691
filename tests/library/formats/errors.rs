//! What error columns mean, and how they add up.

use super::{assert_refused, read, with};
use f2gluon::{Data, Measurement, ReadOptions, Result};

/// One point with F2 = 2.
fn plain(names: &str, cells: &str, options: &ReadOptions) -> Result<Data> {
    read(format!("x,q2,f2,{names}\n0.01,5,2,{cells}\n"), options)
}

/// The same in HEPData's YAML.
fn hepdata(names: &str, cells: &str) -> Result<Data> {
    let error = |(label, size)| format!("{{label: '{label}', symerror: '{size}'}}");
    let errors: Vec<String> = names.split(',').zip(cells.split(',')).map(error).collect();
    let text = format!(
        "dependent_variables:\n- header: {{name: F2}}\n  qualifiers: [{{name: X, value: 0.01}}, \
         {{name: Q2, value: 5}}, {{name: RE, value: E P --> E X}}]\n  values: [{{value: 2, errors: [{}]}}]",
        errors.join(", ")
    );
    read(text, &ReadOptions::default())
}

#[track_caller]
fn assert_errors(point: &Measurement, total: f64, uncorrelated: f64, shifts: &[(&str, f64)]) {
    let close = |a: f64, b: f64| (a - b).abs() < 1e-12;
    let own = point.correlated();
    let same = own.iter().zip(shifts).all(|(own, it)| *own.0 == *it.0 && close(own.1, it.1));
    assert!(close(point.error, total) && close(point.uncorrelated(), uncorrelated), "{point:?}");
    assert!(same && own.len() == shifts.len(), "{point:?}");
}

#[test]
fn a_total_is_known_by_its_words_or_its_size_in_any_format() {
    let names = [
        "total_err",
        "err_tot",
        "Total uncertainty",
        "uncertainty (total)",
        "totErr",
        "tot_unc",
        "F2_err_total",
        "dF2tot",
        "combined_err",
        "stat+sys",
        "total experimental error",
        "err",
        "error",
        "dF2",
    ];
    for name in names {
        let (names, cells) = (format!("stat,{name},sys"), "0.03,0.05,0.04");
        for data in [plain(&names, cells, &ReadOptions::default()), hepdata(&names, cells)] {
            let data = data.unwrap();
            assert_errors(&data.points[0], 0.05, 0.05, &[]);
            assert!(
                data.warnings.is_empty() && data.notes[0].contains("is the total of"),
                "{data:?}"
            );
        }
    }
    let unlabelled = hepdata(",sys", "0.03,0.04").unwrap();
    assert_errors(&unlabelled.points[0], 0.05, 0.05, &[]);
    for total in ["0.04", "0.08"] {
        let data = plain("stat,sys,tot", &format!("0.03,0.04,{total}"), &ReadOptions::default());
        assert!(data.unwrap().warnings[0].contains("times their sum in quadrature"));
    }
}

#[test]
fn sides_units_and_owners_are_known_by_their_words() {
    let tables = [
        ("stat,sys_u,sys_d", "0.03,0.05,0.03"),
        ("stat,sysp,sysm", "0.03,0.05,-0.03"),
        ("lower error,upper error", "0.04,0.06"),
        ("+stat,-stat,sys(+),sys(-)", "0.03,0.03,0.05,0.03"),
        ("stat_unc,sys_unc", "0.03,0.04"),
        ("sta,unc", "0.03,0.04"),
        ("sigma_stat,sigma_sys,sigma_tot", "0.03,0.04,120"),
        ("%stat_u,syst_u", "1.5,0.04"),
        ("stat (abs),sys_percent", "0.03,2"),
        ("F2err,dx,Q2_err,err_x", "0.05,1,1,1"),
        ("stat,sys,FL,stat,sys", "0.03,0.04,0.2,1,1"),
        ("F2d,stat_F2,sys_F2,stat_F2d", "1.9,0.03,0.04,1"),
        ("stat,sys,asymmetry,stat,sys", "0.03,0.04,0.2,1,1"),
        ("R,stat,sys", "0.2,0.03,0.04"),
        ("statisticalerror,syserr", "0.03,0.04"),
        ("δF(stat),δF(sys)", "0.03,0.04"),
        ("H1_stat,H1_sys", "0.03,0.04"),
        ("stat,sys,R,dR,W,W_err", "0.03,0.04,0.2,1,9,1"),
    ];
    for (names, cells) in tables {
        let data = plain(names, cells, &ReadOptions::default());
        assert_errors(&data.expect(names).points[0], 0.05, 0.05, &[]);
    }
}

#[test]
fn what_is_ambiguous_is_refused() {
    let tables = [
        ("FL,stat,sys", "may belong to another quantity"),
        ("stat,sys_up,sys_other", "no column is the other"),
        ("stat,stat%,sys", "in another unit"),
        ("total,tot_err,stat", "several columns are named like a total"),
        ("a,b,c", "no column is an error"),
        ("w,err,stat", "systematic or total"),
    ];
    for (names, cause) in tables {
        assert_refused(plain(names, "0.01,0.02,0.03", &ReadOptions::default()), cause);
    }
}

#[test]
fn named_sources_keep_their_signs() {
    let both = [("sys_a", -0.04), ("lumi", 0.12)];
    let tables = [
        ("stat,sys_a,lumi", "0.03,-0.04,0.12"),
        ("stat,sys_a,lumi%,sys_b", "0.03,-0.04,6,0"),
        ("stat,sys_a_dn,sys_a_up,lumi", "0.03,0.05,-0.03,0.12"),
        ("stat,sys_a,lumi,total", "0.03,-0.04,0.12,0.13"),
        // This total leaves the normalisation out, as its size shows.
        ("stat,sys_a,lumi,total", "0.03,-0.04,0.12,0.05"),
        ("err,sys_a,lumi,stat", "0.05,-0.04,0.12,0.03"),
    ];
    for (names, cells) in tables {
        let data = plain(names, cells, &ReadOptions::default());
        assert_errors(&data.expect(names).points[0], 0.13, 0.03, &both);
    }
    assert_errors(
        &hepdata("stat,sys_a,lumi", "0.03,-2%,0.12").unwrap().points[0],
        0.13,
        0.03,
        &both,
    );
    let data = plain("stat,sys,sys1,sys2", "0.12,0.05,0.03,0.04", &ReadOptions::default());
    assert_errors(&data.unwrap().points[0], 0.13, 0.12, &[("sys1", 0.03), ("sys2", 0.04)]);
    let data = plain("total,norm", "0.13,0.05", &ReadOptions::default());
    assert_errors(&data.unwrap().points[0], 0.13, 0.12, &[("norm", 0.05)]);
    let built = Measurement::new(0.01, 5.0, 2.0, 0.03).with_correlated("sys_a", -0.04);
    assert_errors(
        &built.with_correlated("lumi", 0.02).with_correlated("lumi", 0.1),
        0.13,
        0.03,
        &both,
    );
}

#[test]
fn the_user_says_which_are_correlated() {
    let read = |names: &[&str]| {
        let mut options = ReadOptions::default();
        options.correlated = Some(names.iter().map(|name| name.to_string()).collect());
        plain("stat,sys,lumi,theta", "0.03,-0.04,0.12,0.84", &options).unwrap()
    };
    assert_errors(&read(&[]).points[0], 0.13, 0.13, &[]);
    assert_errors(&read(&["SY*", "l*i"]).points[0], 0.13, 0.03, &[("sys", -0.04), ("lumi", 0.12)]);
    assert_errors(&read(&["theta"]).points[0], 0.85, 0.13, &[("theta", 0.84)]);
    assert!(read(&["lumen"]).warnings.concat().contains("has no error \"lumen\""));
}

#[test]
fn published_layouts_are_known() {
    let hera_1 = "Bin Q2 x y s_r F2 sta unc cor exp rel gp had tot d1\n1 5 0.01 1 1 2 1.5 0 2 2.5 6 0 0 6.5 -2\n";
    let hera_2 = "Q2 x y Sigma stat uncor sys1 tot_noproc delta_rel\n5 0.01 1 1 1.5 0 -2 2.5 6\n";
    let cj = "a,F2,p target\n*\n 0.02 2\nx Q2 F2 Ebeam stat sys_tot sys_u de1 dac\n0.01 5 2 90 0.03 6.32 0 -2 6\n";
    let jam = ",X,Q2,obs,target,current,units,value,stat_u,%dRC_c,*norm_c\n0,0.01,5,F2,p,NC,1,2,0.03,-2,0.12\n";
    for percent in [false, true] {
        let options = with("", percent, Some(1.0));
        assert_errors(
            &read(hera_1, &options).unwrap().points[0],
            0.13,
            0.03,
            &[("rel", 0.12), ("d1", -0.04)],
        );
        assert_errors(
            &read(hera_2, &options).unwrap().points[0],
            0.13,
            0.03,
            &[("sys1", -0.04), ("delta_rel", 0.12)],
        );
    }
    let mut options = ReadOptions::default();
    assert_errors(
        &read(cj, &options).unwrap().points[0],
        0.13,
        0.03,
        &[("de1", -0.04), ("dac", 0.12)],
    );
    assert_errors(
        &read(jam, &options).unwrap().points[0],
        0.13,
        0.03,
        &[("drc_c", -0.04), ("norm_c", 0.12)],
    );
    options.keep_cross_sections = true;
    for text in [hera_1, hera_2] {
        let point = &read(text, &options).unwrap().points[0];
        assert!((point.f2, point.y) == (1.0, Some(1.0)) && (point.error - 0.065).abs() < 1e-12);
    }
}

#[test]
fn a_column_that_may_be_an_error_or_the_value_must_be_explained() {
    let small = "wobble sigma e plus low 1 ± rad beam dR sys_R".split(' ').map(|it| (it, "0.04"));
    let large = [("wobble", "2.5"), ("a%", "2"), ("%", "2"), ("F2_new", "2.1"), ("mean", "2.1")];
    for (name, cell) in small.chain(large) {
        let (names, cells) = (format!("stat,{name}"), format!("0.03,{cell}"));
        assert_refused(plain(&names, &cells, &ReadOptions::default()), "not understood");
        let skipped = plain(&names, &cells, &with("x,q2,f2,stat,-", false, None));
        assert_errors(&skipped.unwrap().points[0], 0.03, 0.03, &[]);
    }
    assert_refused(plain(",sys", "0.03,0.04", &ReadOptions::default()), "not understood");
    assert!(plain(",sys", "0.03,0.04", &with("x,q2,f2,,sys", false, None)).is_ok());
    let names = "stat,W2,x_max,xmin,E,sigma,period,remark,spare,mass,rad,dx";
    let data = plain(
        names,
        "0.03,4.5,0.02,0.005,5.75,1.9,3,fine,0,91.2,1.1,1e-3",
        &ReadOptions::default(),
    );
    assert_errors(&data.unwrap().points[0], 0.03, 0.03, &[]);
}

#[test]
fn a_total_may_not_be_far_from_its_parts() {
    for cells in ["3,4,0.05", "0.0003,0.0004,0.05"] {
        assert_refused(plain("stat,sys,tot", cells, &ReadOptions::default()), "contradict");
        assert_refused(hepdata("stat,sys,tot", cells), "contradict");
    }
}
