//! Reads the chosen files of an export, each in the way that it needs, into a collector.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use super::area_files::{areas_in_folder, nearby_area_files};
use super::asc::{Log, LogAreas};
use super::collector::Collector;
use super::files::{self, Opened};
use super::folder::{self, Content, Member, Selection};
use super::headers::{Headers, TableKind};
use super::outlines::{Outline, Outlines, Scope, scope_key};
use super::roles::ColumnRoles;
use super::vendors::Origin;
use super::{ReadRequest, Recordings, file_names, long, pupil_cloud, pupil_core, strings, wide};
use crate::input::files::File;
use crate::input::times::TimeOptions;
use crate::input::{Diagnostics, Error, Filter, Source, Table, file_name, samples};
use crate::wording::{format_list, quoted};
use crate::work::Progress;

struct Reader<'a> {
    source: &'a Source,
    request: &'a ReadRequest<'a>,
    progress: &'a Progress,
    collector: Collector,
    unused: Vec<String>,
    summary_error: Option<Error>,
    pupil_cloud: pupil_cloud::Export,
    /// By participant.
    pupil_core: BTreeMap<String, pupil_core::Export>,
    /// Files of areas that lie among those of fixations.
    area_files: Vec<File>,
    /// What the logs say of their own areas.
    own_outlines: Vec<(Scope, Outline)>,
    own_areas: LogAreas,
}

pub fn read(
    source: &Source,
    request: &ReadRequest,
    progress: &Progress,
) -> Result<Recordings, Error> {
    let mut collector = Collector::default();
    let Selection { members, unused } =
        folder::select(source, request.columns, &mut collector.diagnostics)?;
    progress.begin("Reading", members.iter().map(|member| member.file.size()).sum());
    let participants =
        file_names::participants(&members.iter().map(Member::path).collect::<Vec<_>>());
    let mut reader = Reader {
        source,
        request,
        progress,
        collector,
        unused,
        summary_error: None,
        pupil_cloud: pupil_cloud::Export::default(),
        pupil_core: BTreeMap::new(),
        area_files: Vec::new(),
        own_outlines: Vec::new(),
        own_areas: LogAreas::default(),
    };
    let has_several = members.len() > 1;
    for (member, participant) in members.into_iter().zip(participants) {
        match reader.read_member(member, participant) {
            Err(Error::Empty { file } | Error::NoRows { files: file, .. }) if has_several => {
                reader.collector.diagnostics.warn(format!("{file} holds no fixations."));
            }
            result => result?,
        }
    }
    reader.finish()
}

