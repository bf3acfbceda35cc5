//! What programs that share the panel cost one another.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU64};
use std::time::{Duration, Instant};

use fastrand::Rng;
use ks0108d::raster::{Bitmap, Rect};
use ks0108d::request::{Entry, limits};
use ks0108d::scene::{SavedScene, Scene, SceneConfig};
use serde_bytes::ByteBuf;

use crate::daemon::{latency_rows, rig};
use crate::support::peer::{CANVAS, Peer};
use crate::support::random::noise;
use crate::{Table, microseconds};

/// The most replies that the system bus lets one connection wait for.
const MOST_CALLS_UNDER_WAY: u64 = 128;

pub fn measure(table: &mut Table) {
    flood(table, "ten flooding", 1, Some(50.0));
    flood(
        table,
        "ten flooding in bursts of 128",
        MOST_CALLS_UNDER_WAY,
        None,
    );
    layers(table);
    heaviest_batch(table);
    fullest_save(table);
}

/// Ten clients each send full frames of noise to a layer of their own, and wait only for the last
/// reply of a burst.
fn flood(table: &mut Table, case: &str, burst: u64, target: Option<f64>) {
    let rig = rig();
    let is_over = &AtomicBool::new(false);
    let calls = &AtomicU64::new(0);
    let address = &rig.sandbox.address();
    let start = Instant::now();
    std::thread::scope(|scope| {
        for number in 0..10 {
            scope.spawn(move || {
                let peer = Peer::new(address);
                let mut random = Rng::with_seed(number);
                let layer = peer
                    .layer(&format!("flood {number}"), [0, 0, 128, 64, 0])
                    .unwrap();
                let mut frame = || {
                    let mut rows = vec![0; 1024];
                    random.fill(&mut rows);
                    (0, 0, 128, 64, ByteBuf::from(rows))
                };
                while !is_over.load(Relaxed) {
                    (1..burst).for_each(|_| peer.send_to(&layer, CANVAS, "DrawBitmap", &frame()));
                    peer.canvas(&layer, "DrawBitmap", &frame()).unwrap();
                    calls.fetch_add(burst, Relaxed);
                }
            });
        }
        latency_rows(table, &format!("beside {case}"), &rig, target);
        is_over.store(true, Relaxed);
    });
    let rate = calls.load(Relaxed) as f64 / start.elapsed().as_secs_f64();
    table.row(
        &format!("D-Bus calls, {case}"),
        rate,
        "a second",
        None,
        None,
    );
}

/// Linear growth allows ten times as much for ten times the layers.
fn layers(table: &mut Table) {
    let picture: Bitmap = noise(&mut Rng::with_seed(0), 128, 64);
    let [few, many] = [6, 60].map(|count| {
        let rig = rig();
        let paths: Vec<String> = (0..count)
            .map(|number| rig.layer(&number.to_string(), [0, 0, 128, 64, 0]).unwrap())
            .collect();
        paths.iter().for_each(|path| rig.show(path, &picture));
        (
            microseconds(2000, || {
                rig.canvas(&paths[0], "SetPixel", &(0, 0, true)).unwrap()
            }),
            rig.daemon.status("RssAnon") as f64,
        )
    });
    table.row("A call with 6 full-size layers", few.0, "µs", None, None);
    table.row(
        "A call with 60",
        many.0,
        "µs",
        Some((10.0 * few.0).round()),
        None,
    );
    table.row("Heap and stacks with 6 layers", few.1, "KiB", None, None);
    table.row(
        "Heap and stacks with 60",
        many.1,
        "KiB",
        Some(10.0 * few.1),
        None,
    );
}

/// Calls are taken one at a time, so everyone waits for this.
fn heaviest_batch(table: &mut Table) {
    let rig = rig();
    let layer = rig.layer("wide", [0, 0, 1024, 64, 0]).unwrap();
    let area = Rect::new(0, 0, 1024, 64);
    let slanted = Entry::new("line")
        .with("x0", 0)
        .with("y0", 0)
        .with("x1", 1023)
        .with("y1", 63);
    let round = |op| {
        Entry::new(op)
            .with("x", 512)
            .with("y", 512)
            .with("radius", 512)
    };
    let kinds = [
        Entry::new("scroll").with("dx", 1).with("dy", 1),
        slanted.clone(),
        slanted.with("thickness", 9),
        round("circle"),
        round("arc")
            .with("start", -170)
            .with("sweep", 340)
            .with("thickness", 9),
        Entry::covering("rect", area)
            .with("radius", 31)
            .with("thickness", 9),
        Entry::covering("rect", area).with("fill", true),
        Entry::covering("bar", area).with("value", 50),
        Entry::covering("graph", area).with("values", vec![0.0, 1.0]),
    ];
    let time = |batch: Vec<Entry>| microseconds(3, || rig.canvas(&layer, "Draw", &batch).unwrap());
    let batches = kinds.map(|entry| vec![entry; limits::BATCH_ENTRIES as usize]);
    let times = batches.into_iter().chain([limited_shapes()]).map(time);
    let longest = times.fold(0.0, f64::max);
    table.row(
        "The slowest batch of 4,096 shapes on a 1024x64 layer",
        longest / 1e3,
        "ms",
        None,
        None,
    );
}

/// As many polygons and dials as a batch may hold, each as wide as the layer.
fn limited_shapes() -> Vec<Entry> {
    let bow_tie = vec![0.0, 0.0, 1023.0, 63.0, 0.0, 63.0, 1023.0, 0.0];
    let polygon = Entry::new("polygon")
        .with("points", bow_tie)
        .with("thickness", 1024);
    let dial = Entry::covering("dial", Rect::new(0, -480, 1024, 1024)).with("value", 50);
    let mut batch = vec![polygon; limits::BATCH_POINTS as usize / 4];
    batch.extend(vec![dial; limits::BATCH_DIALS as usize]);
    batch
}

fn fullest_save(table: &mut Table) {
    let config = SceneConfig {
        width: 128,
        height: 64,
        screen_interval: None,
        brightness: 100,
        idle_timeout: None,
    };
    let mut scene = Scene::new(config, None, Duration::ZERO);
    for number in 0..limits::LAYERS {
        let user = (number / limits::LAYERS_PER_USER) as u32;
        let area = Rect::new(0, 0, 1024, 64);
        scene
            .create_layer(user, &number.to_string(), area, 0, Duration::ZERO)
            .unwrap();
    }
    let time = microseconds(5, || SavedScene::of(&scene).to_json().unwrap());
    table.row(
        "Encoding the state of 256 such layers",
        time / 1e3,
        "ms",
        None,
        None,
    );
}
