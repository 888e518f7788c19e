//! From a plan to layers, a summary and a report, in a folder or on standard output.

mod choice;
mod closing_summary;
mod folder;
mod geojson;
mod geopackage;
mod groups;
mod layers;
mod minutes;
mod objective;
mod record;
mod report;
mod spending;
mod summary;
mod sweep;
pub(crate) mod trips;
mod unserved;

use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

pub(crate) use closing_summary::closing_summary;
pub(crate) use folder::{Folder, SingleFile};
pub(crate) use layers::renamed_fields;
pub(crate) use summary::RunSettings;

use crate::error::{Error, Result, invalid};
use crate::plan::Plan;
use crate::study::options::Format;
use crate::study::wording::figure;
use crate::study::{Answer, Limits, Options, Question, SiteFeature, Study};
use folder::Draft;
use geojson::Collection;

const FACILITIES: &str = "facilities.geojson";
const ALLOCATIONS: &str = "allocations.geojson";
const DEMAND: &str = "demand.geojson";
const AREAS: &str = "areas.geojson";
const GEOPACKAGE: &str = "plan.gpkg";
const GROUPS: &str = "groups.csv";
const SUMMARY: &str = "summary.json";
const SWEEP: &str = "sweep.csv";
pub(crate) const REPORT: &str = "report.html";

/// Large enough that system calls cost little beside formatting.
const BUFFER_BYTES: usize = 1 << 16;

/// What writing takes, on the slow side so that a time limit is kept: for each plan, for each of
/// its demand features, and for each byte of such a feature's own geometry and properties.
const TIME_A_PLAN: Duration = Duration::from_millis(5);
const TIME_A_FEATURE: Duration = Duration::from_nanos(2_000);
const TIME_A_BYTE: Duration = Duration::from_nanos(2);

/// All that the writers need to know of a finished run.
#[derive(Clone, Copy)]
pub(crate) struct FinishedRun<'a> {
    pub(crate) study: &'a Study<'a>,
    /// `None` for one of a sweep's plans, which is written like any single plan.
    pub(crate) answer: Option<&'a Answer>,
    /// The plan to write; at the top of a sweep, its largest.
    pub(crate) plan: &'a Plan,
    /// What that plan was asked to keep to.
    pub(crate) limits: Limits,
    pub(crate) settings: &'a RunSettings,
    pub(crate) warnings: &'a [String],
    /// Whether the search was stopped from outside.
    pub(crate) interrupted: bool,
    /// From the start of the process until writing began.
    pub(crate) seconds: f64,
}

impl<'a> FinishedRun<'a> {
    /// The plans of a sweep, if this is the top of one.
    fn sweep(&self) -> Option<&'a [Plan]> {
        match self.answer {
            Some(Answer::Sweep(plans)) => Some(plans),
            _ => None,
        }
    }

    /// Whether the layers are in longitude and latitude.
    fn is_geographic(&self) -> bool {
        self.study.demand_layer.crs().is_some()
    }

    /// Whether each point counts 1, for want of a demand field.
    fn counts_points(&self) -> bool {
        self.study.options.demand_field.is_none()
            && self.study.points.iter().all(|at| at.demand == 1.0)
    }

    /// `73,900 units of demand`, or `73,900 points` where each counts 1.
    fn amount(&self, demand: f64) -> String {
        let noun = match (self.counts_points(), demand == 1.0) {
            (true, true) => "point",
            (true, false) => "points",
            (false, true) => "unit of demand",
            (false, false) => "units of demand",
        };
        format!("{} {noun}", figure(demand))
    }

    /// Replaces whatever plan or sweep the folder holds.
    pub(crate) fn write_to(&self, folder: &Folder) -> Result<()> {
        folder.replace(|draft| {
            let top = Path::new("");
            if self.sweep().is_none() {
                return self.write_plan(draft, top);
            }
            for step in self.steps() {
                let name = sweep::folder(&self.study.question, step.limits);
                step.write_plan(draft, Path::new(&name))?;
            }
            draft.file(Path::new(SWEEP), |out| sweep::write_table(self, out))?;
            self.write_overview(draft, top)
        })
    }

    fn write_plan(&self, draft: &mut Draft, folder: &Path) -> Result<()> {
        let walks = layers::ALL.map(|(_, walk)| walk);
        let areas = self.study.options.road.areas.then_some((AREAS, layers::AREAS));
        for (file, walk) in [FACILITIES, ALLOCATIONS, DEMAND].into_iter().zip(walks).chain(areas) {
            draft.file(&folder.join(file), |out| {
                let mut collection = Collection::begin(out, self.is_geographic(), None)?;
                walk(self, &mut collection)?;
                collection.end()
            })?;
        }
        if self.study.options.format == Some(Format::Gpkg) {
            draft.file(&folder.join(GEOPACKAGE), |out| geopackage::write(self, out))?;
        }
        self.write_overview(draft, folder)
    }

    /// The files that a plan and the top of a sweep both have.
    fn write_overview(&self, draft: &mut Draft, folder: &Path) -> Result<()> {
        if self.study.options.group_field.is_some() {
            draft.file(&folder.join(GROUPS), |out| groups::write_table(self, out))?;
        }
        draft.file(&folder.join(REPORT), |out| report::write(self, out))?;
        draft.file(&folder.join(SUMMARY), |out| {
            serde_json::to_writer_pretty(&mut *out, &summary::of(self))?;
            out.write_all(b"\n")
        })
    }

    /// Facilities and allocations as one collection, with the summary as a member.
    pub(crate) fn write_to_stdout(&self) -> Result<()> {
        let write = || {
            let mut out = BufWriter::with_capacity(BUFFER_BYTES, io::stdout().lock());
            let summary = summary::of(self);
            let mut collection = Collection::begin(&mut out, self.is_geographic(), Some(&summary))?;
            let [facilities, allocations, _] = layers::ALL;
            for (name, walk) in [facilities, allocations] {
                collection.tag_layer(name);
                walk(self, &mut collection)?;
            }
            collection.end()?;
            out.flush()
        };
        write().map_err(|error| {
            Error::Failed(format!(
                "standard output did not take the whole plan: {error}; use --out DIR to write \
                 it to a folder"
            ))
        })
    }
}

