//! From options to a workspace.

use super::Error;
use super::arguments::{AnyView, Data, Look};
use crate::input::{self, Source, samples};
use crate::views;
use crate::watch::Watch;
use crate::workspace::{Picture, Workspace};

/// A saved workspace, a sample's or a new one, with the options laid over it.
pub fn workspace(
    data: &Data,
    options: &AnyView,
    command: Option<views::Settings>,
    look: &Look,
) -> Result<Workspace, Error> {
    let error = |text: &str| Err(input::Error::Settings(text.into()).into());
    let is_timed = options.timing != Default::default();
    let chosen = match [
        options.bridges != Default::default(),
        options.topics != Default::default(),
        options.matrix != Default::default(),
        options.gaze != Default::default(),
    ] {
        [false, false, false, false] => command,
        [true, false, false, false] => Some(views::Settings::Bridges(Default::default())),
        [false, true, false, false] => Some(views::Settings::Topics(Default::default())),
        [false, false, false, true] if !is_timed => Some(views::Settings::Gaze(Default::default())),
        [false, false, true, false] if !is_timed => {
            Some(views::Settings::Matrix(Default::default()))
        }
        _ => {
            return error(
                "these options are for different views. See which has which: twinriver bridges --help, and so for topics, gaze and matrix",
            );
        }
    };
    let mut workspace = match &data.files[..] {
        [] if data.memory.is_none() => {
            let usual = match chosen {
                Some(views::Settings::Matrix(_)) => "unemployment",
                Some(views::Settings::Topics(_)) => "town",
                Some(views::Settings::Gaze(_)) => "gaze",
                _ => "flights",
            };
            Workspace::of_sample(samples::named(data.sample.as_deref().unwrap_or(usual))?)?
        }
        files => {
            let mut source = Source {
                files: files.to_vec(),
                watch: data.watch.then_some(0),
                memory: data.memory.iter().cloned().collect(),
                ..Source::default()
            };
            data.reading.apply(&mut source);
            if data.watch {
                Watch::check(&source)?;
            }
            match chosen.clone().filter(|_| !files.iter().any(|file| Workspace::is_file(file))) {
                Some(view) => Workspace::new(Picture { data: source, view }),
                None => Workspace::of_files(source)?,
            }
        }
    };
    if data.files.iter().any(|file| Workspace::is_file(file)) {
        workspace.find_data(&data.moved_to)?;
    }
    let needs_time = is_timed
        && matches!(workspace.picture.view, views::Settings::Matrix(_) | views::Settings::Gaze(_));
    let chosen = chosen.or(needs_time.then(|| views::Settings::Bridges(Default::default())));
    if let Some(chosen) = chosen.filter(|chosen| !chosen.is_like(&workspace.picture.view)) {
        (workspace.picture.view, workspace.sheets) = (chosen, Vec::new());
    }
    data.reading.apply(&mut workspace.picture.data);
    let (title, filters) = match &mut workspace.picture.view {
        views::Settings::Bridges(settings) => {
            options.bridges.apply(&options.timing, settings);
            (&mut settings.title, &mut settings.filters)
        }
        views::Settings::Topics(settings) => {
            options.topics.apply(&options.timing, settings)?;
            (&mut settings.title, &mut settings.filters)
        }
        views::Settings::Gaze(settings) => {
            options.gaze.apply(settings);
            (&mut settings.title, &mut settings.filters)
        }
        views::Settings::Matrix(settings) => {
            options.matrix.apply(settings);
            (&mut settings.title, &mut settings.filters)
        }
    };
    set(title, &look.title);
    set_list(filters, &data.reading.filters);
    workspace.theme = look.theme.unwrap_or(workspace.theme);
    workspace.scale = look.scale.unwrap_or(workspace.scale);
    Ok(workspace)
}

pub fn set<T: Clone>(setting: &mut Option<T>, option: &Option<T>) {
    if option.is_some() {
        setting.clone_from(option);
    }
}

pub fn set_list<T: Clone>(setting: &mut Vec<T>, option: &[T]) {
    if !option.is_empty() {
        *setting = option.to_vec();
    }
}
