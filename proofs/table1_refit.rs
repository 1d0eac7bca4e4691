use crate::{
    Error, FitOptions, Model, Result,
    ledger::{
        Claim, Context, Finding, Verdict, data::ZEUS, evidence::reproduced_if,
        measure::measurements,
    },
};

pub const CLAIM: Claim = Claim {
    id: "table1-refit",
    title: "The sieve gives Table I",
    covers: &["Table I", "Sec. III A"],
    statement: "The sieve on the ZEUS points that the paper describes cuts 6 points with chi² = \
        61.0, leaves chi² = 193.19, and gives Table I with a2 corrected.",
    hypotheses: "Statistical and systematic errors add in quadrature. That is a guess: the paper \
        does not say how it treats them.",
    derivation: "The fit is repeated. It must first give the built-in zeus-refit, or the data are \
        not the expected ones. Table I is reproduced if no parameter differs by more than its \
        printed error.",
    size: "Our refit has chi² = 210.0, and parameters up to 2.3 printed errors from Table I.",
    data: &[ZEUS],
    recorded: Verdict::NotReproduced,
    check,
    ..Claim::DEFAULT
};

const PRINTED_ERRORS: [f64; 8] =
    [5.19e-3, 1.47e-3, 4.88e-4, 6.99e-4, 2.98e-4, 3.88e-5, 0.0039, 0.012];

fn check(context: &Context) -> Result<Finding> {
    let table = Model::block_durand();
    let fit = table.fit(&measurements(context.file(ZEUS)?)?, &FitOptions::default())?;
    let is_built_in = fit
        .parameters
        .iter()
        .zip(Model::zeus_refit().values())
        .all(|(found, stored)| (found.value - stored).abs() < 1e-4 * found.error);
    let pulls: Vec<f64> =
        (0..8).map(|i| (fit.parameters[i].value - table.values()[i]) / PRINTED_ERRORS[i]).collect();
    let listed: Vec<String> = fit
        .parameters
        .iter()
        .zip(&pulls)
        .map(|(found, pull)| format!("{} {pull:+.1}", found.name))
        .collect();
    let cut: f64 = fit.rejected.iter().map(|(_, chi2)| chi2).sum();
    let evidence = vec![
        format!(
            "The sieve cuts {} points with chi² = {cut:.2}, and leaves chi² = {:.2}.",
            fit.rejected.len(),
            fit.chi2
        ),
        format!("The refit less Table I, in printed errors: {}.", listed.join(", ")),
    ];
    if !is_built_in {
        return Err(Error::Undecided("these data do not give the built-in zeus-refit".into()));
    }
    Ok(reproduced_if(pulls.iter().all(|pull| pull.abs() <= 1.0), evidence))
}
