"""State, as each host saves and restores it."""

import json
import struct
from pathlib import Path

import numpy as np
import pytest
from hosts import Pedalboard, on
from measure import between, cents_off, level_db
from pytest import approx

FIXTURE = Path(__file__).parents[1] / "fixtures/state-1.json"
CLASS_ID = b"ArgandPhasorSyn1"


def vstpreset(state):
    """A .vstpreset file: a header, the component's state, and a list of that one chunk."""
    header = b"VST3" + struct.pack(
        "<i32sq", 1, CLASS_ID.hex().upper().encode(), 48 + len(state)
    )
    return header + state + b"List" + struct.pack("<i4sqq", 1, b"Comp", 48, len(state))


def state_of(host):
    return json.JSONDecoder().raw_decode(host.save()[48:].decode(errors="replace"))[0]


def test_a_saved_state_sounds_the_same_in_another_instance_and_host(host, tmp_path):
    first = Pedalboard(tmp_path)
    first.set("Transpose", 0.5 + 12 / 96)
    first.set("Partials", 2 / 1023)
    sound = first.render([on(0, 69)], 1)
    host.load(first.save())
    left = between(host.render([on(0, 69)], 1)[0], 0.5, 1)
    assert cents_off(left, 880) == approx(0, abs=0.01)
    for hz in (880, 1760, 2640):
        assert level_db(left, hz) == approx(
            level_db(between(sound[0], 0.5, 1), hz), abs=0.01
        )


def test_a_state_of_format_1_loads_whole(tmp_path):
    host = Pedalboard(tmp_path)
    host.load(vstpreset(FIXTURE.read_bytes()))
    saved, original = state_of(host), json.loads(FIXTURE.read_bytes())
    for table in ("params", "fields"):
        assert original[table].items() <= saved[table].items()


@pytest.mark.parametrize(
    "state",
    [
        b"",
        np.random.default_rng(1).bytes(4096),
        b'{"params":{"gain":{"f32":0.0}},"fields":{"format":"1"',
        b'{"params":{"gain":{"f32":NaN}},"fields":{"format":"1"}}',
        b'{"params":{"gain":{"f32":0.0}},"fields":{"format":"99"}}',
    ],
    ids=["empty", "garbage", "cut short", "NaN", "newer"],
)
def test_a_bad_state_is_refused_and_leaves_the_sound(tmp_path, state):
    host = Pedalboard(tmp_path)
    host.set("Transpose", 0.5 + 12 / 96)
    with pytest.raises(RuntimeError):
        host.load(vstpreset(state))
    left = between(host.render([on(0, 69)], 1)[0], 0.5, 1)
    assert level_db(left, 880) == approx(-12, abs=0.01)
