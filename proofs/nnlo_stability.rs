use crate::{
    Order, Result,
    certified::stability::pairs_of_zeros,
    ledger::{Claim, Context, Finding, Verdict, evidence::enclosed_if, measure::massless_scalars},
    physics::{Equation, Symbol},
};

pub const CLAIM: Claim = Claim {
    id: "nnlo-stability",
    title: "The NNLO solution loses its stability just above alpha_s = 0.38",
    covers: &["Beyond the paper: NNLO"],
    statement: "At alpha_s = 0.38, B0 + a_s B1 + a_s² B2 has no zero with Re s > 0.1, where s = N - 1. \
        So any oscillation that it adds to G grows more slowly than x^-0.1, and F2 itself rises \
        faster than that. At 0.39 it has a pair of zeros there.",
    hypotheses: "Four massless flavours, as at such couplings, and the coupling at Q². The argument \
        principle is trusted.",
    derivation: "The line Re s = 0.1 is covered by rectangles on which the function is enclosed, and \
        the turns that it makes around zero are counted. The part at infinity has a bound of its own.",
    ours: true,
    recorded: Verdict::Enclosed,
    check,
    ..Claim::DEFAULT
};

fn check(_: &Context) -> Result<Finding> {
    let order = Order::Nnlo;
    let equation = Equation { order, flavours: 4, has_mass_terms: false, from_partons: false };
    let symbol = Symbol::new(equation, 1, "F", "b");
    let pairs = |alpha_s| pairs_of_zeros(&symbol, &massless_scalars(alpha_s, 4)?, 0.1);
    let limit = order.limit().map_or(0.0, |limit| limit.alpha_s);
    let [at_limit, beyond] = [pairs(limit)?, pairs(0.39)?];
    let evidence =
        format!("It has {at_limit} pairs of zeros there at {limit}, and {beyond} at 0.39.");
    Ok(enclosed_if(limit == 0.38 && at_limit == 0 && beyond == 1, vec![evidence]))
}
