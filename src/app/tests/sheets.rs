//! Lifting, moving, fading and folding, on a table and on a river.

use super::*;
use crate::compare::{Lifted, Play, Pose};
use crate::scene::CellBlock;

impl Replay {
    pub(super) fn poses(&self) -> Vec<&Pose> {
        self.session.stage.workspace().sheets.iter().map(|sheet| &sheet.pose).collect()
    }

    pub(super) fn lifted(&self, sheet: usize) -> Lifted {
        self.poses()[sheet].lifted.clone().unwrap()
    }

    /// Where some of the picture's cells are on screen.
    pub(super) fn rect(&self, block: CellBlock) -> Rect {
        let view = self.session.stage.view(Layer::Picture);
        view.cell_layout(&view.grain()).unwrap().block_rect(block)
    }

    pub(super) fn lift(&mut self, block: CellBlock) {
        let rect = self.rect(block);
        self.holding(Modifiers::SHIFT, |replay| replay.drag(rect.min + 4.0, rect.max - 4.0, false));
    }

    /// Drags the top sheet by its tab, to a cell plus an offset in pixels.
    pub(super) fn carry(&mut self, to: [i64; 2], offset: Vec2) {
        let covered = self.lifted(self.poses().len() - 1).covered();
        let [from, to] = [covered, CellBlock { start: to, ..covered }]
            .map(|block| self.rect(block).min + vec2(20.0, -15.0));
        self.drag(from, to + offset, false);
    }

    pub(super) fn difference(&self, sheet: usize) -> Value {
        self.session.stage.numbers().unwrap()["sheets"][sheet]["difference"].clone()
    }
}

const YEAR_2001: CellBlock = CellBlock { start: [12, 3], size: [12, 4] };

#[test]
fn a_block_lifts_snaps_fades_folds_and_is_saved() {
    let mut replay = Replay::new(sample_workspace("unemployment"));
    replay.lift(YEAR_2001);
    assert_eq!(
        (replay.lifted(0).from, replay.difference(0)["overall"].as_f64()),
        (YEAR_2001, Some(0.0))
    );
    replay.carry([96, 3], vec2(4.0, -11.0));
    assert_eq!(replay.lifted(0).at, [96.0, 3.0]);
    let rows = sample_rows("unemployment");
    let labels = replay.numbers()["rows"].clone();
    let row = rows.iter().find(|row| labels[3] == row[0]).unwrap();
    let rate = |month: usize| row[1 + month].parse::<f64>().unwrap();
    let expected =
        (0..12).map(|month| (rate(12 + month) - rate(96 + month)).abs()).sum::<f64>() / 12.0;
    assert!((replay.difference(0)["rows"][0]["mean"].as_f64().unwrap() - expected).abs() < 1e-9);

    let paper = replay.rect(replay.lifted(0).covered());
    replay.wheel(paper.min + vec2(20.0, -15.0), -3.0);
    assert_eq!(replay.poses()[0].opacity, 0.7);
    replay.drag(paper.max, paper.centre(), false);
    assert_eq!(replay.poses()[0].fold, None, "it springs back");
    for (from, grab) in [(paper.max, [1.0, 1.0]), (vec2(paper.min.x, paper.centre().y), [0.0, 0.5])]
    {
        replay.holding(CONTROL, |replay| replay.drag(from, paper.centre(), false));
        let fold = replay.poses()[0].fold.unwrap();
        assert!(
            Vec2::from(fold.grab).distance(grab.into()) < 0.02
                && Vec2::from(fold.to).distance(Vec2::splat(0.5)) < 0.02
        );
        assert!(replay.shows_text("Back: sheet minus beneath"));
        replay.type_text("f");
    }

    replay.type_text("fd");
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("saved.toml");
    std::fs::write(&path, replay.session.stage.workspace().to_toml(&path).unwrap()).unwrap();
    assert_eq!(&Workspace::load(&path).unwrap(), replay.session.stage.workspace());
    replay.press(Key::Delete);
    assert!(replay.poses().is_empty());
    replay.undo();
    assert_eq!(replay.lifted(0).at, [96.0, 3.0]);
}

#[test]
fn sheets_match_in_size_stack_and_fold_together() {
    let mut replay = Replay::new(sample_workspace("unemployment"));
    replay.lift(CellBlock { start: [60, 9], size: [5, 2] });
    replay.lift(YEAR_2001);
    replay.type_text("mz");
    assert_eq!((replay.lifted(0).from.start, replay.lifted(0).covered()), ([60, 9], YEAR_2001));
    let paper = replay.rect(YEAR_2001);
    replay.holding(CONTROL | Modifiers::SHIFT, |replay| {
        replay.drag(paper.max, paper.centre(), false)
    });
    assert!(replay.poses().len() == 2 && replay.poses().iter().all(|pose| pose.fold.is_some()));
}

