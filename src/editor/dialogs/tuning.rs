//! Choosing a tuning: one that is built in, or Scala files.

use std::path::PathBuf;

use egui::{Align2, Rect, Ui};

use super::files::FileBrowser;
use super::modal::footer;
use crate::editor::layout::{Cut, GAP};
use crate::editor::session::Session;
use crate::editor::theme::{BODY, TEXT};
use crate::editor::widgets::{Button, list, list_row, paint, readout};
use crate::engine::{Snapshot, TuningInForce};
use crate::loader::FileKind;
use crate::tuning::{TuningFiles, factory};

const HELP: &str = "Click a built-in tuning, a scale (.scl, .ascl) or a keyboard mapping (.kbm) \
                    to load it. The project keeps a copy.";

/// The origin of the active tuning (`None` for the loaded scale), and its name.
pub fn active_tuning(session: &Session, snapshot: &Snapshot) -> (Option<&'static str>, String) {
    let sent = match snapshot.tuning_name.as_str() {
        "" => "Unnamed".to_owned(),
        name => name.to_owned(),
    };
    match snapshot.tuning {
        TuningInForce::Scale => (None, session.read(|it| it.tuning.name().to_owned())),
        TuningInForce::SysEx => (Some("SysEx"), sent),
        TuningInForce::Master => (Some("MTS-ESP"), sent),
    }
}

/// Returns a file to load.
pub fn show(
    ui: &mut Ui,
    mut rect: Rect,
    files: &mut FileBrowser,
    session: &mut Session,
    snapshot: &Snapshot,
) -> Option<PathBuf> {
    let before = session.read(|document| document.tuning.clone());
    let mut chosen = status(
        ui,
        rect.cut_top(28.0, 12.0),
        &before,
        snapshot.tuning == TuningInForce::SysEx,
    );
    let last_lines = rect.cut_bottom(28.0, GAP);
    let is_loaded = |name| before.name() == name;
    let mut described = factory().iter().find(|tuning| is_loaded(tuning.name));
    list(
        ui,
        rect.cut_left(200.0, GAP),
        "built in",
        factory().len(),
        |ui, index, width| {
            let tuning = &factory()[index];
            let row = list_row(ui, width, tuning.name, "", is_loaded(tuning.name));
            described = row.hovered().then_some(tuning).or(described);
            if row.clicked() {
                chosen.insert(before.clone()).load_factory(tuning);
            }
        },
    );
    if let Some(tuning) = chosen {
        files.marked.clear();
        session.retune(tuning);
    }
    let help = match snapshot.tuning {
        TuningInForce::Master => {
            "An MTS-ESP master is in force. What you load here is heard once it is gone."
        }
        TuningInForce::SysEx => {
            "A tuning sent by SysEx is in force, until you load a scale or reset the tuning."
        }
        TuningInForce::Scale => described.map_or(HELP, |tuning| tuning.description),
    };
    footer(ui, last_lines, "Tuning status", help, session);
    let pick = files.show(ui, rect, &[FileKind::Scale, FileKind::Mapping], session)?;
    files.marked = vec![pick.path.clone()];
    Some(pick.path)
}

/// Shows the scale's name and the two reset buttons. Returns the new tuning if one is clicked.
fn status(ui: &Ui, mut rect: Rect, files: &TuningFiles, has_sysex: bool) -> Option<TuningFiles> {
    let has_mapping = files.mapping_text().is_some();
    let reset = Button::new("Reset tuning")
        .help("Returns to twelve equal steps, with no mapping and no SysEx tuning.")
        .enabled(files.scale_text().is_some() || has_mapping || has_sysex);
    let reset = reset.show(ui, rect.cut_right(96.0, 4.0));
    let unmap =
        (Button::new("Remove mapping").enabled(has_mapping)).show(ui, rect.cut_right(116.0, GAP));
    readout(ui, rect, "Scale", files.name());
    paint::text(
        ui.painter(),
        rect,
        Align2::LEFT_CENTER,
        files.name(),
        BODY,
        TEXT,
    );
    // The scale has parsed before, so parsing it again cannot fail.
    let kept = files.scale_text().filter(|_| !reset);
    (reset || unmap).then(|| TuningFiles::from_texts(kept, None).ok())?
}
