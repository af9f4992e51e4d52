use super::{ById, Files};
use crate::api::Error;

pub(super) struct Level {
    /// 0 is the street's.
    pub index: f64,
    pub name: String,
}

pub(super) fn read(files: &mut Files) -> Result<ById<Level>, Error> {
    let mut levels = ById::default();
    let Some(table) = files.dispensable("levels", &["level_id"])? else { return Ok(levels) };
    let [id, index, name] = table.columns(["level_id", "level_index", "level_name"]);
    table.each_row(|row| {
        let (index, name) = (row.or_empty(row.decimal(index)), row.name(name)?.into_owned());
        let name = index.filter(|_| name.is_empty()).map_or(name, |index| index.to_string());
        levels.entry(row.id(id)?.into()).or_insert(Level { index: index.unwrap_or(0.0), name });
        Ok(())
    })?;
    Ok(levels)
}
