//! One VST3 instance. It wraps the framework's, and forwards every call that needs no workaround.

use std::ptr;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::thread::{self, ThreadId};

use nice_plug::wrapper::vst3::Wrapper;
use nice_plug::wrapper::vst3::vst3::Steinberg::{Linux::IRunLoop, Vst::*, *};
use nice_plug::wrapper::vst3::vst3::{Class, ComPtr, ComWrapper};

use super::bypass::BypassDetector;
use super::midi_params::MidiParams;
use super::notifier::Notifier;
use super::wakeup::Wakeup;
use super::{process, worker};
use crate::plugin::Argand;
use crate::plugin::shims::handover::{self, Parts};
use crate::plugin::shims::{param_encoding, state_check};

pub struct Instance {
    component: ComPtr<IComponent>,
    pub(super) processor: ComPtr<IAudioProcessor>,
    pub(super) controller: ComPtr<IEditController>,
    pub(super) mapping: ComPtr<IMidiMapping>,
    pub(super) units: ComPtr<IUnitInfo>,
    requirements: ComPtr<IProcessContextRequirements>,
    pub(super) parts: Parts,
    pub(super) notifier: Arc<Notifier>,
    pub(super) wakeup: Arc<Wakeup>,
    pub(super) midi_params: MidiParams,
    /// The run loop that the host gave the factory, if any. A view uses it if its frame has none.
    pub(super) run_loop: Option<ComPtr<IRunLoop>>,
    pub(super) bypass: BypassDetector,
    /// From the first activation on, the framework is set up for a process call.
    pub(super) can_process: AtomicBool,
    creating_thread: ThreadId,
}

impl Class for Instance {
    type Interfaces = (
        IComponent,
        IAudioProcessor,
        IEditController,
        IMidiMapping,
        INoteExpressionController,
        INoteExpressionPhysicalUIMapping,
        IProcessContextRequirements,
        IUnitInfo,
    );
}

pub fn create(run_loop: Option<ComPtr<IRunLoop>>) -> Option<ComPtr<FUnknown>> {
    param_encoding::prepare();
    let (framework, parts) = handover::capture(|| ComWrapper::new(Wrapper::<Argand>::new()))?;
    let notifier = Arc::new(Notifier::new(parts.window.host.clone()));
    let instance = Instance {
        component: framework.to_com_ptr()?,
        processor: framework.to_com_ptr()?,
        controller: framework.to_com_ptr()?,
        mapping: framework.to_com_ptr()?,
        units: framework.to_com_ptr()?,
        requirements: framework.to_com_ptr()?,
        wakeup: Arc::new(Wakeup::new(&parts, &notifier, run_loop.clone())),
        notifier,
        parts,
        midi_params: MidiParams::default(),
        run_loop,
        bypass: BypassDetector::new(),
        can_process: AtomicBool::new(false),
        creating_thread: thread::current().id(),
    };
    ComWrapper::new(instance).to_com_ptr()
}

/// For a host that releases the instance without calling `terminate`.
impl Drop for Instance {
    fn drop(&mut self) {
        self.wakeup.shut_down();
    }
}

impl IPluginBaseTrait for Instance {
    forward! { component:
        fn initialize(context: *mut FUnknown) -> tresult;
    }

    unsafe fn terminate(&self) -> tresult {
        self.wakeup.shut_down();
        self.notifier.connect(None);
        // SAFETY: this is the same call.
        unsafe { self.component.terminate() }
    }
}

impl IComponentTrait for Instance {
    forward! { component:
        fn getControllerClassId(id: *mut TUID) -> tresult;
        fn setIoMode(mode: IoMode) -> tresult;
        fn getBusCount(media: MediaType, direction: BusDirection) -> i32;
        fn getBusInfo(media: MediaType, way: BusDirection, index: i32, bus: *mut BusInfo) -> tresult;
        fn getRoutingInfo(input: *mut RoutingInfo, output: *mut RoutingInfo) -> tresult;
        fn activateBus(media: MediaType, way: BusDirection, index: i32, state: TBool) -> tresult;
    }

    unsafe fn getState(&self, stream: *mut IBStream) -> tresult {
        self.bypass.apply_if_stopped(&self.parts.params);
        // SAFETY: this is the host's argument to the same function.
        unsafe { self.component.getState(stream) }
    }

    unsafe fn setActive(&self, state: TBool) -> tresult {
        // SAFETY: this is the same call.
        let result = unsafe { self.component.setActive(state) };
        (self.can_process).fetch_or(state != 0 && result == kResultOk, Relaxed);
        result
    }

    /// Fails for a state that our check refuses, which the framework would report as loaded.
    unsafe fn setState(&self, stream: *mut IBStream) -> tresult {
        // SAFETY: this is the host's argument to the same function.
        let load = || unsafe { self.component.setState(stream) } == kResultOk;
        let is_loaded = state_check::is_accepted(load);
        if is_loaded {
            self.bypass.discard();
            self.parts.note_load();
        }
        if thread::current().id() != self.creating_thread {
            worker::wait_for_queue(&self.parts.executor);
        }
        super::to_tresult(is_loaded)
    }
}

impl IAudioProcessorTrait for Instance {
    forward! { processor:
        fn getBusArrangement(way: BusDirection, index: i32, out: *mut SpeakerArrangement) -> tresult;
        fn canProcessSampleSize(size: i32) -> tresult;
        fn getLatencySamples() -> u32;
        fn setupProcessing(setup: *mut ProcessSetup) -> tresult;
    }

    /// The framework refuses a null list, even of no inputs.
    unsafe fn setBusArrangements(
        &self,
        inputs: *mut SpeakerArrangement,
        input_count: i32,
        outputs: *mut SpeakerArrangement,
        output_count: i32,
    ) -> tresult {
        let inputs = if input_count == 0 {
            ptr::dangling_mut()
        } else {
            inputs
        };
        // SAFETY: the arguments are the host's, except an empty list, which is never read.
        unsafe { (self.processor).setBusArrangements(inputs, input_count, outputs, output_count) }
    }

    unsafe fn setProcessing(&self, state: TBool) -> tresult {
        self.bypass.stop(&self.parts.params);
        // SAFETY: this is the same call.
        unsafe { self.processor.setProcessing(state) }
    }

    unsafe fn process(&self, call: *mut ProcessData) -> tresult {
        // SAFETY: the host's `call`, and all that it points to, is valid until we return.
        self.bypass.during_process(&self.parts.params, || unsafe {
            (call.as_ref()).map_or(kInvalidArgument, |call| process::process(self, *call))
        })
    }

    /// The framework reports a tail of 0 until the first process call after each start, which is when hosts ask.
    unsafe fn getTailSamples(&self) -> u32 {
        kInfiniteTail
    }
}

impl IProcessContextRequirementsTrait for Instance {
    forward! { requirements:
        fn getProcessContextRequirements() -> u32;
    }
}
