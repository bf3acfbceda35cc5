//! TOML as people write it: in any encoding and letter case, with every mistake reported at its
//! line. Pin maps, dashboards and the settings for MQTT are all read with this.

mod decode;
mod diagnostic;
mod document;
mod setting;
mod table;
mod values;

pub use decode::decode;
pub use diagnostic::{ConfigDiagnostic, describe};
pub use document::Document;
pub use setting::{Setting, Value, plain};
pub use table::Table;
pub use values::{duration, not_empty};
