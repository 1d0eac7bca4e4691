use crate::{
    Extraction, PdfSet, Result,
    ledger::{
        Claim, Context, Finding, Verdict,
        data::CTEQ66,
        evidence::{percent, reproduced_if},
        measure::{shifts_in_set, worst},
        standard::QUOTED_Q2,
    },
};

pub const CLAIM: Claim = Claim {
    id: "shift-size",
    title: "Dropping the shift moves the quark sum by 14%, 9%, 2.5%",
    covers: &["Sec. II A", "4"],
    statement: "For 1e-4 < x < 0.1, the quark sum of Eq. (3) differs from F2 by less than 14%, 9% \
        and 2.5% at Q² = 5, 20 and 100 GeV².",
    hypotheses: "CTEQ6.6 stands in for CTEQ6.5.",
    derivation: "Each heavy quark's part of F2 is shifted as in Eq. (3), from splines through the \
        set's table. The shift of charm alone is reported too.",
    size: "On CTEQ6.6 the sum moves by 4.7% at Q² = 100 GeV², where the paper has 2.5%. Charm \
        alone gives 2.6%.",
    data: &[CTEQ66],
    recorded: Verdict::NotReproduced,
    check,
    ..Claim::DEFAULT
};

fn check(context: &Context) -> Result<Finding> {
    let set = PdfSet::open(context.file(CTEQ66)?)?;
    let (mut holds, mut evidence) = (true, Vec::new());
    for (q2, printed) in QUOTED_Q2.into_iter().zip([0.14, 0.09, 0.025]) {
        let (slice, shifts) = (Extraction::new(set.clone()).at(q2)?, shifts_in_set(&set, q2)?);
        let largest = |quarks: usize| {
            let share = |x| Ok(shifts(x)[..quarks].iter().sum::<f64>() / slice.f2(x)?);
            worst([1e-4, 0.1], [q2; 2], |_| Ok(share))
        };
        let (both, charm) = (largest(2)?.size(), largest(1)?.size());
        holds &= both < printed;
        let [both, charm, printed] = [both, charm, printed].map(percent);
        evidence.push(format!(
            "Q² = {q2}: up to {both}, or {charm} for charm alone; the paper has {printed}."
        ));
    }
    Ok(reproduced_if(holds, evidence))
}
