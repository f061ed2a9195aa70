//! Not part of the command. `../linux.rs` compiles it.
//!
//! A Linux with no C compiler has the shared C library, but not the few functions that are linked into each program.

#![no_std]

/// Where a program begins, such as a crate's build script. The System V ABI leaves the number of arguments and then
/// the arguments on the stack, and in rdx a function to call at exit. The C library does the rest.
#[cfg(target_arch = "x86_64")]
#[unsafe(naked)]
#[unsafe(no_mangle)]
extern "C" fn _start() -> ! {
    core::arch::naked_asm!(
        // A library has no `main`, and never comes here.
        ".weak main",
        "xor ebp, ebp",
        "mov r9, rdx",
        "pop rsi",
        "mov rdx, rsp",
        "and rsp, -16",
        "push rax",
        "push rsp",
        "xor r8d, r8d",
        "xor ecx, ecx",
        "mov rdi, [rip + main@GOTPCREL]",
        "call [rip + __libc_start_main@GOTPCREL]",
        "ud2",
    )
}

type Handler = Option<extern "C" fn()>;

// The last argument of each names the library whose unloading cancels the request. A cell is never unloaded.
unsafe extern "C" {
    fn __cxa_atexit(handler: Handler, argument: usize, library: usize) -> i32;
    fn __register_atfork(before: Handler, parent: Handler, child: Handler, library: usize) -> i32;
}

#[unsafe(no_mangle)]
unsafe extern "C" fn atexit(handler: Handler) -> i32 {
    unsafe { __cxa_atexit(handler, 0, 0) }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn pthread_atfork(before: Handler, parent: Handler, child: Handler) -> i32 {
    unsafe { __register_atfork(before, parent, child, 0) }
}
