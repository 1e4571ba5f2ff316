//! The import panel has a working field for every declared option.

use super::shell_replay::ShellReplay;
use super::*;
use crate::options::{Control, Declared, Spec};
use crate::views::tests::example_value;

/// A column that no option names at first.
const SPARE_COLUMN: &str = "spare";

/// Sixty days of posts on two topics.
fn posts() -> String {
    let mut csv = format!("time,user,topic,text,{SPARE_COLUMN}\n");
    for day in 0..60 {
        let date = jiff::civil::date(2024, 1, 1) + jiff::Span::new().days(day);
        csv += &format!("{date},ann,tea,green tea now,\n").repeat(12 + day as usize % 5);
        csv += &format!("{date},bob,gin,cold gin later,\n").repeat(12 + day as usize % 3);
    }
    csv
}

impl ShellReplay {
    /// Opens the import panel for a view, with all its sections open and no need to scroll.
    fn in_import_panel(view: &views::Settings) -> Self {
        let mut app = Self::new();
        app.size = vec2(1920.0, 3200.0);
        app.drop_file("posts.csv", &posts());
        app.play([]);
        app.click(&["Menu", "How it is read…"]);
        // A change of view drops the options that were guessed.
        let all = views::Settings::all();
        let other = all.iter().find(|other| !other.is_same_view(view)).unwrap();
        app.click(&[&other.title(), &view.title()]);
        app.open_sections();
        app
    }

    fn open_sections(&mut self) {
        let texts = labels(&self.marks).into_iter().map(|label| label.text.to_string());
        let sections: Vec<String> =
            texts.filter(|text| text.ends_with(" options") && text != "More options").collect();
        for section in sections {
            self.click(&[&section]);
        }
    }

    fn edited(&self) -> crate::workspace::Picture {
        self.shell.import_workspace().expect("the import panel is not shown").picture.clone()
    }

    /// Replaces the text in the box at a point, one key at a time.
    fn type_at(&mut self, position: Vec2, text: &str) {
        self.click_at(position);
        let keys = text.chars().map(|character| Event::Text(character.into()));
        self.play([control(Key::A)].into_iter().chain(keys));
    }

    fn type_into(&mut self, label: &str, text: &str) {
        self.type_at(self.import_field(label, 0), text);
    }

    /// Gives an option a new value as a user would, and returns that value.
    fn operate(&mut self, spec: &Spec) -> String {
        let value = match spec.control {
            Control::Column { .. } => SPARE_COLUMN.into(),
            Control::Path => {
                // The topics view reads its keyword file at once.
                let path = self.folder.path().join("keywords.toml");
                std::fs::write(&path, "[topics]\njobs = [\"wage\"]").unwrap();
                path.display().to_string()
            }
            _ => example_value(spec, &self.edited().view),
        };
        match spec.control {
            Control::Checkbox => self.click_at(self.import_field(spec.label, 0)),
            Control::Text | Control::Path => self.type_into(spec.label, &value),
            Control::Column { .. } => self.pick(spec.label, &value),
            Control::Choice(choices) | Control::Suggestions(choices) => {
                let choice = choices.iter().find(|choice| choice.name == value).unwrap();
                self.pick(spec.label, choice.label);
            }
        }
        value
    }
}

#[test]
fn every_option_of_every_view_has_a_field_that_sets_it() {
    for view in views::Settings::all() {
        let mut app = ShellReplay::in_import_panel(&view);
        assert_eq!(app.edited().view, view);
        for spec in view.specs() {
            let case = format!("--{} of {}", spec.flag, view.name());
            let before = app.edited();
            let value = app.operate(&spec);
            let mut expected = before.clone();
            expected.view.edit(&spec, &[value]).unwrap();
            assert_ne!(expected, before, "the example changes nothing: {case}");
            assert_eq!(app.edited(), expected, "{case}");
        }
        for spec in app.edited().data.specs() {
            let before = app.edited().data;
            let value = app.operate(&spec);
            let mut expected = before.clone();
            expected.replace(&spec, &[value]).unwrap();
            assert_ne!(expected, before, "the example changes nothing: --{}", spec.flag);
            assert_eq!(app.edited().data, expected, "--{} in {}", spec.flag, view.name());
        }
    }
}

#[test]
fn a_bad_value_shows_its_error_and_a_good_one_is_in_the_workspace_after_open() {
    let mut app = ShellReplay::in_import_panel(&views::Settings::named("topics").unwrap());
    app.pick("Topic", "topic");
    let before = app.edited();
    // The second is valid until its last character.
    for bad in ["many", "12x"] {
        app.type_into("Bins in a fit", bad);
        assert!(app.shows_text(&format!("--window cannot be \"{bad}\"")));
        assert_eq!(app.edited(), before, "{bad}");
    }
    app.type_into("Bins in a fit", "30");
    assert!(!app.shows_text("cannot be"));
    app.click(&["Open"]);
    assert!(app.shell.import_workspace().is_none());
    let view = app.workspace().picture.view;
    assert_eq!((view.name(), view.values("window")), ("topics", vec!["30".to_string()]));
}

#[test]
fn a_list_takes_several_columns_and_a_suggestion_can_be_any_text() {
    let mut app = ShellReplay::in_import_panel(&views::Settings::named("bridges").unwrap());
    app.pick("Items", "topic");
    app.pick("Items", "user");
    assert_eq!(app.edited().view.values("items"), ["topic", "user"]);
    app.pick("Items", "topic");
    assert_eq!(app.edited().view.values("items"), ["user"]);

    app.pick("Times are", "Other…");
    app.type_at(app.import_field("Times are", 1), "%Y-%m-%d");
    assert_eq!(app.edited().view.values("time_format"), ["%Y-%m-%d"]);
    app.pick("Times are", "Year first");
    assert_eq!(app.edited().view.values("time_format"), ["ymd"]);
}

#[test]
fn sheets_stay_after_a_new_title_and_go_when_the_data_is_read_differently() {
    let mut app = ShellReplay::new();
    app.size = vec2(1920.0, 3200.0);
    app.drop_file("posts.csv", &posts());
    app.play([]);
    app.play([Event::Text("p".into())]);
    app.click(&["Menu", "How it is read…"]);
    app.open_sections();
    app.type_into("Title", "Drinks");
    assert_eq!(app.shell.import_workspace().unwrap().sheets.len(), 1);
    app.pick("Streams", "topic");
    assert!(app.shell.import_workspace().unwrap().sheets.is_empty());
}

#[test]
fn a_river_of_several_items_can_be_typed_as_it_is_shown() {
    let mut app = ShellReplay::in_import_panel(&views::Settings::named("bridges").unwrap());
    app.type_into("More rivers", "green + tea, gin");
    let view = app.edited().view;
    assert_eq!(view.values("multiples"), ["green + tea", "gin"]);
    let views::Settings::Bridges(settings) = view else { panic!("another view") };
    assert_eq!(settings.multiples, [vec!["green", "tea"], vec!["gin"]]);
}
