//! One VST3 instance. It holds the framework's, and passes on every call that needs no mending.

use std::ptr;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::thread::{self, ThreadId};

use nice_plug::wrapper::vst3::Wrapper;
use nice_plug::wrapper::vst3::vst3::Steinberg::{Linux::IRunLoop, Vst::*, *};
use nice_plug::wrapper::vst3::vst3::{Class, ComPtr, ComWrapper};

use super::messenger::Messenger;
use super::stand_ins::StandIns;
use super::{process, worker};
use crate::plugin::Argand;
use crate::plugin::shims::handover::{self, Parts};
use crate::plugin::shims::{numbers, state_check};

pub struct Instance {
    component: ComPtr<IComponent>,
    pub(super) processor: ComPtr<IAudioProcessor>,
    pub(super) controller: ComPtr<IEditController>,
    pub(super) mapping: ComPtr<IMidiMapping>,
    pub(super) units: ComPtr<IUnitInfo>,
    requirements: ComPtr<IProcessContextRequirements>,
    pub(super) parts: Parts,
    pub(super) messenger: Arc<Messenger>,
    pub(super) stand_ins: StandIns,
    /// One that the host gave the factory, for a window whose frame has none.
    pub(super) run_loop: Option<ComPtr<IRunLoop>>,
    pub(super) is_processing: AtomicBool,
    /// From the first activation on, the framework is set up for a process call.
    pub(super) can_process: AtomicBool,
    maker: ThreadId,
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
    numbers::prepare();
    let (framework, parts) = handover::capture(|| ComWrapper::new(Wrapper::<Argand>::new()))?;
    let instance = Instance {
        component: framework.to_com_ptr()?,
        processor: framework.to_com_ptr()?,
        controller: framework.to_com_ptr()?,
        mapping: framework.to_com_ptr()?,
        units: framework.to_com_ptr()?,
        requirements: framework.to_com_ptr()?,
        messenger: Arc::new(Messenger::new(parts.window.host.clone())),
        parts,
        stand_ins: StandIns::default(),
        run_loop,
        is_processing: AtomicBool::new(false),
        can_process: AtomicBool::new(false),
        maker: thread::current().id(),
    };
    ComWrapper::new(instance).to_com_ptr()
}

impl IPluginBaseTrait for Instance {
    forward! { component:
        fn initialize(context: *mut FUnknown) -> tresult;
    }

    unsafe fn terminate(&self) -> tresult {
        self.messenger.connect(None);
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
        fn getState(stream: *mut IBStream) -> tresult;
    }

    unsafe fn setActive(&self, state: TBool) -> tresult {
        // SAFETY: this is the same call.
        let result = unsafe { self.component.setActive(state) };
        (self.can_process).fetch_or(state != 0 && result == kResultOk, Relaxed);
        result
    }

    /// The framework cannot refuse a state that parses.
    unsafe fn setState(&self, stream: *mut IBStream) -> tresult {
        // SAFETY: this is the host's argument to the same function.
        let load = || unsafe { self.component.setState(stream) } == kResultOk;
        let is_loaded = state_check::is_accepted(load);
        if is_loaded {
            self.parts.note_load();
        }
        if thread::current().id() != self.maker {
            worker::wait_for_queue(&self.parts.executor);
        }
        super::verdict(is_loaded)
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
        // SAFETY: the arguments are the host's, but for a list of which nothing is read.
        unsafe { (self.processor).setBusArrangements(inputs, input_count, outputs, output_count) }
    }

    unsafe fn setProcessing(&self, state: TBool) -> tresult {
        self.is_processing.store(state != 0, Relaxed);
        // SAFETY: this is the same call.
        unsafe { self.processor.setProcessing(state) }
    }

    unsafe fn process(&self, call: *mut ProcessData) -> tresult {
        // SAFETY: the host's `call`, and all that it points to, is valid until we return.
        unsafe { (call.as_ref()).map_or(kInvalidArgument, |call| process::process(self, *call)) }
    }

    /// The framework says 0 until the first process call after each start, which is when hosts ask.
    unsafe fn getTailSamples(&self) -> u32 {
        kInfiniteTail
    }
}

impl IProcessContextRequirementsTrait for Instance {
    forward! { requirements:
        fn getProcessContextRequirements() -> u32;
    }
}
