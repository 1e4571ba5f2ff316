//! Each vendor's exports and folders, on files small enough to add up by hand.

use super::*;

/// Each participant as `name: area=time …; from>to=count …`, with `|` between them.
fn describe(numbers: &Value) -> String {
    let participant = |one: &Value| {
        let dwell = one["dwell_ms"].as_object().unwrap().iter();
        let mut dwell: Vec<String> = dwell
            .map(|(area, time)| format!("{area}={}", time.as_f64().unwrap().round()))
            .collect();
        let route = |route: &Value| {
            format!(
                "{}>{}={}",
                route["from"].as_str().unwrap(),
                route["to"].as_str().unwrap(),
                route["count"]
            )
        };
        let mut routes: Vec<String> =
            one["transitions"].as_array().unwrap().iter().map(route).collect();
        dwell.sort();
        routes.sort();
        format!("{}: {}; {}", one["name"].as_str().unwrap(), dwell.join(" "), routes.join(" "))
    };
    let all: Vec<String> =
        numbers["participants"].as_array().unwrap().iter().map(participant).collect();
    all.join(" | ")
}

fn sandbox_with(files: &[(&str, &str)]) -> Sandbox {
    let sandbox = Sandbox::new();
    for (name, text) in files {
        sandbox.write(name, text);
    }
    sandbox
}

/// Returns what the program said.
#[track_caller]
fn check(files: &[(&str, &str)], command: &str, expected: &str) -> String {
    let (numbers, stderr) = sandbox_with(files).numbers(&[], command);
    assert_eq!(describe(&numbers), expected, "{stderr}");
    stderr
}

#[test]
fn each_case_gives_its_dwell_times_and_transitions() {
    let words = "asc-with-areas: Bäume=450 Tür=300; Tür>Bäume=2";
    for (file, aois, expected) in [
        ("gazepoint-folder", "", "User 7: key=300 map=300; key>map=1 map>key=1"),
        ("neon-folder", "", "Wren: key=300 map=200; map>key=1"),
        (
            "areas-per-trial.csv",
            "areas-per-trial-aois.csv",
            "s1: cat=450 dog=550; cat>dog=1 dog>cat=2",
        ),
        ("trackloss.csv", "", "k1: Ball=60 Cup=20; Ball>Cup=1"),
        (
            "hit-columns.csv",
            "",
            "k1: Distractor=60 Target=120; Distractor>Target=1 Target>Distractor=1 | k2: Distractor=100 Target=80; Distractor>Target=1",
        ),
        (
            "eyelink-same-label.txt",
            "",
            "r1: fox=200 hen=250 saw=150 the (1)=280 the (4)=120; fox>saw=1 saw>the (4)=1 the (1)>fox=1 the (1)>hen=1 the (4)>the (1)=1",
        ),
        ("asc-with-areas.asc", "", words),
        ("asc-with-areas.asc", "words.ias", words),
        ("imotions-samples.txt", "", "r01: key=300 map=200; map>key=1"),
        (
            "varjo-time.csv",
            "",
            "varjo-time: Door=300 Lamp=200; Door>Desk=1 Door>Lamp=1 Lamp>Door=1",
        ),
        (
            "ogama-strings.txt",
            "",
            "Ann: A=2 B=2 C=1 D=1; A>B=2 B>C=1 C>D=1 D>A=1 | Bo: A=1 B=1 C=1 D=1; B>C=1 C>A=1 D>B=1",
        ),
    ] {
        let [file, aois_file] = [file, aois].map(|name| case(&format!("gaze/{name}")));
        let files = [&*file, "--aois".as_ref(), &*aois_file];
        let (numbers, stderr) =
            Sandbox::new().numbers(&files[..if aois.is_empty() { 1 } else { 3 }], "");
        assert_eq!(describe(&numbers), expected, "{stderr}");
        assert_eq!(
            stderr.contains("tracking was lost"),
            file.ends_with("trackloss.csv"),
            "{stderr}"
        );
    }
    let run = |name: &str| Outcome::of(Sandbox::new().command(&[&case(name)], "-o x.json"));
    run("gaze/gazepoint-folder").expect(0, &["Found 3 fixations", "Not used: User 7_all_gaze.csv"]);
    run("gaze/pupil-core-fixations.csv").expect(1, &["--aois FILE", "--screen WxH"]);
}

