//! The options that say where a canvas is shown: monitors, walls and touch tables.

use std::net::{IpAddr, Ipv4Addr, SocketAddr, UdpSocket};
use std::path::PathBuf;

use clap::Args;
use glam::{UVec2, Vec2};

use super::Error;
use crate::app::{Placement, WindowSetup};
use crate::export::Target;
use crate::host;
use crate::scene::Rect;
use crate::workspace::{Canvas, DEFAULT_SIZE, Wall, parse_size};

const DEFAULT_TUIO_PORT: u16 = 3333;

#[derive(Args, Default)]
#[command(next_help_heading = "Screens")]
pub struct ScreenArgs {
    /// In pixels [default for files: 1920x1080]
    #[arg(long, value_name = "WxH", value_parser = parse_size)]
    size: Option<UVec2>,
    /// Fill this monitor: its number from 1, or its name
    #[arg(long, value_name = "N")]
    monitor: Option<String>,
    /// Spread one canvas over the tiles of a wall file
    #[arg(long, value_name = "FILE.toml")]
    wall: Option<PathBuf>,
    /// Show or write only this tile of the wall, counted row by row from 1
    #[arg(long, value_name = "N", requires = "wall")]
    tile: Option<usize>,
    /// Take touches from TUIO 1.1 on this UDP port of the loopback, or at ADDRESS:PORT
    #[arg(
        long,
        value_name = "PORT",
        num_args = 0..=1,
        default_missing_value = "3333",
        value_parser = parse_tuio_address
    )]
    tuio: Option<SocketAddr>,
    /// Let changes happen at once, and slides only fade. The window's menu keeps this for good
    #[arg(long)]
    reduced_motion: bool,
}

/// How a command wants its windows. With `--wall`, each tile normally gets a window.
#[derive(Clone, Copy, PartialEq)]
pub enum WindowMode {
    Windowed,
    /// Full screen, unless `--size` is given.
    FullScreen,
    /// The whole wall in one window, unless `--tile` is given.
    WallOverview,
}

impl ScreenArgs {
    /// Reads the `--wall` file, and checks `--tile` against it.
    pub fn load_wall(&self) -> Result<Option<Wall>, Error> {
        let Some(path) = &self.wall else { return Ok(None) };
        let wall = Wall::load(path)?;
        if self.tile.is_some_and(|tile| wall.tile(tile).is_none()) {
            let message = format!("--tile: this wall's tiles are 1 to {}.", wall.tile_count());
            return Err(Error::bad_option(message));
        }
        Ok(Some(wall))
    }

    /// No output may overwrite one of `inputs`, or the wall file.
    pub fn export_target(&self, inputs: &[PathBuf]) -> Result<Target, Error> {
        let wall = self.load_wall()?;
        let size = wall.as_ref().map(Wall::size).or(self.size).unwrap_or(DEFAULT_SIZE);
        Ok(Target {
            canvas: Canvas::for_export(size.as_vec2()),
            tile: wall.zip(self.tile).and_then(|(wall, tile)| wall.tile(tile)),
            fps: None,
            protected_files: [inputs, self.wall.as_slice()].concat(),
        })
    }

    /// Places the windows, and starts to listen for TUIO if that was asked for.
    pub fn window_setup(&self, mode: WindowMode) -> Result<WindowSetup, Error> {
        let wall = self.load_wall()?;
        Ok(WindowSetup {
            placements: self.placements(wall.as_ref(), mode),
            wall_size: wall.as_ref().map(Wall::size),
            tuio_socket: self.tuio.map(listen_for_tuio).transpose()?,
            reduces_motion: self.reduced_motion,
        })
    }

    fn placements(&self, wall: Option<&Wall>, mode: WindowMode) -> Vec<Placement> {
        let window = Placement {
            wall_region: None,
            size: self.size,
            monitor: self.monitor.clone(),
            is_full_screen: false,
        };
        let Some(wall) = wall else {
            let is_full_screen = mode != WindowMode::Windowed && self.size.is_none();
            return vec![Placement { is_full_screen, ..window }];
        };
        if let Some(tile) = self.tile {
            let monitor = self.monitor.clone().or(monitor_of_tile(wall, tile));
            vec![Placement { wall_region: wall.tile(tile), monitor, ..window }]
        } else if mode == WindowMode::WallOverview {
            let whole_wall = Rect::from_min_size(Vec2::ZERO, wall.size().as_vec2());
            vec![Placement { wall_region: Some(whole_wall), ..window }]
        } else {
            let tile_window = |tile: usize| Placement {
                wall_region: wall.tile(tile),
                monitor: monitor_of_tile(wall, tile),
                ..window.clone()
            };
            (1..=wall.tile_count()).map(tile_window).collect()
        }
    }
}

/// The monitor's name or number in the wall file. Tiles count from 1.
fn monitor_of_tile(wall: &Wall, tile: usize) -> Option<String> {
    let monitor = wall.monitors.get(tile - 1)?;
    Some(monitor.as_str().map_or(monitor.to_string(), String::from))
}

/// Accepts a port on the loopback, an address with a port, or an address alone.
fn parse_tuio_address(text: &str) -> Result<SocketAddr, &'static str> {
    if let Ok(port) = text.parse::<u16>() {
        Ok((Ipv4Addr::LOCALHOST, port).into())
    } else if let Ok(address) = text.parse::<SocketAddr>() {
        Ok(address)
    } else if let Ok(ip) = text.parse::<IpAddr>() {
        Ok((ip, DEFAULT_TUIO_PORT).into())
    } else {
        Err("write a port such as 3333, or an address and a port such as 0.0.0.0:3333")
    }
}

fn listen_for_tuio(address: SocketAddr) -> Result<UdpSocket, Error> {
    let socket = UdpSocket::bind(address).map_err(|cause| {
        Error::bad_option(format!(
            "--tuio cannot listen on {address}: {cause}. Close the program that does, or choose \
             another port."
        ))
    })?;
    if let Ok(bound) = socket.local_addr() {
        host::report(&format!("Listening for TUIO on {bound}."));
    }
    Ok(socket)
}
