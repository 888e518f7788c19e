//! What the `proj` crate does not offer, through PROJ's C interface.

#![allow(unsafe_code)]

use std::ffi::{CStr, CString, c_char, c_int, c_void};
use std::ptr::{null, null_mut};

use proj_sys::{PJ, PJ_CONTEXT, PJ_OBJ_LIST};

use super::{DatumShift, WGS84};

/// PROJ's confidence, in percent, from which a CRS is the same as another but for its names.
const EQUIVALENT: c_int = 70;

/// A context of PROJ's. Every pointer below is checked for null before it is wrapped, and objects
/// borrow their context, so none outlives it.
pub(super) struct Database(*mut PJ_CONTEXT);

struct Object<'a>(*mut PJ, &'a Database);

impl Database {
    pub(super) fn open() -> Option<Self> {
        isolate_proj();
        // SAFETY: it takes no argument.
        let context = unsafe { proj_sys::proj_context_create() };
        (!context.is_null()).then(|| Self(context))
    }

    pub(super) fn identify(&self, definition: &str) -> Option<(String, i32)> {
        let crs = self.create(definition)?;
        let mut confidences = null_mut();
        // SAFETY: PROJ gives one confidence for each match, in a list that is ours to free.
        let (matches, confidence) = unsafe {
            let list = proj_sys::proj_identify(self.0, crs.0, null(), null(), &mut confidences);
            let matches = self.take_all(list);
            let confidence = if matches.is_empty() { 0 } else { *confidences };
            proj_sys::proj_int_list_destroy(confidences);
            (matches, confidence)
        };
        let best = matches.first().filter(|_| confidence >= EQUIVALENT)?;
        // SAFETY: both texts belong to the object, which is alive.
        unsafe {
            let code = text(proj_sys::proj_get_id_code(best.0, 0))?.parse().ok()?;
            Some((text(proj_sys::proj_get_id_auth_name(best.0, 0))?, code))
        }
    }

    pub(super) fn wkt(&self, definition: &str) -> Option<[Option<String>; 2]> {
        let crs = self.create(definition)?;
        let options = [c"MULTILINE=NO".as_ptr(), null()];
        let versions = [proj_sys::PJ_WKT_TYPE_PJ_WKT1_GDAL, proj_sys::PJ_WKT_TYPE_PJ_WKT2_2015];
        // SAFETY: the options end in null, and each text is copied before the next replaces it.
        Some(versions.map(|version| unsafe {
            text(proj_sys::proj_as_wkt(self.0, crs.0, version, options.as_ptr()))
        }))
    }

    /// Every true shift to WGS 84 that is known for a place, with or without its grid.
    pub(super) fn shifts(&self, definition: &str, [lon, lat]: [f64; 2]) -> Option<Vec<DatumShift>> {
        use proj_sys::{
            PROJ_GRID_AVAILABILITY_USE_PROJ_GRID_AVAILABILITY_IGNORED as ANY_GRID,
            PROJ_SPATIAL_CRITERION_PROJ_SPATIAL_CRITERION_PARTIAL_INTERSECTION as OVERLAPPING,
        };
        /// Degrees round the place: an area must have some size.
        const MARGIN: f64 = 1e-4;
        let (from, to) = (self.create(definition)?, self.create(WGS84)?);
        let [west, south, east, north] = [lon - MARGIN, lat - MARGIN, lon + MARGIN, lat + MARGIN];
        // SAFETY: the search is checked for null, and freed after its one use.
        let operations = unsafe {
            let search = proj_sys::proj_create_operation_factory_context(self.0, null());
            if search.is_null() {
                return None;
            }
            proj_sys::proj_operation_factory_context_set_area_of_interest(
                self.0, search, west, south, east, north,
            );
            proj_sys::proj_operation_factory_context_set_spatial_criterion(
                self.0,
                search,
                OVERLAPPING,
            );
            proj_sys::proj_operation_factory_context_set_grid_availability_use(
                self.0, search, ANY_GRID,
            );
            let list = proj_sys::proj_create_operations(self.0, from.0, to.0, search);
            proj_sys::proj_operation_factory_context_destroy(search);
            self.take_all(list)
        };
        Some(operations.iter().filter_map(Object::as_shift).collect())
    }