#[test]
fn fractions_and_pixels_meet_only_with_the_screen_s_size() {
    let files = [
        ("fractions.csv", "participant,duration,x,y\nP,100,0.2,0.2\nP,200,0.8,0.8\n"),
        ("pixels.csv", "participant,duration,x,y\nP,100,200,100\nP,200,800,400\n"),
        (
            "core.csv",
            "id,start_timestamp,duration,norm_pos_x,norm_pos_y\n0,5.0,100,0.2,0.8\n1,5.5,200,0.8,0.2\n",
        ),
        ("in-pixels.csv", "aoi,left,top,right,bottom\nmap,0,0,500,250\nkey,500,250,1000,500\n"),
        ("in-fractions.csv", "aoi,left,top,right,bottom\nmap,0,0,0.5,0.5\nkey,0.5,0.5,1,1\n"),
    ];
    for (command, name) in [
        ("fractions.csv --aois in-pixels.csv", "P"),
        ("pixels.csv --aois in-fractions.csv", "P"),
        ("core.csv --aois in-pixels.csv", "core"),
    ] {
        sandbox_with(&files)
            .run(&format!("{command} -o x.json"))
            .expect(1, &["fractions from 0 to 1", "--screen"]);
        check(
            &files,
            &format!("{command} --screen 1000x500"),
            &format!("{name}: key=200 map=100; map>key=1"),
        );
    }
}

#[test]
fn a_fixation_on_many_rows_counts_once_under_any_names() {
    for data in [
        "subject,fix_id,fix_duration,aoi\nP,1,200,a\nP,1,200,a\nP,,,\nP,2,300,b\nP,2,300,b\n",
        "subject,time,duration,aoi\nP,0,200,a\nP,100,200,a\nP,250,300,b\nP,350,300,b\nP,450,300,b\n",
        "subject,start,end,aoi\nP,0,200,a\nP,0,200,a\nP,250,550,b\nP,250,550,b\n",
        "subject,duration,aoi\nP,200,a\nP,200,a\nP,300,b\nP,300,b\nP,300,b\n",
        // Each sample has its own duration, or none.
        "subject,time,fixation_id,duration,aoi\nP,0,1,50,a\nP,50,1,50,a\nP,100,1,50,a\nP,150,1,50,a\nP,250,2,300,b\n",
        "subject,time,kind,aoi\nP,0,fixation,a\nP,100,fixation,a\nP,200,saccade,a\nP,250,fixation,b\nP,550,saccade,b\n",
    ] {
        check(&[("x.csv", data)], "x.csv", "P: a=200 b=300; a>b=1");
    }
    // Bins of one length are no repeats.
    let bins = "subject,start,duration,aoi\nP,0,100,a\nP,100,100,a\nP,200,100,b\nP,300,100,b\nP,400,100,b\n";
    check(&[("x.csv", bins)], "x.csv", "P: a=200 b=300; a>b=1");
}

#[test]
fn columns_of_hits_are_areas_and_conditions_are_not() {
    let data = "Subject,Trial,TimeFromOnset,Easy,Cat,Dog,TrackLoss\n\
                P,1,0,TRUE,TRUE,FALSE,FALSE\nP,1,20,TRUE,TRUE,FALSE,FALSE\nP,1,40,TRUE,NA,NA,TRUE\n\
                P,1,60,TRUE,FALSE,TRUE,FALSE\nP,1,80,TRUE,FALSE,TRUE,FALSE\nP,1,5000,TRUE,FALSE,FALSE,FALSE\n\
                P,1,5020,TRUE,FALSE,FALSE,FALSE\n";
    let expected = "P: Cat=40 Dog=40 other=20; Cat>Dog=1 Dog>other=1";
    let stderr = check(&[("x.csv", data)], "x.csv", expected);
    assert!(
        stderr.contains("1 sample with no known place") && stderr.contains("1 gap"),
        "{stderr}"
    );
    check(&[("x.csv", data)], "gaze x.csv --aoi Cat,Dog", expected);
    let tobii = "PARTICIPANT NAME\tGAZE EVENT DURATION\tAOI HIT [S - A]\taoi hit [S - b]\nP\t100\t1\t0\nP\t200\t0\t1\n";
    check(&[("x.tsv", tobii)], "x.tsv", "P: A=100 b=200; A>b=1");
}

#[test]
fn a_sample_is_of_the_eye_that_was_tracked_and_lost_if_neither_was() {
    let data = "RECORDING_SESSION_LABEL,TIMESTAMP,LEFT_GAZE_X,LEFT_GAZE_Y,LEFT_INTEREST_AREA_LABEL,RIGHT_GAZE_X,RIGHT_GAZE_Y,RIGHT_INTEREST_AREA_LABEL\n\
                P,0,.,.,.,5,5,a\nP,2,.,.,.,.,.,.\nP,4,.,.,.,9,9,.\nP,6,.,.,.,9,9,.\n\
                Q,0,5,5,a,.,.,.\nQ,2,7,7,b,.,.,.\nQ,4,7,7,b,.,.,.\n";
    let stderr =
        check(&[("x.csv", data)], "x.csv", "P: a=2 other=2; a>other=1 | Q: a=2 b=2; a>b=1");
    assert!(stderr.contains("1 sample with no known place"), "{stderr}");
}

