//! Just enough of a VST3 host to play the linked plugin.

use std::sync::LazyLock;
use std::{mem, ptr};

use nice_plug::wrapper::vst3::vst3::Steinberg::Vst::*;
use nice_plug::wrapper::vst3::vst3::Steinberg::*;
use nice_plug::wrapper::vst3::vst3::{ComPtr, Interface};
use testkit::daw::{Queue, vst3_set_up, with_process_data};
use testkit::{Audio, Host, Parameter, Profile, Signal, heap_calls};

use crate::RATE;
use crate::frozen::IDENTITY;
use crate::state::Saved;

pub const BEND: i16 = 129;

/// Gathers events and controllers, and sends them with the next process call.
pub struct Vst3Host {
    processor: ComPtr<IAudioProcessor>,
    pub(super) events: Vec<Event>,
    queues: Vec<Queue>,
    sample_rate: f64,
    profile: Profile,
}

impl Vst3Host {
    pub fn new() -> Self {
        let mut host = Self::inactive();
        host.start();
        host
    }

    pub fn inactive() -> Self {
        // SAFETY: these are VST3's calls, in its order, on objects that the plugin has just made.
        unsafe {
            let factory = ComPtr::<IPluginFactory>::from_raw(argand::GetPluginFactory().cast());
            let (factory, mut info) = (factory.unwrap(), mem::zeroed());
            assert_eq!(factory.getClassInfo(0, &mut info), kResultOk);
            let frozen = IDENTITY
                .split_once("VST3 class ID = ")
                .unwrap()
                .1
                .as_bytes();
            // Windows reorders the first eight bytes.
            let shared = if cfg!(windows) { 8 } else { 0 };
            assert_eq!(
                info.cid.map(|byte| byte as u8)[shared..],
                frozen[shared..16]
            );

            let mut object = ptr::null_mut();
            factory.createInstance(
                info.cid.as_ptr(),
                IComponent::IID.as_ptr().cast(),
                &mut object,
            );
            let component = ComPtr::<IComponent>::from_raw(object.cast()).unwrap();
            let profile = Profile::current();
            vst3_set_up::initialize(&component, profile);
            let processor = component.cast::<IAudioProcessor>().unwrap();
            Self {
                processor,
                events: Vec::new(),
                queues: Vec::new(),
                sample_rate: RATE,
                profile,
            }
        }
    }

    pub fn interface<I: Interface>(&self) -> ComPtr<I> {
        self.processor.cast().unwrap()
    }

    /// Stops, deactivates, and starts again at this rate.
    pub fn restart(&mut self, sample_rate: f64) -> &mut Self {
        self.stop();
        self.sample_rate = sample_rate;
        self.start();
        self
    }

    pub fn start(&mut self) {
        let (component, rate) = (self.interface(), self.sample_rate);
        vst3_set_up::activate(&component, self.profile, rate, rate as i32);
        // SAFETY: the plugin is active.
        unsafe { self.processor.setProcessing(1) };
    }

    fn stop(&mut self) {
        // SAFETY: these are VST3's calls, in its order.
        unsafe {
            self.processor.setProcessing(0);
            self.interface::<IComponent>().setActive(0);
        }
    }

    /// Whether the plugin took the state.
    pub fn load(&mut self, state: &Saved) -> bool {
        vst3_set_up::load_state(
            &self.interface(),
            self.profile,
            state.0.to_string().as_bytes(),
        )
    }

    pub fn save(&self) -> Saved {
        Saved(serde_json::from_slice(&vst3_set_up::save_state(&self.interface())).unwrap())
    }

    pub fn position(&self, name: &str) -> f64 {
        // SAFETY: the controller is alive.
        unsafe { (self.interface::<IEditController>()).getParamNormalized(id_of(name)) }
    }

    /// Opens a queue with the position that a text stands for.
    pub fn set_text(&mut self, name: &str, text: &str) -> &mut Self {
        let (mut text, mut position): (Vec<_>, _) = (text.encode_utf16().chain([0]).collect(), 0.0);
        let controller = self.interface::<IEditController>();
        // SAFETY: the text ends in a zero, and there is room for the answer.
        let status = unsafe {
            controller.getParamValueByString(id_of(name), text.as_mut_ptr(), &mut position)
        };
        assert_eq!(status, kResultOk, "{name} refuses its text");
        self.set(name, &[position])
    }

