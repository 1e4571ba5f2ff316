//! Draws scenes on each back end, and checks their pixels.

use std::sync::Mutex;

use glam::{DAffine2, Vec2, dvec2, vec2};

use super::*;
use crate::compare::{self, Fold, Pose};
use crate::scene::{Color, Group, Mark, Quad, Rect, Scene, Shape, ShapeInstance};
use crate::testing;
use crate::views::{self, DrawContext};
use crate::work::{Progress, Workers};
use crate::workspace::{Canvas, Hover, Layer, Picture, Stage, Workspace};

const WHITE: Color = Color::from_hex(0xffffff);
const RED: Color = Color::from_hex(0xc80000);
const BLUE: Color = Color::from_hex(0x0028c8);

/// Runs on Vulkan and on OpenGL, whose contexts must not be made in parallel.
fn on_each_back_end(mut test: impl FnMut(&mut Offscreen, &Fonts)) {
    static GPU_LOCK: Mutex<()> = Mutex::new(());
    let _guard = GPU_LOCK.lock().unwrap_or_else(|poisoned| poisoned.into_inner());
    let fonts = Fonts::load();
    let backends = if cfg!(target_os = "linux") {
        vec![wgpu::Backends::VULKAN, wgpu::Backends::GL]
    } else {
        vec![wgpu::Backends::PRIMARY]
    };
    for backends in backends {
        test(&mut Offscreen::new(Gpu::headless_on(backends).unwrap()), &fonts);
    }
}

/// How two images differ, by each pixel's largest difference in a channel.
struct Difference {
    mean: f64,
    /// The number of pixels that differ by more than the tolerance.
    outliers: usize,
}

fn difference(a: &[[u8; 3]], b: &[[u8; 3]], tolerance: u8) -> Difference {
    assert_eq!(a.len(), b.len());
    let per_pixel: Vec<u8> =
        a.iter().zip(b).map(|(a, b)| (0..3).map(|c| a[c].abs_diff(b[c])).max().unwrap()).collect();
    Difference {
        mean: per_pixel.iter().map(|&d| f64::from(d)).sum::<f64>() / per_pixel.len() as f64,
        outliers: per_pixel.iter().filter(|&&d| d > tolerance).count(),
    }
}

fn is_inside(polygon: &[Vec2], point: Vec2) -> bool {
    (0..polygon.len()).all(|i| {
        (polygon[(i + 1) % polygon.len()] - polygon[i]).perp_dot(point - polygon[i]) >= 0.0
    })
}

