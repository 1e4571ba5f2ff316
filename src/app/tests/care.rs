//! What looks after the user: autosave, moved data, guides, less motion and the keyboard's pointer.

use super::shell::Visit;
use super::*;

const POSTS: &str = "time,user,text\n2021-01-01,a,hot tea now\n2021-06-01,b,cold gin later\n";

impl Visit {
    fn shown(&self) -> Workspace {
        self.shell.session.as_ref().unwrap().stage.workspace().clone()
    }
}

#[test]
fn work_and_slides_come_back_after_a_kill_and_after_another() {
    let mut visit = Visit::new();
    visit.drop_file("posts.csv", POSTS);
    visit.play([]);
    visit.play([Event::Text("a".into()), Event::Text("t".into())]);
    visit.zoom();
    visit.wait(2.5);
    let before = visit.shown();
    for _ in 0..2 {
        visit.start_again();
        assert!(visit.says("posts, and 1 slide"));
        visit.click(&["Bring it back"]);
        visit.wait(2.5);
        assert!(
            visit.shown() == before && visit.says("Save the story") && !visit.says("Bring it back")
        );
    }
    // Slides that were never saved outlast even a closing.
    visit.shell.close();
    visit.start_again();
    visit.click(&["Discard it"]);
    assert_eq!(visit.state().join("autosave").read_dir().unwrap().count(), 0);
}

#[test]
fn a_window_that_is_open_or_was_closed_offers_nothing() {
    let mut visit = Visit::new();
    visit.click(&["Late flights"]);
    visit.zoom();
    visit.wait(2.5);
    let mut first = std::mem::replace(&mut visit.shell, crate::app::Shell::start());
    visit.start_again();
    assert!(
        !visit.says("Bring it back")
            && visit.state().join("autosave").read_dir().unwrap().count() == 1
    );
    first.close();
    visit.start_again();
    assert!(!visit.says("Bring it back"));
}

#[test]
fn an_autosave_that_fails_says_so() {
    let mut visit = Visit::new();
    std::fs::write(visit.state().join("autosave"), "a file in the folder's place").unwrap();
    visit.click(&["Late flights"]);
    visit.zoom();
    assert!(visit.says("not being saved automatically") && visit.says("One bridge"));
}

#[test]
fn a_workspace_goes_on_with_its_moved_data() {
    let mut visit = Visit::new();
    let workspace = "format = 1\ntheme = \"dark\"\n[picture.data]\nfiles = [\"old/posts.csv\"]\n[picture.bridges]\nselect = [\"tea\"]\n";
    visit.drop_file("work.toml", workspace);
    visit.play([]);
    assert!(visit.says("is not there"));
    visit.drop_file("posts.csv", POSTS);
    visit.play([]);
    assert!(visit.shown().theme == crate::scene::ThemeName::Dark && visit.says("“tea”"));
}

#[test]
fn each_view_has_a_guide_once_and_then_in_the_menu() {
    let mut visit = Visit::new();
    std::fs::remove_file(visit.state().join("preferences.json")).unwrap();
    for round in 0..2 {
        for sample in crate::input::samples::SAMPLES
            .iter()
            .filter(|sample| !["posts", "match"].contains(&sample.name))
        {
            visit.start_again();
            visit.click(&[sample.title]);
            let title = visit.shown().picture.view.info().guide.title;
            assert_eq!(visit.says(title), round == 0, "{title}");
            visit.click(if round == 0 { &[] } else { &["Menu", "How to read this"] });
            assert!(visit.says(title));
            visit.click(&["Got it"]);
            assert!(!visit.says(title));
        }
    }
}

#[test]
fn with_less_motion_a_change_is_whole_in_its_first_frame() {
    let mut visit = Visit::new();
    visit.click(&["Late flights", "Menu", "Less motion"]);
    crate::scene::reduce_motion(false);
    visit.start_again();
    for name in ["flights", "town", "gaze", "unemployment"] {
        let mut replay = Replay::of(sample(name));
        replay.frame(["+", "+", "t"].map(|key| Event::Text(key.into())).into(), 0.02);
        let first = replay.scene.marks.len();
        assert!(
            !replay.session.stage.is_moving() && replay.scene.paper == Theme::dimmed(1.0).paper,
            "{name}"
        );
        replay.play([]);
        assert_eq!(replay.scene.marks.len(), first, "{name}");
    }
}

