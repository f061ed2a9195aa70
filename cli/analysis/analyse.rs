//! `ssr analyse`: a strength against a stress.

use super::findings::{Findings, Section};
use super::flags::{Analysis, Flags};
use super::inference::{self, Inference};
use super::output::Output;
use super::reading::{self, Reading, STRENGTH, STRESS};
use super::reliability::{self, Question};
use crate::Result;
use clap::Args;
use ssr_notebook::prelude::{
    AnyFamily, Charted, Copula, Dataset, Distribution, FamilyComparison, Layout, Quantity, Ranked,
    Sample, StressStrength, compare_families, compare_models, family, rank_families,
};
use std::path::PathBuf;

const STRENGTH_WORDS: &[&str] = &["strength", "strengths"];
const STRESS_WORDS: &[&str] = &["stress", "stresses", "load", "loads"];

#[derive(Args)]
pub struct Analyse {
    /// The file of strengths
    strength: PathBuf,
    /// The file of stresses. Leave it out if the first file holds both samples, or the stress is known
    stress: Option<PathBuf>,
    /// The family of both samples
    #[arg(long, value_name = "F", value_parser = family)]
    family: AnyFamily,
    /// Another family for the stress
    #[arg(long, value_name = "F", value_parser = family)]
    stress_family: Option<AnyFamily>,
    /// Which sample is the strength, if its file has several and none is called so
    #[arg(long, value_name = "NAME")]
    strength_sample: Option<String>,
    /// Which sample is the stress, likewise
    #[arg(long, value_name = "NAME")]
    stress_sample: Option<String>,
    /// A stress whose distribution is known, as in normal:mean=20,sd=3
    #[arg(long, value_name = "F:P=V,…", value_parser = distribution)]
    #[arg(conflicts_with_all = ["stress", "stress_family", "stress_sample", "share", "fixed_stress"])]
    known_stress: Option<Distribution>,
    /// A stress that is always this number
    #[arg(long, value_name = "V", allow_negative_numbers = true)]
    #[arg(conflicts_with_all = ["stress", "stress_family", "stress_sample", "share"])]
    fixed_stress: Option<f64>,
    /// Give the reliability under this many independent loads
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..))]
    loads: Option<u64>,
    /// Each row has one unit's strength and stress, which this copula joins: gaussian, clayton, survival-clayton, gumbel, frank or fgm
    #[arg(long, value_name = "NAME", conflicts_with_all = ["known_stress", "fixed_stress", "loads", "needing", "spacings"])]
    copula: Option<Copula>,
    /// Each row is a system, with a stress and a column of strengths for each component. Give the chance that this many hold
    #[arg(long, value_name = "S", conflicts_with_all = ["strength_sample", "stress"])]
    needing: Option<usize>,
    /// Convert both samples to this unit, from those that their columns state, as in "stress (ksi)"
    #[arg(long, value_name = "UNIT")]
    unit: Option<String>,
    /// Fit one value of this parameter to both samples. May be repeated
    #[arg(long, value_name = "P")]
    share: Vec<String>,
    #[command(flatten)]
    inference: Inference,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    reading: Reading<true>,
}

fn distribution(text: &str) -> std::result::Result<Distribution, String> {
    const FORM: &str = "write a family and its parameters, as in normal:mean=20,sd=3";
    let (name, parameters) = text.split_once(':').ok_or(FORM)?;
    let mut values = Vec::new();
    for parameter in parameters.split(',') {
        let (name, value) = parameter.split_once('=').ok_or(FORM)?;
        values.push((name.trim(), value.trim().parse().or(Err(FORM))?));
    }
    family(name.trim())
        .and_then(|family| family.with(&values))
        .map_err(|error| error.to_string())
}

/// The sample that an option names, or that is called after its role, or the only one.
fn choose(data: &Dataset, given: Option<&String>, words: &[&str], option: &str) -> Result<Sample> {
    reading::choose(
        data,
        given
            .map(String::as_str)
            .or_else(|| reading::named_like(data, words)),
        option,
    )
}

