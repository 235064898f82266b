//! Writes a league in another form, or to and from RobinX.

use std::path::{Path, PathBuf};

use matchday_model::World;
use matchday_model::league::LeagueFile;
use matchday_model::robinx::{self, Conversion};
use serde::Serialize;

use crate::contents::extension;
use crate::league_form::LeagueForm;
use crate::{Result, invalid};

/// A converted league or RobinX instance.
#[derive(Clone, Debug, Serialize)]
pub struct Converted {
    /// Its file.
    pub contents: Vec<u8>,
    /// The files that it was made from.
    pub inputs: Vec<PathBuf>,
    /// What is amiss in the input.
    pub warnings: Vec<String>,
    /// What the other form cannot say.
    pub losses: Vec<String>,
    /// What is amiss in the output.
    pub new_warnings: Vec<String>,
}

/// Converts to the form that `output` names. Without one, a league becomes RobinX and RobinX a
/// league. `relocate` gives a league the way to its tables from the output's folder.
pub fn convert(
    world: &dyn World,
    input: &Path,
    output: Option<&Path>,
    relocate: impl FnOnce(LeagueFile, &Path) -> LeagueFile,
) -> Result<Converted> {
    if extension(input) == "xml" {
        let instance = robinx::Instance::read(world, input)?;
        let mut conversion = Conversion::from_instance(&instance)?;
        let text = std::mem::take(&mut conversion.text);
        let contents = match output.map(LeagueForm::of).transpose()? {
            None | Some(LeagueForm::Toml) => text.into(),
            Some(form) => form.contents(&LeagueFile::from_toml_in(world, &text)?)?,
        };
        let converted = Converted::of(conversion, instance.files(), instance.warnings());
        return Ok(Converted { contents, ..converted });
    }
    let file = LeagueFile::read(world, input)?;
    let league = file.league();
    let Some(output) = output.filter(|path| extension(path) != "xml") else {
        let conversion = Conversion::from_league(league)?;
        return Ok(Converted::of(conversion, league.files(), league.warnings()));
    };
    let (form, mut losses) = (LeagueForm::of(output)?, file.unread().to_vec());
    if form != LeagueForm::Workbook && extension(output) == extension(input) {
        return Err(invalid("the input has that form already")
            .in_file(output)
            .with_help("the name may end in .xml for RobinX, or in .xlsx for a workbook"));
    }
    let (inputs, mut warnings) = (league.files().to_vec(), league.warnings().to_vec());
    warnings.retain(|warning| !losses.iter().any(|loss| warning.ends_with(loss)));
    if form == LeagueForm::Json && !file.notes().is_empty() {
        losses.push("comments and notes, for which JSON has no place".into());
    }
    let contents = form.contents(&relocate(file, output))?;
    Ok(Converted { contents, inputs, warnings, losses, new_warnings: Vec::new() })
}

impl Converted {
    fn of(conversion: Conversion, inputs: &[PathBuf], warnings: &[String]) -> Self {
        let Conversion { text, losses, warnings: new_warnings, .. } = conversion;
        let (inputs, warnings) = (inputs.to_vec(), warnings.to_vec());
        Self { contents: text.into(), inputs, warnings, losses, new_warnings }
    }
}
