//! `twinriver bench`: times what the window does, off screen.

use clap::Args;

use super::arguments::ShowArgs;
use super::view_command::ViewCommand;
use super::{Error, console, show};
use crate::app::{self, Session};

#[derive(Args)]
pub struct BenchCommand {
    /// The item to select in the bridges view [default: the commonest]
    #[arg(long, value_name = "ITEM")]
    query: Option<String>,
    /// Time only the drawing of the picture at rest
    #[arg(long)]
    still: bool,
    #[command(flatten)]
    show: ShowArgs,
}

impl BenchCommand {
    pub fn run(self) -> Result<(), Error> {
        let command = ViewCommand::from(self.show);
        let session = Session::new(show::open_stage(command.workspace()?)?, None);
        let size = command.output_args.screens.export_target(&[])?.canvas.size.as_uvec2();
        console::print(app::bench(session, size, self.query, self.still)?);
        Ok(())
    }
}
