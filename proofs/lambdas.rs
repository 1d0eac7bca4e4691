use crate::{
    Coupling, Result,
    ledger::{
        Claim, Context, Finding, Verdict,
        evidence::{decimal, enclosed_if, shown},
    },
    number::{Interval, Number},
    physics::EnclosedRunning,
};

pub const CLAIM: Claim = Claim {
    id: "lambdas",
    title: "The Lambdas follow from alpha_s(M_Z²) = 0.118",
    covers: &["55"],
    statement: "Eq. (55) with alpha_s(M_Z²) = 0.118 has Lambda5 = 87.8 MeV. Matching at 4.5 and 1.3 \
        GeV gives Lambda4 = 120.4 and Lambda3 = 143.6 MeV.",
    hypotheses: "M_Z = 91.2 GeV. The paper does not state it; with 91.1876 GeV, Lambda4 and Lambda3 \
        round to 0.1 MeV less.",
    derivation: "Each Lambda is enclosed from the matched coupling, and must round to the printed \
        value. The default coupling uses the rounded values, so it jumps slightly at the \
        thresholds.",
    recorded: Verdict::Enclosed,
    check,
    ..Claim::DEFAULT
};

fn check(_: &Context) -> Result<Finding> {
    let (mut holds, mut evidence) = (true, Vec::new());
    for (flavours, q2, printed) in [(5, "100", "87.8"), (4, "10", "120.4"), (3, "1", "143.6")] {
        // 4 pi/alpha_s = offset + slope ln Q² vanishes at Lambda².
        let lambda = |coupling: &str| {
            let branch = coupling.parse::<Coupling>()?.branch(decimal(q2).exact()).clone();
            let EnclosedRunning { inverse_a: offset, slope, .. } =
                branch.enclosed(&Interval::of(96, 0))?;
            let in_gev = (-&offset.divided_by(&slope)?).times_power_of_two(-1).exp()?;
            Ok::<_, crate::Error>(&in_gev * &slope.like(1000.0))
        };
        let (found, printed) = (lambda("0.118@91.2")?, decimal(printed));
        holds &= (&found - &Interval::of(96, printed.exact())).doubles().magnitude() < 0.05;
        holds &= lambda("paper")?.contains(printed.exact());
        evidence.push(format!(
            "Lambda{flavours} = {} MeV; with M_Z = 91.1876 GeV, {}.",
            shown(&found, 4),
            shown(&lambda("0.118@91.1876")?, 4)
        ));
    }
    Ok(enclosed_if(holds, evidence))
}
