use crate::{
    Result,
    exact::{Distribution, prove},
    ledger::{
        Claim, Context, Finding, Verdict,
        evidence::exact,
        printed::{EQ_26A, with_roots},
    },
};

pub const CLAIM: Claim = Claim {
    id: "kernel-inverse",
    title: "The kernel's Laplace transform and its inverse",
    covers: &["30", "31"],
    statement: "h has the transform (s² + 3s + 4)/((s + 1)(s + 2)(s + 3)). The inverse transform of \
        its reciprocal is 3 delta + delta' - e^(kv) ((3/omega) sin(omega v) + 2 cos(omega \
        v)).",
    derivation: "h of Eq. (26a) is transformed term by term. The reciprocal is split into partial \
        fractions over Q(sqrt -7) and inverted, which must give Eq. (31). Apart from any \
        transform, h is convolved with Eq. (31) by integration, which must give delta.",
    equations: &[["(26a)", "h", EQ_26A], ["(30)", "h_s", EQ_30], ["(31)", "h^-1", EQ_31]],
    recorded: Verdict::Proved,
    check,
    ..Claim::DEFAULT
};

const EQ_30: &str = "(s^2 + 3*s + 4)/((s + 1)*(s + 2)*(s + 3))";
const EQ_31: &str = "3*delta + delta_prime - exp(k*v)*(3/omega*sin(omega*v) + 2*cos(omega*v))";

fn check(_: &Context) -> Result<Finding> {
    let tally = prove([EQ_26A, EQ_30, EQ_31], |[h, eq_30, eq_31]| {
        let mut sheet = with_roots()?;
        let (kernel, inverse) = (sheet.distribution(h)?, sheet.distribution(eq_31)?);
        let transform = kernel.laplace()?;
        Ok(transform == sheet.value(eq_30)?
            && Distribution::inverse_laplace(&transform.recip()?)? == inverse
            && kernel.convolved(&inverse) == Distribution::delta())
    });
    let derived =
        || Distribution::inverse_laplace(&with_roots()?.distribution(EQ_26A)?.laplace()?.recip()?);
    let derived = derived().map_or_else(|problem| problem, |inverse| inverse.to_string());
    Ok(exact(
        tally,
        &format!(
            "Partial fractions give {derived}. That is Eq. (31), and its convolution with h is delta."
        ),
    ))
}
