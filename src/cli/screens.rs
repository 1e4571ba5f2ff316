//! The options that say where a canvas is shown: monitors, walls and touch tables.

use std::net::{Ipv4Addr, SocketAddr, UdpSocket};
use std::path::PathBuf;

use clap::Args;
use glam::UVec2;

use super::Error;
use crate::app::{Placement, Setup};
use crate::export::Target;
use crate::input;
use crate::workspace::{Canvas, DEFAULT_SIZE, Wall, parse_size};

#[derive(Args, Default)]
#[command(next_help_heading = "Screens")]
pub struct Screens {
    /// In pixels [default for files: 1920x1080]
    #[arg(long, value_name = "WxH", value_parser = parse_size)]
    pub size: Option<UVec2>,
    /// Fill this monitor: its number from 1, or its name
    #[arg(long, value_name = "N")]
    monitor: Option<String>,
    /// Spread one canvas over the tiles of a wall file
    #[arg(long, value_name = "FILE.toml")]
    pub wall: Option<PathBuf>,
    /// Show or write only this tile of the wall, counted row by row from 1
    #[arg(long, value_name = "N", requires = "wall")]
    pub tile: Option<usize>,
    /// Take touches from TUIO 1.1 on this UDP port of the loopback, or at ADDRESS:PORT
    #[arg(long, value_name = "PORT", num_args = 0..=1, default_missing_value = "3333", value_parser = address)]
    tuio: Option<SocketAddr>,
    /// Let changes happen at once, and slides only fade. The window's menu keeps this for good
    #[arg(long)]
    reduced_motion: bool,
}

fn address(text: &str) -> Result<SocketAddr, &'static str> {
    let on_loopback = text.parse().ok().map(|port: u16| (Ipv4Addr::LOCALHOST, port).into());
    let on_usual_port =
        || text.parse().ok().map(|address: std::net::IpAddr| (address, 3333).into());
    on_loopback
        .or(text.parse().ok())
        .or_else(on_usual_port)
        .ok_or("write a port such as 3333, or an address and a port such as 0.0.0.0:3333")
}

impl Screens {
    pub fn wall(&self) -> Result<Option<Wall>, Error> {
        let wall = self.wall.as_deref().map(Wall::load).transpose()?;
        match wall.as_ref().zip(self.tile).filter(|(wall, tile)| wall.tile(*tile).is_none()) {
            Some((wall, _)) => Err(input::Error::Settings(format!(
                "--tile: this wall's tiles are 1 to {}.",
                wall.count()
            ))
            .into()),
            None => Ok(wall),
        }
    }

    /// `spared` are files that no output may replace.
    pub fn target(&self, spared: &[PathBuf]) -> Result<Target, Error> {
        let wall = self.wall()?;
        let size = wall.as_ref().map(Wall::size).or(self.size).unwrap_or(DEFAULT_SIZE);
        Ok(Target {
            canvas: Canvas::still(size.as_vec2()),
            tile: wall.zip(self.tile).and_then(|(wall, tile)| wall.tile(tile)),
            fps: None,
            spared: [spared, self.wall.as_slice()].concat(),
        })
    }

    /// A wall has a window for each tile, unless `is_overview` asks for all of it in one.
    pub fn setup(&self, is_full_screen: bool, is_overview: bool) -> Result<Setup, Error> {
        let (wall, plain) = (
            self.wall()?,
            Placement {
                part: None,
                size: self.size,
                monitor: self.monitor.clone(),
                is_full_screen: false,
            },
        );
        let placements = match &wall {
            None => {
                vec![Placement { is_full_screen: is_full_screen && self.size.is_none(), ..plain }]
            }
            Some(wall) if is_overview && self.tile.is_none() => vec![Placement {
                part: Some(crate::scene::Rect::sized(glam::Vec2::ZERO, wall.size().as_vec2())),
                ..plain
            }],
            Some(wall) => {
                let named = |tile: usize| {
                    wall.monitors
                        .get(tile - 1)
                        .map(|monitor| monitor.as_str().map_or(monitor.to_string(), String::from))
                };
                let tiles = self.tile.map_or(1..=wall.count(), |tile| tile..=tile);
                tiles
                    .map(|tile| Placement {
                        part: wall.tile(tile),
                        monitor: self
                            .monitor
                            .clone()
                            .filter(|_| self.tile.is_some())
                            .or(named(tile)),
                        ..plain.clone()
                    })
                    .collect()
            }
        };
        let listen = |address: SocketAddr| {
            UdpSocket::bind(address).map_err(|cause| input::Error::Settings(format!("--tuio cannot listen on {address}: {cause}. Close the program that does, or choose another port.")))
        };
        let tuio = self.tuio.map(listen).transpose()?;
        tuio.iter()
            .filter_map(|socket| socket.local_addr().ok())
            .for_each(|address| crate::host::report(&format!("Listening for TUIO on {address}.")));
        Ok(Setup {
            placements,
            wall: wall.as_ref().map(Wall::size),
            tuio,
            reduces_motion: self.reduced_motion,
        })
    }
}
