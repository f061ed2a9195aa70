//! The lines that evcxr looks for on a cell's standard output. It must be valid UTF-8, or evcxr loses its place.

/// After this line, evcxr forgets the variables that the cell was to make. A failed `?` prints it.
pub const CELL_RETURNED: &str = "EVCXR_ERROR_OCCURRED";

/// Whether the line begins a display, by which any crate can show a value. evcxr holds that until the cell ends.
pub fn begins_display(line: &str) -> bool {
    line.contains("EVCXR_BEGIN_CONTENT ")
}

pub fn ends_display(line: &str) -> bool {
    line.trim_end_matches(['\r', '\n']) == "EVCXR_END_CONTENT"
}

/// Whether running code means the line for evcxr, and not for the user.
pub fn is_for_evcxr(line: &str) -> bool {
    line.trim_end() == CELL_RETURNED || line.starts_with("EVCXR_INPUT_REQUEST")
}
