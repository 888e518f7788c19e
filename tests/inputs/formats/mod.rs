//! Each format, as GDAL writes it.
