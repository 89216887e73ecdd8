//! Writes a job's files, and prints its result.

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use super::{Job, Task};
use crate::cli::{FAULTS_FOUND, terminal};
use crate::error::{Diagnostic, Result};
use crate::export::{
    Edition, Format, Subject, Templates, label, make_folder, slug, version_to_pass, write_files,
};
use crate::plan::SolverFault;
use crate::study::Comparison;
use crate::units::counted;
use crate::wording::Voice;

/// Writing this many flights takes long enough to be worth a word.
const SLOW_TO_WRITE: usize = 1500;

impl Job {
    pub(super) fn publish(
        &self,
        subject: Subject,
        templates: &Templates,
        sources: &[PathBuf],
        stopped: Option<Diagnostic>,
    ) -> Result<ExitCode> {
        self.monitor.clear();
        let (output, mut warnings) = (&self.common.output, Vec::from_iter(stopped));
        warnings.extend(
            subject
                .plan()
                .solver_faults
                .iter()
                .map(|&fault| solver_warning(fault)),
        );
        terminal::warn(&warnings);
        let plans = if let Subject::Comparison(comparison) = subject {
            comparison.alternatives().count()
        } else {
            1
        };
        if plans * subject.plan().in_order().count() > SLOW_TO_WRITE && !self.outputs.is_empty() {
            terminal::say(&format!(
                "Writing {}, which may take a while. Ctrl-C now ends the program.",
                counted(self.outputs.len(), "file")
            ));
        }
        let mut edition =
            Edition::new(subject, output.units, templates)?.for_team(output.team.as_deref())?;
        edition.last_pack = self.last_pack(&edition.fingerprint);
        let mut later = edition.too_large(&self.formats().collect::<Vec<_>>());
        let whole = self
            .outputs
            .iter()
            .zip(self.formats())
            .filter(|(_, format)| output.team.is_some() && !Format::OF_TEAMS.contains(format));
        later.extend(whole.map(|(path, _)| {
            Diagnostic::new("--team does not narrow this format, so it holds every team's flights")
                .in_file(path)
                .fix("for one team, write .txt, .html or .kmz")
        }));
        let flight_plans = output
            .fpl
            .as_ref()
            .map(|folder| flight_plans(&edition, folder, &mut later))
            .transpose()?;
        terminal::warn(&later);
        warnings.extend(later);
        edition
            .warnings
            .extend(warnings.iter().map(Diagnostic::to_string));
        let file = |path: &PathBuf| Ok((path.clone(), edition.file(path)?));
        let mut files: Vec<(PathBuf, Vec<u8>)> =
            self.outputs.iter().map(file).collect::<Result<_>>()?;
        if let (
            Task::Compare {
                each: Some(folder), ..
            },
            Subject::Comparison(comparison),
        ) = (&self.task, subject)
        {
            files.extend(self.each_alternative(comparison, folder, templates)?);
        }
        files.extend(flight_plans.into_iter().flatten());
        write_files(&files, sources)?;
        if output.json {
            terminal::print_bytes(&edition.file(Path::new(Format::Json.ending()))?)?;
        } else {
            terminal::print_result(&edition.cards(), &edition.notice(), &files)?;
        }
        Ok(if edition.is_faulty() {
            ExitCode::from(FAULTS_FOUND)
        } else {
            ExitCode::SUCCESS
        })
    }

    /// The version to pass, where a field pack of another plan is written over.
    fn last_pack(&self, fingerprint: &str) -> u64 {
        let packs = self
            .outputs
            .iter()
            .zip(self.formats())
            .filter(|(_, format)| *format == Format::FieldPack);
        packs
            .filter_map(|(path, _)| version_to_pass(path, fingerprint))
            .max()
            .unwrap_or(0)
    }

    fn each_alternative(
        &self,
        comparison: &Comparison,
        folder: &Path,
        templates: &Templates,
    ) -> Result<Vec<(PathBuf, Vec<u8>)>> {
        make_folder(folder)?;
        let file = |(index, alternative)| {
            let path = folder.join(format!(
                "{index:02}-{}.kmz",
                slug(&label(alternative, Voice::Files))
            ));
            let edition = Edition::new(
                Subject::Alternative(comparison, alternative),
                self.common.output.units,
                templates,
            )?;
            edition.file(&path).map(|bytes| (path, bytes))
        };
        comparison.alternatives().enumerate().map(file).collect()
    }
}

fn solver_warning(fault: SolverFault) -> Diagnostic {
    let what = match fault {
        SolverFault::PlanRefused => {
            "the search's best plan failed the leg-by-leg check, so this is the best one that passed"
        }
        SolverFault::BoundAbovePlan => {
            "the search's lower bound is above this plan's fuel, so the plan is not called proven"
        }
    };
    Diagnostic::new(what).fix(
        "the plan can be flown, but this is a bug in fuelcache: please report it with the scenario",
    )
}

/// The files for `--fpl`. Those of an earlier plan must not be loaded by mistake.
fn flight_plans(
    edition: &Edition,
    folder: &Path,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Vec<(PathBuf, Vec<u8>)>> {
    make_folder(folder)?;
    let files: Vec<_> = edition
        .flight_plans()?
        .into_iter()
        .map(|(name, bytes)| (folder.join(name), bytes))
        .collect();
    let present = std::fs::read_dir(folder)
        .into_iter()
        .flatten()
        .flatten()
        .map(|entry| entry.path());
    if let stale @ 1.. = present
        .filter(|path| {
            path.extension().is_some_and(|it| it == "fpl")
                && files.iter().all(|(own, _)| own != path)
        })
        .count()
    {
        warnings.push(
            Diagnostic::new(format!(
                "the folder also holds {} of another plan",
                counted(stale, "file")
            ))
            .in_file(folder)
            .fix("write each plan into an empty folder"),
        );
    }
    Ok(files)
}
