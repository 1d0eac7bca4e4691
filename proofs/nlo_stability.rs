use crate::{
    Order, Result,
    certified::stability::no_zero_on_the_right,
    exact::Worksheet,
    ledger::{
        Claim, Context, Finding, Verdict,
        evidence::{enclosed_if, exactly},
        measure::massless_scalars,
    },
    physics::{Equation, Symbol},
};

pub const CLAIM: Claim = Claim {
    id: "nlo-stability",
    title: "The NLO solution is stable for alpha_s <= 0.42",
    covers: &["Secs. I and IV, NLO"],
    statement: "B0 + a_s B1 has no zero in the right half-plane of s = N - 1, for any alpha_s <= \
        0.42 and any number of flavours. So dividing by it adds no oscillation to G that grows as \
        x -> 0.",
    hypotheses: "The coupling is taken at Q², and a_s = alpha_s/(4 pi). The argument principle is \
        trusted.",
    derivation: "B1/B0 does not depend on the number of flavours, as exact algebra shows. A zero \
        for some smaller coupling is a point where 1 + a_s B1/B0, at 0.42, is real and not \
        positive. The boundary of the half-plane is covered by rectangles on which enclosures of \
        that function avoid the negative axis; then it does so inside too. The pole at s = 0 and \
        the part at infinity have bounds of their own. The same check must fail at 0.43, as a pair \
        of zeros crosses the imaginary axis between the two.",
    ours: true,
    recorded: Verdict::Enclosed,
    check,
    ..Claim::DEFAULT
};

fn check(_: &Context) -> Result<Finding> {
    let equation =
        Equation { order: Order::Nlo, flavours: 4, has_mass_terms: false, from_partons: false };
    let is_free_of_flavours = exactly(|| {
        let mut sheet = Worksheet::with(&[("z", "1/N")])?;
        for (name, formula) in [equation.kernels(), equation.coefficients()].concat() {
            if name != "nf" {
                sheet.define(&name, &formula)?;
            }
        }
        Ok(sheet.value("b1/qg")?.derivative("nf").is_zero())
    })?;
    let [ratio, near_pole] = ["b/qg", "(1 - z)*b1/qg"].map(|it| Symbol::new(equation, 1, "F", it));
    let up_to = |alpha_s| no_zero_on_the_right(&ratio, &near_pole, &massless_scalars(alpha_s, 4)?);
    let limit = Order::Nlo.limit().map_or(0.0, |limit| limit.alpha_s);
    let rectangles = up_to(limit)?;
    let fails_beyond = up_to(0.43).is_err();
    let evidence = vec![
        format!("There is no zero up to alpha_s = {limit}, by {rectangles} rectangles."),
        format!("At 0.43 the check {}.", if fails_beyond { "fails" } else { "passes too" }),
    ];
    Ok(enclosed_if(is_free_of_flavours && fails_beyond && limit == 0.42, evidence))
}
