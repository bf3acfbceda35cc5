//! The tests of `src/ctl/`.

mod commands;
mod dashboard;
mod encoding;
mod endurance;
mod fields;
mod icons;
mod image;
mod lcdproc;
mod mqtt;
mod options;
mod pipes;
mod readings;
mod restarts;
mod session;
mod sharing;
mod sources;
mod sysinfo;
mod sysinfo_readings;
