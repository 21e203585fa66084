//! The VST3 calls whose order or arguments depend on the host's profile.

use std::ffi::c_void;
use std::io::Cursor;
use std::ptr;

use vst3::Steinberg::Vst::BusDirections_::{kInput, kOutput};
use vst3::Steinberg::Vst::MediaTypes_::{kAudio, kEvent};
use vst3::Steinberg::Vst::*;
use vst3::Steinberg::{FUnknown, IPluginBaseTrait, TUID, kNotImplemented, kResultOk, tresult};
use vst3::{Class, ComPtr, ComWrapper};

use super::handler::Stream;
use crate::Profile;
use crate::profile::ActivationCall;

const HEADER_BYTES: usize = 48;

/// The context from which a plugin reads its host's name.
struct Application(Profile);

impl Class for Application {
    type Interfaces = (IHostApplication,);
}

impl IHostApplicationTrait for Application {
    unsafe fn getName(&self, name: *mut String128) -> tresult {
        let mut units = self.0.name_and_vendor().0.encode_utf16();
        // SAFETY: the plugin provides the room.
        unsafe { name.write(std::array::from_fn(|_| units.next().unwrap_or(0))) };
        kResultOk
    }

    unsafe fn createInstance(&self, _: *mut TUID, _: *mut TUID, _: *mut *mut c_void) -> tresult {
        kNotImplemented
    }
}

/// The first call to a new instance.
pub fn initialize(component: &ComPtr<IComponent>, profile: Profile) {
    let context = ComWrapper::new(Application(profile)).to_com_ptr::<FUnknown>();
    let context = context.expect("a context");
    // SAFETY: the context outlives the call, and a plugin that keeps it takes a reference.
    assert_eq!(unsafe { component.initialize(context.as_ptr()) }, kResultOk);
}

/// Activates an inactive instance, which is then ready for `setProcessing`.
pub fn activate(component: &ComPtr<IComponent>, profile: Profile, rate: f64, most_samples: i32) {
    let processor = component.cast::<IAudioProcessor>().expect("a processor");
    let mut setup = ProcessSetup {
        processMode: 0,
        symbolicSampleSize: 0,
        maxSamplesPerBlock: most_samples,
        sampleRate: rate,
    };
    let mut stereo = SpeakerArr::kStereo;
    for call in profile.habits().activation {
        // SAFETY: each pointer is valid for its call, and the list of no inputs is not read.
        let status = unsafe {
            match call {
                ActivationCall::SetBusArrangements => {
                    processor.setBusArrangements(ptr::null_mut(), 0, &mut stereo, 1)
                }
                ActivationCall::ActivateBuses => {
                    component.activateBus(kEvent as MediaType, kInput as BusDirection, 0, 1)
                        | component.activateBus(kAudio as MediaType, kOutput as BusDirection, 0, 1)
                }
                ActivationCall::SetupProcessing => processor.setupProcessing(&mut setup),
                ActivationCall::SetActive => component.setActive(1),
            }
        };
        assert_eq!(status, kResultOk, "a step of the activation failed");
    }
}

/// The instance's state.
pub fn save_state(component: &ComPtr<IComponent>) -> Vec<u8> {
    let stream = ComWrapper::new(Stream(Default::default()));
    // SAFETY: the stream outlives the call.
    let status = unsafe { component.getState(stream.as_com_ref().expect("a stream").as_ptr()) };
    assert_eq!(status, kResultOk, "the state is not saved");
    std::mem::take(crate::daw::journal::lock(&stream.0).get_mut())
}

/// Whether the instance accepted this state.
pub fn load_state(component: &ComPtr<IComponent>, profile: Profile, state: &[u8]) -> bool {
    let header = vec![0xff; HEADER_BYTES * usize::from(profile.habits().state_follows_header)];
    let mut bytes = Cursor::new([&header, state].concat());
    bytes.set_position(header.len() as u64);
    let stream = ComWrapper::new(Stream(bytes.into()));
    // SAFETY: the stream outlives the call.
    unsafe { component.setState(stream.as_com_ref().expect("a stream").as_ptr()) == kResultOk }
}
