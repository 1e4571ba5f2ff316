//! Which messages a wall's followers accept.

use super::*;
use crate::app::wall::{Explored, FrameState, Message};
use crate::fuzz::{case_count, damaged};
use crate::workspace::Story;

#[test]
fn a_message_cannot_name_a_file() {
    let home = sample_workspace("gaze");
    let mut forged = sample_workspace("gaze");
    let views::Settings::Gaze(settings) = &mut forged.picture.view else {
        panic!("the sample is not gaze")
    };
    settings.show.pattern = 2;
    let honest = forged.clone();
    let mut message = serde_json::to_value(Explored::new(&forged, &home)).unwrap();
    message["workspace"]["picture"]["data"] = serde_json::json!({ "files": ["../elsewhere.csv"] });
    for key in ["aois", "image", "video"] {
        message["workspace"]["picture"]["gaze"][key] = "../elsewhere.png".into();
    }
    let accepted = |message: &Value| {
        serde_json::from_value::<Explored>(message.clone()).unwrap().resolve(&home)
    };
    assert_eq!(accepted(&message), Some(honest));
    for origins in [serde_json::json!([]), serde_json::json!([9])] {
        message["origins"] = origins;
        assert_eq!(accepted(&message), None);
    }
}

#[test]
fn damaged_messages_of_a_leader_are_refused_or_can_be_drawn() {
    let story = Story::sample().unwrap();
    let mut drawn = 0;
    for slide in &story.slides {
        let stage = Stage::open(slide.workspace.clone(), &Progress::default()).unwrap();
        let home = stage.workspace();
        let explored = Some(Explored::new(stage.workspace(), stage.workspace()));
        let state = FrameState {
            slide: 0,
            since: Some(1.0),
            explored,
            pace: Default::default(),
            changed: 2.0,
            pointer: Some([5.0; 2]),
            is_touched: false,
            has_spotlight: false,
        };
        let valid = serde_json::to_vec(&Message {
            run: 1,
            number: 1,
            clock: 3.0,
            size: [800, 500],
            digest: Default::default(),
            state,
        })
        .unwrap();
        for case in 0..case_count() / 4 {
            let bytes = damaged(&valid, &mut fastrand::Rng::with_seed(case));
            let workspace =
                Message::parse(&bytes).and_then(|message| message.state.explored?.resolve(home));
            if let Some(workspace) =
                workspace.filter(|workspace| workspace != home && stage.can_switch_to(workspace))
            {
                let mut follower = stage.duplicate().unwrap();
                let follow = std::panic::AssertUnwindSafe(|| {
                    follower.reset_to(&workspace, Default::default(), 0.0);
                    follower.scene(
                        Canvas::for_export(vec2(800.0, 500.0)),
                        9.0,
                        &crate::scene::FixedWidthMeasure,
                        Default::default(),
                    )
                });
                assert!(
                    std::panic::catch_unwind(follow).is_ok(),
                    "{}",
                    String::from_utf8_lossy(&bytes)
                );
                drawn += 1;
            }
        }
    }
    assert!(drawn > 10, "{drawn}");
}