impl Reader<'_> {
    /// `by_file` names the participant if the file itself does not.
    fn read_member(&mut self, member: Member, by_file: String) -> Result<(), Error> {
        let is_pupil_core = member.is_pupil_core();
        let Member { file, content, .. } = member;
        match content {
            Content::Areas | Content::Table(TableKind::Outlines) => self.area_files.push(file),
            Content::Table(TableKind::Summary { advice }) => {
                self.unused.push(file.name.clone());
                self.summary_error = Some(Error::Summary { file: file.name, advice });
            }
            Content::Log if self.collector.is_in_report(&by_file) => self.unused.push(file.name),
            _ => match files::open(self.source, &file, self.progress)? {
                Opened::Log(log) => self.collect_log(log, by_file)?,
                Opened::Table { table, .. } if is_pupil_core => {
                    let export = self.pupil_core.entry(by_file).or_default();
                    if content == Content::SceneFixations && export.fixations.is_none() {
                        export.fixations = Some(table);
                    } else {
                        export.surfaces.push(table);
                    }
                }
                Opened::Table { table, participant } => match Headers::new(&table)
                    .kind(self.request.columns)
                {
                    TableKind::PupilCloud(part) => self.pupil_cloud.add(part, table, file.path()),
                    _ => self.collect(&table, participant.unwrap_or(by_file))?,
                },
            },
        }
        Ok(())
    }

    fn collect_log(
        &mut self,
        Log { fixations, areas }: Log,
        participant: String,
    ) -> Result<(), Error> {
        let name = fixations.file.clone();
        let table = Table::from_part(fixations, None).map_err(|_| Error::NoRows {
            files: name,
            reasons: " It has no EFIX lines: convert the EDF file with its events.".into(),
        })?;
        self.collect(&table, participant)?;
        let file = Some(self.collector.files.len());
        for (trial, outline) in areas.outlines {
            self.own_outlines
                .push((Scope { trial: scope_key(&trial), file, ..Scope::default() }, outline));
        }
        self.own_areas.screen = self.own_areas.screen.or(areas.screen);
        self.own_areas.files.extend(areas.files);
        self.own_areas.missing_files.extend(areas.missing_files);
        Ok(())
    }

    /// Adds one table's fixations to the collector.
    fn collect(&mut self, table: &Table, default_participant: String) -> Result<(), Error> {
        let Self { request, collector, .. } = self;
        collector.diagnostics.extend(&table.diagnostics);
        let passes = Filter::evaluate_all(
            request.filters,
            table,
            |_| TimeOptions::default(),
            &mut collector.diagnostics,
        )?;
        let passes = passes.as_deref();
        let roles = ColumnRoles::detect(table, request.columns, default_participant)?;
        collector.begin_file(&table.files[0], roles.vendor);
        if let Some(column) = roles.scanpath {
            strings::collect(table, &roles, column, passes, collector);
        } else if roles.lacks_location() {
            wide::collect(table, &roles, passes, collector)?;
        } else {
            collector.roles = roles.as_options(table);
            if roles.area.is_none() && roles.hits.is_empty() {
                collector.files_without_areas.push(collector.files.len());
            }
            report_roles(table, &roles, request, &mut collector.diagnostics);
            long::collect(table, &roles, passes, collector)?;
        }
        collector.drop_file_if_copy();
        Ok(())
    }

    fn finish(mut self) -> Result<Recordings, Error> {
        if let Some(table) = std::mem::take(&mut self.pupil_cloud).join(self.request.columns)? {
            self.collect(&table, String::new())?;
        }
        for (participant, export) in std::mem::take(&mut self.pupil_core) {
            match &export.fixations {
                Some(table) if export.surfaces.is_empty() => self.collect(table, participant)?,
                _ => self.collect(&export.join()?, participant)?,
            }
        }
        if self.collector.files.is_empty() {
            if let [file] = &self.area_files[..]
                && self.summary_error.is_none()
            {
                return Err(Error::Settings(format!(
                    "{} holds areas and no fixations. Name a fixation export first, and put it after --aois.",
                    file.name
                )));
            }
            let reasons: String =
                self.collector.diagnostics.warnings().map(|text| format!(" {text}")).collect();
            return Err(self.summary_error.unwrap_or(Error::Settings(format!(
                "these files hold no fixations.{reasons} Name a fixation export first, and a file of areas \
                 after --aois."
            ))));
        }
        let outlines = self.outlines()?;
        if outlines.is_empty() && self.collector.lacks_areas() {
            return Err(self.no_areas_error());
        }
        self.report_unused(&outlines);
        self.collector.finish(outlines, self.request)
    }

    /// Those of `--aois`, or else the logs' own, or else those of a file that lies with the data.
    fn outlines(&mut self) -> Result<Outlines, Error> {
        let read = |file: &File| Outlines::read(file, self.request.fps);
        let bundled =
            self.source.sample.as_deref().and_then(|name| samples::find(name).ok()?.stimulus);
        let interest_areas = areas_in_folder(self.source, "ias");
        let mut outlines = if let Some(path) = self.request.aois {
            read(&File::existing(path)?)?
        } else if !self.own_outlines.is_empty() {
            let mut diagnostics = Diagnostics::default();
            if !self.own_areas.missing_files.is_empty() {
                diagnostics.warn(self.missing_files_text());
            }
            Outlines::new(
                "the log's !V IAREA messages",
                std::mem::take(&mut self.own_outlines),
                diagnostics,
            )
        } else if let Some(path) = areas_in_folder(self.source, "xml").first() {
            read(&File::existing(path)?)?
        } else if let Some(stimulus) = bundled {
            read(&File::from_bytes("gaze-areas.csv", stimulus.areas))?
        } else if let Some(file) = self.area_files.last() {
            read(file)?
        } else if let [path] = &interest_areas[..]
            && self.collector.lacks_areas()
            && self.own_areas.missing_files.len() < 2
        {
            read(&File::existing(path)?)?
        } else {
            return Ok(Outlines::default());
        };
        self.unused.extend(self.area_files.iter().map(|file| file.name.clone()));
        outlines.size = outlines.size.or(self.own_areas.screen);
        Ok(outlines)
    }

    fn missing_files_text(&self) -> String {
        let mut names: Vec<_> =
            self.own_areas.missing_files.iter().map(|name| file_name(name.as_ref())).collect();
        names.sort();
        names.dedup();
        format!("The log takes areas from {}, which must be put beside it.", format_list(&names, 3))
    }

    fn no_areas_error(&self) -> Error {
        let files = format_list(&self.collector.files, 2);
        if !self.collector.has_points() {
            return Error::Settings(format!(
                "{files} has neither areas nor places on a stimulus. Export it with its areas, or \
                 name their column with --aoi COL, or give --x COL, --y COL and --aois FILE."
            ));
        }
        let nearby: Vec<String> =
            nearby_area_files(self.source).iter().map(|path| path.display().to_string()).collect();
        let mut suggestion = String::new();
        if self.collector.has_fractional_points() {
            suggestion += " Its places are fractions from 0 to 1. Give the areas likewise, from the top \
                           left, or in pixels with --screen WxH.";
        }
        if !self.own_areas.missing_files.is_empty() {
            suggestion += &format!(" {}", self.missing_files_text());
        }
        if !nearby.is_empty() {
            suggestion += &format!(" Beside it lies {}.", format_list(&nearby, 3));
        }
        Error::NoAreas { files, suggestion }
    }

    fn report_unused(&mut self, outlines: &Outlines) {
        let canonical = |path: &Path| crate::host::files::canonical(path).unwrap_or(path.into());
        let mut used: Vec<PathBuf> =
            self.own_areas.files.iter().map(|path| canonical(path)).collect();
        used.push(canonical(outlines.file.as_ref()));
        let within_source = |name: &String| {
            let path = Path::new(name);
            let relative =
                self.source.files.iter().find_map(|folder| path.strip_prefix(folder).ok());
            relative
                .filter(|relative| *relative != Path::new(""))
                .unwrap_or(path)
                .display()
                .to_string()
        };
        let unused = self.unused.iter().filter(|name| !used.contains(&canonical(name.as_ref())));
        let mut names: Vec<String> = unused.map(within_source).collect();
        // Other exports of the gaze are what a reader may wonder about.
        names.sort_by_key(|name| !["gaze", "fix", ".asc"].iter().any(|word| name.contains(word)));
        if !names.is_empty() {
            self.collector.diagnostics.guess(format!("Not used: {}.", format_list(&names, 8)));
        }
    }
}

fn report_roles(
    table: &Table,
    roles: &ColumnRoles,
    request: &ReadRequest,
    diagnostics: &mut Diagnostics,
) {
    let options: Vec<String> = roles
        .as_options(table)
        .iter()
        .map(|(option, column)| format!("{option} {}", quoted(column)))
        .collect();
    let remark = if roles.participant.is_none() { " Each file is one participant." } else { "" };
    diagnostics.guess(format!("Using {}.{remark}", options.join(" ")));
    if !roles.vendor.is_known() && !roles.hits.is_empty() {
        let names: Vec<String> =
            roles.hits.iter().map(|hit| quoted(table.name(hit.column))).collect();
        diagnostics.guess(format!(
            "The areas are the columns {} (--aoi A,B names others).",
            format_list(&names, 8)
        ));
    }
    if roles.origin != Origin::TopLeft && request.aois.is_some() {
        diagnostics.guess(format!(
            "{} counts y upwards. Its places are turned into fractions from the top left, unless --x \
             and --y name them.",
            roles.vendor.name
        ));
    }
}
