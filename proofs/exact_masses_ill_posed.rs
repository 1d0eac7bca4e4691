use crate::{
    Result,
    ledger::{Claim, Context, Finding, Verdict, evidence::checked_if, exact_masses::ExactTerms},
    physics::MassiveQuark,
};
use num_complex::Complex64;

pub const CLAIM: Claim = Claim {
    id: "exact-masses-ill-posed",
    title: "With the exact mass terms, the equation cannot be inverted",
    covers: &["Beyond the paper: exact masses"],
    statement: "The factor on G in F2's evolution has zeros ever further to the right in N, if it \
        has the exact mass terms. Each zero is an oscillation of G that grows as x^(1 - N) and leaves \
        F2 unchanged, so no contour lies to the right of them all.",
    hypotheses: "Leading order, with three light flavours and charm at Q² = 20 M².",
    derivation: "The slope of C2 in ln Q² has an inverse square root at its threshold, z = 1/eta. \
        So its moments fall as eta^-N/sqrt(N), and those of the light quarks as 1/N. They cancel \
        where eta^N is of the size of sqrt(N), at Re N = ln |N|/(2 ln eta) + constant. Newton's \
        method finds such a zero in each of four decades of Im N, and they must move right at that rate.",
    ours: true,
    recorded: Verdict::Checked,
    check,
    ..Claim::DEFAULT
};

const ETA: f64 = 1.0 + 4.0 / 20.0;

fn check(_: &Context) -> Result<Finding> {
    // Active or not, charm adds the same to this factor.
    let charm = MassiveQuark { e: (1, 20).into(), squared_charge: (4, 9).into(), is_active: false };
    let terms = ExactTerms::new(&[charm]);
    let heavy_over_light = |n: Complex64| {
        let [_, evolution, _] = terms.at(n);
        evolution * n * (n + 1.0) * (n + 2.0) / (4.0 / 3.0 * (n * n + n + 2.0))
    };
    // The logarithm of that ratio has nearly the slope -ln eta.
    let step = |n: Complex64, _| n + (-heavy_over_light(n)).ln() / ETA.ln();
    let zeros = [1e2, 1e3, 1e4, 1e5].map(|height| (0..30).fold(Complex64::new(2.0, height), step));

    let rate = 10f64.ln() / (2.0 * ETA.ln());
    let are_zeros = zeros.iter().all(|&n| (heavy_over_light(n) + 1.0).norm() < 1e-8);
    let move_right =
        zeros.windows(2).all(|pair| ((pair[1] - pair[0]).re / rate - 1.0).abs() < 0.15);
    let told = |n: &Complex64| format!("There is a zero at N = {:.2} + {:.1}i.", n.re, n.im);
    let mut evidence: Vec<String> = zeros.iter().map(told).collect();
    evidence.push(format!("The asymptotic step is {rate:.2} for each decade."));
    Ok(checked_if(are_zeros && move_right, evidence))
}
