use crate::{
    Result,
    exact::{Fraction, Step, Worksheet, prove},
    ledger::{
        Claim, Context, Finding, Verdict,
        evidence::{exact, exactly},
        printed::{EQ_23, WEIGHTS, binomial_sum},
    },
};

pub const CLAIM: Claim = Claim {
    id: "finite-series",
    title: "The finite series for G",
    covers: &["45", "37", "38", "39", "41", "42", "43a", "43b", "43c", "44", "64", "65"],
    statement: "G = the sum over n <= N and k <= n of (-1)^n C(n,k) alpha^(n-k) beta^k \
        H3(eta_c^(n-k) eta_b^k x) solves Eq. (44) exactly. The sum over n ends at the N with (N + \
        1) ln eta_c >= v, and that over k where n ln eta_c + k (ln eta_b - ln eta_c) exceeds v.",
    hypotheses: "H3 vanishes for x >= 1, and 1 < eta_c <= eta_b.",
    derivation: "Write Eq. (44) as (1 + X) G = H3. By induction, for all N, (1 + X) times the sum \
        of (-X)^n is 1 - (-X)^(N+1). X is of first degree in the shifts, so every term of the \
        remainder, and of all higher powers, has n = N + 1 + j. Its shift less v exceeds the \
        margin of the stopping rule by a polynomial with no negative coefficient, and so the term \
        vanishes; this also makes the solution unique. That polynomial is zero for j = k = 0, so \
        no earlier stop would do. The rule is also run on examples in rational numbers. The \
        printed terms are compared with (-X)^n through n = 8; for larger n that is the binomial \
        theorem, which is trusted.",
    equations: &[
        ["(44)", EQ_23, "H3"],
        ["(45)", "G", "sum(n, N, sum(k, n, (-1)^n*C*alpha^(n - k)*beta^k*Tc^(n - k)*Tb^k*H3))"],
    ],
    recorded: Verdict::Proved,
    check,
    ..Claim::DEFAULT
};

const TERM: &str = "(-1)^n*C*alpha^(n - k)*beta^k*Tc^(n - k)*Tb^k";
/// A sum ends once its margin is not negative. `lc` and `lb` are ln eta_c and ln eta_b.
const MARGINS: [&str; 2] = ["(N + 1)*lc - v", "n*lc + k*(lb - lc) - v"];

/// Whether the terms that the two margins leave out are those that shift past x = 1.
fn stops_rightly([for_n, for_k]: [&str; 2]) -> Step<bool> {
    let mut sheet = Worksheet::with(&[
        ("lb", "lc + gap"),
        ("n", "N + 1 + j"),
        ("overshoot", "(n - k)*lc + k*lb - v"),
    ])?;
    let (slack, zero) = (sheet.value(&format!("overshoot - ({for_n})"))?, Fraction::default());
    Ok(slack.is_plainly_positive()
        && slack.substitute("j", &zero)?.substitute("k", &zero)?.is_zero()
        && sheet.equal("overshoot", for_k)?)
}

/// Whether the sum through `last` solves Eq. (44) at x = 1/`inverse`, for eta_c = 2, eta_b = 3 and
/// any H3.
fn solves(last: u32, inverse: u32) -> Step<bool> {
    let mut sheet = Worksheet::with(&[[("etac", "2"), ("etab", "3")], WEIGHTS].concat())?;
    let sum = (0..=last).try_fold(Fraction::default(), |sum, n| {
        Step::Ok(&sum + &binomial_sum(&mut sheet, n, TERM)?)
    })?;
    sheet.set("G", sum);
    for (m, part) in sheet.value(&format!("{EQ_23} - 1"))?.by_powers_of("Tc")? {
        let is_inside = |&k: &i32| 2u32.pow(m as u32) * 3u32.pow(k as u32) < inverse;
        if part.by_powers_of("Tb")?.keys().any(is_inside) {
            return Ok(false);
        }
    }
    Ok(true)
}

fn check(_: &Context) -> Result<Finding> {
    let statement =
        [WEIGHTS[0].1, WEIGHTS[1].1, "1 + alpha*Tc + beta*Tb", TERM, MARGINS[0], MARGINS[1]];
    let tally = prove(statement, |[alpha, beta, operator, term, for_n, for_k]| {
        let mut sheet = Worksheet::with(&[
            ("alpha", alpha),
            ("beta", beta),
            ("X", &format!("{operator} - 1")),
        ])?;
        if !sheet.equal("(1 + X)*G", EQ_23)? || !stops_rightly([for_n, for_k])? {
            return Ok(false);
        }
        for n in 0..=8 {
            if binomial_sum(&mut sheet, n, term)? != sheet.value("(-X)^n")? {
                return Ok(false);
            }
        }
        // With P = (-X)^(N+1), the sum through N is (1 - P)/(1 + X); one more term must keep that form.
        let induction = sheet.equal("(1 + X)*((1 - P)/(1 + X) + P)", "1 - (-X)*P")?;
        let scaled = sheet
            .value("X")?
            .substitute("Tc", &sheet.value("u*Tc")?)?
            .substitute("Tb", &sheet.value("u*Tb")?)?;
        Ok(induction && scaled == sheet.value("u*X")?)
    });
    let mut finding = exact(
        tally,
        "The terms are those of (-X)^n, and the remainder (-X)^(N+1) shifts past x = 1.",
    );
    for inverse in [3u32, 8, 9, 100] {
        let last = inverse.next_power_of_two().ilog2() - 1;
        let (at_n, sooner) = exactly(|| Ok((solves(last, inverse)?, solves(last - 1, inverse)?)))?;
        if !at_n || sooner {
            finding.verdict = Verdict::Refuted;
        }
        let [at_n, sooner] = [at_n, sooner].map(|solves| if solves { "solves" } else { "misses" });
        finding.evidence.push(format!(
            "eta_c = 2, eta_b = 3, x = 1/{inverse}: the rule's N = {last} {at_n} Eq. (44), and N - 1 {sooner} it."
        ));
    }
    Ok(finding)
}
