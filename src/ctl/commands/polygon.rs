//! `ks0108ctl polygon`.

use super::Run;
use crate::ctl::arguments::ShapeOptions;
use crate::ctl::client::Client;
use crate::program::ProgramError;
use crate::request::Entry;

/// Draw a closed shape through three or more points
#[derive(clap::Args)]
pub struct Polygon {
    /// Each corner, from the left and from the top
    #[arg(required = true, value_name = "X,Y", value_parser = point)]
    points: Vec<[i32; 2]>,
    #[command(flatten)]
    shape: ShapeOptions,
}

impl Run for Polygon {
    async fn run(self, client: &Client) -> Result<(), ProgramError> {
        let numbers: Vec<f64> = self.points.into_iter().flatten().map(f64::from).collect();
        let entry = Entry::new("polygon").with("points", numbers);
        client.show(&[self.shape.add_to(entry)]).await
    }
}

fn point(word: &str) -> Result<[i32; 2], &'static str> {
    const CURE: &str = "write each point as two whole numbers with a comma between, as in 10,20";
    let (x, y) = word.split_once(',').ok_or(CURE)?;
    let coordinate = |digits: &str| digits.trim().parse().map_err(|_| CURE);
    Ok([coordinate(x)?, coordinate(y)?])
}
