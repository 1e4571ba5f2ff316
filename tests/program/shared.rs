/// A path in the folder of real data beside the checkout. Without that folder the test says that
/// it checked nothing, and in CI it fails.
fn shared(path: &str) -> Option<PathBuf> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared");
    if folder.join("data").is_dir() {
        return Some(folder.join(path));
    }
    assert!(std::env::var_os("CI").is_none(), "../shared/data is absent, and CI must test on it");
    // Written directly, since the test harness hides what a passing test prints.
    let test = std::thread::current().name().unwrap_or_default().to_owned();
    let notice = format!("NOT CHECKED: {test} needs ../shared/data, which is absent\n");
    std::io::Write::write_all(&mut std::io::stderr(), notice.as_bytes()).unwrap();
    None
}
