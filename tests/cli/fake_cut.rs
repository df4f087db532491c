//! A campaign whose solver is a script that keeps count, and that a test can hold up or spoil.

use std::fs;
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use serde_json::Value;

use crate::harness::{Answer, Sandbox};

/// Its cutting force is ten times the speed. It writes half its history before it can be held up.
const SCRIPT: &str = r#"top=$(dirname "$0")
echo "$1" >> "$top/starts"
echo $$ > "$top/pid-$1"
mkdir "$top/busy" 2> /dev/null || echo "$1" >> "$top/overlaps"
printf 'time,Fc,Ff,Fp\n0,%s0,5,0\n0.6,%s0,5,0\n' "$1" "$1" > forces.csv
[ -e "$top/hook" ] && . "$top/hook"
while [ -e "$top/hold-$1" ] || [ -e "$top/hold" ]; do sleep 0.1; done
rmdir "$top/busy" 2> /dev/null
[ -e "$top/fail-$1" ] && exit 3
echo "1,${1}0,7,0" >> forces.csv"#;

impl Sandbox {
    /// Its runs have the speeds 1 to `runs`. `runner` holds the keys of that section.
    pub fn with_fake_cuts(runs: usize, runner: &str) -> Self {
        let sandbox = Self::with_campaign(&format!(
            "[process]\nkind = \"orthogonal\"\n[factors]\nvc = {:?}
            [solver]\nkind = \"command\"\ncommand = [\"{{{{ campaign_dir }}}}/cut\", \"{{{{ vc | int }}}}\"]
            [runner]\n{runner}\n",
            Vec::from_iter(1..=runs)
        ));
        sandbox.program("cut", SCRIPT);
        sandbox.write("starts", "");
        sandbox
    }

    pub fn edit(&self, old: &str, new: &str) {
        assert!(self.read("c.toml").contains(old));
        self.write("c.toml", &self.read("c.toml").replace(old, new));
    }

    pub fn remove(&self, name: &str) {
        fs::remove_file(self.path(name)).unwrap();
    }

    /// The speed of each solver that has started, in rising order.
    pub fn starts(&self) -> Vec<usize> {
        let mut speeds: Vec<usize> =
            self.read("starts").lines().map(|line| line.parse().unwrap()).collect();
        speeds.sort_unstable();
        speeds
    }

    /// Holds the results to the script's own law.
    pub fn assert_whole(&self) {
        let [speeds, cutting, feed] =
            ["vc", "Fc", "Ff"].map(|name| self.column("c.out/results.csv", name));
        for run in 0..speeds.len() {
            // From 60 % of the time on: from 5 to 7.
            let errors = [cutting[run] - 10.0 * speeds[run], feed[run] - 6.0];
            assert!(errors.iter().all(|error| error.abs() < 1e-9), "run {}: {errors:?}", run + 1);
        }
    }

    /// What `status` says of each run, whatever its exit status.
    pub fn runs(&self) -> Vec<Value> {
        let answer = self.run("status c.toml --json");
        let status: Value = serde_json::from_str(&answer.stdout).expect(&answer.stderr);
        status["runs"].as_array().unwrap().clone()
    }

    /// The first letter of each run's status, with `x` for one that has failed.
    pub fn letters(&self) -> String {
        let letter = |run: &Value| run["status"].as_str().unwrap().replace("failed", "x").remove(0);
        self.runs().iter().map(letter).collect()
    }

    pub fn await_letters(&self, letters: &str) {
        wait_until(|| Some(self.letters()).filter(|found| found != letters));
    }

    /// A file in the folder of a run, which counts from 1.
    pub fn of_run(&self, run: usize, name: &str) -> String {
        format!("c.out/{}/{name}", self.runs()[run - 1]["folder"].as_str().unwrap())
    }

    /// The process of the solver with a speed, once it has started.
    pub fn solver(&self, speed: usize) -> String {
        let read = || fs::read_to_string(self.path(&format!("pid-{speed}"))).unwrap_or_default();
        wait_until(|| read().is_empty().then(|| format!("no solver {speed}")));
        read().trim().into()
    }

    /// Starts a command, with its messages in the file `told`.
    pub fn spawn(&self, arguments: &str) -> Background<'_> {
        let told = fs::File::create(self.path("told")).unwrap();
        Background(
            self.command(arguments).stdout(Stdio::null()).stderr(told).spawn().unwrap(),
            self,
        )
    }
}

/// A command that is killed if the test ends first.
pub struct Background<'a>(pub Child, &'a Sandbox);

impl Background<'_> {
    pub fn await_message(&self, part: &str) {
        wait_until(|| Some(self.1.read("told")).filter(|told| !told.contains(part)));
    }

    pub fn signal(&self, name: &str) {
        let kill =
            Command::new("sh").args(["-c", &format!("kill -{name} {}", self.0.id())]).status();
        assert!(kill.unwrap().success());
    }

    pub fn end(mut self) -> Answer {
        wait_until(|| self.0.try_wait().unwrap().is_none().then(|| self.1.read("told")));
        let status = self.0.wait().unwrap().code().unwrap_or(-1);
        Answer { status, stdout: String::new(), stderr: self.1.read("told") }
    }
}

impl Drop for Background<'_> {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

/// Until `obstacle` names none.
#[track_caller]
pub fn wait_until(mut obstacle: impl FnMut() -> Option<String>) {
    let start = Instant::now();
    while let Some(obstacle) = obstacle() {
        assert!(start.elapsed() < Duration::from_secs(150), "still waiting: {obstacle}");
        std::thread::sleep(Duration::from_millis(200));
    }
}

/// A dead process that nobody has reaped is still listed, in the state Z.
pub fn is_alive(process: &str) -> bool {
    let state = Command::new("ps").args(["-o", "stat=", "-p", process]).output().unwrap().stdout;
    state.trim_ascii().first().is_some_and(|&letter| letter != b'Z')
}

/// How often a test kills `run`: the `usual` few times, or as many as `ORTHOCUT_KILLS` says.
pub fn kills(usual: usize) -> usize {
    std::env::var("ORTHOCUT_KILLS").map_or(usual, |count| count.parse().unwrap())
}
