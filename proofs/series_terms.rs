use crate::{
    Result,
    ledger::{
        Claim, Context, Finding, Severity, Verdict,
        evidence::{decimal, refuted_if},
    },
};

pub const CLAIM: Claim = Claim {
    id: "series-terms",
    title: "The number of terms in Eq. (45)",
    covers: &["Sec. II E, after (45)"],
    statement: "eta_c is 2.25 at Q² = 5 GeV² and 1.0625 at 100 GeV². The charm series needs 14 and \
        152 terms at x = 1e-4, and 5 and 75 at x = 1e-2.",
    hypotheses: "M_c = 1.3 GeV, as in Sec. III B.",
    derivation: "The last n with x eta_c^n < 1 is found in rational arithmetic, for M_c = 1.3 and \
        for 1.25 GeV. A count is right if it fits with or without the term n = 0.",
    erratum: "The eta_c quoted after Eq. (45) belong to M_c = 1.25 GeV, not 1.3. With that mass \
        the counts 5, 152 and 75 are right, and 14 should be 12.",
    severity: Some(Severity::Minor),
    size: "At Q² = 5 GeV², eta_c is 2.352 and not 2.25.",
    recorded: Verdict::Refuted,
    check,
    ..Claim::DEFAULT
};

/// Q², eta_c, and the number of terms at x = 1e-4 and 1e-2.
const PRINTED: [(&str, &str, [usize; 2]); 2] =
    [("5", "2.25", [14, 5]), ("100", "1.0625", [152, 75])];

fn check(_: &Context) -> Result<Finding> {
    let (mut etas_fit, mut counts_off, mut evidence) = (Vec::new(), Vec::new(), Vec::new());
    for mass in ["1.3", "1.25"] {
        for (q2, printed_eta, printed_counts) in PRINTED {
            let eta = decimal(mass).exact().clone().square() * 4u32 / decimal(q2).exact() + 1u32;
            let counts = ["1e-4", "1e-2"].map(|x| {
                let first = Some(decimal(x).exact().clone());
                let shifted = std::iter::successors(first, |x| Some(x.clone() * &eta));
                shifted.take_while(|x| *x < 1).count()
            });
            evidence.push(format!(
                "M_c = {mass}, Q² = {q2}: eta_c = {:.4}. With n = 0 there are {} terms at x = 1e-4, and {} at 1e-2.",
                eta.to_f64(),
                counts[0],
                counts[1]
            ));
            etas_fit.push(eta == *decimal(printed_eta).exact());
            let is_off = |&(count, printed): &(usize, usize)| {
                mass == "1.25" && count != printed && count != printed + 1
            };
            counts_off.extend(counts.into_iter().zip(printed_counts).filter(is_off));
        }
    }
    Ok(refuted_if(etas_fit == [false, false, true, true] && counts_off == [(12, 14)], evidence))
}
