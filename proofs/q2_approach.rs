use crate::{
    Result,
    ledger::{
        Claim, Context, Finding, Verdict,
        evidence::enclosed_if,
        measure::{GluonAt, is_within},
    },
};

pub const CLAIM: Claim = Claim {
    id: "q2-approach",
    title: "G nears G3 at low Q² and G5 at high Q²",
    covers: &["Fig. 6", "Sec. III C, limits"],
    statement: "At x = 1e-4, G lies a few percent below G3 at Q² = 1 GeV², and is close above G5 \
        at 1000 GeV²; here, within 6% and 2%. The gaps shrink towards both ends. At x = 1e-2 the \
        same holds for G5.",
    hypotheses: "The corrected fit.",
    derivation: "Enclosures at Q² = 1, 0.3 and 0.1, and at 1e3, 1e5 and 1e8 GeV². At x = 1e-2, G \
        does not near G3 from below: see bounds-always.",
    recorded: Verdict::Enclosed,
    check,
    ..Claim::DEFAULT
};

fn check(_: &Context) -> Result<Finding> {
    let (low, high) = (["1", "0.3", "0.1"], ["1e3", "1e5", "1e8"]);
    let (mut holds, mut evidence) = (true, Vec::new());
    for (x, flavours, scales, mut limit) in
        [("1e-4", 3, low, 0.06), ("1e-4", 5, high, 0.02), ("1e-2", 5, high, 0.02)]
    {
        let mut gaps = Vec::new();
        for q2 in scales {
            let excess = GluonAt::paper(x, q2)?.excess_over(flavours)?;
            let gap = if flavours == 3 { -&excess } else { excess.clone() };
            holds &= gap.is_positive() && is_within(&gap, limit);
            limit = gap.lo().to_f64_round(rug::float::Round::Down);
            gaps.push(format!("{:.1e} at Q² = {q2}", excess.approximate()));
        }
        evidence.push(format!("x = {x}: G/G{flavours} - 1 is {}.", gaps.join(", ")));
    }
    Ok(enclosed_if(holds, evidence))
}
