//! FlatGeobuf. The crate checks and decodes each buffer; the buffers are cut here, because its own
//! reader allocates whatever size a damaged file states.

use std::io::{self, BufRead, Read};

use flatgeobuf::packed_r_tree::PackedRTree;
use flatgeobuf::{
    ColumnType, Geometry, Header, size_prefixed_root_as_feature, size_prefixed_root_as_header,
};
use geo::Coord;

use super::faults::{damaged, unreadable};
use super::file::InputFile;
use super::geometry::{Kind, Node, malformed};
use super::records::{Records, Value};
use super::request::{Purpose, Request};
use crate::error::Result;
use crate::input::features::{Features, Shape};
use crate::input::notes::{Notes, grouped};
use crate::input::table::Field;

const MAGIC_BYTES: u64 = 8;

pub(super) fn is_flatgeobuf(head: &[u8]) -> bool {
    matches!(head, [b'f', b'g', b'b', 0..=3, b'f', b'g', b'b', ..])
}

pub(super) fn read(file: InputFile, request: &Request, notes: &mut Notes) -> Result<Features> {
    let (name, stem) = (file.name.clone(), file.stem());
    let fault = |error| unreadable(&name, error);
    let mut reader = file.into_buffered();
    let (mut header, mut buffer) = (Vec::new(), Vec::new());
    skip(&mut reader, MAGIC_BYTES).and_then(|()| next(&mut reader, &mut header)).map_err(fault)?;
    let header = size_prefixed_root_as_header(&header)
        .map_err(|_| damaged(&name, "its header is unsound"))?;
    request.refuse_other_layer(&name, &[&stem, header.name().unwrap_or(&stem)])?;
    request.pass_over_encoding(&name, notes);

    // Zero means that the writer did not know.
    let count = header.features_count() as usize;
    if count > 0 && header.index_node_size() > 0 {
        if count > u32::MAX as usize || header.index_node_size() < 2 {
            return Err(damaged(&name, "its index is unsound"));
        }
        let index = PackedRTree::index_size(count, header.index_node_size());
        skip(&mut reader, index as u64).map_err(fault)?;
    }
    let mut records = Records::new(&name);
    let columns = header.columns().into_iter().flatten();
    let columns = columns.map(|column| Ok((records.add_field(column.name())?, column.type_())));
    let columns = columns.collect::<Result<Vec<_>>>()?;

    while !reader.fill_buf().map_err(fault)?.is_empty() {
        next(&mut reader, &mut buffer).map_err(|error| unreadable(&records.place(), error))?;
        let feature = size_prefixed_root_as_feature(&buffer)
            .map_err(|_| damaged(&records.place(), "its buffer is unsound"))?;
        let properties = feature.properties().map_or(&[][..], |bytes| bytes.bytes());
        set_values(properties, &columns, &mut records)?;
        records.end(|shapes| match feature.geometry() {
            Some(geometry) if request.purpose != Purpose::Table => {
                node(geometry, Kind::of_code(header.geometry_type().0.into()))?.push_to(shapes)
            }
            _ => shapes.push(Shape::Missing),
        })?;
    }
    if count > 0 && records.table.len() != count {
        let (found, stated) = (grouped(records.table.len()), grouped(count));
        return Err(damaged(&name, format!("it has {found} features where it says {stated}")));
    }
    Ok(records.finish(request.crs(&name, &crs_definitions(header))?))
}

fn skip(reader: &mut impl Read, bytes: u64) -> io::Result<()> {
    let skipped = io::copy(&mut reader.take(bytes), &mut io::sink())?;
    if skipped < bytes { Err(io::ErrorKind::UnexpectedEof.into()) } else { Ok(()) }
}

/// Reads a buffer with the length before it.
fn next(reader: &mut impl Read, buffer: &mut Vec<u8>) -> io::Result<()> {
    let mut prefix = [0; 4];
    reader.read_exact(&mut prefix)?;
    let length = u32::from_le_bytes(prefix);
    buffer.clear();
    buffer.extend(prefix);
    let read = reader.take(length.into()).read_to_end(buffer)?;
    if read < length as usize { Err(io::ErrorKind::UnexpectedEof.into()) } else { Ok(()) }
}

fn crs_definitions(header: Header) -> Vec<String> {
    let Some(crs) = header.crs() else { return Vec::new() };
    let code = (crs.code() != 0).then(|| crs.code().to_string());
    let code = code.or(crs.code_string().map(String::from));
    let code = code.map(|code| format!("{}:{code}", crs.org().unwrap_or("EPSG")));
    code.into_iter().chain(crs.wkt().filter(|wkt| !wkt.is_empty()).map(String::from)).collect()
}

