//! MPE's zones. The lower one is managed by a port's first channel, and the upper one by its last.

const MANAGERS: [u8; 2] = [0, 15];

/// Semitones, once RPN 0 has set it.
type BendRange = Option<f64>;

#[derive(Clone, Copy)]
pub struct MpeZones {
    /// How many member channels each zone has, and the bend range that they share.
    members: [u8; 2],
    bend_ranges: [BendRange; 2],
}

impl MpeZones {
    /// With `MPE` on, the layout that most controllers assume without saying so.
    pub fn default_layout(is_mpe: bool) -> Self {
        Self {
            members: [if is_mpe { 15 } else { 0 }, 0],
            bend_ranges: [None; 2],
        }
    }

    /// After RPN 6, or `None` if that came on a channel that cannot manage. The other zone shrinks
    /// to make room.
    pub fn configured(mut self, manager: u8, members: u8) -> Option<Self> {
        let zone = MANAGERS.iter().position(|&index| index == manager)?;
        self.members[zone] = members.min(15);
        self.bend_ranges[zone] = None;
        if members > 0 {
            self.members[1 - zone] = self.members[1 - zone].min(14u8.saturating_sub(members));
        }
        Some(self)
    }

    pub fn has_members(&self) -> bool {
        self.members != [0; 2]
    }

    /// `None` for a channel that is not a member.
    pub fn manager_of(&self, index: u8) -> Option<u8> {
        self.zone_of(index).map(|zone| MANAGERS[zone])
    }

    /// `None` for a channel that is not a member.
    pub fn bend_range(&self, index: u8) -> Option<BendRange> {
        self.zone_of(index).map(|zone| self.bend_ranges[zone])
    }

    /// One member's range is that of all members in its zone.
    pub fn bend_range_mut(&mut self, index: u8) -> Option<&mut BendRange> {
        self.zone_of(index).map(|zone| &mut self.bend_ranges[zone])
    }

    pub fn forget_bend_ranges(&mut self) {
        self.bend_ranges = [None; 2];
    }

    fn zone_of(&self, index: u8) -> Option<usize> {
        (0..2).find(|&zone| (1..=self.members[zone]).contains(&index.abs_diff(MANAGERS[zone])))
    }
}