#[test]
fn a_log_takes_its_areas_from_messages_and_from_the_files_that_it_names() {
    let log = "MSG 1 TRIALID a\nSTART 100 RIGHT EVENTS\n\
               MSG 100 !V IAREA ELLIPSE 1 0 0 100 100 left eye\n\
               MSG 100 !V IAREA FREEHAND 2 200,0 300,0 200,100 tail\n\
               EFIX R 100 200 100 50 50 9\nEFIX R 200 220 20 5 5 9\nEFIX R 300 500 200 210 10 9\nEND 600\n\
               MSG 900 TRIALID b\nSTART 1000 RIGHT EVENTS\n\
               MSG 1000 -14 !V IAREA FILE ..\\runtime\\aoi\\IA_2.ias\n\
               EFIX R 1020 1100 80 50 50 9\nEFIX R 1300 1340 40 50 50 9\nEND 1400\n";
    let moving = "# a comment\n0 -200 RECTANGLE 1 0 0 100 100 tail\n-201 -400 RECTANGLE 2 0 0 100 100 left eye\n";
    let expected =
        "p1: left eye=140 other=20 tail=280; left eye>other=1 other>tail=1 tail>left eye=1";
    for line_end in ["\n", "\r\n", "\r"] {
        let log = log.replace('\n', line_end);
        check(&[("run/p1.asc", &log), ("run/aoi/IA_2.ias", moving)], "run", expected);
    }
    sandbox_with(&[("p1.asc", log)])
        .run("p1.asc -o x.json")
        .expect(0, &["IA_2.ias", "No areas are given for 1 of 2 trials"]);
    let report = "RECORDING_SESSION_LABEL\tCURRENT_FIX_DURATION\tCURRENT_FIX_INTEREST_AREA_LABEL\np1\t70\ta\n";
    let stderr = check(&[("run/p1.asc", log), ("run/report.txt", report)], "run", "p1: a=70; ");
    assert!(stderr.contains("Not used: p1.asc"), "{stderr}");
}

#[test]
fn pupil_core_s_surfaces_are_areas_and_its_latest_export_is_read() {
    let all = "id,start_timestamp,duration,norm_pos_x,norm_pos_y\n0,5.0,100,0.1,0.1\n1,5.2,200,0.5,0.5\n2,5.5,300,0.9,0.9\n";
    let surface = |rows: &str| {
        format!(
            "world_index,fixation_id,start_timestamp,duration,norm_pos_x,norm_pos_y,on_surf\n{rows}"
        )
    };
    let map =
        surface("1,0,5.0,100,0.5,0.5,True\n2,0,5.0,100,0.5,0.5,True\n9,2,5.5,300,2,2,False\n");
    let key =
        surface("1,0,5.0,100,-1,0.5,False\n9,2,5.5,300,0.5,0.5,True\n10,2,5.5,300,0.5,0.5,True\n");
    let samples = "gaze_timestamp,confidence,norm_pos_x,norm_pos_y\n5.0,1,0.1,0.1\n";
    let files = [
        ("study/ann/000/user_info.csv", "key,value\nname,\n"),
        ("study/ann/000/exports/000/fixations.csv", all),
        ("study/ann/000/exports/001/fixations.csv", all),
        ("study/ann/000/exports/001/gaze_positions.csv", samples),
        ("study/ann/000/exports/001/surfaces/fixations_on_surface_map.csv", &map),
        ("study/ann/000/exports/001/surfaces/fixations_on_surface_key.csv", &key),
        ("study/bo/000/exports/000/surfaces/fixations_on_surface_map.csv", &map),
    ];
    let ann = "key=300 map=100 other=200; map>other=1 other>key=1";
    check(&files, "study", &format!("ann: {ann} | bo: map=100 other=300; map>other=1"));
    check(&files, "study/ann/000/exports/001", &format!("000: {ann}"));
    check(&files, "study/ann/000/exports/001/fixations.csv", &format!("000: {ann}"));
}