#[test]
fn headers_lift_whole_rows_and_a_thumbnail_flies_to_its_sheet() {
    let mut replay = Replay::new(sample_workspace("unemployment"));
    let [from, to] =
        ["Agriculture", "Construction"].map(|label| replay.label_rects(label)[0].centre());
    replay.holding(Modifiers::SHIFT, |replay| replay.drag(from, to, false));
    assert_eq!(replay.lifted(0).from, CellBlock::new(0..122, 0..2));
    replay.press(Key::Delete);

    replay.lift(YEAR_2001);
    replay.wheel(vec2(1800.0, 900.0), 10.0);
    let screen = Rect::from_min_size(Vec2::ZERO, replay.scene.size);
    assert!(!screen.overlaps(replay.rect(YEAR_2001)));
    replay.click_at(vec2(1850.0, 85.0), PointerButton::Primary);
    assert!(replay.rect(YEAR_2001).corners().iter().all(|corner| screen.contains(*corner)));
}

#[test]
fn a_similar_place_attracts_the_sheet() {
    let mut replay = Replay::new(sample_workspace("unemployment"));
    replay.lift(YEAR_2001);
    replay.type_text("s");
    let best = replay.session.stage.stack.matches.as_ref().unwrap()[0];
    replay.carry(best.block.start, vec2(20.0, 0.0));
    assert_eq!(replay.lifted(0).covered(), best.block);
    assert!((replay.difference(0)["overall"].as_f64().unwrap() - best.difference).abs() < 1e-9);
    replay.type_text("s");
    replay.carry(best.block.start, vec2(20.0, 0.0));
    assert_ne!(replay.lifted(0).covered(), best.block);
}

#[test]
fn find_similar_is_undone_redone_and_saved() {
    let is_finding = |replay: &Replay| {
        let is_on = replay.poses()[0].find_similar;
        let matches = replay.session.stage.stack.matches.as_ref();
        assert_eq!(matches.is_some_and(|matches| !matches.is_empty()), is_on);
        is_on
    };
    let mut replay = Replay::new(sample_workspace("unemployment"));
    replay.lift(YEAR_2001);
    replay.open_tab("Sheets");
    assert!(!is_finding(&replay));
    replay.click("Find similar");
    assert!(is_finding(&replay));
    replay.undo();
    assert!(!is_finding(&replay));
    replay.holding(CONTROL, |replay| replay.press(Key::Y));
    assert!(is_finding(&replay));

    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("saved.toml");
    crate::export::save_workspace(replay.session.stage.workspace(), &path).unwrap();
    let reopened = Replay::new(Workspace::load(&path).unwrap());
    assert!(is_finding(&reopened));
    assert_eq!(
        reopened.session.stage.stack.match_descriptions(),
        replay.session.stage.stack.match_descriptions()
    );
}

#[test]
fn one_key_plays_the_fade_then_the_fold_and_then_rests() {
    let mut replay = Replay::new(sample_workspace("unemployment"));
    replay.lift(YEAR_2001);
    replay.frame(vec![Event::Text("l".into())], 0.02);
    let opacities = [0.75, 0.75, 1.5].map(|after| {
        replay.frame(Vec::new(), after);
        (replay.session.stage.stack.top().unwrap().opacity(replay.now) * 100.0).round()
    });
    assert_eq!(opacities, [50.0, 0.0, 100.0]);
    replay.frame(vec![Event::Text("l".into())], 0.02);
    assert!(replay.poses()[0].play == Some(Play::Fold) && replay.session.stage.is_moving());
    replay.type_text("l");
    assert_eq!(replay.poses()[0].play, None);
}

#[test]
fn three_weeks_of_a_river_fold_over_three_others() {
    // In week n, the left stream says "tram" n times and the right one says it once.
    let mut csv = String::from("time,who,text\n");
    for week in 0..10 {
        let day = jiff::civil::date(2024, 1, 3) + jiff::Span::new().weeks(week);
        csv += &format!("{day},left,tram\n").repeat(week as usize);
        csv += &format!("{day},right,tram\n");
    }
    let file = crate::testing::Fixture::new(csv);
    let mut replay = Replay::from_file(file.source.files[0].clone());
    let view = replay.session.stage.view(Layer::Picture);
    let first = view.cells(&view.grain()).unwrap().extent().start[1];
    replay.lift(CellBlock::new(0..1, first + 1..first + 4));
    assert_eq!((&*replay.lifted(0).grain, replay.lifted(0).from.size), ("week", [1, 3]));
    replay.carry([0, first + 6], vec2(30.0, 6.0));
    assert_eq!(replay.lifted(0).shift(), [0, 5]);
    assert_eq!(replay.difference(0)["overall"], 5.0);
    replay.type_text("f");
    assert!(replay.poses()[0].fold.is_some() && replay.shows_text("Back: sheet minus beneath"));
}

#[test]
fn a_table_is_searched_sorted_and_zoomed_down_to_its_numbers() {
    let mut replay = Replay::new(sample_workspace("unemployment"));
    replay.click("2009-01");
    let rows = sample_rows("unemployment");
    let rate = |row: &&Vec<String>| (row[109].parse::<f64>().unwrap() * 10.0) as u32;
    let highest = rows.iter().max_by_key(rate).unwrap();
    assert_eq!(replay.numbers()["rows"][0], highest[0]);
    replay.search("2009-01");
    replay.wheel(replay.rect(CellBlock::new(108..109, 0..1)).centre(), 12.0);
    assert!(
        replay.shows_text(&highest[0]) && !replay.label_rects(&highest[109]).is_empty(),
        "{:?}",
        replay.texts()
    );
}
