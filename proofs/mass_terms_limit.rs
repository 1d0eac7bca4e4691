use crate::{
    Result,
    exact::{Worksheet, prove},
    ledger::{Claim, Context, Finding, Verdict, evidence::exact},
    physics::MassiveQuark,
};

pub const CLAIM: Claim = Claim {
    id: "mass-terms-limit",
    title: "The mass terms vanish for massless quarks",
    covers: &["Beyond the paper: exact masses"],
    statement: "As e = M²/Q² -> 0 at a fixed z, the coefficient functions of photon-gluon fusion \
        tend to C2° = 2 [(z² + (1 - z)²) ln((1 - z)/(e z)) + 8 z (1 - z) - 1] and CL° = 8 z (1 - z). \
        So the general-mass scheme becomes the massless one.",
    hypotheses: "Witten's coefficient functions, with the velocity b and L = ln((1 + b)/(1 - b)). \
        That e ln e -> 0 is trusted.",
    derivation: "e is a rational function of b and z, which vanishes at b = 1. The ratio of the \
        arguments of the two logarithms is rational too, and 1 there. The factors on the logarithm \
        and the other terms are compared at b = 1. The numerics' own moments are enclosed as well.",
    ours: true,
    recorded: Verdict::Proved,
    check,
    ..Claim::DEFAULT
};

const EXACT: [(&str, &str); 3] = [
    ("e", "(1 - b^2)*(1 - y)/(4*y)"),
    ("C2", "2*((y^2 + (1 - y)^2 + 4*e*y*(1 - 3*y) - 8*e^2*y^2)*L + b*((8 - 4*e)*y*(1 - y) - 1))"),
    ("CL", "8*b*y*(1 - y) - 16*e*y^2*L"),
];

fn check(_: &Context) -> Result<Finding> {
    let limits = ["2*((y^2 + (1 - y)^2)*L + 8*y*(1 - y) - 1)", "8*y*(1 - y)", "(1 - y)/(e*y)"];
    let tally = prove(limits, |[c2, cl, argument]| {
        let mut sheet = Worksheet::with(&[&[("b", "1 - gap")], &EXACT[..]].concat())?;
        let differences = [
            format!("C2 - ({c2})"),
            format!("CL - ({cl})"),
            format!("({argument})*gap/(1 + b) - 1"),
        ];
        let mut vanishes =
            |text: &String| Ok::<_, String>(sheet.value(text)?.at_zero("gap")?.is_zero());
        differences.iter().try_fold(true, |all, text| Ok(all && vanishes(text)?))
    });
    let mut finding = exact(tally, "Both functions, and the logarithm, have these limits.");

    let e = (1, 1_000_000_000_000_u64).into();
    let moments = MassiveQuark { e, squared_charge: 1.into(), is_active: true }.moments(128)?;
    let all = moments.iter().flat_map(|it| [&it.f2, &it.evolution, &it.fl]);
    let largest = all.fold(0.0, |largest, moment| moment.doubles().magnitude().max(largest));
    finding.evidence.push(format!("At e = 1e-12, the numerics' terms are below {largest:.1e}."));
    if largest > 1e-8 {
        finding.verdict = Verdict::Refuted;
    }
    Ok(finding)
}
