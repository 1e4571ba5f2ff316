//! The forms of export that the real files do not cover, on examples small enough to read.

use super::*;
use crate::testing::Fixture;

fn read_with(data: &str, aois: Option<&str>) -> Result<Recordings, Error> {
    let data = Fixture::new(data);
    let aois = aois.map(Fixture::new);
    let request = ReadRequest {
        columns: &NamedColumns::default(),
        filters: &[],
        aois: aois.as_ref().map(|aois| aois.source.files[0].as_path()),
        fps: 25.0,
        screen: None,
    };
    Recordings::read(&data.source, &request, &Progress::default())
}

/// Each fixation as `area:duration`, with `|` between trials and `-` for no area.
fn describe(recordings: &Recordings) -> String {
    let fixation = |fixation: &Fixation| {
        format!(
            "{}:{}",
            fixation.area.map_or("-", |area| &recordings.areas[area as usize]),
            fixation.duration.round()
        )
    };
    let trials = recordings.fixations.chunk_by(|a, b| a.trial == b.trial);
    trials
        .map(|trial| trial.iter().map(fixation).collect::<Vec<_>>().join(" "))
        .collect::<Vec<_>>()
        .join(" | ")
}

fn assert_fixations(cases: &[(&str, &str)]) {
    for (data, expected) in cases {
        let recordings = read_with(data, None).unwrap_or_else(|error| panic!("{error}: {data}"));
        assert_eq!(describe(&recordings), *expected, "{data}");
    }
}

#[test]
fn every_generic_form_gives_its_fixations() {
    assert_fixations(&[
        ("AOIName,FixationDuration,Stimulus,Participant\nb,200,s,P\na,100,s,P\n", "b:200 a:100"),
        (
            "From,To,Participant,Stimulus,AOI\n0,100,P,s,a\n100,300,P,s,a|b\n300,350,P,s,\n",
            "a:100 b:200 -:50",
        ),
        ("participant,aoi,start_s,end_s\nP,a,0.5,0.75\nP,b,1,2\n", "a:250 b:1000"),
        ("participant;aoi;start;duration\nP;a;0,5;0,25\nP;b;1;1\n", "a:250 b:1000"),
        ("participant,aoi,start,end\nP,a,1754690230422467946,1754690230547467946\n", "a:125"),
        ("user,country,step\nP,NA,2\nP,ZA,1\nP,BW,3\n", "ZA:1 NA:1 BW:1"),
        (
            "visitor,page,time\nP,home,2021-03-01 10:00:00\nP,cart,2021-03-01 10:00:07\n",
            "home:7000 cart:0",
        ),
        ("id,t1,t2,t3\nP,a,b,b\nQ,b,a,\n", "a:1 b:1 b:1 | b:1 a:1"),
        // Rows out of order, a clock that starts again, and trials in a column.
        ("participant,aoi,start,end\nP,c,400,500\nP,a,0,100\nP,b,200,350\n", "a:100 b:150 c:100"),
        ("participant,aoi,start,end\nP,a,0,100\nP,b,200,350\nP,c,10,120\n", "a:100 b:150 | c:110"),
        (
            "participant,trial,aoi,start,end\nP,10,c,0,100\nP,9,b,200,350\nP,9,a,0,100\n",
            "a:100 b:150 | c:100",
        ),
    ]);
}