/// The strengths of all the components of a system, as one sample.
fn components_of(columns: &[&Sample]) -> Result<Sample> {
    let records: Vec<_> = columns.iter().flat_map(|sample| sample.records()).collect();
    let all = Sample::from_records(&records).map_err(|_| {
        "--needing takes the components from columns called strength1, strength2 and so on: name \
         them so"
    })?;
    let unit = columns.iter().find_map(|sample| sample.unit());
    if columns
        .iter()
        .any(|sample| sample.unit().is_some_and(|stated| Some(stated) != unit))
    {
        return Err(
            "the components' strengths are in different units: convert them to one in the file"
                .into(),
        );
    }
    Ok(unit
        .map_or(all.clone(), |unit| all.measuring("strength", unit))
        .named("components"))
}

impl Analyse {
    pub fn run(&self) -> Result<()> {
        let is_plain_pair = self.known_stress.is_none() && self.fixed_stress.is_none();
        let analysis = Analysis::StressStrength {
            has_copula: self.copula.is_some(),
            allows_copula: is_plain_pair && self.loads.is_none() && self.needing.is_none(),
        };
        let flags = Flags {
            inference: &self.inference,
            analysis,
        };
        self.report(&flags).map_err(|error| flags.reworded(error))
    }

    fn report(&self, flags: &Flags) -> Result<()> {
        self.output.check(&[
            &self.strength,
            self.stress.as_ref().unwrap_or(&self.strength),
        ])?;
        let inference = &self.inference;
        let mut findings = Findings::at_level(inference.level);
        let strength_family = inference.family(&self.family);
        let stress_family = self.stress_family.as_ref().unwrap_or(&strength_family);
        let mut components = 1;
        let (strength, stress) = self.samples(
            [&strength_family, stress_family],
            &mut components,
            &mut findings,
        )?;
        let strength = self.prepared("The strength", strength, &mut findings)?;
        let stress = stress
            .map(|stress| self.prepared("The stress", stress, &mut findings))
            .transpose()?;

        let builder = self.model(
            &strength_family,
            &strength,
            stress.as_ref().map(|sample| (stress_family, sample)),
        );
        let model = builder.model()?;
        let questions = self.questions(components);
        let asked: Vec<Quantity> = questions.iter().map(Question::quantity).collect();
        let fit = inference.fit_if_any(builder.fit(), &model, &asked, &mut findings)?;
        if let Some(fit) = &fit {
            reliability::record_fit(&builder, fit, self.loads, inference, &mut findings)?;
        }
        let posterior = inference
            .bayesian()
            .map(|(priors, settings)| builder.posterior(&priors, &settings))
            .transpose()?;
        if let Some(posterior) = &posterior {
            findings
                .show(Section::Posterior, posterior)
                .show_chart(Section::Posterior, &posterior.plot());
            let mut more = vec![
                ("reliability", posterior.reliability()),
                ("failure_probability", posterior.failure_probability()),
            ];
            if let Some(count) = self.loads {
                let draws = posterior.draws_of(&Quantity::repeated_loads(count))?;
                findings.show(Section::Posterior, &draws);
                more.push(("loads", draws));
            }
            inference::record_posterior(posterior, &more, &mut findings)?;
        }
        if inference.compare {
            let comparison = self.comparison(&builder, &strength, stress.as_ref())?;
            findings.show(Section::Families, &comparison);
        }
        if let Some(fit) = &fit {
            reliability::record_answers(fit, &questions, inference, &mut findings)?;
        }
        if let Some(posterior) = &posterior {
            findings.lead_with(posterior.answer(&asked[0], inference.level)?);
        }
        self.output.write(
            &findings,
            flags,
            &format!("Stress-strength reliability: {model}"),
        )
    }

    /// What was asked: R, unless a flag asks for more.
    fn questions(&self, components: usize) -> Vec<Question> {
        let loads = self.loads.map(Question::Loads);
        let system = self
            .needing
            .map(|needed| Question::System { needed, components });
        let questions: Vec<Question> = loads.into_iter().chain(system).collect();
        if questions.is_empty() {
            vec![Question::OneLoad]
        } else {
            questions
        }
    }

    /// The sample in the unit that was asked for. The opening is told of its size, and of any conversion.
    fn prepared(&self, role: &str, sample: Sample, findings: &mut Findings) -> Result<Sample> {
        findings.rests_on(role, &sample);
        let Some(unit) = self
            .unit
            .as_deref()
            .filter(|&unit| sample.unit() != Some(unit))
        else {
            return Ok(sample);
        };
        let converted = sample.in_unit(unit)?;
        findings.was_converted(role, sample.unit().unwrap_or_default(), unit);
        Ok(converted)
    }

