//! The UI thread's side of a VST3 instance.

mod handler;
mod lists;
mod module;
mod processor;
mod run_loop;
pub mod set_up;

pub use lists::{Queue, with_process_data};

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Mutex};
use std::{mem, ptr};

use vst3::Steinberg::Vst::ParameterInfo_::ParameterFlags_::kCanAutomate;
use vst3::Steinberg::Vst::*;
use vst3::Steinberg::*;
use vst3::{ComPtr, ComWrapper};

use super::audio::{AudioState, MAX_BUFFER_SAMPLES, Processor};
use super::journal::Journal;
use super::{Automatable, Format, Pixels, Plugin};
use crate::Profile;
use handler::Handler;
use processor::Vst3Processor;
use run_loop::{PlugFrame, RunLoop};

const PLATFORM: FIDString = if cfg!(windows) {
    kPlatformTypeHWND
} else {
    kPlatformTypeX11EmbedWindowID
};

/// A VST3 instance.
pub struct Vst3 {
    /// Its other interfaces are a cast away.
    pub component: ComPtr<IComponent>,
    /// The window, while it is open.
    pub view: Option<ComPtr<IPlugView>>,
    controller: ComPtr<IEditController>,
    frame: ComPtr<IPlugFrame>,
    run_loop: Arc<RunLoop>,
    journal: Arc<Journal>,
    profile: Profile,
    /// Whether the frame refuses `resizeView` just now.
    refuses_resize: Arc<AtomicBool>,
}

impl Vst3 {
    pub(super) fn new(
        format: Format,
        profile: Profile,
        journal: Arc<Journal>,
        audio_state: Arc<Mutex<AudioState>>,
    ) -> Self {
        let run_loop = Arc::<RunLoop>::default();
        let refuses_resize = Arc::<AtomicBool>::default();
        let frame = {
            let (refuses_resize, omits_on_size) =
                (refuses_resize.clone(), profile.habits().omits_on_size);
            let (journal, run_loop) = (journal.clone(), run_loop.clone());
            if format == Format::Vst3 && cfg!(target_os = "linux") {
                ComWrapper::new(PlugFrame::<true> {
                    journal,
                    run_loop,
                    refuses_resize,
                    omits_on_size,
                })
                .to_com_ptr()
            } else {
                ComWrapper::new(PlugFrame::<false> {
                    journal,
                    run_loop,
                    refuses_resize,
                    omits_on_size,
                })
                .to_com_ptr()
            }
        };
        let handler = ComWrapper::new(Handler {
            journal: journal.clone(),
            audio_state,
        });
        // The hosts of the other profiles offer a run loop only through the frame.
        let has_context = format == Format::Vst3 && matches!(profile, Profile::Standard);
        let context = frame
            .as_ref()
            .filter(|_| has_context)
            .and_then(ComPtr::cast);
        let component = module::instantiate(context);
        let controller = component.cast::<IEditController>().expect("a controller");
        set_up::initialize(&component, profile);
        // SAFETY: the plugin takes a reference to the handler.
        unsafe {
            controller.setComponentHandler(handler.as_com_ref().expect("a handler").as_ptr());
        }
        Self {
            component,
            view: None,
            controller,
            frame: frame.expect("a frame"),
            run_loop,
            journal,
            profile,
            refuses_resize,
        }
    }

    fn view(&self) -> &ComPtr<IPlugView> {
        self.view.as_ref().expect("the window is open")
    }
}

fn extent(area: &ViewRect) -> Pixels {
    (
        (area.right - area.left) as u32,
        (area.bottom - area.top) as u32,
    )
}

impl Plugin for Vst3 {
    fn parameters(&mut self) -> Vec<Automatable> {
        let read = |index| {
            // SAFETY: `info` is plain data, and has room for the answer.
            let info = unsafe {
                let mut info = mem::zeroed();
                assert_eq!(
                    self.controller.getParameterInfo(index, &mut info),
                    kResultOk
                );
                info
            };
            let title = info.title.split(|&unit| unit == 0).next()?;
            (info.flags & kCanAutomate != 0).then(|| Automatable {
                id: info.id,
                name: String::from_utf16_lossy(title),
                default: info.defaultNormalizedValue,
            })
        };
        // SAFETY: the controller is alive.
        let count = unsafe { self.controller.getParameterCount() };
        (0..count).filter_map(read).collect()
    }

