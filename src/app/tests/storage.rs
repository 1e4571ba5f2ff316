//! What lasts between runs: autosaved work, a workspace whose data has moved, and guides once read.

use super::shell_replay::ShellReplay;
use super::*;

const POSTS: &str = "time,user,text\n2021-01-01,a,hot tea now\n2021-06-01,b,cold gin later\n";

#[test]
fn work_and_slides_come_back_after_a_kill_and_after_another() {
    let mut app = ShellReplay::new();
    app.drop_file("posts.csv", POSTS);
    app.play([]);
    app.play([Event::Text("a".into()), Event::Text("t".into())]);
    app.zoom();
    app.wait(2.5);
    let before = app.workspace();
    for _ in 0..2 {
        app.restart();
        assert!(app.shows_text("posts, and 1 slide"));
        app.click(&["Bring it back"]);
        app.wait(2.5);
        assert!(
            app.workspace() == before
                && app.shows_text("Save the story")
                && !app.shows_text("Bring it back")
        );
    }
    // Slides that were never saved are kept even when the window is closed.
    app.shell.close();
    app.restart();
    app.click(&["Discard it"]);
    assert_eq!(app.state().join("autosave").read_dir().unwrap().count(), 0);
}

#[test]
fn a_window_that_is_open_or_was_closed_offers_nothing() {
    let mut app = ShellReplay::new();
    app.click(&["Late flights"]);
    app.zoom();
    app.wait(2.5);
    let mut first = std::mem::replace(&mut app.shell, crate::app::Shell::new());
    app.restart();
    assert!(
        !app.shows_text("Bring it back")
            && app.state().join("autosave").read_dir().unwrap().count() == 1
    );
    first.close();
    app.restart();
    assert!(!app.shows_text("Bring it back"));
}

#[test]
fn an_autosave_that_fails_says_so() {
    let mut app = ShellReplay::new();
    std::fs::write(app.state().join("autosave"), "a file in the folder's place").unwrap();
    app.click(&["Late flights"]);
    app.zoom();
    assert!(app.shows_text("not being saved automatically") && app.shows_text("One bridge"));
}

#[test]
fn a_workspace_goes_on_with_its_moved_data() {
    let mut app = ShellReplay::new();
    let workspace = "format = 1\ntheme = \"dark\"\n\
                     [picture.data]\nfiles = [\"old/posts.csv\"]\n\
                     [picture.bridges]\nselect = [\"tea\"]\n";
    app.drop_file("work.toml", workspace);
    app.play([]);
    assert!(app.shows_text("is not there"));
    app.drop_file("posts.csv", POSTS);
    app.play([]);
    assert!(app.workspace().theme == crate::scene::ThemeName::Dark && app.shows_text("“tea”"));
}

#[test]
fn each_view_has_a_guide_once_and_then_in_the_menu() {
    let mut app = ShellReplay::new();
    std::fs::remove_file(app.state().join("preferences.json")).unwrap();
    for round in 0..2 {
        for sample in crate::input::samples::SAMPLES
            .iter()
            .filter(|sample| !["posts", "match"].contains(&sample.name))
        {
            app.restart();
            app.click(&[sample.title]);
            let title = app.workspace().picture.view.info().guide.title;
            assert_eq!(app.shows_text(title), round == 0, "{title}");
            app.click(if round == 0 { &[] } else { &["Menu", "How to read this"] });
            assert!(app.shows_text(title));
            app.click(&["Got it"]);
            assert!(!app.shows_text(title));
        }
    }
}