#[test]
fn preambles_name_the_participant_and_are_no_rows() {
    let imotions = "#INFO,,,,,,,\n#Respondent Name,Ann,,,,,,\n,,,,,,,\n#METADATA,,,,,,,\n\
                    #Display name,Timestamp,SlideEvent,SourceStimuliName,Fixation Index,Fixation Start,Fixation Duration,AOIs gazed at\n#DATA,,,,,,,\n\
                    Row,Timestamp,SlideEvent,SourceStimuliName,Fixation Index,Fixation Start,Fixation Duration,AOIs gazed at\n\
                    1,0,StartMedia,ad,,,,\n2,10,,,1,10,200,logo\n3,15,,,,,,\n4,110,,,1,10,200,logo\n\
                    5,300,,,2,300,150,face;logo\n6,400,,,2,300,150,face;logo\n7,500,EndMedia,ad,,,,\n8,510,,,3,510,90,\n";
    check(&[("001.csv", imotions)], "001.csv", "Ann: face=150 logo=200; logo>face=1");
    let ogama = "# File: x.txt\n# Contents: Gaze fixations table.\n#\n\
                 ID\tSubjectName\tTrialID\tTrialSequence\tCountInTrial\tStartTime\tLength\tPosX\tPosY\tAOI\t\n\
                 1\tBo\t3\t0\t1\t0\t100\t5,5\t6\tmap\t\n2\tBo\t3\t0\t2\t150\t200\t9\t9\tnowhere\t\n3\tBo\t3\t0\t3\t400\t50\t1\t1\tmap#key\t\n";
    check(&[("x.txt", ogama)], "x.txt", "Bo: key=50 map=100 other=200; map>other=1 other>key=1");
    let strings = "# File: x.txt\n#\nLoci Similarity\tAnn\tScanpath string\tSubject Group\t\nAnn\t100 %\tAaAb#Aa\t\t\n\
                   # The following part\n#\nSequence Similarity\tAnn\tScanpath string\tSubject Group\t\nAnn\t100 %\tAaAb#Aa\t\t\n";
    check(&[("x.txt", strings)], "x.txt", "Ann: Aa=2 Ab=1 other=1; Aa>Ab=1 Ab>other=1 other>Aa=1");
}

#[test]
fn files_of_one_name_are_told_apart_by_their_folders_and_a_copy_is_skipped() {
    let data = "aoi,start,end\na,0,100\nb,100,300\n";
    let each = "a=100 b=200; a>b=1";
    check(
        &[("s/ann/fixations.csv", data), ("s/bo/fixations.csv", data)],
        "s",
        &format!("ann: {each} | bo: {each}"),
    );
    let named = "participant,aoi,start,end\nP,a,0,100\nP,b,100,300\n";
    let stderr = check(&[("s/a.csv", named), ("s/a copy.csv", named)], "s", &format!("P: {each}"));
    assert!(stderr.contains("another file has the same fixations"), "{stderr}");
}

#[test]
fn a_recording_with_no_rows_or_no_areas_is_named() {
    let header = "FPOGX,FPOGY,FPOGS,FPOGD,FPOGID,FPOGV";
    let files = [
        ("s/Ann_fixations.csv", &*format!("{header},AOI\n0.1,0.1,0,0.2,1,1,map\n")),
        ("s/Bo_fixations.csv", &*format!("{header},AOI\n")),
        ("s/Cy_fixations.csv", &*format!("{header}\n0.1,0.1,0,0.2,1,1\n")),
    ];
    let stderr = check(&files, "s", "Ann: map=200; ");
    assert!(
        stderr.contains("Bo_fixations.csv holds no fixations")
            && stderr.contains("Cy_fixations.csv: no column has the areas"),
        "{stderr}"
    );
    // A cue that was not valid is no loss of tracking.
    let cued = "participant,trial,valid,aoi,duration\nP,1,0,a,100\nP,2,1,a,50\n";
    check(&[("x.csv", cued)], "x.csv", "P: a=150; ");
}

#[test]
fn pupil_cloud_s_enrichment_is_read_and_its_raw_data_is_not() {
    let fixations = "recording id,fixation id,start timestamp [ns],duration [ms]\nr,1,0,100\nr,2,200000000,50\n";
    let raw = format!("{fixations}r,3,900000000,70\n");
    let files = [
        ("s/a raw/sections.csv", "recording id,wearer name\nr,Ann\n"),
        ("s/a raw/run-r/fixations.csv", &*raw),
        ("s/mapper/export/fixations.csv", fixations),
        ("s/mapper/export/aoi_fixations.csv", "aoi name,recording id,fixation id\nmap,r,1\n"),
    ];
    check(&files, "s", "Ann: map=100 other=50; map>other=1");
}

