//! OpenStreetMap's binary format, decoded on all cores.

use std::fs::File;
use std::io::{BufReader, Seek};
use std::path::Path;

use osmpbf::{Blob, BlobDecode, BlobError, BlobReader, ErrorKind, PrimitiveBlock};
use rayon::prelude::*;

use super::damaged;
use super::extract::{Block, Extract, Filter};
use super::orphans::{Orphans, Verdict};
use super::tags::{Key, Tags};
use crate::error::{Result, invalid};
use crate::input::quoted;

/// Blobs decoded at a time. More would keep many cores busier, and hold more of the file.
const BATCH: usize = 64;
const KNOWN_FEATURES: [&str; 3] = ["OsmSchema-V0.6", "DenseNodes", "LocationsOnWays"];

pub(super) fn read(path: &Path, filter: &Filter, extract: &mut Extract) -> Result<Verdict> {
    let unreadable = |error| invalid!("{} cannot be read: {error}", path.display());
    let file = File::open(path).map_err(unreadable)?;
    let size = file.metadata().map_err(unreadable)?.len();
    let mut file = BufReader::new(file);
    let (mut offset, mut orphans) = (0, Orphans::default());
    while offset < size {
        let mut blobs = Vec::new();
        while offset < size && blobs.len() < BATCH {
            // The crate takes a cut inside a block's length for the end of the file.
            let Some(Ok(blob)) = BlobReader::new(&mut file).next() else {
                return Err(damaged(path, format!("the block at byte {offset} is not whole")));
            };
            blobs.push((offset, blob));
            offset = file.stream_position().map_err(unreadable)?;
        }
        let blocks: Vec<Result<(Block, Orphans)>> = (blobs.par_iter().with_max_len(1))
            .map(|(offset, blob)| decode(blob, *offset, path, filter))
            .collect();
        let (blocks, found): (Vec<_>, Vec<_>) = blocks.into_iter().collect::<Result<_>>()?;
        found.into_iter().for_each(|block| orphans.add(block));
        extract.add(blocks);
    }
    Ok(orphans.verdict())
}

fn decode(blob: &Blob, offset: u64, path: &Path, filter: &Filter) -> Result<(Block, Orphans)> {
    let fault = |error: osmpbf::Error| match error.kind() {
        ErrorKind::Blob(BlobError::Empty) => invalid!(
            "{} is cut off, or compressed with something other than zlib, such as LZ4; download \
             it again, or convert it with `osmium cat`",
            path.display()
        ),
        _ => damaged(path, format!("in the block at byte {offset}: {error}")),
    };
    match blob.decode().map_err(fault)? {
        BlobDecode::OsmData(block) => Ok(keep(&block, filter)),
        BlobDecode::OsmHeader(header) => {
            let mut features = header.required_features().iter();
            match features.find(|feature| !KNOWN_FEATURES.contains(&feature.as_str())) {
                None => Ok(Default::default()),
                Some(feature) => Err(invalid!(
                    "{} needs the feature {}, which hivesite does not read; download a plain \
                     extract of today's map, without its history",
                    path.display(),
                    quoted(feature)
                )),
            }
        }
        BlobDecode::Unknown(kind) => Err(damaged(path, format!("a block of the kind {kind:?}"))),
    }
}

fn keep(source: &PrimitiveBlock, filter: &Filter) -> (Block, Orphans) {
    let strings = Strings::of(source);
    let (mut block, mut orphans) = (Block::default(), Orphans::of(source));
    for group in source.groups() {
        for node in group.dense_nodes() {
            let position = [node.decimicro_lon(), node.decimicro_lat()];
            let pairs = node.raw_tags().map(|(key, value)| (key as u32, value as u32));
            orphans.add_node(node.id(), node.raw_tags().len());
            block.add_node(filter, node.id(), position, || strings.tags(pairs));
        }
        for node in group.nodes() {
            let position = [node.decimicro_lon(), node.decimicro_lat()];
            orphans.add_node(node.id(), node.raw_tags().len());
            block.add_node(filter, node.id(), position, || strings.tags(node.raw_tags()));
        }
        for way in group.ways() {
            let tags = strings.tags(way.raw_tags()).unwrap_or_default();
            if block.add_way(filter, way.id(), &tags, way.refs()) {
                for (id, node) in way.refs().zip(way.node_locations()) {
                    let position = [node.decimicro_lon(), node.decimicro_lat()];
                    block.add_node(filter, id, position, || None);
                }
            }
        }
    }
    (block, orphans)
}

/// A block's table of strings, with those marked that are keys of interest.
struct Strings<'a> {
    texts: &'a [Vec<u8>],
    keys: Vec<Option<Key>>,
}

impl<'a> Strings<'a> {
    fn of(block: &'a PrimitiveBlock) -> Self {
        let texts = block.raw_stringtable();
        Self { texts, keys: texts.iter().map(|text| Key::named(text)).collect() }
    }

    /// `None` if no tag is of interest, as with nearly all nodes.
    fn tags(&self, pairs: impl Iterator<Item = (u32, u32)>) -> Option<Tags<'a>> {
        let tag = |(key, value): (u32, u32)| {
            let key = (*self.keys.get(key as usize)?)?;
            Some((key, std::str::from_utf8(self.texts.get(value as usize)?).ok()?))
        };
        let mut tags = pairs.filter_map(tag).peekable();
        tags.peek().is_some().then(|| tags.collect())
    }
}
