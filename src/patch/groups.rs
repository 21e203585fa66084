//! The parameters that repeat: those of each envelope, LFO, macro and slot.

use super::Param::{self, *};

pub struct EnvelopeParams {
    pub attack: Param,
    pub decay: Param,
    pub sustain: Param,
    pub release: Param,
    /// Of the attack, the decay and the release.
    pub curves: [Param; 3],
}

impl EnvelopeParams {
    pub fn all(&self) -> [Param; 4] {
        [self.attack, self.decay, self.sustain, self.release]
    }
}

pub struct LfoParams {
    pub shape: Param,
    pub rate: Param,
    pub sync: Param,
    pub trigger: Param,
    pub drawn: Param,
}

pub struct SlotParams {
    pub source: Param,
    pub via: Param,
    pub destination: Param,
}

pub const ENVELOPE: EnvelopeParams = envelope(
    [Attack, Decay, Sustain, Release],
    [AttackCurve, DecayCurve, ReleaseCurve],
);
pub const MOD_ENVELOPE: EnvelopeParams = envelope(
    [ModAttack, ModDecay, ModSustain, ModRelease],
    [ModAttackCurve, ModDecayCurve, ModReleaseCurve],
);
pub const ENVELOPE_3: EnvelopeParams = envelope(
    [Env3Attack, Env3Decay, Env3Sustain, Env3Release],
    [Env3AttackCurve, Env3DecayCurve, Env3ReleaseCurve],
);
pub const ENVELOPES: [EnvelopeParams; 3] = [ENVELOPE, MOD_ENVELOPE, ENVELOPE_3];

pub const MACROS: [Param; 8] = [
    Macro1, Macro2, Macro3, Macro4, Macro5, Macro6, Macro7, Macro8,
];

pub const LFOS: [LfoParams; 4] = [
    lfo([Lfo1Shape, Lfo1Rate, Lfo1Sync, Lfo1Trigger, Lfo1Drawn]),
    lfo([Lfo2Shape, Lfo2Rate, Lfo2Sync, Lfo2Trigger, Lfo2Drawn]),
    lfo([Lfo3Shape, Lfo3Rate, Lfo3Sync, Lfo3Trigger, Lfo3Drawn]),
    lfo([Lfo4Shape, Lfo4Rate, Lfo4Sync, Lfo4Trigger, Lfo4Drawn]),
];

/// The slots of the matrix whose routes are host parameters, as their amounts are.
pub const SLOTS: [SlotParams; 8] = [
    slot([Mod1Source, Mod1Via, Mod1Destination]),
    slot([Mod2Source, Mod2Via, Mod2Destination]),
    slot([Mod3Source, Mod3Via, Mod3Destination]),
    slot([Mod4Source, Mod4Via, Mod4Destination]),
    slot([Mod5Source, Mod5Via, Mod5Destination]),
    slot([Mod6Source, Mod6Via, Mod6Destination]),
    slot([Mod7Source, Mod7Via, Mod7Destination]),
    slot([Mod8Source, Mod8Via, Mod8Destination]),
];

/// The amount of every slot.
pub const AMOUNTS: [Param; 32] = [
    Mod1Amount,
    Mod2Amount,
    Mod3Amount,
    Mod4Amount,
    Mod5Amount,
    Mod6Amount,
    Mod7Amount,
    Mod8Amount,
    Mod9Amount,
    Mod10Amount,
    Mod11Amount,
    Mod12Amount,
    Mod13Amount,
    Mod14Amount,
    Mod15Amount,
    Mod16Amount,
    Mod17Amount,
    Mod18Amount,
    Mod19Amount,
    Mod20Amount,
    Mod21Amount,
    Mod22Amount,
    Mod23Amount,
    Mod24Amount,
    Mod25Amount,
    Mod26Amount,
    Mod27Amount,
    Mod28Amount,
    Mod29Amount,
    Mod30Amount,
    Mod31Amount,
    Mod32Amount,
];

const fn envelope(
    [attack, decay, sustain, release]: [Param; 4],
    curves: [Param; 3],
) -> EnvelopeParams {
    EnvelopeParams {
        attack,
        decay,
        sustain,
        release,
        curves,
    }
}

const fn lfo([shape, rate, sync, trigger, drawn]: [Param; 5]) -> LfoParams {
    LfoParams {
        shape,
        rate,
        sync,
        trigger,
        drawn,
    }
}

const fn slot([source, via, destination]: [Param; 3]) -> SlotParams {
    SlotParams {
        source,
        via,
        destination,
    }
}
