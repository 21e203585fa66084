//! Uses the window as a musician does, and checks what only a real display can show.

use anyhow::{Context, Result, ensure};
use testkit::places::{ABOVE_KNOB, GRIP, KNOB, KNOB_NAME, PRESETS, WHITE_KEY, WINDOW};
use testkit::{Desktop, Library, Score};

use super::instance::Instance;
use crate::project::Project;

const REOPENINGS: usize = 50;
const GAIN_VALUE: (u32, u32) = (1076, 618);
const ALGORITHM: (u32, u32) = (746, 67);

type Check = fn(&Library, &Desktop) -> Result<()>;

pub fn run(project: &Project) -> Result<()> {
    let library = super::library(project)?;
    let home = tempfile::tempdir()?;
    let desktop = Desktop::start(home.path())?;
    let checks: [(&str, Check); 8] = [
        ("it reopens 50 times while a note sounds", reopens),
        (
            "it can be closed before it is shown, or shown late",
            opens_late_or_never,
        ),
        (
            "two instances are open at once and share nothing",
            keeps_instances_apart,
        ),
        (
            "keys go to the host unless a field, a menu or a dialog is open",
            routes_keys,
        ),
        (
            "no note that the mouse plays is left stuck",
            leaves_no_stuck_note,
        ),
        (
            "it draws nothing while idle, and draws for a note",
            redraws_only_when_needed,
        ),
        (
            "it resizes, and the project remembers the size",
            remembers_its_size,
        ),
        (
            "it follows the host's scale and the display's",
            follows_the_scale,
        ),
    ];
    for (name, check) in checks {
        check(&library, &desktop).context(name)?;
        println!("ok: {name}");
    }
    Ok(())
}

fn opened<'a>(library: &Library, desktop: &'a Desktop, left: i16) -> Result<Instance<'a>> {
    let mut instance = Instance::new(library, desktop, left)?;
    instance.open(None)?;
    instance.play(&Score::new(), 1.5)?;
    Ok(instance)
}

/// Waits for up to five seconds for a figure to appear in the Argand plane.
fn shows_a_note(instance: &mut Instance) -> Result<bool> {
    for _ in 0..50 {
        instance.play(&Score::new(), 0.1)?;
        if instance.picture()?.crop(480..800, 90..320).amber_pixels() > 200 {
            return Ok(true);
        }
    }
    Ok(false)
}

fn ensure_size(instance: &mut Instance, wanted: (u32, u32)) -> Result<()> {
    instance.settle()?;
    let (real, reported) = (
        instance.desktop.size(instance.window()?)?,
        instance.host.window_size(),
    );
    ensure!(
        real == wanted && reported == wanted,
        "it is {real:?} and reports {reported:?}, not {wanted:?}"
    );
    Ok(())
}

fn reopens(library: &Library, desktop: &Desktop) -> Result<()> {
    let threads = || Ok::<_, anyhow::Error>(std::fs::read_dir("/proc/self/task")?.count());
    let mut instance = opened(library, desktop, 0)?;
    instance.play(&Score::new().on(60), 0.1)?;
    let threads_before = threads()?;
    for opening in 1..=REOPENINGS {
        instance.close();
        instance.open(None)?;
        ensure!(
            shows_a_note(&mut instance)?,
            "opening {opening} shows no note"
        );
    }
    instance.settle()?;
    let leaked = threads()?.saturating_sub(threads_before);
    ensure!(leaked == 0, "{leaked} threads were left behind");
    Ok(())
}

fn opens_late_or_never(library: &Library, desktop: &Desktop) -> Result<()> {
    let mut instance = Instance::new(library, desktop, 0)?;
    for _ in 0..10 {
        instance.host.create_window();
        instance.host.close_window();
    }
    instance.host.create_window();
    instance.play(&Score::new().on(60), 0.5)?;
    instance.show(None)?;
    ensure!(shows_a_note(&mut instance)?, "it then shows no note");
    Ok(())
}

fn keeps_instances_apart(library: &Library, desktop: &Desktop) -> Result<()> {
    let (mut first, mut second) = (
        opened(library, desktop, 0)?,
        opened(library, desktop, 1300)?,
    );
    let default = first.host.text(KNOB_NAME);
    second.play(&Score::new().on(60), 0.1)?;
    second.drag(KNOB, ABOVE_KNOB)?;
    ensure!(
        second.host.text(KNOB_NAME) != default,
        "the drag did nothing"
    );
    ensure!(
        !shows_a_note(&mut first)?,
        "the note shows in the other window"
    );
    ensure!(
        first.host.text(KNOB_NAME) == default,
        "the drag moved the other instance"
    );
    drop(first);
    ensure!(shows_a_note(&mut second)?, "the note does not show");
    Ok(())
}

