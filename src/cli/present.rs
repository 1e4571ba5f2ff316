//! `twinriver present`: a story on screen, on a wall, or in files.

use std::path::PathBuf;

use clap::Args;

use super::flags::one_of;
use super::screens::{ScreenArgs, WindowMode};
use super::{Error, progress};
use crate::app::wall::{Follower, Leader, Server, WallRole};
use crate::app::{self, Display, Shell};
use crate::export::{self, Output, Target};
use crate::host;
use crate::options::number_in;
use crate::scene::{Rect, ThemeName};
use crate::workspace::{Player, SCALE_RANGE, Story, Wall};

#[derive(Args)]
pub struct PresentCommand {
    /// The story [default: the bundled tour]
    #[arg(value_name = "STORY.toml")]
    story: Option<PathBuf>,
    /// The bundled story
    #[arg(
        long,
        value_name = "NAME",
        conflicts_with = "story",
        value_parser = ["tour"],
        hide = true
    )]
    sample: Option<String>,
    /// Write .mp4 or .gif (all of it), .pdf (a page for each slide), or one slide in any other format; repeatable
    #[arg(short, long, value_name = "FILE")]
    output: Vec<Output>,
    /// The slide to start at, or to write
    #[arg(long, value_name = "N", default_value = "1")]
    slide: std::num::NonZeroUsize,
    /// A video's frames a second [default: 30, and 20 for GIF]
    #[arg(long, value_name = "N", value_parser = |text: &str| number_in(text, 1.0_f32..=120.0))]
    fps: Option<f32>,
    /// Gather the story and all its data into a new folder
    #[arg(long, value_name = "FOLDER")]
    pack: Option<PathBuf>,
    /// Where the slides' data is now: a file, or a folder that has it; repeatable
    #[arg(long, value_name = "PATH")]
    moved_to: Vec<PathBuf>,
    /// A kiosk: go round by itself, and wait while visitors explore
    #[arg(long = "loop")]
    loops: bool,
    /// How long after the last touch or key the loop goes on
    #[arg(
        long,
        value_name = "SECONDS",
        default_value = "20",
        value_parser = |text: &str| number_in(text, 0.0_f32..=86_400.0)
    )]
    idle: f32,
    /// In place of each slide's own
    #[arg(long, value_parser = one_of::<ThemeName>())]
    theme: Option<ThemeName>,
    /// Enlarge text and lines by this factor, in place of each slide's own
    #[arg(long, value_name = "N", value_parser = |text: &str| number_in(text, SCALE_RANGE))]
    scale: Option<f32>,
    #[command(flatten)]
    screens: ScreenArgs,
    #[command(flatten)]
    machines: MachineArgs,
}

#[derive(Args)]
#[command(next_help_heading = "A wall of several machines")]
struct MachineArgs {
    /// Lead the wall through this NATS server, such as nats://wall:4222 or tls://wall:4222
    #[arg(long, value_name = "URL", requires = "wall", conflicts_with_all = ["follow", "output"])]
    lead: Option<String>,
    /// Draw one --tile as the leader on this server says
    #[arg(
        long,
        value_name = "URL",
        requires = "tile",
        conflicts_with_all = ["output", "pack", "loops", "tuio"]
    )]
    follow: Option<String>,
    /// The server's credentials file. NATS_USER and NATS_PASSWORD, or NATS_TOKEN, work too
    #[arg(long, value_name = "FILE")]
    nats_creds: Option<PathBuf>,
    /// Insist on TLS, and trust this authority's certificate
    #[arg(long, value_name = "FILE")]
    nats_ca: Option<PathBuf>,
    /// This machine's certificate, for a server that asks for one
    #[arg(long, value_name = "FILE", requires = "nats_key")]
    nats_cert: Option<PathBuf>,
    /// Its key
    #[arg(long, value_name = "FILE", requires = "nats_cert")]
    nats_key: Option<PathBuf>,
}

