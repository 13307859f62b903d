//! Strings on their way to and from a host.

use std::ffi::{CStr, CString, c_char};

/// Borrows a host's string, or returns `None` if the pointer is null.
///
/// # Safety
/// The pointer must be null, or point to a string that ends in a zero and lasts for `'a`.
pub unsafe fn borrow<'a>(text: *const c_char) -> Option<&'a CStr> {
    // SAFETY: the caller vouches for a pointer that is not null.
    (!text.is_null()).then(|| unsafe { CStr::from_ptr(text) })
}

/// Makes a string for a host. Any zero in the text is dropped, since it would end the string.
pub fn owned(text: &str) -> CString {
    CString::new(text.replace('\0', "")).unwrap_or_default()
}

/// Makes one of CLAP's fixed-size strings from ASCII text, which is cut short if it does not fit.
pub fn fixed<const SIZE: usize>(text: &str) -> [c_char; SIZE] {
    let mut characters = [0; SIZE];
    for (character, byte) in characters[..SIZE - 1].iter_mut().zip(text.bytes()) {
        *character = byte as c_char;
    }
    characters
}

/// Returns the operating system's code for an error, or 0 if it has none, and its whole message.
pub fn of_error(error: &anyhow::Error) -> (i32, CString) {
    let code = error.downcast_ref().and_then(std::io::Error::raw_os_error);
    (code.unwrap_or(0), owned(&format!("{error:#}")))
}