#[test]
fn marks_match_their_geometry_sampled_64_times_a_pixel() {
    let trapezoid = [vec2(6.3, 5.5), vec2(58.0, 5.5), vec2(51.2, 24.8), vec2(12.0, 24.8)];
    let left_part = [
        trapezoid[0],
        trapezoid[0].lerp(trapezoid[1], 0.3),
        trapezoid[3].lerp(trapezoid[2], 0.3),
        trapezoid[3],
    ];
    let square = Rect::new(0.0, 0.0, 1.0, 1.0).corners().to_vec();
    let marks = vec![
        Mark::Quad(Quad { corners: trapezoid, colors: [RED, BLUE], split: 0.3 }),
        Mark::rounded_rect(Rect::from_centre_size(vec2(14.0, 42.0), Vec2::splat(17.0)), 8.5, BLUE),
        Mark::line([vec2(-4.0, 56.0), vec2(70.0, 61.0)], 2.5, RED),
        // Stretched 20 by 12: its stroke must still be 3 pixels wide.
        Mark::Shape(ShapeInstance {
            shape: Shape::new(square, vec![vec2(1.0, 0.0), vec2(1.0, 1.0)]),
            screen_from_shape: DAffine2::from_scale_angle_translation(
                dvec2(20.0, 12.0),
                0.0,
                dvec2(32.0, 34.0),
            ),
            fill: RED,
            stroke: BLUE,
            stroke_width: 3.0,
        }),
    ];
    let color_at = |p: Vec2| {
        let is_on_line = vec2(74.0, 5.0).normalize().perp_dot(p - vec2(-4.0, 56.0)).abs() < 1.25;
        // The first region that holds the point gives its colour.
        let regions = [
            (is_inside(&left_part, p), RED),
            (is_inside(&trapezoid, p) || p.distance(vec2(14.0, 42.0)) < 8.5, BLUE),
            (is_on_line, RED),
            (Rect::new(50.5, 34.0, 53.5, 46.0).contains(p), BLUE),
            (Rect::new(32.0, 34.0, 52.0, 46.0).contains(p), RED),
        ];
        regions.into_iter().find(|(contains, _)| *contains).map_or(WHITE, |(_, color)| color)
    };
    let pixel = |index: u32| {
        let samples = (0..64).map(|s| {
            vec2((index % 64) as f32, (index / 64) as f32)
                + (vec2((s % 8) as f32, (s / 8) as f32) + 0.5) / 8.0
        });
        [0, 1, 2].map(|c| {
            (samples.clone().map(|p| u32::from(color_at(p).rgb[c])).sum::<u32>() / 64) as u8
        })
    };
    let expected: Vec<[u8; 3]> = (0..64 * 64).map(pixel).collect();
    on_each_back_end(|offscreen, fonts| {
        let mut compared = |marks: Vec<Mark>| {
            let image = offscreen
                .render(&Scene { size: Vec2::splat(64.0), paper: WHITE, marks }, fonts)
                .unwrap();
            difference(&image.pixels, &expected, 32)
        };
        let Difference { mean, outliers } = compared(marks.clone());
        assert!(mean < 0.7 && outliers == 0, "{mean} {outliers}");
        for removed in 0..marks.len() {
            let Difference { mean, outliers } =
                compared([&marks[..removed], &marks[removed + 1..]].concat());
            assert!(mean > 0.7 && outliers > 0, "the test misses the loss of mark {removed}");
        }
    });
}

#[test]
fn a_group_fades_as_one_and_is_clipped() {
    let marks = vec![
        Mark::rect(Rect::new(0.0, 0.0, 20.0, 16.0), RED),
        Mark::rect(Rect::new(10.0, 0.0, 32.0, 16.0), BLUE),
    ];
    let group = Mark::Group(Group {
        clip: Rect::new(0.0, 0.0, 28.0, 8.0),
        clip_polygon: None,
        opacity: 0.5,
        marks: marks.into(),
    });
    on_each_back_end(|offscreen, fonts| {
        let image = offscreen
            .render(
                &Scene { size: vec2(32.0, 16.0), paper: WHITE, marks: vec![group.clone()] },
                fonts,
            )
            .unwrap();
        let found = [(5, 4), (15, 4), (30, 4), (15, 12)].map(|(x, y)| image.pixels[y * 32 + x]);
        // Where blue covers red, no red shows through.
        assert_eq!(
            difference(&found, &[[228, 128, 128], [128, 148, 228], [255; 3], [255; 3]], 1).outliers,
            0,
            "{found:?}"
        );
    });
}

const SIZE: Vec2 = vec2(960.0, 600.0);
/// How far a flap's shadow reaches at that size.
const SHADOW_PX: f32 = 30.0;

fn faded(opacity: f32) -> Pose {
    Pose { opacity, ..Pose::default() }
}

fn two_halves_of_the_year(pose: Pose) -> Stage {
    let mut workspace = testing::sample_workspace("flights");
    let mut sheet = workspace.picture.clone();
    let (views::Settings::Bridges(first), views::Settings::Bridges(second)) =
        (&mut workspace.picture.view, &mut sheet.view)
    else {
        panic!("the sample is bridges")
    };
    first.to = Some("2013-07-01".into());
    second.from = Some("2013-07-01".into());
    workspace.add_sheet(sheet, pose);
    workspace.compare = compare::Settings { indicators: false, ..Default::default() };
    let mut stage = Stage::open(workspace, &Progress::default()).unwrap();
    stage.align_scales().unwrap();
    stage
}

