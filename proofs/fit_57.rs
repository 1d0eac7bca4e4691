use crate::{
    Result,
    ledger::{
        Claim, Context, Finding, Verdict,
        evidence::{enclosed_if, percent, shown},
        measure::{GluonAt, interval, is_within, relative},
        recipes::gluon_from_eq_57,
        standard::ABOUT,
    },
};

pub const CLAIM: Claim = Claim {
    id: "fit-57",
    title: "Eq. (57) extends H3 to large x",
    covers: &["57"],
    statement: "Eq. (57) serves as an extension of Eq. (56) to x = 1: with it, G is positive at x \
        = 0.3, and about the same at x = 0.01 as with the H3 of the fit.",
    hypotheses: "The corrected fit; Q² = 5 and 20 GeV². The prefactor G(x_G) is read as H3(x_G), \
        which is G for three flavours.",
    derivation: "rho is matched to the slope of Eq. (56), and G is enclosed from Eq. (44). The \
        paper offers Eq. (57) as an extension, and not as a fit to the H3 that its extension (54) \
        of F2 implies. That one gives a negative G near x = 0.3, as is shown beside it.",
    recorded: Verdict::Enclosed,
    check,
    ..Claim::DEFAULT
};

fn check(_: &Context) -> Result<Finding> {
    let (mut holds, mut evidence) = (true, Vec::new());
    for q2 in ["5", "20"] {
        let extended = |x| gluon_from_eq_57(&interval(x), &interval(q2));
        let large = extended("0.3")?;
        let change = relative(&extended("0.01")?, &GluonAt::paper("0.01", q2)?.gluon)?;
        holds &= large.is_positive() && is_within(&change, ABOUT);
        evidence.push(format!(
            "Q² = {q2}: G(0.3) is {} with Eq. (57), and {} with Eq. (54). At x = 0.01 they differ by {}.",
            shown(&large, 2),
            shown(&GluonAt::paper("0.3", q2)?.gluon, 2),
            percent(change.approximate())
        ));
    }
    Ok(enclosed_if(holds, evidence))
}
