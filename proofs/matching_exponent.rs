use crate::{
    Model, Result,
    exact::{Fraction, Symbolic, prove},
    formula::Graph,
    ledger::{Claim, Context, Finding, Verdict, evidence::exact},
    model::{Compiled, Parameters},
};

pub const CLAIM: Claim = Claim {
    id: "matching-exponent",
    title: "The large-x extension joins smoothly",
    covers: &["54", "Sec. III A, scaling point"],
    statement: "With mu = 2 x_P/(1 - x_P) - A/F_P, Eqs. (51) and (54) and their first derivatives in \
        x and Q² agree at x_P. There F2 = F_P at every Q², and at x = 1 F2 and its slope \
        vanish.",
    derivation: "The built-in model's own formulas are differentiated and evaluated at x_P and at 1, \
        with all eight parameters and ln Q² as indeterminates. The paper does not print mu; \
        no variant of it passes. The result holds for all parameters.",
    equations: &[
        ["(54)", "F", "F_P*(x/x_P)^mu*((1 - x)/(1 - x_P))^3"],
        ["", "mu", "2*x_P/(1 - x_P) - A/F_P"],
    ],
    recorded: Verdict::Proved,
    check,
    ..Claim::DEFAULT
};

fn check(_: &Context) -> Result<Finding> {
    let model = Model::block_durand().parts().description.clone();
    let symbols: Vec<Symbolic> = model
        .parameters
        .iter()
        .map(|parameter| Fraction::variable(&parameter.name).into())
        .collect();
    let last = model.definitions.len() - 1;
    let tally = prove([&*model.definitions[last].1.formula], |[mu]| {
        let mut changed = model.clone();
        changed.definitions[last].1.formula = mu.into();
        let mut compiled = Compiled::new(&changed, Graph::literal(), Parameters::Variables)
            .map_err(|(problem, _)| problem)?;
        let mut holds = || -> Result<bool> {
            Ok(compiled.joins_exactly(&symbols)?
                && compiled.exactly(1, &Fraction::variable("xp"), &symbols)?[0]
                    == Fraction::variable("fp")
                && compiled.exactly(0, &Fraction::of(1), &symbols)?.iter().all(Fraction::is_zero))
        };
        holds().map_err(|error| error.to_string())
    });
    Ok(exact(tally, "F2 and its slope agree at x_P as functions of Q² and the parameters."))
}
