use super::sfz_regions::region;
use super::*;

#[test]
fn levels_take_the_controllers_at_their_defaults_through_their_curves() {
    let control =
        "<control> set_cc20=127 set_hdcc21=0.25 set_cc22=32 <curve> curve_index=9 v064=1 v127=0";
    let cases = [
        (
            "volume=-3 group_volume=-2 master_volume=-1 global_amplitude=50",
            -12.02,
        ),
        ("volume=-3 gain_cc20=-6 volume_oncc1=12", -9.0),
        ("amplitude=50 amplitude_oncc11=50", -12.04),
        ("amplitude_oncc7=100 amplitude_curvecc7=4", -4.15),
        ("volume_oncc21=8 volume_curvecc21=1", -4.0),
        ("amplitude_cc21=100 amplitude_curvecc21=2", -2.5),
        ("amplitude_oncc22=100 amplitude_curvecc22=9", -6.02),
        ("xfin_locc22=0 xfin_hicc22=64", -3.01),
        ("xfout_locc22=0 xfout_hicc22=64 xf_cccurve=gain", -6.02),
    ];
    for (opcodes, expected) in cases {
        assert_near(decibels(&region(control, opcodes), 127), expected, 0.01);
    }
}

#[test]
fn velocity_follows_the_square_law_or_the_files_curve_by_its_tracking() {
    for velocity in 1..=127 {
        let expected = 40.0 * (f32::from(velocity) / 127.0).log10();
        assert_near(decibels(&region("", ""), velocity), expected, 0.4);
    }
    let cases = [
        ("amp_veltrack=0", 1.0),
        ("amp_veltrack=50", 0.627),
        ("amp_veltrack=-100", 0.746),
        ("amp_veltrack=0 amp_veltrack_oncc11=100", 0.254),
        ("amp_velcurve_63=0.9 amp_velcurve_65=0.1", 0.5),
        ("amp_velcurve_64=1", 1.0),
        ("amp_veltrack=0 amplitude_oncc131=100", 0.504),
    ];
    for (opcodes, gain) in cases {
        assert_near(
            decibels(&region("", opcodes), 64),
            20.0 * f32::log10(gain),
            0.02,
        );
    }
}

#[test]
fn a_level_that_follows_the_key_is_within_half_a_decibel_on_each() {
    let regions = first_regions(sfz(
        "<region> sample=a.wav amp_keytrack=-0.3 amp_keycenter=48",
    ));
    for key in 0..=127 {
        let playing = Vec::from_iter(regions.iter().filter(|it| it.keys.contains(&key)));
        assert_eq!(playing.len(), 1);
        assert_near(
            decibels(playing[0], 127),
            -0.3 * (f32::from(key) - 48.0),
            0.5,
        );
    }
}

#[test]
fn an_instrument_that_is_silent_without_the_modulation_wheel_has_it_at_100() {
    assert_near(decibels(&region("", "amplitude_oncc1=127"), 127), 0.0, 0.01);
    assert_refused(
        &[("a.sfz", b"<region> sample=a.wav locc20=1")],
        "only layers that a controller brings in",
    );
}
