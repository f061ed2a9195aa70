//! Reading with a limit, and writing all or nothing.

use crate::{Error, ErrorKind, Result, file_error};
use std::fs::{self, File};
use std::io::{self, BufWriter, Read, Write};
use std::path::Path;

pub fn read(path: &Path, limit: u64) -> Result<Vec<u8>> {
    let failed = |error: io::Error| {
        file_error(format!(
            "cannot read {path:?}: {error}. Check the name, and the folder that it is relative to"
        ))
    };
    let too_large = || {
        Error::new(
            ErrorKind::Limit,
            format!(
                "{path:?} is larger than the limit of {} MB: use a smaller file",
                limit >> 20
            ),
        )
    };
    let (file, mut bytes) = (File::open(path).map_err(failed)?, Vec::new());
    if file.metadata().map_err(failed)?.len() > limit {
        return Err(too_large());
    }
    // A pipe has no length, so the read itself is bounded too.
    file.take(limit + 1)
        .read_to_end(&mut bytes)
        .map_err(failed)?;
    if bytes.len() as u64 > limit {
        Err(too_large())
    } else {
        Ok(bytes)
    }
}

/// Fills a new file beside `path` and renames it, so that `path` never holds half a result.
pub fn write(path: &Path, fill: &dyn Fn(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    let failed = |error: io::Error| {
        file_error(format!(
            "cannot write {path:?}: {error}. Check that the folder exists and has room"
        ))
    };
    let target = fs::canonicalize(path).unwrap_or_else(|_| path.into());
    let before = fs::metadata(&target).ok();
    if before.as_ref().is_some_and(|metadata| !metadata.is_file()) {
        return Err(file_error(format!(
            "cannot write {path:?}: it is not a plain file. Give a file name"
        )));
    }
    let folder = target.parent().unwrap_or(Path::new(""));
    let finish = || {
        // Made as any new file is, so that it gets the user's usual permissions and not a temporary file's.
        let draft = tempfile::Builder::new()
            .prefix(".ssr-")
            .suffix(".tmp")
            .make_in(folder, |path| File::create_new(path))?;
        let mut out = BufWriter::new(draft);
        fill(&mut out)?;
        let draft = out.into_inner()?;
        if let Some(metadata) = before {
            draft.as_file().set_permissions(metadata.permissions())?;
        }
        draft.as_file().sync_all()?;
        draft.persist(&target)?;
        Ok(())
    };
    finish().map_err(failed)
}

/// Which of these endings a file's name has.
pub fn ending<'a>(path: &Path, endings: &[&'a str]) -> Result<&'a str> {
    let extension = path.extension().unwrap_or_default();
    let found = endings
        .iter()
        .find(|ending| extension.eq_ignore_ascii_case(ending));
    found.copied().ok_or_else(|| {
        file_error(format!(
            "this cannot be saved as {path:?}: end the name with one of .{}",
            endings.join(", .")
        ))
    })
}

/// Writes the form that the file's ending names.
pub fn write_by_extension(path: &Path, forms: &[(&str, &dyn Fn() -> String)]) -> Result<()> {
    let found = ending(path, &Vec::from_iter(forms.iter().map(|form| form.0)))?;
    let mut wanted = forms.iter().filter(|form| form.0 == found);
    wanted.try_for_each(|(_, form)| write(path, &|out| out.write_all(form().as_bytes())))
}
