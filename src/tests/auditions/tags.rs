//! The words that musicians search for lead to the sounds that they mean.

use super::named;

#[test]
fn well_known_sounds_carry_their_well_known_names() {
    for (name, tag) in [
        ("Reed Piano", "e-piano"),
        ("Tine Piano", "rhodes"),
        ("Jazz Drawbars", "hammond"),
        ("Seven Saws", "supersaw"),
        ("Boom", "808"),
        ("Minor Arpeggio", "arp"),
    ] {
        assert!(named(name).tags.iter().any(|it| it == tag), "{name}");
    }
}
