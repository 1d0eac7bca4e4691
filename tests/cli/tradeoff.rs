use crate::Folder;

#[test]
fn each_setting_reaches_its_error() {
    let folder = Folder::new();
    let run =
        folder.run(0, "tradeoff --x 1e-4,0.03 --q2 20 --max-digits 20 --format csv --plot t.svg");
    let (settings, errors) = (run.column("setting"), run.numbers("error"));
    assert_eq!(settings.len(), 6 + 2 * 10 + 2 * 2);
    for (setting, error) in settings.iter().zip(errors) {
        match setting.split_once(' ').unwrap() {
            ("tolerance", tolerance) => assert!(error < tolerance.parse::<f64>().unwrap()),
            (digits, "digits") => assert!(error < 10f64.powi(-digits.parse::<i32>().unwrap())),
            ("order", "0") => assert!(error > 1e-2),
            ("order", "200") => assert!(error < 1e-12),
            _ => {}
        }
    }
    assert!(folder.read("t.svg").contains("certified G"));
}

#[test]
fn it_works_at_nlo() {
    let line = "tradeoff --qcd nlo --f2 examples/regge.toml --scheme nf4 --x 1e-2 --max-digits 10";
    let errors = Folder::new().run(0, &format!("{line} --format csv")).numbers("error");
    assert!(errors.len() == 6 + 2 && errors[5..].iter().all(|&error| error < 1e-10), "{errors:?}");
}
