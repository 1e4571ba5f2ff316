//! The examples at the end of each command's `--help`.

pub const ALL: &str = "Examples:
  twinriver                            the samples and your recent files, in a window
  twinriver posts.csv                  guess the view and the columns, and open a window
  twinriver inspect posts.xlsx         what is detected, and why
  twinriver a.csv b.csv -o both.png    two files as two streams, to a picture
  twinriver present                    a tour of the four views
  twinriver bridges --help             the options and examples of one command";

pub const COMPARE: &str = "Examples:
  twinriver compare spring.toml autumn.toml --fade 0.5
  twinriver compare 2019.csv 2021.csv --fold 0.4 -o fold.png";

pub const PRESENT: &str = "Examples:
  twinriver present --loop
  twinriver present story.toml -o talk.mp4 -o talk.pdf
  twinriver present story.toml --wall wall.toml --lead nats://server:4222";

pub const REDUCE: &str = "Examples:
  twinriver reduce posts --stream party --bin day -o counts
  twinriver reduce s3a://bucket/posts --like part.csv --master yarn -o s3a://bucket/counts -- --num-executors 40";

pub const INSPECT: &str = "Examples:
  twinriver inspect posts.xlsx
  twinriver inspect table.csv --header-row 3 --delimiter tab";

pub const BENCH: &str = "Examples:
  twinriver bench --sample town --size 3840x2160
  twinriver bench posts.csv --query border";

pub const DOCTOR: &str = "Examples:
  twinriver doctor";

pub const COMPLETIONS: &str = "Examples:
  twinriver completions bash > ~/.local/share/bash-completion/completions/twinriver
  twinriver completions fish > ~/.config/fish/completions/twinriver.fish";
