//! The calendars at an output's path, which subscribers may have.

use std::fs;
use std::path::{Path, PathBuf, absolute};

use matchday_app::{Edition, ScheduleFile, calendar_names, count, extension, redraw};
use matchday_model::Instance;
use matchday_model::publish::CalendarFile;

use crate::failure::Result;
use crate::files::{Destination, Staged};

/// The calendar at `path`, or those in it. One that cannot be read is known by its name alone.
pub fn read(path: &Path) -> Vec<CalendarFile> {
    let mut paths = match fs::read_dir(path) {
        Ok(entries) => entries.flatten().map(|entry| entry.path()).collect(),
        Err(_) => vec![path.to_owned()],
    };
    paths.sort();
    let read = |path: &PathBuf| {
        let name = path.file_name()?.to_str().filter(|_| extension(path) == "ics")?;
        path.is_file()
            .then(|| CalendarFile::new(name, fs::read_to_string(path).unwrap_or_default()))
    };
    paths.iter().filter_map(read).collect()
}

/// The names of the files in `folder` that the instance's calendars take.
pub fn names(instance: &Instance, folder: &Path) -> Result<Vec<String>> {
    Ok(calendar_names(instance, &read(folder))?)
}

pub fn write(edition: &Edition, folder: &mut Destination) -> Result<()> {
    let update = edition.calendars(&read(&folder.path))?;
    let stage =
        |file: &CalendarFile| Staged::of(&folder.path.join(&file.file_name), file.text.as_bytes());
    let staged = update.files.iter().map(stage).collect::<Result<_>>()?;
    let obsolete = Vec::from_iter(update.obsolete.iter().map(|name| folder.path.join(name)));
    folder.replace(staged, &obsolete)
}

/// The way from the clubs' page to a folder of calendars, if that lies in or under the page's own.
pub fn way(page: &Path, folder: &Path) -> Option<PathBuf> {
    let (page, folder) = (absolute(page).ok()?, absolute(folder).ok()?);
    folder.strip_prefix(page.parent()?).map(PathBuf::from).ok()
}

pub fn refuse_a_redraw(
    instance: &Instance,
    path: &Path,
    basis: Option<&ScheduleFile>,
) -> Result<()> {
    let mut published = read(path);
    if path.is_dir() {
        let names = calendar_names(instance, &published)?;
        published.retain(|file| names.contains(&file.file_name));
    }
    let Some(redraw) = redraw(instance, basis, &published)? else { return Ok(()) };
    let events = count(redraw.live, "event");
    let harm = match basis {
        None => format!("a fresh draw would move the {events} that subscribers have"),
        Some(file) => format!(
            "{} is another draw: it would change {} of the {events} that subscribers have",
            file.path.display(),
            redraw.changed
        ),
    };
    Err(super::redrawn(path, &harm))
}
