//! The modules whose datasheets are known.

use Terminal::{
    BacklightMinus, BacklightPlus, Contrast, Ground, Logic, NegativeOut, Supply, Unused,
};

use super::PanelSignal::{self, Data, Enable, ReadWrite, RegisterSelect, Reset, Select};
use crate::buttons::Contact;

/// What its datasheet says of a module.
#[derive(Debug, PartialEq, Eq)]
pub struct Model {
    /// The value of `model` in `[panel]`, in lower case.
    pub name: &'static str,
    /// Pin 1 first.
    pub connector: &'static [Terminal],
    /// The patterns that hold unless the pin map has its own.
    pub chip_select: [&'static str; 2],
    /// Whether its logic takes 3.3 V, and not 5 V.
    pub runs_at_3v3: bool,
    /// What feeding the backlight takes, if there is one.
    pub backlight: Option<&'static str>,
}

/// One pin of a module's connector.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Terminal {
    /// VSS.
    Ground,
    /// VDD, for the logic.
    Supply,
    /// V0, from the wiper of a trimmer.
    Contrast,
    /// VEE, a negative voltage that the module makes for that trimmer.
    NegativeOut,
    /// The light's supply, or its anode.
    BacklightPlus,
    /// The light's return, where a transistor can switch it.
    BacklightMinus,
    /// To be left open.
    Unused,
    /// The only kind that a GPIO line may drive.
    Logic(PanelSignal),
    /// Not on the module: one leg of a button beside it.
    Contact(Contact),
}

#[rustfmt::skip]
const TWENTY_PINS: &[Terminal] = &[
    Ground, Supply, Contrast, Logic(RegisterSelect), Logic(ReadWrite), Logic(Enable),
    Logic(Data(0)), Logic(Data(1)), Logic(Data(2)), Logic(Data(3)),
    Logic(Data(4)), Logic(Data(5)), Logic(Data(6)), Logic(Data(7)),
    Logic(Select(0)), Logic(Select(1)), Logic(Reset), NegativeOut, BacklightPlus, BacklightMinus,
];

#[rustfmt::skip]
const EIGHTEEN_PINS: &[Terminal] = &[
    Logic(Select(1)), Logic(Select(0)), Ground, Supply, Unused,
    Logic(RegisterSelect), Logic(ReadWrite), Logic(Enable),
    Logic(Data(0)), Logic(Data(1)), Logic(Data(2)), Logic(Data(3)),
    Logic(Data(4)), Logic(Data(5)), Logic(Data(6)), Logic(Data(7)),
    BacklightPlus, BacklightMinus,
];

/// With the wrong polarity this table swaps the halves, and loses nothing.
const SAFE_GUESS: [&str; 2] = ["10", "01"];

impl Model {
    /// The common 20-pin module, of which nothing else is known.
    pub(crate) const GENERIC: Self = Self {
        name: "generic",
        connector: TWENTY_PINS,
        chip_select: SAFE_GUESS,
        runs_at_3v3: false,
        backlight: Some("5 V through a resistor (see the module's datasheet)"),
    };

    /// Every model that a pin map may name.
    pub const ALL: &[Self] = &[
        Self {
            name: "sg12864c",
            chip_select: ["1x", "x1"],
            backlight: Some("5 V through 2.2 ohm, 1 W (LED: 4.2 V, 390 mA)"),
            ..Self::GENERIC
        },
        Self {
            name: "smg12864d",
            connector: EIGHTEEN_PINS,
            backlight: Some("5 V through about 10 ohm (LED: 80 mA)"),
            ..Self::GENERIC
        },
        Self {
            name: "sg12864i",
            chip_select: ["01", "10"],
            runs_at_3v3: true,
            backlight: Some("5 V (EL driver)"),
            ..Self::GENERIC
        },
        Self {
            name: "dg12864",
            backlight: None,
            ..Self::GENERIC
        },
        Self::GENERIC,
    ];

    /// Whether the connector has a pin for the signal.
    pub fn has(&self, signal: PanelSignal) -> bool {
        self.connector.contains(&Logic(signal))
    }
}

impl Terminal {
    /// The name to look for on the module, at most five characters long.
    pub fn label(self) -> String {
        match self {
            Ground => "VSS".into(),
            Supply => "VDD".into(),
            Contrast => "V0".into(),
            NegativeOut => "VEE".into(),
            BacklightPlus => "BL+".into(),
            BacklightMinus => "BL-".into(),
            Unused => "NC".into(),
            Logic(signal) => signal.label(),
            Self::Contact(contact) => contact.to_string(),
        }
    }
}