fn routes_keys(library: &Library, desktop: &Desktop) -> Result<()> {
    let mut instance = opened(library, desktop, 0)?;
    let host_gets = |instance: &mut Instance, keys: &str, wanted: usize, when: &str| {
        instance.act(&format!("key --delay 60 {keys}"))?;
        let presses = desktop.take_key_presses()?;
        ensure!(
            presses == wanted,
            "{when}, the host got {presses} keys and not {wanted}"
        );
        Ok(())
    };
    instance.point(KNOB)?;
    host_gets(
        &mut instance,
        "space",
        1,
        "with the pointer over the window",
    )?;
    instance.click(KNOB)?;
    host_gets(&mut instance, "space Tab space", 3, "after a click")?;
    instance.click(GAIN_VALUE)?;
    host_gets(&mut instance, "minus 3 space d b Return", 0, "while typing")?;
    let gain = instance.host.text("Gain");
    ensure!(gain == "-3 dB", "typing -3 dB gave {gain}");
    host_gets(&mut instance, "space", 1, "after typing")?;
    instance.click(ALGORITHM)?;
    host_gets(&mut instance, "Escape", 0, "in a menu")?;
    host_gets(&mut instance, "space", 1, "after Esc in a menu")?;
    instance.click(PRESETS)?;
    host_gets(&mut instance, "i n i t Down Return", 0, "in the browser")?;
    ensure!(
        instance.host.text("Gain") != gain,
        "the keys loaded no preset"
    );
    host_gets(&mut instance, "space", 1, "after the browser")
}

fn leaves_no_stuck_note(library: &Library, desktop: &Desktop) -> Result<()> {
    let mut instance = opened(library, desktop, 0)?;
    instance.point(WHITE_KEY)?;
    ensure!(instance.act("mousedown 1")? > 0.1, "the key does not sound");
    instance.point((WHITE_KEY.0, 1200))?;
    ensure!(
        instance.act("mouseup 1")? == 0.0,
        "a release outside is missed"
    );
    instance.point(WHITE_KEY)?;
    ensure!(
        instance.act("mousedown 1")? > 0.1,
        "the key does not sound again"
    );
    instance.close();
    ensure!(instance.settle()? == 0.0, "the note is stuck");
    desktop.act("mouseup 1")
}

fn redraws_only_when_needed(library: &Library, desktop: &Desktop) -> Result<()> {
    let mut instance = opened(library, desktop, 0)?;
    instance.point(KNOB)?;
    instance.play(&Score::new().on(60), 0.5)?;
    instance.play(&Score::new().off(60), 4.0)?;
    desktop.mark_first_pixel(instance.window()?)?;
    instance.play(&Score::new(), 3.0)?;
    ensure!(
        instance.picture()?.is_first_pixel_marked(),
        "it repainted while idle"
    );
    instance.play(&Score::new().on(60), 1.0)?;
    ensure!(
        !instance.picture()?.is_first_pixel_marked(),
        "it did not repaint for a note"
    );
    Ok(())
}

fn remembers_its_size(library: &Library, desktop: &Desktop) -> Result<()> {
    let mut instance = opened(library, desktop, 0)?;
    instance.drag(GRIP, (GRIP.0 + 160, GRIP.1 + 70))?;
    ensure_size(&mut instance, (WINDOW.0 + 160, WINDOW.1 + 70))?;
    instance.resize((300, 200))?;
    ensure_size(&mut instance, (1024, 624))?;
    instance.resize((1601, 903))?;
    instance.close();
    instance.open(None)?;
    ensure_size(&mut instance, (1601, 903))?;
    let project = instance.host.save_state();
    drop(instance);

    let mut instance = Instance::new(library, desktop, 0)?;
    ensure!(
        instance.host.load_state(&project),
        "the project was refused"
    );
    instance.open(None)?;
    ensure_size(&mut instance, (1601, 903))
}

fn follows_the_scale(library: &Library, desktop: &Desktop) -> Result<()> {
    let (width, height) = WINDOW;
    let mut instance = Instance::new(library, desktop, 0)?;
    for _ in 0..2 {
        instance.open(Some(1.5))?;
        ensure_size(&mut instance, (width * 3 / 2, height * 3 / 2))?;
        instance.close();
    }
    drop(instance);

    desktop.set_dots_per_inch(192)?;
    let mut instance = opened(library, desktop, 0)?;
    ensure_size(&mut instance, (2 * width, 2 * height))?;
    instance.point((2 * WHITE_KEY.0, 2 * WHITE_KEY.1))?;
    instance.act("mousedown 1")?;
    ensure!(
        instance.settle()? > 0.1,
        "the keyboard is not where it should be"
    );
    desktop.act("mouseup 1")
}
