// This module is not part of the command. `rewrite.rs` fills in its blanks, and appends it to
// every cell. It tells the front when the cell starts and how it ends, and displays the cell's value.
#[allow(warnings)]
mod __ssr_cell {
    const MARK: &str = "BLANK_MARK";
    const STOP_FILE: &str = "BLANK_STOP_FILE";
    const SHOW_TYPES: bool = BLANK_TYPES;

    // The library's items of these two names, if it has them, hide these.
    mod __ssr_signals {
        // BLANK_SIGNALS
    }

    fn __ssr_attach(_: &str, _: &str) {}

    pub fn start() -> impl Sized {
        use ssr_notebook::*;
        let running = __ssr_signals::start(MARK, STOP_FILE);
        // The watcher is dropped first, so that no progress is reported after the end.
        (__ssr_attach(MARK, STOP_FILE), running)
    }

    pub fn finish() {
        use ssr_notebook::*;
        __ssr_signals::finish();
    }

    fn say(kind: &str, text: std::fmt::Arguments) {
        use ssr_notebook::*;
        __ssr_signals::say(MARK, kind, text);
    }

    /// Being inside a macro, this variable is not among those that evcxr keeps.
    macro_rules! begin {
        () => {
            let _running = crate::__ssr_cell::start();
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
            let value = format_args!("BLANK_FORMAT", *self);
            if SHOW_TYPES {
                say(
                    "text",
                    format_args!(": {} = {value}", std::any::type_name::<T>()),
                );
            } else {
                say("text", value);
            }
        }
    }

    pub trait Opaque {
        fn evcxr_display(&mut self);
    }

    impl<T: ?Sized> Opaque for &T {
        fn evcxr_display(&mut self) {
            say(
                "text",
                format_args!("A {}, which has no display.", std::any::type_name::<T>()),
            );
        }
    }

    /// Tells the front that the cell's value comes next, unless there is none to show.
    pub fn is_shown<T: ?Sized>(_: &T) -> bool {
        let shown = std::any::type_name::<T>() != "()";
        if shown {
            say("value", format_args!(""));
        }
        shown
    }
}
