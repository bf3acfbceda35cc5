//! OpenType shaping: which glyphs of an outline font stand for a run of text, and where.

use std::sync::Arc;

use harfrust::{Buffer, Direction, Script, ShapeOptions, ShapePlan, ShaperFont};

/// Positions come in 64ths of a dot.
const PARTS: i32 = 64;
const MOST_PLANS: usize = 8;
/// A font that makes more of a run than this is taken for damaged.
const MOST_GLYPHS_A_CHARACTER: usize = 8;

/// Text of one script and one direction.
pub struct TextRun {
    /// In reading order, each with the number of the cluster that it belongs to. Those never fall.
    pub characters: Vec<(char, u32)>,
    /// Chooses the rules.
    pub script: Script,
    /// Whether it is read from right to left.
    pub is_rtl: bool,
}

/// Glyphs that cannot be parted, with measures in whole dots.
pub struct Cluster {
    /// The lowest number among its characters.
    pub number: u32,
    /// Each glyph's index in the font, and how far right of and above the pen it goes.
    pub glyphs: Vec<(u32, i64, i64)>,
    /// How far the pen moves on.
    pub advance: i64,
}

/// Shapes with one font at one size.
pub struct Shaper {
    font: harfrust::Font,
    size: u8,
    /// Making a plan takes longer than shaping a line with it.
    plans: Vec<ShapePlan>,
}

impl Shaper {
    /// `None` if `data` is no font.
    pub fn new(data: Arc<Vec<u8>>, size: u8) -> Option<Self> {
        let shared: Arc<dyn AsRef<[u8]> + Send + Sync> = data;
        Some(Self {
            font: harfrust::Font::new(shared, 0)?,
            size,
            plans: Vec::new(),
        })
    }

    /// The clusters in reading order. `None` if the font's rules fail.
    pub fn shape(&mut self, run: &TextRun) -> Option<Vec<Cluster>> {
        let direction = if run.is_rtl {
            Direction::RightToLeft
        } else {
            Direction::LeftToRight
        };
        let mut buffer = Buffer::new();
        for &(character, cluster) in &run.characters {
            buffer.push(character.into(), cluster);
        }
        buffer.set_content_type(Some(harfrust::ContentType::Unicode));
        buffer.set_direction(direction);
        buffer.set_script(Some(run.script));

        let plan = self.plan_for(run.script, direction);
        let font = ShaperFont::new(&self.font).with_scale(i32::from(self.size) * PARTS);
        let options = ShapeOptions::new().plan(Some(&self.plans[plan]));
        harfrust::shape(&font, &mut buffer, options).ok()?;
        if buffer.len() > MOST_GLYPHS_A_CHARACTER * run.characters.len() {
            return None;
        }

        let mut clusters = self.clusters_in(&buffer);
        if run.is_rtl {
            clusters.reverse();
        }
        Some(clusters)
    }

    /// The index in `plans`.
    fn plan_for(&mut self, script: Script, direction: Direction) -> usize {
        let suits =
            |plan: &ShapePlan| plan.script() == Some(script) && plan.direction() == direction;
        if let Some(index) = self.plans.iter().position(suits) {
            return index;
        }
        if self.plans.len() == MOST_PLANS {
            self.plans.clear();
        }
        self.plans.push(ShapePlan::new(
            &self.font,
            direction,
            Some(script),
            None,
            &[],
        ));
        self.plans.len() - 1
    }

    /// From left to right. Each advance is rounded alone, so that a word looks the same anywhere.
    fn clusters_in(&self, buffer: &Buffer) -> Vec<Cluster> {
        let reach = 8 * i64::from(self.size);
        let dots = |parts: i64| {
            let rounded = (parts + i64::from(PARTS / 2)).div_euclid(PARTS.into());
            rounded.clamp(-reach, reach)
        };
        let mut positions = buffer.glyph_positions().iter();
        let mut clusters = Vec::new();
        for infos in buffer
            .glyph_infos()
            .chunk_by(|one, next| one.cluster == next.cluster)
        {
            let mut pen = 0;
            let mut glyphs = Vec::new();
            for (info, position) in infos.iter().zip(positions.by_ref()) {
                let right = dots(pen + i64::from(position.x_offset));
                glyphs.push((info.glyph_id, right, dots(position.y_offset.into())));
                pen += i64::from(position.x_advance);
            }
            clusters.push(Cluster {
                number: infos[0].cluster,
                glyphs,
                advance: dots(pen).max(0),
            });
        }
        clusters
    }
}
