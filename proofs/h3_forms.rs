use crate::{
    Extraction, Model, Result,
    certified::forms::Forms,
    exact::prove,
    ledger::{
        Claim, Context, Finding, Verdict,
        evidence::{decimal, exact, shown},
        printed::{EQ_11A, EQ_11B, EQ_14, EQ_17, EQ_19A, EQ_19B, EQ_34, EQ_35, with_roots},
    },
    paper::H3,
};

pub const CLAIM: Claim = Claim {
    id: "h3-forms",
    title: "All forms of H3 agree",
    covers: &["21", "14", "17", "19a", "19b", "34", "35"],
    statement: "(19a) = (19b); (21) = (35); and the differential equation's solution, (14) with \
        (17), equals the Laplace solution (34). All are the operator that the numerics \
        evaluate.",
    hypotheses: "Eqs. (34) and (35) need F2 and dF2/dlnQ² to vanish at x = 1 and be continuous. Eq. \
        (21) needs the same of the slope of F2. Eq. (14) needs it of two derivatives of \
        both; the paper's fit has only one at x_P, so there (14) is a distribution.",
    derivation: "Each form, as printed, becomes a rational function of s and S1(s), and the \
        derivatives that it forms are counted to give its boundary conditions. It holds for \
        every admissible function. Separately, each form is enclosed term by term: (21) and \
        (35) on the paper's fit, and all of them on a smooth F2.",
    equations: &[["(21)", "H3", EQ_21], ["(34)", "H3", EQ_34], ["(35)", "H3", EQ_35]],
    recorded: Verdict::Proved,
    check,
    ..Claim::DEFAULT
};

const EQ_21: &str = "9/4*inverse_a*D - 3/4*inverse_a*x*dx(D) \
    - 3/2*int((z/x)^k*((k + 3)/omega*sin(omega*ln(z/x)) + cos(omega*ln(z/x)))/z, inverse_a*D) \
    - 5*F + 3*x*dx(F) - 12*int(ln(z/(z - x)), dx(F)) \
    + 4*x*int(ln(1/(z - x)), dx(dx(F))) + 4*x*ln(1/x)*dx(F) \
    + int((z/x)^k*((20 + 12*k)/omega*sin(omega*ln(z/x)) + 12*cos(omega*ln(z/x)))/z, F) \
    + 8*int((z/x)^k*((k + 3)/omega*sin(omega*ln(z/x)) + cos(omega*ln(z/x)))/z, int(ln(z/(z - x)), dx(F)))";

const SMOOTH_F2: &str = "format = 1\nf2 = '(0.2 + 0.05*ln(q2))*x^(-0.2 - 0.01*ln(q2))*(1 - x)^5'";

fn check(_: &Context) -> Result<Finding> {
    let tally = prove([EQ_21, EQ_34, EQ_35], |[eq_21, eq_34, eq_35]| {
        let h3 = with_roots()?.operator(&H3)?;
        let agrees = |definitions: &[(&str, &str)], form: &str, derivatives: [i32; 2]| {
            let mut sheet = with_roots()?;
            definitions.iter().try_for_each(|(name, text)| sheet.define(name, text))?;
            let same = sheet.value(form)? == h3;
            Ok::<_, String>(
                same && [sheet.derivatives_needed("F")?, sheet.derivatives_needed("D")?]
                    == derivatives,
            )
        };
        let differential = |form| agrees(&[("calF", EQ_11B), ("calG", EQ_14)], form, [3, 3]);
        Ok(agrees(&[], eq_21, [2, 1])?
            && agrees(&[("calF", EQ_11B)], eq_34, [1, 1])?
            && agrees(&[("calF", EQ_11A)], eq_35, [1, 1])?
            && differential(EQ_17)?
            && differential(EQ_19A)?
            && differential(EQ_19B)?)
    });
    let mut finding = exact(
        tally,
        "(17), (19a), (19b), (21), (34), (35) and the numerics' operator have one transform.",
    );

    let (fit, smooth) = (Model::block_durand(), Model::from_toml(SMOOTH_F2)?);
    for (name, model, x, q2) in [
        ("The fit", &fit, "1e-3", "20"),
        ("The fit", &fit, "0.3", "2"),
        ("A smooth F2", &smooth, "1e-2", "10"),
    ] {
        let extraction = Extraction::new(model.clone());
        let problem = extraction.problem()?;
        let forms = Forms::new(&problem, &decimal(x), &decimal(q2))?;
        let mut enclosures = vec![("(21)", forms.reduced()?), ("(34), (35)", forms.laplace()?)];
        if std::ptr::eq(model, &smooth) {
            enclosures.extend(
                ["(14) in (17), (19a)", "(14) in (19b)"].into_iter().zip(forms.differential()?),
            );
        }
        enclosures.push((
            "the certified path",
            extraction.certified(&decimal(q2), 18)?.h3(&decimal(x))?.interval(128),
        ));
        if enclosures.iter().any(|(_, a)| enclosures.iter().any(|(_, b)| !a.overlaps(b))) {
            finding.verdict = Verdict::Refuted;
        } else if enclosures.iter().any(|(_, enclosure)| enclosure.width() > 1e-14) {
            finding.verdict = Verdict::Undecided;
        }
        let values: Vec<String> =
            enclosures.iter().map(|(form, value)| format!("{form} {}", shown(value, 14))).collect();
        finding.evidence.push(format!("{name} at x = {x}, Q² = {q2}: {}.", values.join("; ")));
    }
    Ok(finding)
}