    fn create(&self, definition: &str) -> Option<Object<'_>> {
        let definition = CString::new(definition).ok()?;
        // SAFETY: the definition is a C string that outlives the call.
        self.wrap(unsafe { proj_sys::proj_create(self.0, definition.as_ptr()) })
    }

    fn wrap(&self, object: *mut PJ) -> Option<Object<'_>> {
        (!object.is_null()).then(|| Object(object, self))
    }

    /// # Safety
    /// `list` is null or a list of this context, which is not used again.
    unsafe fn take_all(&self, list: *mut PJ_OBJ_LIST) -> Vec<Object<'_>> {
        if list.is_null() {
            return Vec::new();
        }
        // SAFETY: the indices are within the list, and each object is a copy of our own.
        unsafe {
            let objects = (0..proj_sys::proj_list_get_count(list))
                .filter_map(|index| self.wrap(proj_sys::proj_list_get(self.0, list, index)))
                .collect();
            proj_sys::proj_list_destroy(list);
            objects
        }
    }
}

impl Object<'_> {
    /// `None` for a "ballpark" operation, which shifts nothing.
    fn as_shift(&self) -> Option<DatumShift> {
        let (operation, context) = (self.0, self.1.0);
        // SAFETY: both pointers are alive; outputs that are not wanted may be null.
        unsafe {
            if proj_sys::proj_coordoperation_has_ballpark_transformation(context, operation) != 0 {
                return None;
            }
            let grids = proj_sys::proj_coordoperation_get_grid_used_count(context, operation);
            let missing = (0..grids).filter_map(|index| {
                let (mut name, mut is_available) = (null(), 0);
                proj_sys::proj_coordoperation_get_grid_used(
                    context,
                    operation,
                    index,
                    &mut name,
                    null_mut(),
                    null_mut(),
                    null_mut(),
                    null_mut(),
                    null_mut(),
                    &mut is_available,
                );
                text(name).filter(|_| is_available == 0)
            });
            let accuracy = proj_sys::proj_coordoperation_get_accuracy(context, operation);
            Some(DatumShift {
                accuracy: (accuracy >= 0.0).then_some(accuracy),
                missing_grids: missing.collect(),
            })
        }
    }
}

impl Drop for Object<'_> {
    fn drop(&mut self) {
        // SAFETY: it is ours alone, and its context is still alive.
        unsafe { proj_sys::proj_destroy(self.0) };
    }
}

impl Drop for Database {
    fn drop(&mut self) {
        // SAFETY: it is ours alone, and no object borrows it any more.
        unsafe { proj_sys::proj_context_destroy(self.0) };
    }
}

/// # Safety
/// `pointer` is null or a C string.
unsafe fn text(pointer: *const c_char) -> Option<String> {
    // SAFETY: as the caller promises.
    (!pointer.is_null()).then(|| unsafe { CStr::from_ptr(pointer) }.to_string_lossy().into())
}

/// Makes the next PROJ context use the embedded database, stay off the network and keep quiet.
///
/// QGIS, conda and PostGIS point `PROJ_DATA` or `PROJ_LIB` at a database of another version, which
/// the bundled PROJ refuses. A search path outranks both, and one that holds nothing leaves only
/// the embedded copy. The `proj` crate can neither replace search paths nor silence the log, but
/// each context that it makes starts as a copy of the default one. The environment is untouched.
pub(super) fn isolate_proj() {
    static SET_UP: std::sync::Once = std::sync::Once::new();
    extern "C" fn discard(_: *mut c_void, _: c_int, _: *const c_char) {}

    // SAFETY: a null context means the default one. PROJ copies the path, a valid C string, and
    // `discard` touches none of its arguments. `Once` holds other callers back until it is done.
    SET_UP.call_once(|| unsafe {
        proj_sys::proj_log_func(null_mut(), null_mut(), Some(discard));
        let nowhere = [c"/dev/null/no-proj-data".as_ptr()];
        proj_sys::proj_context_set_search_paths(null_mut(), 1, nowhere.as_ptr());
    });
    // SAFETY: as above; it only sets a flag. Dropping a `Proj` makes PROJ read `PROJ_NETWORK`
    // again, so this is repeated for each context.
    unsafe { proj_sys::proj_context_set_enable_network(null_mut(), 0) };
}