#[test]
fn keys_alone_select_a_block_and_lift_a_sheet() {
    let mut visit = Visit::new();
    visit.click(&["Late flights"]);
    visit.press(Key::K);
    let steps = ((visit.place("Boston") - vec2(960.0, 540.0)) / 20.0).round();
    for (count, keys) in
        [(steps.x, [Key::ArrowLeft, Key::ArrowRight]), (steps.y, [Key::ArrowUp, Key::ArrowDown])]
    {
        (0..count.abs() as u8).for_each(|_| visit.press(keys[usize::from(count > 0.0)]));
    }
    visit.press(Key::Enter);
    assert!(visit.says("“Boston”"));
    visit.play([Event::ModifiersChanged(Modifiers::SHIFT)]);
    [Key::J, Key::ArrowUp, Key::ArrowUp, Key::ArrowRight, Key::J]
        .into_iter()
        .for_each(|key| visit.press(key));
    assert!(visit.shown().sheets[0].pose.lifted.is_some());
}

#[test]
fn every_control_of_every_panel_has_a_name_for_screen_readers() {
    use egui::accesskit::{Action, Role};
    let mut faults = Vec::new();
    for name in ["posts", "town", "gaze", "unemployment"] {
        let mut replay = Replay::of(sample(name));
        replay.write("p");
        replay.session.panels.context.enable_accesskit();
        let is_tab = |label: &&crate::scene::Label| {
            label.rect.max.y < PANEL_CORNER.y && label.rect.min.x > 1000.0 && label.text.is_ascii()
        };
        let tabs: Vec<String> = labels(&replay.scene.marks)
            .into_iter()
            .filter(is_tab)
            .map(|label| label.text.to_string())
            .collect();
        assert!(tabs.len() > 1);
        for tab in tabs {
            replay.open(&tab);
            let output = replay
                .session
                .frame(
                    Default::default(),
                    Canvas::live(replay.scene.size, 1.0),
                    replay.now,
                    &replay.fonts,
                )
                .platform;
            let nodes = output.accesskit_update.unwrap().nodes;
            let controls: Vec<_> = nodes
                .iter()
                .map(|(_, node)| node)
                .filter(|node| {
                    node.supports_action(Action::Focus) && node.role() != Role::GenericContainer
                })
                .collect();
            let is_named = |node: &egui::accesskit::Node| {
                [node.label(), node.placeholder()]
                    .into_iter()
                    .flatten()
                    .any(|name| name.contains(char::is_alphanumeric))
                    || !node.labelled_by().is_empty()
            };
            let nameless: Vec<_> = controls
                .iter()
                .filter(|node| !is_named(node))
                .map(|node| (node.role(), node.value(), node.bounds()))
                .collect();
            assert!(controls.len() > 3);
            faults.extend(nameless.iter().map(|control| format!("{name}, {tab}: {control:?}")));
        }
    }
    assert!(faults.is_empty(), "{faults:#?}");
}

fn slides(visit: &Visit) -> usize {
    labels(&visit.marks).iter().filter(|label| &*label.text == "Morph").count()
}

#[test]
fn new_slides_outlast_bringing_back_old_ones_and_a_deleted_one_comes_back_by_undo() {
    let mut visit = Visit::new();
    visit.click(&["Late flights"]);
    visit.play([Event::Text("a".into())]);
    visit.wait(2.5);
    visit.start_again();
    visit.click(&["Two campaigns"]);
    visit.play([Event::Text("a".into())]);
    visit.click(&["Bring it back"]);
    assert_eq!(slides(&visit), 2);
    visit.play([Event::Text("t".into())]);
    let before = visit.shown();
    visit.click(&["×"]);
    assert_eq!(slides(&visit), 1);
    visit.play([Event::ModifiersChanged(CONTROL), control(Key::Z)]);
    assert!(slides(&visit) == 2 && visit.shown() == before);
    visit.play([control(Key::Z)]);
    assert!(slides(&visit) == 2 && visit.shown() != before);
}

#[test]
fn another_story_is_replaced_only_knowingly_and_a_copy_has_its_own_slides() {
    let mut visit = Visit::new();
    visit.click(&["Late flights"]);
    visit.play([Event::Text("a".into())]);
    let field = visit.place("story.toml");
    for (name, button) in [
        ("first", "Save the story"),
        ("first", "Save the story"),
        ("second", "Save the story"),
        ("first", "Replace the story of that name"),
    ] {
        let path = visit.folder.path().join(format!("{name}.toml"));
        visit.click_at(field);
        visit.play([control(Key::A), Event::Text(path.display().to_string())]);
        visit.click(&[button]);
        assert!(std::fs::read_to_string(path).unwrap().contains(&format!("\"{name}-slides/")));
    }
}
