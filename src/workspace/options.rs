//! From data and options to a workspace. The command line and the library both go through this.

use std::path::PathBuf;

use super::{Error, Workspace};
use crate::compare::{Fold, Pose};
use crate::input::{self, Source, samples};
use crate::options::{Declared, Given};
use crate::scene::ThemeName;
use crate::views::{Settings, ViewOptions};

/// What the user has asked for. The rest is guessed, or comes from a saved workspace.
#[derive(Clone, Debug, Default)]
pub struct WorkspaceOptions {
    /// Data files, one saved workspace, or a sample. With none of them, the view's own sample.
    pub source: Source,
    /// Files or folders in which to look for a saved workspace's missing data.
    pub moved_to: Vec<PathBuf>,
    /// Options for reading the data, such as its encoding.
    pub reading: Given,
    pub view: ViewOptions,
    pub theme: Option<ThemeName>,
    pub scale: Option<f32>,
}

impl WorkspaceOptions {
    /// Loads a saved or sample workspace, or makes a new one, and applies the options to it.
    pub fn build(&self) -> Result<Workspace, Error> {
        let mut candidates = self.candidate_views()?;
        let chosen_view = match &candidates[..] {
            [only] => Some(only.clone()),
            _ => None,
        };
        let mut workspace = self.load(chosen_view)?;
        if !candidates.iter().any(|view| view.is_same_view(&workspace.picture.view)) {
            workspace.picture.view = candidates.swap_remove(0);
            workspace.sheets.clear();
            workspace.doubt = None;
        }
        if workspace.picture.view.roles().iter().any(|role| self.view.given.has(role.name)) {
            workspace.doubt = None;
        }
        workspace.picture.data.set(&self.reading).map_err(input::Error::Settings)?;
        workspace.picture.view.apply_options(&self.view.given)?;
        workspace.theme = self.theme.unwrap_or(workspace.theme);
        workspace.scale = self.scale.unwrap_or(workspace.scale);
        Ok(workspace)
    }

    /// The views that have all the given options. There is at least one.
    fn candidate_views(&self) -> Result<Vec<Settings>, input::Error> {
        let mut views = self.view.view.clone().map_or_else(Settings::all, |view| vec![view]);
        views.retain(|view| view.has_options(&self.view.given));
        if views.is_empty() {
            let names = Settings::names();
            return Err(input::Error::Settings(format!(
                "these options are for different views. \
                 For each view's options, see twinriver {} --help, and likewise {}",
                names[0],
                crate::wording::format_list(&names[1..], names.len())
            )));
        }
        Ok(views)
    }

    fn load(&self, chosen_view: Option<Settings>) -> Result<Workspace, Error> {
        let Source { files, memory, sample, .. } = &self.source;
        if files.is_empty() && memory.is_empty() {
            let view = chosen_view.unwrap_or_else(|| Settings::all().swap_remove(0));
            let name = sample.as_deref().unwrap_or(view.info().sample);
            return Workspace::from_sample(samples::find(name)?);
        }
        let mut data = self.source.clone();
        data.set(&self.reading).map_err(input::Error::Settings)?;
        if files.iter().any(|file| Workspace::is_workspace_path(file)) {
            let mut workspace = Workspace::from_files(data)?;
            workspace.find_data(&self.moved_to)?;
            return Ok(workspace);
        }
        Ok(Workspace::for_data(data, chosen_view)?)
    }
}

impl Workspace {
    /// Makes another workspace's picture the only sheet: over this one if `fade` or `fold` is
    /// given, and beside it otherwise.
    pub fn compare_with(&mut self, other: Self, fade: Option<f32>, fold: Option<f32>) {
        if !self.sheets.is_empty() || !other.sheets.is_empty() {
            self.warnings
                .push("Comparing the two workspaces' pictures, without the sheets in them.".into());
        }
        self.warnings.extend(other.warnings);
        self.sheets.clear();
        let pose = Pose {
            opacity: fade.unwrap_or(1.0),
            fold: fold.map(Fold::peeled),
            beside: fade.is_none() && fold.is_none(),
            ..Pose::default()
        };
        self.add_sheet(other.picture, pose);
    }
}