    /// R under each family, or for pairs under each copula.
    fn comparison(
        &self,
        model: &StressStrength,
        strength: &Sample,
        stress: Option<&Sample>,
    ) -> Result<FamilyComparison> {
        Ok(match stress {
            Some(_) if self.copula.is_some() => model.rank_copulas()?,
            Some(stress) => compare_families(strength, stress)?,
            None => {
                let model_of = |ranked: &Ranked| {
                    self.against_known(ranked.fit.distribution().family(), strength)
                };
                compare_models(
                    &rank_families(strength)?
                        .ranked
                        .iter()
                        .map(model_of)
                        .collect::<Vec<_>>(),
                )?
            }
        })
    }

    /// The strengths, and the stresses unless they are known. It also counts a system's components.
    fn samples(
        &self,
        families: [&AnyFamily; 2],
        components: &mut usize,
        findings: &mut Findings,
    ) -> Result<(Sample, Option<Sample>)> {
        let mut strength = |data: &Dataset| {
            if self.needing.is_some() {
                let columns = reading::all_named_like(data, STRENGTH_WORDS);
                *components = columns.len();
                return components_of(&columns);
            }
            choose(
                data,
                self.strength_sample.as_ref(),
                STRENGTH_WORDS,
                "--strength-sample",
            )
        };
        let stress = |data: &Dataset| {
            choose(
                data,
                self.stress_sample.as_ref(),
                STRESS_WORDS,
                "--stress-sample",
            )
        };
        let stress_path = self.stress.as_ref().unwrap_or(&self.strength);
        // Systems have a column for each component.
        let reader_for = |families: &[&AnyFamily]| match self.needing {
            Some(_) => inference::reader_for(families).layout(Layout::Wide),
            None => inference::reader_for(families),
        };
        let strength_reader = match self.needing {
            Some(_) => reader_for(&families[..1]),
            None => reader_for(&families[..1]).for_one_sample(
                "--strength-sample",
                self.strength_sample.as_deref(),
                STRENGTH_WORDS,
            ),
        };
        let is_known = self.known_stress.is_some() || self.fixed_stress.is_some();
        if is_known {
            let prefix = if self.reading.differs_by_file() {
                STRENGTH
            } else {
                ""
            };
            let data = self
                .reading
                .read(strength_reader, prefix, &self.strength, findings)?;
            return Ok((strength(&data)?, None));
        }
        if *stress_path == self.strength && !self.reading.differs_by_file() {
            let data = self
                .reading
                .read(reader_for(&families), "", &self.strength, findings)?;
            if self.stress.is_none() && self.stress_sample.is_none() && data.samples().len() == 1 {
                return Err("there is no stress: give a second file, --known-stress or \
                            --fixed-stress"
                    .into());
            }
            return Ok((strength(&data)?, Some(stress(&data)?)));
        }
        let first = self
            .reading
            .read(strength_reader, STRENGTH, &self.strength, findings)?;
        let stress_reader = reader_for(&families[1..]).for_one_sample(
            "--stress-sample",
            self.stress_sample.as_deref(),
            STRESS_WORDS,
        );
        let second = self
            .reading
            .read(stress_reader, STRESS, stress_path, findings)?;
        if let Some(name) = first
            .absent_columns()
            .iter()
            .find(|name| second.absent_columns().contains(name))
        {
            return Err(
                format!("there is no column {name:?} in either file: check the name").into(),
            );
        }
        Ok((strength(&first)?, Some(stress(&second)?)))
    }

    fn against_known(&self, family: &AnyFamily, x: &Sample) -> StressStrength {
        let model = StressStrength::new().strength(family, x);
        match (&self.known_stress, self.fixed_stress) {
            (Some(stress), _) => model.known_stress(stress),
            (None, Some(stress)) => model.fixed_stress(stress),
            (None, None) => model,
        }
    }

    fn model(
        &self,
        family: &AnyFamily,
        x: &Sample,
        stress: Option<(&AnyFamily, &Sample)>,
    ) -> StressStrength {
        let mut model = self.against_known(family, x);
        if let Some((family, y)) = stress {
            model = model.stress(family, y);
        }
        if let Some(copula) = self.copula {
            model = model.paired(copula);
        }
        if self.inference.spacings {
            model = model.by_spacings();
        }
        let model = self
            .share
            .iter()
            .fold(model, |model, name| model.share(name));
        self.inference
            .fix
            .iter()
            .fold(model, |model, (name, value)| model.fix(name, *value))
    }
}
