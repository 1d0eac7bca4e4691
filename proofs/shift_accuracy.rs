use crate::{
    Error, Extraction, PdfSet, Result, Shift,
    ledger::{
        Claim, Context, Finding, Verdict,
        data::CTEQ66,
        evidence::{percent, reproduced_if},
        measure::{gluon_change, shifts_in_set, worst},
        recipes::{etas, shift_by_eq_9},
        standard::{ABOUT, QUOTED_Q2, SMALL_X},
    },
};

pub const CLAIM: Claim = Claim {
    id: "shift-accuracy",
    title: "Eq. (9) is quite good at small x",
    covers: &["9", "Sec. II A"],
    statement: "At small x, Eq. (9) is a good approximation to the shifted quark sum of Eq. (3), \
        at Q² = 5, 20 and 100 GeV².",
    hypotheses: "CTEQ6.6 stands in for CTEQ6.5. The b term has 1/(6 eta_b).",
    derivation: "Eq. (9) is applied to the set's own F2, and compared with the sum built from its \
        shifted charm and bottom. Beside it stands the error of no shift at all, Eq. (4); and what \
        each of the two leaves in G.",
    data: &[CTEQ66],
    recorded: Verdict::Checked,
    check,
    ..Claim::DEFAULT
};

fn check(context: &Context) -> Result<Finding> {
    let set = PdfSet::open(context.file(CTEQ66)?)?;
    let plain = Extraction::new(set.clone());
    let [true_shift, by_eq_9] = [Shift::FromSet(set.clone()), Shift::Approximate]
        .map(|shift| plain.clone().with_shift(shift));
    let (mut holds, mut evidence) = (true, Vec::new());
    for q2 in QUOTED_Q2 {
        let (slice, shifts) = (plain.at(q2)?, shifts_in_set(&set, q2)?);
        let miss = |added: &dyn Fn(f64) -> Result<f64>| {
            let sum = |x| Ok::<_, Error>(slice.f2(x)? + shifts(x).iter().sum::<f64>());
            worst(SMALL_X, [q2; 2], |_| Ok(|x| Ok((slice.f2(x)? + added(x)?) / sum(x)? - 1.0)))
        };
        let with = miss(&|x| shift_by_eq_9(|x| slice.f2(x), etas(q2)[1], x, q2))?;
        let without = miss(&|_| Ok(0.0))?;
        let in_gluon = |other| gluon_change(other, &true_shift, SMALL_X, [q2; 2]);
        holds &= with.size() < ABOUT;
        evidence.push(format!(
            "Eq. (9) is off by up to {with}, and Eq. (4) by {}. In G they leave {} and {}.",
            percent(without.value),
            percent(in_gluon(&by_eq_9)?.value),
            percent(in_gluon(&plain)?.value)
        ));
    }
    Ok(reproduced_if(holds, evidence))
}
