//! `twinriver present`: a story on screen, on a wall, or in files.

use std::path::PathBuf;

use clap::Args;

use super::Error;
use super::flags::one_of;
use super::progress;
use super::screens::Screens;
use crate::app::wall::{Follower, Leader, Part, Server};
use crate::app::{self, Display, Shell};
use crate::export::{self, Output, Target};
use crate::options::number_in;
use crate::scene::ThemeName;
use crate::workspace::{Player, SCALES, Story};
use crate::{host, input};

#[derive(Args)]
pub struct Present {
    /// The story [default: the bundled tour]
    #[arg(value_name = "STORY.toml")]
    story: Option<PathBuf>,
    /// The bundled story
    #[arg(long, value_name = "NAME", conflicts_with = "story", value_parser = ["tour"], hide = true)]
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
    #[arg(long, value_name = "SECONDS", default_value = "20", value_parser = |text: &str| number_in(text, 0.0_f32..=86_400.0))]
    idle: f32,
    /// In place of each slide's own
    #[arg(long, value_parser = one_of::<ThemeName>())]
    theme: Option<ThemeName>,
    /// Enlarge text and lines by this factor, in place of each slide's own
    #[arg(long, value_name = "N", value_parser = |text: &str| number_in(text, SCALES))]
    scale: Option<f32>,
    #[command(flatten)]
    screens: Screens,
    #[command(flatten)]
    machines: Machines,
}

#[derive(Args)]
#[command(next_help_heading = "A wall of several machines")]
struct Machines {
    /// Lead the wall through this NATS server, such as nats://wall:4222 or tls://wall:4222
    #[arg(long, value_name = "URL", requires = "wall", conflicts_with_all = ["follow", "output"])]
    lead: Option<String>,
    /// Draw one --tile as the leader on this server says
    #[arg(long, value_name = "URL", requires = "tile", conflicts_with_all = ["output", "pack", "loops", "tuio"])]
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

impl Present {
    pub fn run(self) -> Result<(), Error> {
        let mut story = self
            .story
            .as_deref()
            .map_or_else(Story::sample, |path| Story::load(path, &self.moved_to))?;
        for workspace in story.slides.iter_mut().map(|slide| &mut slide.workspace) {
            (workspace.theme, workspace.scale) =
                (self.theme.unwrap_or(workspace.theme), self.scale.unwrap_or(workspace.scale));
        }
        for warning in story.slides.iter().flat_map(|slide| &slide.workspace.warnings) {
            host::report(&format!("warning: {warning}"));
        }
        let slide = self.slide.get() - 1;
        if slide >= story.slides.len() {
            return Err(input::Error::Settings(format!(
                "--slide: the story's slides are 1 to {}.",
                story.slides.len()
            ))
            .into());
        }
        if let Some(folder) = &self.pack {
            export::pack(&story, folder)?;
            host::report(&format!("Wrote {}", folder.join("story.toml").display()));
        }
        let mut outputs = self.output.clone();
        if outputs.is_empty() && self.pack.is_none() {
            match Display::connect() {
                Some(display) => return self.show(display, story, slide),
                None if self.machines.lead.is_some() || self.machines.follow.is_some() => {
                    return Err(
                        app::Error::Wall("there is no display to open a window on".into()).into()
                    );
                }
                None => host::report(
                    "There is no display to open a window on, so one slide goes to a file.",
                ),
            }
            outputs.push(Output::png(export::unused_name("slide", "png")));
        }
        let target =
            Target { fps: self.fps.map(f64::from), ..self.screens.target(self.story.as_slice())? };
        progress::shown(|progress| {
            export::write_story(&story, slide, &outputs, &target, progress, |line| {
                host::report(&line)
            })
        })?;
        Ok(())
    }

    fn show(self, display: Display, story: Story, slide: usize) -> Result<(), Error> {
        let Machines { lead, follow, nats_creds, nats_ca, nats_cert, nats_key } = self.machines;
        let (setup, wall) = (self.screens.setup(true, lead.is_some())?, self.screens.wall()?);
        let server = |url: String| Server {
            url,
            credentials: nats_creds,
            authority: nats_ca,
            identity: nats_cert.zip(nats_key),
        };
        let part = match (lead, follow.zip(setup.placements[0].part), &wall) {
            (Some(url), _, Some(wall)) => {
                Some(Part::Leader(Leader::connect(&server(url), wall, &story)?))
            }
            (_, Some((url, tile)), Some(wall)) => Some(Part::Follower(Follower::connect(
                &server(url),
                wall,
                &story,
                tile,
                display.waker(),
            )?)),
            _ => None,
        };
        let (player, stage) =
            progress::shown(|progress| Player::open(story, slide, export::prewarm(), progress))?;
        let shell = Shell::presenting(player, stage, |presenter| {
            (presenter.idle, presenter.part) = (self.loops.then_some(self.idle.into()), part)
        });
        Ok(app::show(display, shell, setup)?)
    }
}
