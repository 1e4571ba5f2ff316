//! Opens data or a workspace on a worker, and works out what the user can do if that fails.

use std::path::PathBuf;

use crate::input::{self, Source};
use crate::views;
use crate::wording::{capitalise, format_list};
use crate::work::{Progress, Task, Workers};
use crate::workspace::{Error, Picture, Stage, Workspace};

/// What to open.
#[derive(Clone)]
pub struct LoadRequest {
    /// As the user named them.
    pub files: Vec<PathBuf>,
    /// Without one, it is read from the files or guessed.
    pub workspace: Option<Workspace>,
}

pub struct Loaded {
    pub stage: Stage,
    /// As the user named them.
    pub files: Vec<PathBuf>,
}

pub struct LoadFailure {
    pub message: String,
    pub files: Vec<PathBuf>,
    pub remedy: Remedy,
}

/// What the user can do about a failure.
pub enum Remedy {
    None,
    /// Correct this workspace in the import panel.
    CorrectSettings(Workspace),
    /// Show where this workspace's data has moved to.
    LocateData(Workspace),
}

type LoadResult = Result<Loaded, Box<LoadFailure>>;

/// A load in progress, for the dialog that shows it.
pub struct LoadStatus<'a> {
    pub name: &'a str,
    pub phase: &'static str,
    /// From 0 to 1.
    pub progress: f32,
}

#[derive(Default)]
pub struct Loader {
    task: Option<Task<LoadResult>>,
    /// The name of what the task opens.
    name: String,
    is_unsaved: bool,
    /// The last workspace that failed to open because its data has moved.
    awaiting_data: Option<LoadRequest>,
}

impl Loader {
    /// Cancels any load in progress.
    pub fn start(&mut self, request: LoadRequest, workers: &Workers) {
        self.is_unsaved = false;
        self.name = request.name();
        self.task = Some(workers.start(move |progress| request.load(progress)));
    }

    /// Like `start`, for a workspace that differs from every file that the user has.
    pub fn start_unsaved(&mut self, request: LoadRequest, workers: &Workers) {
        self.start(request, workers);
        self.is_unsaved = true;
    }

    /// Whether the latest load began with `start_unsaved`.
    pub fn is_unsaved(&self) -> bool {
        self.is_unsaved
    }

    pub fn is_loading(&self) -> bool {
        self.task.is_some()
    }

    pub fn status(&self) -> Option<LoadStatus<'_>> {
        let task = self.task.as_ref()?;
        Some(LoadStatus { name: &self.name, phase: task.phase(), progress: task.progress() })
    }

    pub fn cancel(&mut self) {
        self.task = None;
    }

    /// The result, once, when the load has finished.
    pub fn poll(&mut self) -> Option<LoadResult> {
        let result = Task::take_finished(&mut self.task)?;
        self.awaiting_data = match &result {
            Ok(_) => None,
            Err(failure) => match &failure.remedy {
                Remedy::None => None,
                Remedy::CorrectSettings(_) => self.awaiting_data.take(),
                Remedy::LocateData(workspace) => {
                    Some(LoadRequest::new(failure.files.clone(), workspace.clone()))
                }
            },
        };
        Some(result)
    }

    /// The workspace whose data had moved, if `files` are that data. They must have the same names,
    /// since the user may have gone on to something else.
    pub fn with_moved_data(&self, files: &[PathBuf]) -> Option<LoadRequest> {
        let mut request = self.awaiting_data.clone()?;
        let is_found = request.workspace.as_mut()?.find_files_by_name(files);
        is_found.then_some(request)
    }
}

impl LoadRequest {
    pub fn new(files: Vec<PathBuf>, workspace: Workspace) -> Self {
        Self { files, workspace: Some(workspace) }
    }

    pub fn from_files(files: Vec<PathBuf>) -> Self {
        Self { files, workspace: None }
    }

    pub fn name(&self) -> String {
        display_name(&self.files)
    }

    fn load(self, progress: &Progress) -> LoadResult {
        let Self { files, workspace } = self;
        let source = Source { files: files.clone(), ..Source::default() };
        // Only a saved workspace names data files that the user has not just chosen.
        let is_saved = (workspace.is_some() && files.is_empty())
            || files.iter().any(|file| Workspace::is_workspace_path(file));
        let workspace = match workspace.map_or_else(|| Workspace::from_files(source.clone()), Ok) {
            Ok(workspace) => workspace,
            Err(error) => {
                let view = views::Settings::Bridges(Default::default());
                let unguessed = Workspace::new(Picture { data: source, view });
                return Err(LoadFailure::from_error(&error, files, unguessed));
            }
        };
        if is_saved && let Err(input::Error::Moved { file }) = workspace.clone().find_data(&[]) {
            let message = format!(
                "{file} is not there. Open or drop the file or its folder from its new location, \
                 and the workspace will use it."
            );
            let remedy = Remedy::LocateData(workspace);
            return Err(Box::new(LoadFailure { message, files, remedy }));
        }
        match Stage::open(workspace.clone(), progress) {
            Ok(stage) => Ok(Loaded { stage, files }),
            Err(error) => Err(LoadFailure::from_error(&error.into(), files, workspace)),
        }
    }
}

impl LoadFailure {
    fn from_error(error: &Error, files: Vec<PathBuf>, workspace: Workspace) -> Box<Self> {
        let remedy =
            if can_correct(error) { Remedy::CorrectSettings(workspace) } else { Remedy::None };
        Box::new(Self { message: capitalise(&error.to_string()), files, remedy })
    }
}

/// What to call some files. A sample has none.
pub fn display_name(files: &[PathBuf]) -> String {
    let names: Vec<_> = files.iter().map(|path| input::file_name(path)).collect();
    if names.is_empty() { "the sample".into() } else { format_list(&names, 2) }
}

/// Whether other settings could avoid the error.
fn can_correct(error: &Error) -> bool {
    let Error::Input(error) = error else { return false };
    !matches!(
        error,
        input::Error::NotFound { .. }
            | input::Error::Unreadable { .. }
            | input::Error::UnsupportedFormat { .. }
            | input::Error::Damaged { .. }
            | input::Error::EmptyFolder { .. }
            | input::Error::Summary { .. }
            | input::Error::UnpacksTooLarge { .. }
            | input::Error::TooDeep { .. }
    )
}
