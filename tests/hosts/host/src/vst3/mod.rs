//! Hosting the VST3.

mod audio;
mod frame;
mod instance;
mod lists;
mod stream;

use std::env::consts::ARCH;
use std::ffi::c_void;
use std::path::Path;
use std::ptr::null_mut;

use vst3::Steinberg::Vst::IComponent;
use vst3::Steinberg::*;
use vst3::{Class, ComPtr, ComWrapper, Interface};

use crate::plugin::{Module, Plugin};
pub use audio::{Audio, Call, Outputs};
pub use instance::Instance;

pub struct Library {
    /// This field comes first so that the factory is released before its code is unloaded.
    factory: ComPtr<IPluginFactory>,
    _code: libloading::Library,
}

impl Library {
    pub fn load(bundle: &Path) -> Self {
        let file = bundle.join(if cfg!(windows) {
            format!("Contents/{ARCH}-win/Beebtone.vst3")
        } else {
            format!("Contents/{ARCH}-linux/Beebtone.so")
        });
        // SAFETY: the bundle is this project's own plugin, and VST3 gives these signatures.
        unsafe {
            let code = libloading::Library::new(file).unwrap();
            assert!(if cfg!(windows) {
                code.get::<extern "system" fn() -> bool>("InitDll").unwrap()()
            } else {
                code.get::<extern "C" fn(*mut c_void) -> bool>("ModuleEntry").unwrap()(null_mut())
            });
            let factory = code.get::<extern "C" fn() -> *mut IPluginFactory>("GetPluginFactory");
            Self { factory: ComPtr::from_raw(factory.unwrap()()).unwrap(), _code: code }
        }
    }

    pub fn instance(&self) -> Instance {
        // SAFETY: zeros are a valid `PClassInfo`, and each pointer is to a live local.
        let component = unsafe {
            let (mut class, mut object) = (std::mem::zeroed::<PClassInfo>(), null_mut());
            succeed(self.factory.getClassInfo(0, &mut class));
            let interface = IComponent::IID.as_ptr().cast();
            succeed(self.factory.createInstance(class.cid.as_ptr(), interface, &mut object));
            ComPtr::from_raw(object.cast())
        };
        Instance::new(component.unwrap())
    }
}

impl Module for Library {
    fn add(&self) -> Box<dyn Plugin> {
        Box::new(self.instance())
    }
}

#[track_caller]
fn succeed(result: tresult) {
    assert_eq!(result, kResultOk, "the plugin refused a call");
}

/// Returns a pointer to one of the object's interfaces. It is valid for as long as the object
/// lives.
fn pointer_to<I: Interface>(object: &ComWrapper<impl Class>) -> *mut I {
    object.as_com_ref().unwrap().as_ptr()
}
