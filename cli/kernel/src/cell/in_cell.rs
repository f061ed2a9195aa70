// This module is not part of the command. `rewrite.rs` fills in its blanks, and appends it to
// every cell. It tells the front when the cell starts and how it ends, and displays the cell's value.
#[allow(warnings)]
mod __ssr_cell {
    const MARK: &str = "BLANK_MARK";
    const STOP_FILE: &str = "BLANK_STOP_FILE";
    const SHOW_TYPES: bool = BLANK_TYPES;

    // BLANK_FALLBACKS

    pub fn start() -> impl Sized {
        use ssr_notebook::*;
        // BLANK_ENTER
        let running = __ssr_signals::start(MARK, STOP_FILE);
        // The watcher is dropped first, so that no progress is reported after the end.
        (__ssr_attach(MARK, STOP_FILE), running)
    }

    // Each cell is a library of its own, and so has its own flag.
    static FINISHED: std::sync::atomic::AtomicBool = std::sync::atomic::AtomicBool::new(false);

    pub fn finish() {
        use ssr_notebook::*;
        FINISHED.store(true, std::sync::atomic::Ordering::SeqCst);
        __ssr_signals::finish();
    }

    pub fn has_finished() -> bool {
        FINISHED.load(std::sync::atomic::Ordering::SeqCst)
    }

    /// It serves the type analysis alone. Before a call of it is compiled, `generated.rs` puts another in its place.
    pub fn earlier_value<T>(name: &str) -> T {
        panic!("the earlier value of {name} was not kept")
    }

    #[inline(always)]
    pub fn checkpoint() {
        use ssr_notebook::*;
        __ssr_checkpoint();
    }

    /// Defines a macro that stands for some code. The names in that code mean what they mean here, whichever variables
    /// are made between here and the macro's use. evcxr would move a plain `macro_rules!` out of the cell.
    macro_rules! function {
        ($macro_name:ident, $($code:tt)*) => {
            macro_rules! $macro_name {
                ($users_name:ident) => { $($code)* };
            }
        };
    }
    pub(crate) use function;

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

    // For `(&value).method()` the compiler tries the value's own method first, then a method of `&&value`, then one
    // of `&mut &value`. So the last is a fallback that no value can make ambiguous, not even a reference.

    pub struct NotDisplayed;

    pub trait Undisplayed {
        fn evcxr_display(&mut self) -> NotDisplayed {
            NotDisplayed
        }
    }

    impl<T: ?Sized> Undisplayed for &T {}

    /// What `evcxr_display` gave, and the value. Behind four references, its `print` is sought in the order below.
    pub struct Outcome<'a, Displayed, T: ?Sized>(pub Displayed, pub &'a T);

    pub trait Printed {
        fn print(&self) {}
    }

    impl<T: std::fmt::BLANK_TRAIT + ?Sized> Printed for &&&Outcome<'_, NotDisplayed, T> {
        fn print(&self) {
            say_value::<T>(format_args!("BLANK_FORMAT", self.1));
        }
    }

    impl<T: std::fmt::Display + ?Sized> Printed for &&Outcome<'_, NotDisplayed, T> {
        fn print(&self) {
            say_value::<T>(format_args!("{}", self.1));
        }
    }

    impl<T: ?Sized> Printed for &Outcome<'_, NotDisplayed, T> {
        fn print(&self) {
            let name = std::any::type_name::<T>();
            match name.strip_prefix("ctx::") {
                Some(own) => say(
                    "text",
                    format_args!(
                        "A {own}, which has no display. Write #[derive(Debug)] above its definition."
                    ),
                ),
                None => say("text", format_args!("A {name}, which has no display.")),
            }
        }
    }

    impl<Displayed, T: ?Sized> Printed for Outcome<'_, Displayed, T> {}

    fn say_value<T: ?Sized>(value: std::fmt::Arguments) {
        if SHOW_TYPES {
            say(
                "text",
                format_args!(": {} = {value}", std::any::type_name::<T>()),
            );
        } else {
            say("text", value);
        }
    }

    pub fn print_by_debug<T: std::fmt::Debug + ?Sized>(value: &T) {
        if is_shown(value) {
            say_value::<T>(format_args!("{value:?}"));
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
