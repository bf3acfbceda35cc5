//! Version 1 of the kernel's interface, through `gpio-cdev`.

use std::error::Error;
use std::io;
use std::path::Path;

use gpio_cdev::{Chip, LineDirection, LineRequestFlags, MultiLineHandle};

use super::{CONSUMER, ChipInfo, Levels, LineInfo, Lines, Pull, is_high, pack};

pub fn chip(path: &Path) -> io::Result<ChipInfo> {
    let chip = Chip::new(path).map_err(os_error)?;
    Ok(ChipInfo {
        path: path.into(),
        name: chip.name().into(),
        label: chip.label().into(),
    })
}

pub fn lines(path: &Path) -> io::Result<Vec<LineInfo>> {
    let describe = |line: gpio_cdev::Line| {
        let info = line.info().map_err(os_error)?;
        Ok(LineInfo {
            name: info.name().unwrap_or_default().into(),
            holder: info
                .is_kernel()
                .then(|| info.consumer().unwrap_or_default().into()),
            is_output: info.direction() == LineDirection::Out,
        })
    };
    Chip::new(path)
        .map_err(os_error)?
        .lines()
        .map(describe)
        .collect()
}

pub struct Request(MultiLineHandle);

impl Request {
    pub fn new(path: &Path, offsets: &[u32], levels: Levels) -> io::Result<Self> {
        let lines = Chip::new(path)
            .and_then(|mut chip| chip.get_lines(offsets))
            .map_err(os_error)?;
        lines
            .request(
                LineRequestFlags::OUTPUT,
                &unpack(levels)[..offsets.len()],
                CONSUMER,
            )
            .map(Self)
            .map_err(os_error)
    }
}

impl Lines for Request {
    fn set(&mut self, levels: Levels) -> io::Result<()> {
        self.0
            .set_values(&unpack(levels)[..self.0.num_lines()])
            .map_err(os_error)
    }

    fn get(&mut self) -> io::Result<Levels> {
        Ok(pack(
            self.0
                .get_values()
                .map_err(os_error)?
                .into_iter()
                .map(|value| value != 0),
        ))
    }

    fn turn(&mut self, _: Levels, _: Pull) -> io::Result<()> {
        Err(io::Error::new(
            io::ErrorKind::Unsupported,
            "GPIO uAPI v1 cannot turn a held line around",
        ))
    }
}

fn unpack(levels: Levels) -> [u8; Levels::BITS as usize] {
    std::array::from_fn(|index| is_high(levels, index).into())
}

/// `gpio-cdev` keeps its error's kind private, and shows the cause only as a source.
fn os_error(error: gpio_cdev::Error) -> io::Error {
    let code = error
        .source()
        .and_then(|cause| match cause.downcast_ref::<io::Error>() {
            Some(error) => error.raw_os_error(),
            None => cause
                .downcast_ref::<nix::Error>()
                .map(|&errno| errno as i32),
        });
    code.map_or_else(
        || io::Error::other(error.to_string()),
        io::Error::from_raw_os_error,
    )
}
