//! KML as Google Earth, My Maps and ArcGIS write it.

use serde_json::json;

use crate::town::{self, BLOCKS, Block};

fn document(content: &str) -> String {
    format!(r#"<kml xmlns="http://www.opengis.net/kml/2.2"><Document>{content}</Document></kml>"#)
}

fn placemarks(blocks: &[Block], values: impl Fn(&Block) -> String) -> String {
    let placemark = |block: &Block| {
        let [lon, lat] = block.at;
        format!(
            "<Placemark><name><![CDATA[{}]]></name>{}\
             <Point><coordinates>\n {lon}, {lat}, 0\n</coordinates></Point></Placemark>",
            block.name,
            values(block)
        )
    };
    blocks.iter().map(placemark).collect()
}

fn untyped(block: &Block) -> String {
    format!(r#"<ExtendedData><Data name="pop"><value>{}</value></Data></ExtendedData>"#, block.pop)
}

#[test]
fn my_maps_folders_are_layers() {
    let folder = |name, blocks| {
        format!("<Folder><name>{name}</name>{}</Folder>", placemarks(blocks, untyped))
    };
    let both = folder("West &amp; Mill", &BLOCKS[..3]) + &folder("East", &BLOCKS[3..]);
    let text = document(&format!("<name>Town</name><Style id=\"a\"/>{both}"));
    town::refused(&text, "", &["2 folders", "\"West & Mill\"", "--layer", "\"/\""]);
    town::refused(&text, "--layer North", &["no folder \"North\""]);
    town::assert_names_intact(&town::same_plan(&text, "--layer Town").0);
    town::same_plan(&text, "--layer /");
    let (sandbox, run) = town::solve(&text, "--layer east");
    run.succeeds();
    assert_eq!(sandbox.json("plan/summary.json")["total_demand"], 5151);
}

#[test]
fn arcgis_keeps_attributes_in_the_description() {
    let table = |block: &Block| {
        format!(
            "<description><![CDATA[<html><body><table><tr style=\"a\"><td>Title</td></tr><tr><td>\
             <table>\n<tr>\n<td>CODE</td>\n<td>0{}</td>\n</tr>\n<tr bgcolor=\"#D4E4F3\"><td>pop</td>\
             <td>{}</td></tr></table></td></tr></table></body></html>]]></description>",
            block.id, block.pop
        )
    };
    let (sandbox, _) = town::same_plan(document(&placemarks(&BLOCKS, table)), "");
    assert_eq!(sandbox.column(town::DEMAND, "CODE")[0], json!("011"));
}

#[test]
fn declared_encodings() {
    let text = document(&placemarks(&BLOCKS, untyped));
    let declared = |label| format!("<?xml version='1.0' encoding='{label}'?>\n{text}");
    let legacy = encoding_rs::WINDOWS_1252.encode(&declared("windows-1252")).0.into_owned();
    let wide = town::utf16(&format!("\u{FEFF}{}", declared("UTF-16")), u16::to_le_bytes);
    for content in [legacy, wide] {
        town::assert_names_intact(&town::same_plan(content, "").0);
    }
}

#[test]
fn links_are_never_followed_or_hidden() {
    let link = "<NetworkLink><Link><href>more.kml</href></Link></NetworkLink>";
    town::refused(document(link), "", &["only links", "NetworkLink"]);
    let (sandbox, run) = town::solve(document(&(placemarks(&BLOCKS, untyped) + link)), "");
    town::assert_warns(&sandbox, run, &["NetworkLink", "left out"]);
}

#[test]
fn decimal_commas_are_not_misread() {
    let text =
        document(&placemarks(&BLOCKS, untyped)).replace("-121.4853, 38.5794", "-121,4853,38,5794");
    town::refused(text, "", &["feature 3", "-121,4853,38,5794"]);
}