    /// Opens a queue of a parameter's positions.
    pub fn set(&mut self, name: &str, positions: &[f64]) -> &mut Self {
        self.queues.push(Queue(id_of(name), positions.into()));
        self
    }

    /// Sends every parameter back, hidden ones included, at its default or at its reported value.
    pub fn restore_all(&mut self, to_default: bool) -> &mut Self {
        let controller = self.processor.cast::<IEditController>().unwrap();
        // SAFETY: `info` is plain data, and has room for each answer.
        unsafe {
            let (mut info, count) = (mem::zeroed(), controller.getParameterCount());
            assert_ne!(controller.getParameterInfo(count, &mut info), kResultOk);
            for index in 0..count {
                assert_eq!(controller.getParameterInfo(index, &mut info), kResultOk);
                let values = [
                    controller.getParamNormalized(info.id),
                    info.defaultNormalizedValue,
                ];
                self.queues
                    .push(Queue(info.id, vec![values[usize::from(to_default)]]));
            }
        }
        self
    }

    /// Opens a queue of controller values, which run to 127, or to 16383 for [`BEND`].
    pub fn cc(&mut self, channel: i16, number: i16, values: &[f64]) -> &mut Self {
        let (mapping, mut id) = (self.processor.cast::<IMidiMapping>().unwrap(), 0);
        // SAFETY: `id` has room for the answer.
        unsafe { mapping.getMidiControllerAssignment(0, channel, number, &mut id) };
        let top = if number == BEND { 16383.0 } else { 127.0 };
        let values = values.iter().map(|value| value / top).collect();
        self.queues.push(Queue(id, values));
        self
    }

    /// Renders a second, and returns the part in which all has settled.
    pub fn listen(&mut self) -> Audio {
        self.listen_with(|_| ())
    }

    /// The same, with a change to the call.
    pub fn listen_with(&mut self, change: impl FnOnce(&mut ProcessData)) -> Audio {
        let mut channels = [(); 2].map(|()| vec![0.0; self.sample_rate as usize]);
        self.process_with(
            self.sample_rate as i32,
            &mut channels.each_mut().map(|it| it.as_mut_ptr()),
            change,
        );
        let [left, right] = channels.map(|samples| Signal::new(samples, self.sample_rate));
        Audio { left, right }.after(0.3)
    }

    /// One process call, which must not touch the heap. Each channel is null or long enough.
    pub fn process(&mut self, samples: i32, channels: &mut [*mut f32]) -> &mut Self {
        self.process_with(samples, channels, |_| ())
    }

    fn process_with(
        &mut self,
        samples: i32,
        channels: &mut [*mut f32],
        change: impl FnOnce(&mut ProcessData),
    ) -> &mut Self {
        let (events, queues) = (mem::take(&mut self.events), mem::take(&mut self.queues));
        with_process_data(events, queues, samples, channels, |call| {
            change(call);
            // SAFETY: all that the call points to is alive.
            let process = || assert_eq!(unsafe { self.processor.process(call) }, kResultOk);
            assert_eq!(heap_calls(process), 0);
            // SAFETY: the call has an output.
            let silence_flags = unsafe { (*call.outputs).silenceFlags };
            assert_eq!(silence_flags, 0, "a stale mark of silence stands");
        });
        self
    }
}

impl Drop for Vst3Host {
    fn drop(&mut self) {
        self.stop();
        // SAFETY: this is VST3's last call.
        unsafe { self.interface::<IComponent>().terminate() };
    }
}

pub fn id_of(name: &str) -> ParamID {
    static PARAMETERS: LazyLock<Vec<Parameter>> =
        LazyLock::new(|| Host::new(RATE).parameters().to_vec());
    PARAMETERS
        .iter()
        .find(|it| it.name == name)
        .unwrap()
        .id
        .get()
}
