//! Where a raster's cells lie in its CRS.

use tiff::tags::Tag;

use super::keys::{Keys, doubles};
use super::{Sidecars, Tiff, fault};
use crate::error::{Result, invalid};

const RASTER_TYPE: u16 = 1025;
/// The raster type in which coordinates are those of a cell's centre, not of its corner.
const PIXEL_IS_POINT: u16 = 2;

/// For x and for y: the value at the raster's first corner, the step of a column, that of a row.
pub(super) struct Placement([[f64; 3]; 2]);

impl Placement {
    pub(super) fn read(
        file: &str,
        tiff: &mut Tiff,
        keys: &Keys,
        sidecars: &Sidecars,
    ) -> Result<Self> {
        let mut tag = |tag| doubles(tiff, tag).map_err(|error| fault(file, error));
        let (scale, tie) = (tag(Tag::ModelPixelScaleTag)?, tag(Tag::ModelTiepointTag)?);
        let own = match (&scale[..], &tie[..], &tag(Tag::ModelTransformationTag)?[..]) {
            // GDAL takes rows to run south even where a writer gave their step a sign.
            (&[width, height, ..], &[column, row, _, x, y, ..], _) => {
                let height = height.abs();
                Some(Self([[x - column * width, width, 0.0], [y + row * height, 0.0, -height]]))
            }
            (_, _, &[a, b, _, x, c, d, _, y, ..]) => Some(Self([[x, a, b], [y, c, d]])),
            _ => None,
        };
        let is_centred = keys.code(RASTER_TYPE) == Some(PIXEL_IS_POINT);
        let own = own.map(|own| if is_centred { own.moved_to_corner() } else { own });
        let auxiliary = six_numbers(sidecars.auxiliary.text_of("GeoTransform"))
            .map(|[x, a, b, y, c, d]| Self([[x, a, b], [y, c, d]]));
        let world_file = six_numbers(sidecars.world_file.as_deref())
            .map(|[a, c, b, d, x, y]| Self([[x, a, b], [y, c, d]]).moved_to_corner());

        let placement = auxiliary.or(own).or(world_file);
        placement.filter(|placement| placement.cell().iter().all(|side| side.is_normal())).ok_or_else(|| {
            invalid!(
                "{file} does not say where its cells lie: it has no grid in its tags and no world \
                 file; keep its .tfw beside it or, if it has control points, warp it with gdalwarp"
            )
        })
    }

    fn moved_to_corner(self) -> Self {
        Self(self.0.map(|[start, across, down]| [start - (across + down) / 2.0, across, down]))
    }

    pub(super) fn centre(&self, cell: [u32; 2]) -> [f64; 2] {
        let [column, row] = cell.map(|index| f64::from(index) + 0.5);
        self.0.map(|[start, across, down]| start + column * across + row * down)
    }

    /// A cell's width and height, whose product is its area even if the grid is turned.
    pub(super) fn cell(&self) -> [f64; 2] {
        let [[_, a, b], [_, c, d]] = self.0;
        let width = a.hypot(c);
        [width, (a / width * d - c / width * b).abs()]
    }
}

fn six_numbers(text: Option<&str>) -> Option<[f64; 6]> {
    let words = text?.split_whitespace().map(|word| word.trim_end_matches(','));
    // A world file may have decimal commas, and GDAL's list may have no spaces.
    let numbers: Option<Vec<f64>> = match words.clone().count() {
        6 => words.map(|word| word.replace(',', ".").parse().ok()).collect(),
        _ => text?.split(',').map(|word| word.trim().parse().ok()).collect(),
    };
    numbers?.try_into().ok()
}