#[test]
fn fade_0_and_1_are_the_two_pictures_on_their_shared_scale_and_a_half_is_their_mix() {
    on_each_back_end(|offscreen, fonts| {
        let [beneath, half, sheet] = [0.0, 0.5, 1.0].map(|opacity| {
            offscreen
                .render(
                    &two_halves_of_the_year(faded(opacity)).scene(
                        Canvas::for_export(SIZE),
                        0.0,
                        fonts,
                        Hover::default(),
                    ),
                    fonts,
                )
                .unwrap()
        });
        let mix: Vec<[u8; 3]> = beneath
            .pixels
            .iter()
            .zip(&sheet.pixels)
            .map(|(a, b)| [0, 1, 2].map(|c| a[c].midpoint(b[c])))
            .collect();
        assert_eq!(difference(&half.pixels, &mix, 2).outliers, 0);
        assert!(difference(&beneath.pixels, &sheet.pixels, 40).outliers > 20_000);

        // Each view alone, on plain paper, knowing only the other's scale.
        let mut stage = two_halves_of_the_year(faded(0.5));
        stage.scene(Canvas::for_export(SIZE), 0.0, fonts, Hover::default());
        let (page, frame) = stage.page_and_frame(0.0, fonts);
        let mut views =
            [Layer::Picture, Layer::Sheet].map(|layer| testing::fresh_view(&stage, layer));
        let shared_scales =
            views.each_mut().map(|view| view.prepare(&frame, page.body, &Workers::Blocking));
        for ((view, faded), peer) in
            views.iter_mut().zip([&beneath, &sheet]).zip(shared_scales.chunks(1).rev())
        {
            let mut marks = Vec::new();
            view.draw(
                &frame,
                &DrawContext { peers: peer, is_stacked: true, ..testing::STANDALONE_CONTEXT },
                &mut marks,
            );
            let alone = offscreen
                .render(&Scene { size: SIZE, paper: frame.theme.paper, marks }, fonts)
                .unwrap();
            let body = |image: &RgbImage| -> Vec<[u8; 3]> {
                let is_in_body = |&(_, index): &(_, u32)| {
                    page.body
                        .contains(glam::uvec2(index % image.size.x, index / image.size.x).as_vec2())
                };
                image
                    .pixels
                    .iter()
                    .copied()
                    .zip(0..)
                    .filter(is_in_body)
                    .map(|(pixel, _)| pixel)
                    .collect()
            };
            assert_eq!(difference(&body(&alone), &body(faded), 0).outliers, 0);
        }
    });
}

fn two_tables(pose: Pose) -> Stage {
    let file = |base: usize| {
        let row = |row: usize| {
            format!(
                "r{row}{}\n",
                (0..9).map(|column| format!(",{}", base + row * column)).collect::<String>()
            )
        };
        testing::Fixture::new(format!(
            "k,a,b,c,d,e,f,g,h,i\n{}",
            (0..30).map(row).collect::<String>()
        ))
    };
    let files = [0, 300].map(file);
    let [picture, sheet] = files.each_ref().map(|file| Picture {
        data: file.source.clone(),
        view: views::Settings::Matrix(Default::default()),
    });
    let mut workspace = Workspace::new(picture);
    workspace.add_sheet(sheet, pose);
    Stage::open(workspace, &Progress::default()).unwrap()
}

