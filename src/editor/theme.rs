//! Colours and fonts. Teal marks the sound, amber filters and effects, and violet modulation.

use std::sync::Arc;

use egui::epaint::text::VariationCoords;
use egui::{
    Color32, Context, FontData, FontDefinitions, FontFamily, FontId, FontTweak, Margin, Shadow,
    Stroke, Style, TextStyle, Theme, vec2,
};

pub const BACKGROUND: Color32 = Color32::from_rgb(14, 16, 21);
pub const PANEL: Color32 = Color32::from_rgb(27, 31, 39);
/// The background of a display or a field.
pub const INSET: Color32 = Color32::from_rgb(12, 14, 19);
pub const GRID: Color32 = Color32::from_rgb(28, 33, 42);
pub const RAISED: Color32 = Color32::from_rgb(41, 47, 59);
pub const HOVERED: Color32 = Color32::from_rgb(56, 64, 80);
pub const FAINT: Color32 = Color32::from_rgb(104, 114, 132);
pub const LABEL: Color32 = Color32::from_rgb(152, 162, 180);
pub const TEXT: Color32 = Color32::from_rgb(228, 233, 241);
pub const TEAL: Color32 = Color32::from_rgb(79, 214, 200);
pub const AMBER: Color32 = Color32::from_rgb(246, 183, 96);
pub const VIOLET: Color32 = Color32::from_rgb(170, 146, 255);
pub const RED: Color32 = Color32::from_rgb(255, 107, 107);

pub const CORNER: u8 = 4;
pub const PANEL_CORNER: u8 = 7;

pub const TINY: FontId = FontId::proportional(9.5);
pub const SMALL: FontId = FontId::proportional(11.5);
pub const BODY: FontId = FontId::proportional(13.0);

/// Semibold. Inter is the only typeface, so egui's monospace family is used for this weight.
pub const fn strong(size: f32) -> FontId {
    FontId::monospace(size)
}

pub fn install(ctx: &Context) {
    let mut fonts = FontDefinitions::empty();
    for (family, weight) in [
        (FontFamily::Proportional, 430.0),
        (FontFamily::Monospace, 640.0),
    ] {
        let name = format!("Inter {weight}");
        let font = FontData::from_static(ttf_inter::REGULAR).tweak(FontTweak {
            coords: VariationCoords::new([(b"wght", weight)]),
            ..FontTweak::default()
        });
        fonts.font_data.insert(name.clone(), Arc::new(font));
        fonts.families.insert(family, vec![name]);
    }
    ctx.set_fonts(fonts);
    ctx.set_theme(Theme::Dark);
    ctx.all_styles_mut(restyle);
    ctx.options_mut(|options| options.zoom_with_keyboard = false);
}

/// Styles the widgets that are egui's own: menus, tooltips, text fields and scroll bars.
fn restyle(style: &mut Style) {
    style.text_styles.insert(TextStyle::Body, BODY);
    style.text_styles.insert(TextStyle::Button, BODY);
    style.interaction.selectable_labels = false;
    style.interaction.tooltip_delay = 0.7;
    style.interaction.tooltip_grace_time = 0.0;
    style.interaction.interact_radius = 0.0;
    style.spacing.tooltip_width = 280.0;
    style.spacing.menu_margin = Margin::same(8);
    style.spacing.item_spacing = vec2(4.0, 2.0);
    style.spacing.scroll = egui::style::ScrollStyle::thin();

    let visuals = &mut style.visuals;
    visuals.window_fill = PANEL;
    visuals.window_stroke = Stroke::new(1.0, HOVERED);
    visuals.menu_corner_radius = PANEL_CORNER.into();
    visuals.popup_shadow = Shadow {
        offset: [0, 6],
        blur: 24,
        spread: 0,
        color: Color32::from_black_alpha(140),
    };
    visuals.extreme_bg_color = INSET;
    visuals.override_text_color = Some(TEXT);
    visuals.weak_text_color = Some(FAINT);
    visuals.selection.bg_fill = TEAL.gamma_multiply(0.3);
    visuals.selection.stroke = Stroke::new(1.0, TEAL);
    visuals.text_cursor.stroke = Stroke::new(1.5, TEAL);
    // A blinking cursor would repaint an idle window.
    visuals.text_cursor.blink = false;
    let widgets = &mut visuals.widgets;
    for widget in [
        &mut widgets.inactive,
        &mut widgets.hovered,
        &mut widgets.active,
    ] {
        widget.corner_radius = CORNER.into();
        widget.bg_fill = HOVERED;
        widget.expansion = 0.0;
    }
    widgets.hovered.bg_stroke = Stroke::new(1.0, HOVERED);
}
