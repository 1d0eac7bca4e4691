//! Writes the synthetic files in `examples/`: `cargo run --example make_synthetic`.

use f2gluon::{Extraction, Model, Order, Scheme};
use std::{error::Error, fmt::Write, fs, path::Path};

type Text = Result<String, Box<dyn Error>>;

fn normal(random: &mut fastrand::Rng) -> f64 {
    (-2.0 * (1.0 - random.f64()).ln()).sqrt() * (std::f64::consts::TAU * random.f64()).cos()
}

/// Reduced cross sections from `hera` and the F_L of its NLO gluon, for protons of `energy` GeV.
/// Each point has noise of its own, and all move with three sources that both energies share.
fn cross_sections(energy: u32) -> Text {
    const PULLS: [f64; 3] = [0.6, -1.2, 0.8];
    let mut random = fastrand::Rng::with_seed(energy.into());
    let extraction = Extraction::new(Model::hera()).with_order(Order::Nlo);
    let mut text = format!(
        "# SYNTHETIC: the model 'hera' plus noise, for {energy} GeV protons. These are not measurements.\n\
         x,q2,y,sigma_red,stat%,lumi%,sys_energy%,sys_background%\n"
    );
    let (s, stat) = (110.0 * f64::from(energy), if energy > 800 { 1.0 } else { 2.0 });
    for q2 in [3.5, 5.0, 8.0, 12.0, 20.0, 35.0, 60.0, 100.0, 200.0, 400.0] {
        let slice = extraction.at(q2)?;
        for target in [0.85, 0.7, 0.5, 0.3, 0.15, 0.07, 0.03, 0.012] {
            let x: f64 = format!("{:.2e}", q2 / s / target).parse()?;
            let y: f64 = format!("{:.4}", q2 / s / x).parse()?;
            if x > 0.4 {
                continue;
            }
            let shifts = [1.5, 2.0 * y - 0.5 + 0.01 / y, 4.0 * y.powi(4)];
            let moved: f64 = shifts.iter().zip(PULLS).map(|(shift, pull)| shift * pull).sum();
            let truth = slice.f2(x)? - y * y / (1.0 + (1.0 - y).powi(2)) * slice.fl(x)?;
            let value = truth * (1.0 + 0.01 * (stat * normal(&mut random) - moved));
            let [lumi, scale, background] = shifts;
            writeln!(text, "{x:e},{q2},{y},{value:.4},{stat},{lumi},{scale:.2},{background:.2}")?;
        }
    }
    Ok(text)
}

/// The corrected fit with 2% of normal noise over HERA's reach, and two planted outliers.
fn measurements() -> Text {
    let mut random = fastrand::Rng::with_seed(3);
    let mut text = "# SYNTHETIC: the corrected Block-Durand fit plus noise. These are not measurements.\nx,q2,f2,stat,sys\n".to_owned();
    for q2 in [0.25, 0.65, 2.7, 4.5, 10.0, 22.0, 45.0, 90.0, 250.0, 800.0, 2000.0] {
        for step in 0..16 {
            let x: f64 = format!("{:.1e}", 0.045 * 0.5f64.powi(step)).parse()?;
            let noise = normal(&mut random);
            let outlier =
                if (q2, step) == (10.0, 4) || (q2, step) == (90.0, 1) { 8.0 } else { 0.0 };
            let f2 = Model::block_durand().f2(x, q2)?;
            if x > q2 / 9e4 {
                writeln!(
                    text,
                    "{x:e},{q2},{:.4},{:.4},{:.4}",
                    f2 * (1.0 + 0.02 * (noise + outlier)),
                    0.012 * f2,
                    0.016 * f2
                )?;
            }
        }
    }
    Ok(text)
}

/// What a correct program would print, to nine digits.
fn gluon_table() -> Text {
    let mut text = "# SYNTHETIC: stands for the output of your program.\nx,q2,g\n".to_owned();
    for q2 in [5.0, 20.0, 100.0] {
        for x in [1e-5, 1e-4, 1e-3, 1e-2] {
            writeln!(text, "{x:e},{q2},{:.8e}", Extraction::default().at(q2)?.gluon(x)?)?;
        }
    }
    Ok(text)
}

/// The model in `regge.toml`, shared equally among four flavours, with the gluon that it implies.
fn set(model: &Model) -> Result<[String; 2], Box<dyn Error>> {
    let x: Vec<f64> =
        (0..=50).rev().map(|i| (-14.0 * (f64::from(i) / 50.0).powi(2)).exp()).collect();
    let q: [f64; 7] = [2.0, 2.7, 3.8, 5.5, 8.0, 12.0, 20.0];
    let extraction = Extraction::new(model.clone())
        .with_scheme(Scheme::massless(4)?)
        .with_coupling("0.118@91.2,nf=4".parse()?);
    let slices = q.iter().map(|q| extraction.at(q * q)).collect::<Result<Vec<_>, _>>()?;
    let list = |values: &[f64], separator| {
        values.iter().map(|value| format!("{value:.9e}")).collect::<Vec<_>>().join(separator)
    };
    let mut member = format!(
        "PdfType: central\nFormat: lhagrid1\n---\n{}\n{}\n-4 -3 -2 -1 1 2 3 4 21\n",
        list(&x, " "),
        list(&q, " ")
    );
    for (&x, slice) in x.iter().flat_map(|x| slices.iter().map(move |slice| (x, slice))) {
        writeln!(
            member,
            "{}{:.6e}",
            format!("{:.6e} ", 0.45 * slice.f2(x)?).repeat(8),
            slice.gluon(x)?
        )?;
    }
    let info = format!(
        "SetDesc: 'SYNTHETIC: made from examples/regge.toml. It describes no data.'\nFormat: lhagrid1\nNumMembers: 1\n\
         Flavors: [-4, -3, -2, -1, 1, 2, 3, 4, 21]\nOrderQCD: 0\nAlphaS_Type: ipol\nAlphaS_Qs: [{}]\nAlphaS_Vals: [{}]\n",
        list(&q, ", "),
        list(&slices.iter().map(|slice| slice.alpha_s()).collect::<Vec<_>>(), ", "),
    );
    Ok([info, member + "---\n"])
}

fn main() -> Result<(), Box<dyn Error>> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("examples");
    let [info, member] = set(&Model::from_toml(include_str!("regge.toml"))?)?;
    fs::create_dir_all(folder.join("synthetic-set"))?;
    fs::write(folder.join("synthetic-f2.csv"), measurements()?)?;
    for energy in [920, 460] {
        fs::write(folder.join(format!("synthetic-sigma-{energy}.csv")), cross_sections(energy)?)?;
    }
    fs::write(folder.join("synthetic-gluon.csv"), gluon_table()?)?;
    fs::write(folder.join("synthetic-set/synthetic-set.info"), info)?;
    Ok(fs::write(folder.join("synthetic-set/synthetic-set_0000.dat"), member)?)
}