#[test]
fn spellings_of_an_area_are_merged_unless_their_ids_differ() {
    let data = "participant,aoi,duration\nP,Map,100\nP,key,50\nP,map.,20\nP,Ｍap,5\nP,Map,1\n";
    let stderr = check(&[("x.csv", data)], "x.csv", "P: Map=126 key=50; Map>key=1 key>Map=1");
    assert!(stderr.contains("\"map.\" into \"Map\""), "{stderr}");
    let words = "participant,aoi,aoi_id,duration\nP,The,1,100\nP,the,4,50\n";
    check(&[("x.csv", words)], "x.csv", "P: The=100 the=50; The>the=1");
    let retyped =
        "participant,aoi,aoi_id,duration\nP,the,1,100\nP,the,4,50\nP,THE,1,5\nTotal,,,155\n";
    check(
        &[("x.csv", retyped)],
        "x.csv",
        "P: the (1)=105 the (4)=50; the (1)>the (4)=1 the (4)>the (1)=1",
    );
    // The same two pictures change places.
    let swapped = "participant,trial,aoi,aoi_id,duration\nP,1,cat,1,100\nP,1,dog,2,50\nP,2,cat,2,10\nP,2,dog,1,5\n";
    check(&[("x.csv", swapped)], "x.csv", "P: cat=110 dog=55; cat>dog=2");
}

#[test]
fn coverage_counts_what_is_not_shown_and_a_range_without_data_is_reported() {
    let data = "participant,stimulus,aoi,start,end\nP,s,a,0,100\nP,s,,100,200\nP,s,TrackLoss,200,300\n\
                P,s,b,500,400\nQ,s,b,0,100\nR,t,a,0,100\n";
    let sandbox = sandbox_with(&[("x.csv", data)]);
    for (options, shown) in [("", 3), ("--outside drop", 2), ("--stimulus all", 4)] {
        let (numbers, _) = sandbox.numbers(&[], &format!("x.csv {options}"));
        assert_eq!(numbers["coverage"], serde_json::json!({"read": 6, "shown": shown}));
    }
    sandbox
        .run("x.csv --range 5..9 -o x.json")
        .expect(0, &["--range: there is no data from 5 s on"]);
}

#[test]
fn other_tables_with_the_same_words_are_not_gaze() {
    for data in [
        "campaign,date,spend,roi\nspring,2024-03-01,100,1.5\nsummer,2024-06-01,200,2.5\n",
        "plate,entry time,fee\nA1,2024-03-01 10:00,3\nB2,2024-03-01 11:00,4\n",
        "time,type,title\n1,fix,crash\n2,feat,panel\n3,fix,typo\n",
        "subject,trial,time,hit,miss\nP,1,10,1,0\nP,2,20,0,1\nP,3,30,1,0\nP,4,40,1,0\n",
        "population,fixation_index,size\nnorth,0.12,40\nsouth,0.3,50\n",
        "patient,scan_path,age\nP,scans/1.nii,40\nQ,scans/2.nii,50\n",
        "aoi,date,ndvi\nnorth,2024-03-01,0.3\nsouth,2024-03-01,0.5\n",
    ] {
        let sandbox = sandbox_with(&[("x.csv", data)]);
        if sandbox.run("x.csv -o x.json").code == 0 {
            assert!(!sandbox.read("x.json").contains("\"gaze\""), "{data}");
        }
    }
}

#[test]
fn smis_event_export_gives_the_fixations_of_one_eye() {
    let sandbox = Sandbox::new();
    let export = "[BeGaze]\nSubject:\tP7\n\nTable Header for Fixations:\n\
        Event Type,Trial,Number,Start,End,Duration,Location X,Location Y,AOI hit\n\n\
        Table Header for Blinks:\nEvent Type,Trial,Number,Start,End,Duration\n\n\
        Fixation L,1,1,9000000,9200000,200000,10.5,20.5,map\n\
        Fixation R,1,1,9000000,9200000,200000,11.5,20.5,map\n\
        Blink L,1,1,9200000,9300000,100000\n\
        Fixation L,1,2,9300000,9600000,300000,90.5,20.5,key\n\
        Fixation L,1,3,9700000,9750000,50000,500.5,20.5,-\n";
    sandbox.write("events.txt", export);
    let (numbers, stderr) = sandbox.numbers(&[], "events.txt");
    let participant = &numbers["participants"][0];
    assert_eq!(participant["name"], "P7");
    assert_eq!(
        participant["dwell_ms"],
        serde_json::json!({"map": 200.0, "key": 300.0, "other": 50.0})
    );
    assert!(stderr.contains("1 fixation of the other eye"), "{stderr}");
}