/// Each value follows the number of its column. Empty ones are left out.
fn set_values(
    mut rest: &[u8],
    columns: &[(Field, ColumnType)],
    records: &mut Records,
) -> Result<()> {
    let mut values = vec![Value::Null; columns.len()];
    // Some writers pad the list with one byte.
    while rest.len() > 1 {
        let read = take(&mut rest).map(u16::from_le_bytes).map(usize::from).and_then(|column| {
            values[column] = value(&mut rest, columns.get(column)?.1)?;
            Some(())
        });
        read.ok_or_else(|| damaged(&records.place(), "its values do not fit its fields"))?;
    }
    columns.iter().zip(values).try_for_each(|(&(field, _), value)| records.set(field, value))
}

fn value<'a>(rest: &mut &'a [u8], kind: ColumnType) -> Option<Value<'a>> {
    Some(match kind {
        ColumnType::Bool => Value::Flag(take(rest)? != [0]),
        ColumnType::Byte => Value::Whole(i8::from_le_bytes(take(rest)?).into()),
        ColumnType::UByte => Value::Whole(u8::from_le_bytes(take(rest)?).into()),
        ColumnType::Short => Value::Whole(i16::from_le_bytes(take(rest)?).into()),
        ColumnType::UShort => Value::Whole(u16::from_le_bytes(take(rest)?).into()),
        ColumnType::Int => Value::Whole(i32::from_le_bytes(take(rest)?).into()),
        ColumnType::UInt => Value::Whole(u32::from_le_bytes(take(rest)?).into()),
        ColumnType::Long => Value::Whole(i64::from_le_bytes(take(rest)?)),
        ColumnType::ULong => Value::Unsigned(u64::from_le_bytes(take(rest)?)),
        ColumnType::Float => Value::Real(f32::from_le_bytes(take(rest)?).into()),
        ColumnType::Double => Value::Real(f64::from_le_bytes(take(rest)?)),
        ColumnType::String | ColumnType::DateTime | ColumnType::Json | ColumnType::Binary => {
            let length = u32::from_le_bytes(take(rest)?) as usize;
            let bytes = rest.split_off(..length)?;
            if kind == ColumnType::Binary {
                Value::Null
            } else {
                Value::Text(str::from_utf8(bytes).ok()?)
            }
        }
        _ => return None,
    })
}

fn take<const N: usize>(rest: &mut &[u8]) -> Option<[u8; N]> {
    rest.split_off(..N)?.try_into().ok()
}

/// `usual` is the type of a geometry that does not name its own. The crate limits the nesting.
fn node(geometry: Geometry, usual: Option<Kind>) -> Result<Node> {
    let kind = Kind::of_code(geometry.type_().0.into()).or(usual);
    let kind = kind.ok_or_else(|| malformed("its type is unknown"))?;
    if let Some(parts) = geometry.parts().filter(|parts| !parts.is_empty()) {
        let members = parts.iter().map(|part| node(part, Some(kind.usual_member())));
        return Ok(Node::of_members(kind, members.collect::<Result<_>>()?));
    }
    let numbers = geometry.xy().map_or(&[][..], |xy| xy.bytes()).as_chunks().0;
    let corners = |start: usize, end: usize| -> Result<Vec<Coord>> {
        let pairs =
            numbers.get(2 * start..2 * end).ok_or_else(|| malformed("its parts overlap"))?;
        let corner = |pair: &[[u8; 8]]| (f64::from_le_bytes(pair[0]), f64::from_le_bytes(pair[1]));
        Ok(pairs.chunks_exact(2).map(|pair| corner(pair).into()).collect())
    };
    if kind.has_corners() {
        return Ok(Node::of_corners(kind, corners(0, numbers.len() / 2)?));
    }
    let mut ends: Vec<usize> =
        geometry.ends().into_iter().flatten().map(|end| end as usize).collect();
    if ends.is_empty() {
        ends.push(numbers.len() / 2);
    }
    let starts = std::iter::once(0).chain(ends.clone());
    let members = starts.zip(ends).map(|(start, end)| {
        let corners = corners(start, end)?;
        Ok(match kind.usual_member() {
            Kind::Polygon => {
                Node::of_members(Kind::Polygon, vec![Node::of_corners(Kind::LineString, corners)])
            }
            member => Node::of_corners(member, corners),
        })
    });
    Ok(Node::of_members(kind, members.collect::<Result<_>>()?))
}
