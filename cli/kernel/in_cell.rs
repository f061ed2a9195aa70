// This module is not part of the command. `rewrite.rs` fills in its blanks, and appends it to
// every cell. It tells the front when the cell starts and how it ends, and displays the cell's value.
// It needs nothing but the standard library, so it works with any version of ssr-notebook.
#[allow(warnings)]
mod __ssr_cell {
    use std::io::Write;
    use std::sync::atomic::{AtomicBool, Ordering::SeqCst};

    pub const MARK: &str = "BLANK_MARK";
    pub const STOP_FILE: &str = "BLANK_STOP_FILE";
    const SHOW_TYPES: bool = BLANK_TYPES;

    static FINISHED: AtomicBool = AtomicBool::new(false);

    /// The text goes in hexadecimal, so that neither evcxr nor the front can misread it.
    fn signal(stream: &mut dyn Write, kind: &str, text: &str) {
        let mut line = format!("{MARK}{kind} ");
        for byte in text.bytes() {
            line += &format!("{byte:02x}");
        }
        line += "\n";
        let _ = stream.write_all(line.as_bytes());
    }

    /// Lives as long as the cell's code runs, however that ends.
    pub struct Running;

    pub fn start() -> Running {
        std::panic::set_hook(Box::new(|panic| {
            let message = panic.payload_as_str().unwrap_or("the cell panicked");
            signal(&mut std::io::stderr(), "panic", message);
        }));
        signal(&mut std::io::stdout(), "start", "");
        let running = Running;
        if std::path::Path::new(STOP_FILE).exists() {
            std::panic::resume_unwind(Box::new("stopped"));
        }
        running
    }

    pub fn finish() {
        FINISHED.store(true, SeqCst);
    }

    impl Drop for Running {
        fn drop(&mut self) {
            let ending = match (std::thread::panicking(), FINISHED.load(SeqCst)) {
                (true, _) => "unwound",
                (false, false) => "returned",
                (false, true) => "finished",
            };
            // The two streams reach the front separately, and it waits for the end of both.
            signal(&mut std::io::stderr(), "end", ending);
            signal(&mut std::io::stdout(), "end", ending);
        }
    }

    /// Being inside a macro, these variables are not among those that evcxr keeps.
    macro_rules! begin {
        () => {
            let _running = crate::__ssr_cell::start();
            let _attached = {
                // The library's function of this name, if it has one, hides this one.
                fn __ssr_attach(_: &str, _: &str) {}
                {
                    use ssr_notebook::*;
                    __ssr_attach(crate::__ssr_cell::MARK, crate::__ssr_cell::STOP_FILE)
                }
            };
        };
    }
    pub(crate) use begin;

    // For `(&value).evcxr_display()` the compiler tries the value's own method first, then a method
    // of `&&value`, then one of `&mut &value`. So each of these is a fallback for the one before.

    pub trait Printed {
        fn evcxr_display(&self);
    }

    impl<T: std::fmt::BLANK_TRAIT + ?Sized> Printed for &T {
        fn evcxr_display(&self) {
            let kind = std::any::type_name::<T>();
            let label = if SHOW_TYPES {
                format!(": {kind} = ")
            } else {
                String::new()
            };
            signal(
                &mut std::io::stdout(),
                "text",
                &(label + &format!("BLANK_FORMAT", *self)),
            );
        }
    }

    pub trait Opaque {
        fn evcxr_display(&mut self);
    }

    impl<T: ?Sized> Opaque for &T {
        fn evcxr_display(&mut self) {
            let text = format!("A {}, which has no display.", std::any::type_name::<T>());
            signal(&mut std::io::stdout(), "text", &text);
        }
    }

    /// Tells the front that the cell's value comes next, unless there is none to show.
    pub fn is_shown<T: ?Sized>(_: &T) -> bool {
        let shown = std::any::type_name::<T>() != "()";
        if shown {
            signal(&mut std::io::stdout(), "value", "");
        }
        shown
    }
}