/// The files that the answer to a question will fill, relative to the output folder.
pub(crate) fn files_for(question: &Question, options: &Options) -> Vec<PathBuf> {
    let extras = extra_files(options).map(|(file, _)| file);
    let groups = options.group_field.as_ref().map(|_| GROUPS);
    let overview = groups.into_iter().chain([REPORT, SUMMARY]);
    let names = [FACILITIES, ALLOCATIONS, DEMAND].into_iter().chain(extras).chain(overview.clone());
    let (names, steps) = (Vec::from_iter(names), question.steps());
    if steps.is_empty() {
        return names.iter().map(PathBuf::from).collect();
    }
    let folders = steps.into_iter().map(|step| PathBuf::from(sweep::folder(question, step)));
    let plans = folders.flat_map(|folder| names.iter().map(move |name| folder.join(name)));
    plans.chain([SWEEP].into_iter().chain(overview).map(PathBuf::from)).collect()
}

/// Refuses the options whose files standard output has no place for.
pub(crate) fn check_for_stdout(options: &Options) -> Result<()> {
    match extra_files(options).next() {
        Some((file, option)) => Err(invalid!("{option} writes {file}; give --out a folder")),
        None => Ok(()),
    }
}

/// The files that are written on request, each with its option.
fn extra_files(options: &Options) -> impl Iterator<Item = (&'static str, &'static str)> {
    let areas = options.road.areas.then_some((AREAS, "--areas"));
    let package = (options.format == Some(Format::Gpkg)).then_some((GEOPACKAGE, "--format gpkg"));
    areas.into_iter().chain(package)
}

/// What a sentence or a map calls a site: its `--name-field` or, for want of that option, its
/// `name` in the sites' own file.
fn site_name(study: &Study, site: &SiteFeature) -> Option<String> {
    if study.options.site.name_field.is_some() {
        return study.site_name(site);
    }
    let layer = study.candidate_layer.as_ref()?;
    let name = layer.text(layer.find_field("name")?, site.feature)?;
    (name != layer.id_text(site.feature)).then(|| name.into_owned())
}

/// About how long it will take to write `plans` plans of this study.
pub(crate) fn writing_time(study: &Study, plans: usize) -> Duration {
    const SAMPLE: usize = 100;
    let layer = &study.demand_layer;
    let size = |feature| {
        let properties = layer.properties(feature).map(|(name, value)| name.len() + value.len());
        layer.geometry(feature).len() + properties.sum::<usize>()
    };
    let stride = layer.len().div_ceil(SAMPLE).max(1);
    let bytes = stride * (0..layer.len()).step_by(stride).map(size).sum::<usize>();
    let features = TIME_A_FEATURE.mul_f64(layer.len() as f64) + TIME_A_BYTE.mul_f64(bytes as f64);
    (TIME_A_PLAN + features).mul_f64(plans as f64)
}
