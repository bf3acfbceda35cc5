//! The Raspberry Pi's 40-pin header. The old 26-pin header (revision 2) is its first 26 pins.

use HeaderPin::{FiveVolts, Gpio, Ground, ThreeVolts};

/// The labels of the header's chip on a Pi 1 to 3 or Zero, a Pi 4 and a Pi 5.
pub const CHIP_LABELS: [&str; 3] = ["pinctrl-bcm2835", "pinctrl-bcm2711", PI_5_LABEL];
/// The one whose writes cross PCIe, and may land late.
pub const PI_5_LABEL: &str = "pinctrl-rp1";

/// What is on a pin of the header.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum HeaderPin {
    /// A line, by Broadcom's number, which is also its offset on the chip.
    Gpio(u32),
    /// All of these are joined.
    Ground,
    /// The 3.3 V supply.
    ThreeVolts,
    /// The 5 V supply, which destroys a GPIO line that it touches.
    FiveVolts,
}

/// Pin 1 first.
#[rustfmt::skip]
pub const PINS: [HeaderPin; 40] = [
    ThreeVolts, FiveVolts, Gpio(2),    FiveVolts, Gpio(3),  Ground,   Gpio(4),    Gpio(14),
    Ground,     Gpio(15),  Gpio(17),   Gpio(18),  Gpio(27), Ground,   Gpio(22),   Gpio(23),
    ThreeVolts, Gpio(24),  Gpio(10),   Ground,    Gpio(9),  Gpio(25), Gpio(11),   Gpio(8),
    Ground,     Gpio(7),   Gpio(0),    Gpio(1),   Gpio(5),  Ground,   Gpio(6),    Gpio(12),
    Gpio(13),   Ground,    Gpio(19),   Gpio(16),  Gpio(26), Gpio(20), Ground,     Gpio(21),
];

/// Whether this value of `[gpio] chip` is the header's chip.
pub fn is_meant_by(chip: Option<&str>) -> bool {
    chip.is_none_or(|chip| {
        CHIP_LABELS
            .iter()
            .any(|label| label.eq_ignore_ascii_case(chip))
    })
}

/// The position of a GPIO on the header, from 1.
pub fn position_of(gpio: u32) -> Option<usize> {
    let index = PINS.iter().position(|&pin| pin == Gpio(gpio))?;
    Some(index + 1)
}

/// The GPIO behind a line name. Kernels differ in their names, and a pin map should work on all of
/// them.
pub fn gpio_named(name: &str) -> Option<u32> {
    Some(match name.to_uppercase().as_str() {
        "ID_SDA" | "ID_SD" => 0,
        "ID_SCL" | "ID_SC" => 1,
        "SDA1" => 2,
        "SCL1" => 3,
        "GPIO_GCLK" => 4,
        "SPI_CE1_N" => 7,
        "SPI_CE0_N" => 8,
        "SPI_MISO" => 9,
        "SPI_MOSI" => 10,
        "SPI_SCLK" => 11,
        "TXD0" | "TXD1" => 14,
        "RXD0" | "RXD1" => 15,
        name => return name.strip_prefix("GPIO")?.parse().ok(),
    })
}

/// The peripheral that shares a GPIO, and how to turn it off.
pub fn peripheral_on(gpio: u32) -> Option<(&'static str, &'static str)> {
    Some(match gpio {
        0 | 1 => ("the HAT EEPROM", "use no HAT"),
        2 | 3 => ("I2C", "turn I2C off (dtparam=i2c_arm=off in config.txt)"),
        4 => (
            "1-Wire",
            "turn 1-Wire off (no dtoverlay=w1-gpio in config.txt)",
        ),
        7..=11 => ("SPI", "turn SPI off (dtparam=spi=off in config.txt)"),
        14 | 15 => (
            "the UART",
            "turn the serial port off (enable_uart=0 in config.txt)",
        ),
        _ => return None,
    })
}

/// The drivers of 1-Wire and of SPI's chip selects request these as GPIO lines, so nobody else can.
pub fn is_held_by_its_peripheral(gpio: u32) -> bool {
    matches!(gpio, 4 | 7 | 8)
}

/// Whether the line is high from power-on until it is driven. The rest are pulled low.
pub fn is_pulled_high_at_boot(gpio: u32) -> bool {
    gpio <= 8
}

/// The lines to which the Pi's own PWM can be routed.
pub const PWM_GPIOS: [u32; 4] = [12, 13, 18, 19];