#[test]
fn away_from_its_flap_a_fold_shows_the_sheet_or_what_lies_beneath() {
    on_each_back_end(|offscreen, fonts| {
        for open in [two_tables, two_halves_of_the_year] {
            let mut paper = Rect::default();
            let mut pixels = |pose: Pose| {
                let mut stage = open(pose);
                let scene = stage.scene(Canvas::for_export(SIZE), 0.0, fonts, Hover::default());
                paper = stage.stack.top().unwrap().paper();
                offscreen.render(&scene, fonts).unwrap().pixels
            };
            let [beneath, sheet] = [0.0, 1.0].map(|opacity| pixels(faded(opacity)));
            let folds = [
                Fold::peeled(0.0),
                Fold::peeled(1.0),
                Fold::peeled(0.4),
                Fold { grab: [0.0, 0.3], to: [0.5, 0.6] },
            ];
            let images = folds.map(|fold| pixels(Pose { fold: Some(fold), ..Pose::default() }));
            let mut shows_enough = Vec::new();
            for (fold, image) in folds.into_iter().zip(images) {
                let [grab, to] = [fold.grab, fold.to]
                    .map(|fraction| paper.min + Vec2::from(fraction) * paper.size());
                let normal = (to - grab).normalize_or_zero();
                // The pixels that tell the two pictures apart: showing the sheet, and what lies
                // beneath.
                let mut counts = [0_u32; 2];
                for (index, pixel) in image.into_iter().enumerate() {
                    let point =
                        vec2((index % SIZE.x as usize) as f32, (index / SIZE.x as usize) as f32)
                            + 0.5;
                    let side = (point - grab.midpoint(to)).dot(normal);
                    let is_near_flap = grab != to
                        && side > -SHADOW_PX
                        && paper
                            .grown(Vec2::splat(SHADOW_PX))
                            .contains(point - 2.0 * side * normal);
                    if paper.contains(point) && !is_near_flap {
                        assert_eq!(
                            pixel,
                            if side < 0.0 { beneath[index] } else { sheet[index] },
                            "{fold:?} at {point}"
                        );
                        counts[usize::from(side < 0.0)] +=
                            u32::from(beneath[index] != sheet[index]);
                    }
                }
                shows_enough.push(counts.map(|count| count > 2000));
            }
            assert_eq!(shows_enough, [[true, false], [false, true], [true; 2], [true; 2]]);
        }
    });
}

#[test]
fn tiles_and_back_ends_give_the_same_picture() {
    let mut images = Vec::new();
    on_each_back_end(|offscreen, fonts| {
        let scene = two_halves_of_the_year(faded(0.5)).scene(
            Canvas::for_export(SIZE),
            0.0,
            fonts,
            Hover::default(),
        );
        images.push(offscreen.render(&scene, fonts).unwrap());
        offscreen.tile_side = 250;
        images.push(offscreen.render(&scene, fonts).unwrap());
    });
    for image in &images[1..] {
        let Difference { mean, outliers } = difference(&image.pixels, &images[0].pixels, 16);
        assert!(mean < 0.1 && outliers < 20, "{mean} {outliers}");
    }
}

#[test]
fn panning_and_hovering_tessellate_nothing() {
    use crate::scene::{DragPhase, Gesture};
    on_each_back_end(|offscreen, fonts| {
        let mut stage =
            Stage::open(testing::sample_workspace("flights"), &Progress::default()).unwrap();
        let mut built = |stage: &mut Stage, now, pointer| {
            offscreen
                .render_frame(
                    &stage.scene(
                        Canvas::for_export(SIZE),
                        now,
                        fonts,
                        Hover { pointer, item: None },
                    ),
                    fonts,
                    || (),
                )
                .unwrap()
                .meshes_built
        };
        assert_eq!(built(&mut stage, 0.0, None), 2);
        stage.gesture(
            Layer::Picture,
            Gesture::Zoom { position: None, factor: 1.25, is_across: false },
            0.0,
        );
        built(&mut stage, 1.0, None);
        let from = SIZE / 2.0;
        for (step, phase) in
            [(5.0, DragPhase::Start), (8.0, DragPhase::Move), (11.0, DragPhase::Move)]
        {
            let to = from + Vec2::Y * step;
            stage.gesture(Layer::Picture, Gesture::Drag { from, to, phase }, step.into());
            assert_eq!(built(&mut stage, step.into(), Some(to)), 0);
        }
    });
}