    fn position(&mut self, id: u32) -> f64 {
        // SAFETY: the controller is alive.
        unsafe { self.controller.getParamNormalized(id) }
    }

    fn show_edit(&mut self, id: u32, position: f64) {
        // SAFETY: the controller is alive.
        let status = unsafe { self.controller.setParamNormalized(id, position) };
        assert_eq!(status, kResultOk);
    }

    fn activate(&mut self, sample_rate: f64) -> Box<dyn Processor> {
        let processor = (self.component.cast::<IAudioProcessor>()).expect("a processor");
        let mapping = self.controller.cast::<IMidiMapping>().expect("a mapping");
        let mut controllers = vec![0; 128];
        // SAFETY: the plugin is inactive, and there is room for each answer.
        unsafe {
            for (number, id) in (0..).zip(&mut controllers) {
                mapping.getMidiControllerAssignment(0, 0, number, id);
            }
        }
        set_up::activate(
            &self.component,
            self.profile,
            sample_rate,
            MAX_BUFFER_SAMPLES as i32,
        );
        Box::new(Vst3Processor {
            processor,
            controllers,
            habits: self.profile.habits(),
            is_started: false,
            is_bypassed: false,
        })
    }

    fn deactivate(&mut self) {
        // SAFETY: processing has stopped.
        unsafe { self.component.setActive(0) };
    }

    fn save_state(&mut self) -> Vec<u8> {
        set_up::save_state(&self.component)
    }

    fn load_state(&mut self, state: &[u8]) -> bool {
        set_up::load_state(&self.component, self.profile, state)
    }

    fn open_window(&mut self, parent: usize, scale: Option<f64>) {
        // SAFETY: these are VST3's calls, in its order. The track keeps its frame until they are undone.
        unsafe {
            let view =
                ComPtr::from_raw(self.controller.createView(ViewType::kEditor)).expect("a view");
            assert_eq!(view.isPlatformTypeSupported(PLATFORM), kResultOk);
            view.setFrame(self.frame.as_ptr());
            if let Some(scale) = scale {
                let scalable = view.cast::<IPlugViewContentScaleSupport>();
                scalable
                    .expect("a view that scales")
                    .setContentScaleFactor(scale as f32);
            }
            let refuses = self.profile.habits().refuses_resize_while_attaching;
            self.refuses_resize.store(refuses, Relaxed);
            assert_eq!(view.attached(parent as *mut _, PLATFORM), kResultOk);
            self.refuses_resize.store(false, Relaxed);
            self.view = Some(view);
        }
    }

    fn close_window(&mut self) {
        let view = self.view.take().expect("the window is open");
        // SAFETY: these are the view's last calls, in VST3's order.
        unsafe {
            (self.journal).require(view.removed() == kResultOk, "the view was not removed");
            view.setFrame(ptr::null_mut());
        }
    }

    fn window_size(&mut self) -> Pixels {
        // SAFETY: a rectangle is plain data, and has room for the answer.
        unsafe {
            let mut area = mem::zeroed();
            assert_eq!(self.view().getSize(&mut area), kResultOk);
            extent(&area)
        }
    }

    fn resize_window(&mut self, (width, height): Pixels) {
        let mut area = ViewRect {
            left: 0,
            top: 0,
            right: width as i32,
            bottom: height as i32,
        };
        // SAFETY: the view is attached.
        unsafe {
            self.view().checkSizeConstraint(&mut area);
            assert_eq!(self.view().onSize(&mut area), kResultOk);
        }
    }

    fn idle(&mut self) {
        self.run_loop.turn();
    }
}

impl Drop for Vst3 {
    fn drop(&mut self) {
        // SAFETY: these are VST3's last calls, in its order.
        unsafe {
            self.controller.setComponentHandler(ptr::null_mut());
            self.component.terminate();
        }
        // The host would call it after unloading the library.
        (self.journal).require(
            self.run_loop.is_empty(),
            "a handler was left in the run loop",
        );
    }
}
