//! What must hold for every registered view.

use super::Settings;
use crate::options::{Arity, Control, Declared, Given, Spec};

/// A valid value for an option that is not its default.
pub fn example_value(spec: &Spec, view: &Settings) -> String {
    let offered: Vec<&str> = match spec.control {
        Control::Choice(choices) | Control::Suggestions(choices) => {
            choices.iter().map(|choice| choice.name).collect()
        }
        Control::Checkbox => vec!["true"],
        _ => vec!["1", "week", "a=b", "1..2", "a,b", "a@2021", "800x600"],
    };
    let is_new = |value: &&str| (spec.check)(value).is_ok() && view.values(spec.name) != [*value];
    offered
        .into_iter()
        .find(is_new)
        .unwrap_or_else(|| panic!("no example for --{}", spec.flag))
        .into()
}

#[test]
fn every_option_is_saved_and_read_back() {
    let keywords = crate::testing::Fixture::new("[topics]\njobs = [\"wage\"]");
    for view in Settings::all() {
        for spec in view.specs() {
            let value = match spec.control {
                Control::Path => keywords.source.files[0].clone().into(),
                _ => example_value(&spec, &view).into(),
            };
            let mut given = Given::default();
            given.insert(spec.name, vec![value]);
            let mut changed = view.clone();
            changed.apply_options(&given).unwrap();
            assert_ne!(changed, view, "--{} changes nothing", spec.flag);

            let saved = format!("[data]\n{}", toml::to_string(&changed).unwrap());
            let mut read: super::SavedPicture = toml::from_str(&saved).unwrap();
            assert!(saved.contains(&format!("[{}", view.name())));
            assert_eq!(read.take_view(), Some(changed), "--{} is not saved", spec.flag);
        }
    }
}

#[test]
fn declarations_agree_with_each_other() {
    let all = Settings::specs_of(&Settings::all());
    for view in Settings::all() {
        let specs = view.specs();
        assert_eq!(
            view.roles().len(),
            view.role_names().len(),
            "a role of {} is no option",
            view.name()
        );
        for spec in &specs {
            assert!(!spec.help.is_empty(), "--{} has no doc comment", spec.flag);
            let is_namesake = |other: &&Spec| other.name == spec.name || other.label == spec.label;
            assert_eq!(
                specs.iter().filter(is_namesake).count(),
                1,
                "--{} is not unique",
                spec.flag
            );
            assert!(
                spec.conflicts.iter().all(|name| specs.iter().any(|other| other.name == *name))
            );

            // Without a view's name, one flag serves all the views that have it.
            let shared = all.iter().find(|other| other.name == spec.name).unwrap();
            let form = |spec: &Spec| -> (String, Arity, Control) {
                (spec.flag.clone(), spec.arity, spec.control)
            };
            assert_eq!(form(shared), form(spec));
        }
    }
}
