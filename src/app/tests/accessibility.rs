//! Reduced motion, the keyboard's pointer, and names for screen readers.

use super::shell_replay::ShellReplay;
use super::*;

#[test]
fn with_less_motion_a_change_is_whole_in_its_first_frame() {
    let mut app = ShellReplay::new();
    app.click(&["Late flights", "Menu", "Less motion"]);
    crate::scene::set_reduced_motion(false);
    app.restart();
    for name in ["flights", "town", "gaze", "unemployment"] {
        let mut replay = Replay::new(sample_workspace(name));
        replay.frame(["+", "+", "t"].map(|key| Event::Text(key.into())).into(), 0.02);
        let first = replay.scene.marks.len();
        assert!(
            !replay.session.stage.is_moving()
                && replay.scene.paper == Theme::from_darkness(1.0).paper,
            "{name}"
        );
        replay.play([]);
        assert_eq!(replay.scene.marks.len(), first, "{name}");
    }
}

#[test]
fn keys_alone_select_a_block_and_lift_a_sheet() {
    let mut app = ShellReplay::new();
    app.click(&["Late flights"]);
    app.press(Key::K);
    let steps = ((app.find("Boston") - vec2(960.0, 540.0)) / 20.0).round();
    for (count, keys) in
        [(steps.x, [Key::ArrowLeft, Key::ArrowRight]), (steps.y, [Key::ArrowUp, Key::ArrowDown])]
    {
        for _ in 0..count.abs() as u8 {
            app.press(keys[usize::from(count > 0.0)]);
        }
    }
    app.press(Key::Enter);
    assert!(app.shows_text("“Boston”"));
    app.play([Event::ModifiersChanged(Modifiers::SHIFT)]);
    for key in [Key::J, Key::ArrowUp, Key::ArrowUp, Key::ArrowRight, Key::J] {
        app.press(key);
    }
    assert!(app.workspace().sheets[0].pose.lifted.is_some());
}

#[test]
fn every_control_of_every_panel_has_a_name_for_screen_readers() {
    use egui::accesskit::{Action, Role};
    let mut faults = Vec::new();
    for name in ["posts", "town", "gaze", "unemployment"] {
        let mut replay = Replay::new(sample_workspace(name));
        replay.type_text("p");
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
            replay.open_tab(&tab);
            let output = replay
                .session
                .frame(
                    Default::default(),
                    Canvas::interactive(replay.scene.size, 1.0),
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
