use super::{ById, Files, stops};
use crate::api::Error;
use crate::compile::limits;
use crate::geo::Point;

/// The points of each shape that a trip names, by its number in `wanted`.
pub(super) fn read(files: &mut Files, wanted: &ById<u32>) -> Result<Vec<Vec<Point>>, Error> {
    let mut shapes: Vec<Vec<(u32, Point)>> = vec![Vec::new(); wanted.len()];
    let names = ["shape_id", "shape_pt_lat", "shape_pt_lon", "shape_pt_sequence"];
    if let Some(mut table) = files.dispensable("shapes", &names)? {
        table.most_rows = limits::ROWS_OF_LONG_TABLE;
        let [id, lat, lon, sequence] = table.columns(names);
        table.each_row(|row| {
            if let Some(&shape) = wanted.get(row.text(id)) {
                let point = row.needs(lat, stops::point(row, lat, lon)?)?;
                shapes[shape as usize].push((row.needs(sequence, row.whole(sequence)?)?, point));
            }
            Ok(())
        })?;
    }
    let in_order = |mut shape: Vec<(u32, Point)>| {
        shape.sort_by_key(|&(sequence, _)| sequence);
        shape.dedup_by_key(|&mut (_, point)| point);
        shape.into_iter().map(|(_, point)| point).collect()
    };
    Ok(shapes.into_iter().map(in_order).collect())
}
