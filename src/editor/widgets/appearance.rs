//! A control's colours, its caption and the text of its value.

use egui::text::LayoutJob;
use egui::{Align, Color32, TextFormat};

use crate::editor::amounts;
use crate::editor::relevance::has_effect;
use crate::editor::session::Session;
use crate::editor::theme::{AMBER, FAINT, LABEL, SMALL, TEAL, TEXT, TINY, VIOLET};
use crate::patch::{Param, Section};

/// The colours of a control's lit part and of its value.
pub fn colours(session: &Session, param: Param) -> (Color32, Color32) {
    use Section::*;
    match param.declaration().section {
        _ if !has_effect(session, param) => (FAINT.gamma_multiply(0.7), FAINT),
        ModEnvelope | Envelope3 | Lfo | MoreLfos | Matrix | LaterSlots | Macros => (VIOLET, TEXT),
        Filter | Drive | Chorus | Delay | Reverb => (AMBER, TEXT),
        _ => (TEAL, TEXT),
    }
}

/// The name without the words that the panel around the control already says.
pub fn caption(param: Param) -> &'static str {
    use Section::*;
    let name = param.name();
    match (param, param.declaration().section) {
        (Param::Chorus | Param::Delay | Param::Reverb, _) => "Mix",
        (Param::AttackCurve | Param::ModAttackCurve | Param::Env3AttackCurve, _) => "Attack",
        (Param::DecayCurve | Param::ModDecayCurve | Param::Env3DecayCurve, _) => "Decay",
        (Param::ReleaseCurve | Param::ModReleaseCurve | Param::Env3ReleaseCurve, _) => "Release",
        (Param::FrequencyShift, _) => "Freq. Shift",
        (Param::CurveDepth | Param::CurveShift, _)
        | (_, Arpeggio)
        | (Param::DampingCurve | Param::StructureAmount, _)
        | (Param::FilterTrack | Param::FormantShift, _)
        | (_, ModEnvelope | Envelope3 | Lfo | MoreLfos | Chorus | Delay | Reverb) => {
            name.rsplit(' ').next().unwrap_or(name)
        }
        (_, Recording) => name.trim_start_matches("Recording "),
        _ => name,
    }
}

/// The value, with its unit in smaller type.
pub fn value_text(session: &Session, param: Param) -> LayoutJob {
    let text = amounts::shown(session, param);
    let (number, unit) = text.split_once(' ').unwrap_or((&text, ""));
    let text_colour = colours(session, param).1;
    let format = |font, colour| TextFormat {
        valign: Align::Center,
        ..TextFormat::simple(font, colour)
    };
    let mut job = LayoutJob::single_section(number.into(), format(SMALL, text_colour));
    if !unit.is_empty() {
        job.append(
            unit,
            2.5,
            format(
                TINY,
                if text_colour == TEXT {
                    LABEL
                } else {
                    text_colour
                },
            ),
        );
    }
    job
}
