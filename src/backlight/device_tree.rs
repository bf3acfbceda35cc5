//! Which pins the device tree gives to a device.

use std::fs;
use std::path::{Path, PathBuf};

use crate::config::header;
use crate::program::files;

/// A Pi 5's pin groups lie five folders down.
const MAX_DEPTH: usize = 8;
const MAX_PROPERTY_BYTES: u64 = 4096;

/// A pin that is given to a device.
pub struct PwmRoute {
    /// Its number on the header's chip.
    pub gpio: u32,
    /// Broadcom's code for the pin's function, where the tree uses those.
    pub function: Option<u32>,
}

/// The pins of `device`, a folder in `sysfs`. `None` if the tree cannot be read or understood.
pub fn routes(sysfs: &Path, device: &Path) -> Option<Vec<PwmRoute>> {
    let node = device.join("of_node");
    if !node.is_dir() {
        return None;
    }
    let mut routes = Vec::new();
    for phandle in cells(&node, "pinctrl-0") {
        let group = find_node(&sysfs.join("firmware/devicetree/base"), phandle, MAX_DEPTH)?;
        routes.extend(routes_in(&group)?);
    }
    Some(routes)
}

fn routes_in(group: &Path) -> Option<Vec<PwmRoute>> {
    let functions = cells(group, "brcm,function");
    // One function stands for all the pins.
    let function = |index: usize| functions.get(index).or(functions.first()).copied();
    let numbered = cells(group, "brcm,pins").into_iter().enumerate();
    let mut routes: Vec<PwmRoute> = numbered
        .map(|(index, gpio)| PwmRoute {
            gpio,
            function: function(index),
        })
        .collect();

    let names = property(group, "pins");
    let names = str::from_utf8(&names).ok()?;
    for gpio in names.split('\0').filter_map(header::gpio_named) {
        routes.push(PwmRoute {
            gpio,
            function: None,
        });
    }
    (!routes.is_empty()).then_some(routes)
}

fn find_node(node: &Path, phandle: u32, depth: usize) -> Option<PathBuf> {
    if cells(node, "phandle") == [phandle] {
        return Some(node.into());
    }
    let depth = depth.checked_sub(1)?;
    let entries = fs::read_dir(node).ok()?.flatten();
    let mut children = entries.filter(|entry| entry.file_type().is_ok_and(|kind| kind.is_dir()));
    children.find_map(|child| find_node(&child.path(), phandle, depth))
}

fn cells(node: &Path, name: &str) -> Vec<u32> {
    let bytes = property(node, name);
    let (cells, _) = bytes.as_chunks();
    cells.iter().copied().map(u32::from_be_bytes).collect()
}

/// Empty if the node has none of that name.
fn property(node: &Path, name: &str) -> Vec<u8> {
    files::read(&node.join(name), MAX_PROPERTY_BYTES).unwrap_or_default()
}
