//! Not part of the command. `../windows.rs` compiles it, once for each `part`.
//!
//! Windows has the C library as `ucrtbase.dll`. These are the few things that Visual Studio would link into each
//! program or library besides.

#![no_std]

/// Where a program begins, such as a crate's build script. Rust asks Windows for the arguments itself.
#[cfg(part = "program")]
#[unsafe(no_mangle)]
unsafe extern "C" fn mainCRTStartup() -> ! {
    unsafe extern "C" {
        fn ssr_run_initialisers();
        fn main(count: i32, arguments: usize) -> i32;
        fn exit(status: i32) -> !;
    }
    unsafe {
        ssr_run_initialisers();
        exit(main(0, 0))
    }
}

#[cfg(part = "library")]
mod library {
    type Callback = Option<unsafe extern "C" fn()>;

    // The linker sorts sections by what follows the dollar sign, so each pair marks the two ends of a list.
    #[unsafe(link_section = ".CRT$XCA")]
    static BEFORE_INITIALISERS: Callback = None;
    #[unsafe(link_section = ".CRT$XCZ")]
    static AFTER_INITIALISERS: Callback = None;
    #[unsafe(link_section = ".CRT$XLA")]
    static BEFORE_THREAD_CALLBACKS: [Callback; 1] = [None];
    #[used]
    #[unsafe(link_section = ".CRT$XLZ")]
    static AFTER_THREAD_CALLBACKS: Callback = None;
    #[unsafe(link_section = ".tls")]
    static mut BEFORE_THREAD_LOCALS: u8 = 0;
    #[unsafe(link_section = ".tls$ZZZ")]
    static mut AFTER_THREAD_LOCALS: u8 = 0;

    /// `IMAGE_TLS_DIRECTORY64`, by which Windows gives each thread its own variables.
    #[repr(C)]
    struct ThreadLocals {
        start: *const u8,
        end: *const u8,
        index: *const u32,
        callbacks: *const Callback,
        zeros: u32,
        characteristics: u32,
    }

    #[unsafe(no_mangle)]
    static mut _tls_used: ThreadLocals = ThreadLocals {
        start: &raw const BEFORE_THREAD_LOCALS,
        end: &raw const AFTER_THREAD_LOCALS,
        index: &raw const _tls_index,
        callbacks: BEFORE_THREAD_CALLBACKS.as_ptr().wrapping_add(1),
        zeros: 0,
        characteristics: 0,
    };
    #[unsafe(no_mangle)]
    static mut _tls_index: u32 = 0;

    // Code that uses floating point names the first, and code that catches a panic the second. Neither is read.
    #[unsafe(no_mangle)]
    static _fltused: i32 = 1;
    #[unsafe(export_name = "\x01??_7type_info@@6B@")]
    static TYPE_INFO: usize = 0;

    #[unsafe(no_mangle)]
    unsafe extern "C" fn ssr_run_initialisers() {
        let mut next = core::hint::black_box(&raw const BEFORE_INITIALISERS);
        while next < &raw const AFTER_INITIALISERS {
            if let Some(initialiser) = unsafe { *next } {
                unsafe { initialiser() };
            }
            next = next.wrapping_add(1);
        }
    }

    #[unsafe(no_mangle)]
    unsafe extern "system" fn _DllMainCRTStartup(_library: usize, reason: u32, _: usize) -> i32 {
        const DLL_PROCESS_ATTACH: u32 = 1;
        if reason == DLL_PROCESS_ATTACH {
            unsafe { ssr_run_initialisers() };
        }
        1
    }

    #[unsafe(no_mangle)]
    unsafe extern "C" fn atexit(handler: Callback) -> i32 {
        unsafe extern "C" {
            fn _crt_atexit(handler: Callback) -> i32;
        }
        unsafe { _crt_atexit(handler) }
    }
}
