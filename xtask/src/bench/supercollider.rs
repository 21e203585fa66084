//! The files that SuperCollider's server reads. They are written directly, because its language,
//! sclang, needs Qt's web engine, which does not start everywhere that the server does.

use std::fs;
use std::io;
use std::path::Path;

use super::workload::*;

const CONTROL_RATE: u8 = 1;
const AUDIO_RATE: u8 = 2;
/// The operators of `BinaryOpUGen`.
const MULTIPLY: i16 = 2;
const POWER: i16 = 25;
/// Lets the server choose a synth's ID.
const ANY_NODE: i32 = -1;

/// Writes `score.osc`, which plays the workload, and the synth definition that it loads.
pub fn write_score(workload: Workload, seconds: f64, folder: &Path) -> io::Result<()> {
    let mut graph = Graph::default();
    for hz in (0..workload.voices).map(|voice| workload.fundamental_hz(voice)) {
        let sound = match workload.motion {
            Motion::Held => klang(&mut graph, workload, hz),
            Motion::Damped => klank(&mut graph, workload, hz),
            _ => dyn_klang(&mut graph, workload, hz),
        };
        graph.unit("Out", AUDIO_RATE, 0, &[Constant(0.0), sound]);
    }
    fs::create_dir_all(folder)?;
    fs::write(folder.join("bank.scsyndef"), graph.definition("bank"))?;
    let score = [
        osc_bundle(0.0, &["/d_load", ",s", "bank.scsyndef"], &[]),
        osc_bundle(0.0, &["/s_new", ",si", "bank"], &[ANY_NODE]),
        // The render ends at the last message, which does nothing.
        osc_bundle(seconds, &["/c_set", ","], &[]),
    ];
    fs::write(folder.join("score.osc"), score.concat())
}

/// Each partial's number and level.
fn partials(workload: Workload) -> impl Iterator<Item = (f64, f64)> {
    let first = workload.first_amplitude();
    (1..=workload.partials)
        .map(move |k| (k as f64, first * (k as f64).powf(Workload::tilt_exponent())))
}

/// ``Klang.ar(`[frequencies, levels])``
fn klang(graph: &mut Graph, workload: Workload, hz: f64) -> Input {
    let triples = partials(workload).flat_map(|(k, level)| [k * hz, level, 0.0]);
    let inputs: Vec<_> = [1.0, 0.0]
        .into_iter()
        .chain(triples)
        .map(Constant)
        .collect();
    graph.unit("Klang", AUDIO_RATE, 0, &inputs)
}

/// ``Klank.ar(`[frequencies, levels, ring times], Impulse.ar(0))``
fn klank(graph: &mut Graph, workload: Workload, hz: f64) -> Input {
    let strike = graph.unit("Impulse", AUDIO_RATE, 0, &[Constant(0.0), Constant(0.0)]);
    // A resonator rings at half its level, and its time is that of a fall by 60 dB.
    let triples = partials(workload)
        .flat_map(|(k, level)| [k * hz, 2.0 * level, 60.0 / decay_db_per_second(k * hz)]);
    let constants = [1.0, 0.0, 1.0].into_iter().chain(triples).map(Constant);
    let inputs: Vec<_> = [strike].into_iter().chain(constants).collect();
    graph.unit("Klank", AUDIO_RATE, 0, &inputs)
}

/// `DynKlang` is no unit of its own, but a sum of `SinOsc`s. The rest runs once per block.
fn dyn_klang(graph: &mut Graph, workload: Workload, hz: f64) -> Input {
    let mut swing = |rate_hz, octaves: f64| {
        let lfo = graph.unit(
            "SinOsc",
            CONTROL_RATE,
            0,
            &[Constant(rate_hz), Constant(0.0)],
        );
        graph.operator(POWER, Constant((workload.depth() * octaves).exp2()), lfo)
    };
    let vibrato = swing(VIBRATO_HZ, VIBRATO_SEMITONES / 12.0);
    let sweep = swing(SWEEP_HZ, -4.0 * SWEEP_OCTAVES);
    partials(workload).fold(Constant(0.0), |sum, (k, level)| {
        // level / √(1 + (f / cutoff)⁴), with all that is constant worked out beforehand.
        let weight = level.powi(-2);
        let terms = [
            sweep,
            Constant(weight * (k * hz / CUTOFF_HZ).powi(4)),
            Constant(weight),
        ];
        let loss = graph.unit("MulAdd", CONTROL_RATE, 0, &terms);
        let level = graph.operator(POWER, loss, Constant(-0.5));
        let frequency = graph.operator(MULTIPLY, vibrato, Constant(k * hz));
        let sine = graph.unit("SinOsc", AUDIO_RATE, 0, &[frequency, Constant(0.0)]);
        graph.unit("MulAdd", AUDIO_RATE, 0, &[sine, level, sum])
    })
}

#[derive(Clone, Copy)]
enum Input {
    Constant(f64),
    Unit(i32),
}
use Input::{Constant, Unit};

/// Units in the order in which they run, already encoded.
#[derive(Default)]
struct Graph {
    constants: Vec<f32>,
    units: Vec<Vec<u8>>,
}

impl Graph {
    fn operator(&mut self, operator: i16, a: Input, b: Input) -> Input {
        self.unit("BinaryOpUGen", CONTROL_RATE, operator, &[a, b])
    }

    fn unit(&mut self, class: &str, rate: u8, operator: i16, inputs: &[Input]) -> Input {
        let output_rates: &[u8] = if class == "Out" { &[] } else { &[rate] };
        let mut bytes = [&[class.len() as u8], class.as_bytes(), &[rate]].concat();
        bytes.extend(
            [inputs.len(), output_rates.len()]
                .into_iter()
                .flat_map(count),
        );
        bytes.extend(operator.to_be_bytes());
        for &input in inputs {
            let source = match input {
                Unit(index) => [index, 0],
                Constant(value) => {
                    self.constants.push(value as f32);
                    [-1, self.constants.len() as i32 - 1]
                }
            };
            bytes.extend(source.into_iter().flat_map(i32::to_be_bytes));
        }
        bytes.extend(output_rates);
        self.units.push(bytes);
        Unit(self.units.len() as i32 - 1)
    }

    /// A file of version 2 with one definition, which has no parameters and no variants.
    fn definition(&self, name: &str) -> Vec<u8> {
        let mut bytes = [
            b"SCgf\0\0\0\x02\0\x01",
            &[name.len() as u8][..],
            name.as_bytes(),
        ]
        .concat();
        bytes.extend(count(self.constants.len()));
        bytes.extend(self.constants.iter().flat_map(|value| value.to_be_bytes()));
        bytes.extend([0, 0, self.units.len()].into_iter().flat_map(count));
        bytes.extend(self.units.concat());
        bytes.extend([0, 0]);
        bytes
    }
}

/// One timed message. The strings are its address, its type tags and its first arguments.
fn osc_bundle(seconds: f64, strings: &[&str], integers: &[i32]) -> Vec<u8> {
    let padded = |text: &&str| [text.as_bytes(), &[0; 4][text.len() % 4..]].concat();
    let sized = |bytes: Vec<u8>| [&count(bytes.len())[..], &bytes].concat();
    let time = ((seconds * 2f64.powi(32)) as u64).to_be_bytes();
    let integers = integers.iter().flat_map(|integer| integer.to_be_bytes());
    let message = sized(strings.iter().flat_map(padded).chain(integers).collect());
    sized([b"#bundle\0", &time[..], &message].concat())
}

fn count(items: usize) -> [u8; 4] {
    (items as u32).to_be_bytes()
}
