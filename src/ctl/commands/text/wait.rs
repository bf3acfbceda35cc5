//! `text --marquee --wait`.

use crate::ctl::client::Client;
use crate::dbus::interfaces::display::MeasureText;
use crate::draw::TextOperation;
use crate::program::ProgramError;
use crate::request::Entry;

/// Returns when the text of `entry`, which has just been drawn, has passed once. A text that does
/// not scroll needs no time.
pub async fn for_one_round(client: &Client, entry: &Entry) -> Result<(), ProgramError> {
    let start = tokio::time::Instant::now();
    let text = TextOperation::check(entry)?;
    let call = MeasureText {
        text: text.on_one_line(),
        font: text.font.clone(),
    };
    let (width, height) = client.ask(call).await?;
    let (canvas_width, _) = client.size().await?;
    if let Some(round) = text.marquee_round((width.into(), height.into()), canvas_width) {
        tokio::time::sleep_until(start + round).await;
    }
    Ok(())
}
