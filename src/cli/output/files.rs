//! Output files, which appear whole or not at all.

use f2gluon::{Error, Result};
use std::{
    fs,
    io::{self, Write},
    path::{Path, PathBuf},
    sync::{Mutex, MutexGuard, Once, PoisonError},
};

static WRITING: Mutex<()> = Mutex::new(());

/// While this is held, an interrupt waits, so that it leaves no temporary file behind.
fn uninterrupted() -> MutexGuard<'static, ()> {
    static HANDLER: Once = Once::new();
    HANDLER.call_once(|| {
        // Without a handler the rename still protects the file itself.
        let _ = ctrlc::set_handler(|| {
            let _finished = WRITING.lock();
            std::process::exit(130);
        });
    });
    WRITING.lock().unwrap_or_else(PoisonError::into_inner)
}

fn parent(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

fn temporary(mode: u32) -> tempfile::Builder<'static, 'static> {
    let mut builder = tempfile::Builder::new();
    builder.prefix(".f2gluon-");
    #[cfg(unix)]
    builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(mode));
    builder
}

/// Refuses, before any work is done, outputs that could not be written or would replace an input.
pub fn check<'a>(outputs: impl IntoIterator<Item = &'a PathBuf>, inputs: &[PathBuf]) -> Result<()> {
    let mut seen = Vec::new();
    for path in outputs {
        let same = |input: &PathBuf| {
            input
                .canonicalize()
                .is_ok_and(|input| path.canonicalize().is_ok_and(|own| own == input))
        };
        let problem = match () {
            () if !parent(path).is_dir() => "its folder does not exist",
            () if path.is_dir() => "is a folder",
            () if ["png", "pdf", "jpg", "eps"]
                .iter()
                .any(|kind| path.extension() == Some(kind.as_ref())) =>
            {
                "names a format that is not written; figures are SVG"
            }
            () if inputs.iter().any(same) => "is also an input, and would be overwritten",
            () if seen.contains(&path) => "is given for two outputs",
            () => {
                seen.push(path);
                continue;
            }
        };
        return Err(Error::file(path, None, problem));
    }
    Ok(())
}

pub fn write(path: &Path, text: &str) -> Result<()> {
    let attempt = || -> io::Result<()> {
        // A device or a pipe is written to, not replaced; a link keeps pointing at the file.
        if path.metadata().is_ok_and(|metadata| !metadata.is_file()) {
            return fs::write(path, text);
        }
        let target = path.canonicalize().unwrap_or_else(|_| path.to_owned());
        let _guard = uninterrupted();
        let mut file = temporary(0o666).tempfile_in(parent(&target))?;
        file.write_all(text.as_bytes())?;
        if let Ok(old) = target.metadata() {
            file.as_file().set_permissions(old.permissions())?;
        }
        file.as_file().sync_all()?;
        file.persist(target).map(drop).map_err(|failure| failure.error)
    };
    attempt().map_err(|error| Error::file(path, None, format!("cannot be written: {error}")))
}

/// Puts a new folder in place of `path`, whose present files are the caller's to give up.
pub fn replace_folder(path: &Path, files: &[(String, String)]) -> Result<()> {
    let attempt = || -> io::Result<()> {
        let path = path.canonicalize().unwrap_or_else(|_| path.to_owned());
        fs::create_dir_all(parent(&path))?;
        let _guard = uninterrupted();
        let work = temporary(0o777).tempdir_in(parent(&path))?;
        let (new, old) = (work.path().join("new"), work.path().join("old"));
        fs::create_dir(&new)?;
        files.iter().try_for_each(|(name, text)| fs::write(new.join(name), text))?;
        if path.exists() {
            fs::rename(&path, &old)?;
        }
        fs::rename(&new, &path).inspect_err(|_| drop(fs::rename(&old, &path)))
    };
    attempt().map_err(|error| Error::file(path, None, format!("cannot be written: {error}")))
}
