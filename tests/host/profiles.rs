//! Runs this program's other tests again, in hosts with Bitwig's and Reaper's habits.

use std::env;
use std::process::Command;

use testkit::Profile;

fn assert_all_pass_in(host: &str) {
    let run = Command::new(env::current_exe().unwrap())
        .args(["--skip", "profiles::"])
        .env(Profile::VARIABLE, host)
        .output()
        .unwrap();
    let report = String::from_utf8_lossy(&run.stdout);
    let has_passed = run.status.success() && !report.contains(" 0 passed");
    assert!(has_passed, "with {}={host}: {report}", Profile::VARIABLE);
}

#[test]
fn every_host_test_passes_in_bitwig() {
    assert_all_pass_in("bitwig");
}

#[test]
fn every_host_test_passes_in_reaper() {
    assert_all_pass_in("reaper");
}