#[test]
fn every_vendor_s_form_gives_its_fixations() {
    assert_fixations(&[
        (
            "RECORDING_SESSION_LABEL\tCURRENT_FIX_DURATION\tCURRENT_FIX_INTEREST_AREA_LABEL\n\
             P\t100\tword\n\
             P\t200\t.\n\
             P\t300\t\".\"\n",
            "word:100 -:200 .:300",
        ),
        (
            "ParticipantName\tMediaName\tRecordingTimestamp\tFixationIndex\tGazeEventType\t\
             GazeEventDuration\tAOI[a - b]Hit\tAOI[c]Hit\n\
             P\tm\t0\t1\tFixation\t33\t1\t0\n\
             P\tm\t17\t1\tFixation\t33\t1\t0\n\
             P\tm\t33\t\tSaccade\t17\t\t\n\
             P\tm\t50\t2\tFixation\t17\t0\t1\n",
            "a - b:33 c:17",
        ),
        (
            "Recording timestamp [μs]\tSensor\tPresented Stimulus name\tEye movement type\t\
             Eye movement event duration [ms]\tEye movement type index\tAOI hit [x - y - a-1]\t\
             AOI hit [z - b]\n\
             0\tEye Tracker\tx - y\tFixation\t40\t1\t1\t\n\
             5000\tMouse\tx - y\tFixation\t40\t1\t1\t\n\
             10000\tEye Tracker\tx - y\tFixation\t40\t1\t1\t\n\
             20000\tEye Tracker\tx - y\tFixation\t40\t1\t1\t\n\
             30000\tEye Tracker\tz\tFixation\t40\t1\t\t1\n",
            "a-1:30 | b:10",
        ),
        (
            "RecordingTime [ms]\tStimulus\tParticipant\tCategory Binocular\tIndex Binocular\t\
             AOI Name Binocular\n\
             0\ts\tP\tVisual Intake\t1\ta\n\
             20\ts\tP\tVisual Intake\t1\ta\n\
             40\ts\tP\tSaccade\t1\t-\n\
             60\ts\tP\tVisual Intake\t2\tWhite Space\n\
             80\ts\tP\tVisual Intake\t3\t-\n",
            "a:40 -:20",
        ),
        (
            "MEDIA_NAME,FPOGX,FPOGY,FPOGS,FPOGD,FPOGID,FPOGV,USER,AOI\n\
             m,0.1,0.1,0,0.1,1,1,x,top-left\n\
             m,0.1,0.1,0,0.2,1,1,x,top-left\n\
             m,0,0,0,0.2,1,0,x,\n\
             m,0.5,0.5,0.3,0.1,2,1,x,top-left-dial\n",
            "top-left:200 dial:100",
        ),
    ]);
}

#[test]
fn outlines_assign_the_smallest_area_that_applies_at_the_time() {
    let fixations = "participant,stimulus,start,end,x,y\n\
                     P,s,0,100,5,5\n\
                     P,s,100,200,50,50\n\
                     P,s,200,300,5,5\n\
                     P,s,300,400,100,5\n\
                     P,s,400,500,,\n";
    let boxes = "aoi,left,top,right,bottom,stimulus,start,end\n\
                 page,0,0,100,100,,,\n\
                 logo,0,0,10,10,S,0,150\n\
                 else,0,0,9,9,t,,\n";
    let recordings = read_with(fixations, Some(boxes)).unwrap();
    assert_eq!(describe(&recordings), "logo:100 page:100 page:100 -:100");
    assert!(
        recordings
            .diagnostics
            .warnings()
            .any(|text| text.contains("1 fixation with no known place"))
    );
    let notch = "aoi,x,y\nL,0,0\nL,90,0\nL,90,20\nL,20,20\nL,20,90\nL,0,90\n";
    assert_eq!(describe(&read_with(fixations, Some(notch)).unwrap()), "L:100 -:100 L:100 -:100");
    // At 25 frames a second, frames 2 to 4 last from 40 to 160 ms.
    let viper = concat!(
        r#"<viper xmlns:d="d"><object name="car">"#,
        r#"<d:bbox x="0" y="0" width="60" height="60" framespan="2:4"/>"#,
        "</object></viper>",
    );
    assert_eq!(
        describe(&read_with(fixations, Some(viper)).unwrap()),
        "car:100 car:100 -:100 -:100"
    );
}

#[test]
fn faults_are_named_with_their_remedy() {
    let backwards = read_with("participant,aoi,start,end\nP,a,0,100\nP,b,300,200\n", None).unwrap();
    assert!(
        backwards
            .diagnostics
            .warnings()
            .any(|text| text.contains("an end before its start") && text.contains("line 3"))
    );
    let with_points = "participant,duration,x,y\nP,100,0.5,0.5\n";
    for (data, aois, phrase) in [
        ("participant,aoi,start,end\nP,b,300,200\n", None, "an end before its start"),
        (with_points, None, "--aois FILE"),
        (with_points, Some("aoi,left,top,right,bottom\na,10,10,90,90\n"), "one unit"),
        (with_points, Some("aoi,x,y\na,1,1\na,2,2\n"), "encloses nothing"),
        (with_points, Some("name,colour\na,red\n"), "needs the columns"),
        (with_points, Some("<viper><object"), "not ViPER XML"),
        ("a,b\nx,y\n", None, "--aoi COL"),
        ("RECORDING_SESSION_LABEL\tIA_LABEL\tIA_DWELL_TIME\nP\ta\t100\n", None, "Fixation Report"),
    ] {
        let error = read_with(data, aois).err().unwrap().to_string();
        assert!(error.contains(phrase), "{error}");
    }
}