impl PresentCommand {
    pub fn run(self) -> Result<(), Error> {
        let story = self.load_story()?;
        let slide_index = self.slide.get() - 1;
        let slide_count = story.slides.len();
        if slide_index >= slide_count {
            let message = format!("--slide: the story's slides are 1 to {slide_count}.");
            return Err(Error::bad_option(message));
        }
        if let Some(folder) = &self.pack {
            export::pack(&story, folder)?;
            host::report(&format!("Wrote {}", folder.join("story.toml").display()));
        }
        let mut outputs = self.output.clone();
        if outputs.is_empty() && self.pack.is_none() {
            if let Some(display) = Display::connect() {
                return self.show(display, story, slide_index);
            }
            if self.machines.lead.is_some() || self.machines.follow.is_some() {
                let reason = "there is no display to open a window on";
                return Err(app::Error::Wall(reason.into()).into());
            }
            host::report("There is no display to open a window on, so one slide goes to a file.");
            outputs.push(Output::png(export::unused_name("slide", "png")));
        }
        let target = self.screens.export_target(self.story.as_slice())?;
        let target = Target { fps: self.fps.map(f64::from), ..target };
        progress::with_bar(|progress| {
            export::write_story(&story, slide_index, &outputs, &target, progress, |line| {
                host::report(&line)
            })
        })?;
        Ok(())
    }

    /// Applies `--theme` and `--scale` to every slide, and reports the slides' warnings.
    fn load_story(&self) -> Result<Story, Error> {
        let mut story = match &self.story {
            Some(path) => Story::load(path, &self.moved_to)?,
            None => Story::sample()?,
        };
        for slide in &mut story.slides {
            let workspace = &mut slide.workspace;
            workspace.theme = self.theme.unwrap_or(workspace.theme);
            workspace.scale = self.scale.unwrap_or(workspace.scale);
            for warning in &workspace.warnings {
                host::report(&format!("warning: {warning}"));
            }
        }
        Ok(story)
    }

    fn show(self, display: Display, story: Story, slide_index: usize) -> Result<(), Error> {
        let is_leader = self.machines.lead.is_some();
        let mode = if is_leader { WindowMode::WallOverview } else { WindowMode::FullScreen };
        let setup = self.screens.window_setup(mode)?;
        let wall_role = match self.screens.load_wall()? {
            Some(wall) => {
                self.machines.connect(&wall, &story, setup.placements[0].wall_region, &display)?
            }
            None => None,
        };
        let (player, stage) = progress::with_bar(|progress| {
            Player::open(story, slide_index, export::prewarm(), progress)
        })?;
        let shell = Shell::with_presentation(player, stage, |presenter| {
            presenter.kiosk_idle_time = self.loops.then_some(self.idle.into());
            presenter.wall_role = wall_role;
        });
        Ok(app::show(display, shell, setup)?)
    }
}

impl MachineArgs {
    /// Joins the wall as its leader, or as the follower that draws `tile`. None if neither was
    /// asked for.
    fn connect(
        &self,
        wall: &Wall,
        story: &Story,
        tile: Option<Rect>,
        display: &Display,
    ) -> Result<Option<WallRole>, Error> {
        if let Some(url) = &self.lead {
            let leader = Leader::connect(&self.server(url), wall, story)?;
            Ok(Some(WallRole::Leader(leader)))
        } else if let Some(url) = &self.follow
            && let Some(tile) = tile
        {
            let follower =
                Follower::connect(&self.server(url), wall, story, tile, display.waker())?;
            Ok(Some(WallRole::Follower(follower)))
        } else {
            Ok(None)
        }
    }

    fn server(&self, url: &str) -> Server {
        Server {
            url: url.into(),
            credentials: self.nats_creds.clone(),
            ca_certificate: self.nats_ca.clone(),
            client_identity: self.nats_cert.clone().zip(self.nats_key.clone()),
        }
    }
}
