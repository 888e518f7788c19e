//! Encodings and line endings.

use serde_json::json;

use crate::common::Sandbox;
use crate::town::*;

fn both_formats() -> [String; 2] {
    [geojson().replace("},{", "},\n{"), csv()]
}

#[test]
fn byte_order_marks_and_utf16_keep_accents() {
    for text in both_formats() {
        let marked = format!("\u{FEFF}{text}");
        for bytes in [
            marked.clone().into_bytes(),
            utf16(&marked, u16::to_le_bytes),
            utf16(&marked, u16::to_be_bytes),
            utf16(&text, u16::to_le_bytes),
            utf16(&text, u16::to_be_bytes),
        ] {
            assert_names_intact(&same_plan(bytes, "").0);
        }
    }
}

#[test]
fn windows_1252_is_read_with_a_notice() {
    for text in both_formats() {
        let (sandbox, run) = same_plan(encoding_rs::WINDOWS_1252.encode(&text).0, "");
        assert_names_intact(&sandbox);
        run.says(&["Windows-1252", "Peñasco"]);
    }
}

#[test]
fn windows_1252_is_noticed_after_megabytes_of_ascii() {
    let text = geojson().replacen('{', &format!("{{{}", " ".repeat(2_000_000)), 1);
    assert_names_intact(&same_plan(encoding_rs::WINDOWS_1252.encode(&text).0, "").0);
}

#[test]
fn any_line_ending_gives_the_same_plan_and_line_numbers() {
    for ending in ["\r\n", "\r"] {
        for text in both_formats() {
            same_plan(text.replace('\n', ending), "");
        }
        let bad = csv().replace("2515", "many").replace('\n', ending);
        refused(bad, "", &["town, line 4:"]);
    }
    same_plan(csv().trim_end(), "");
    same_plan(csv() + "\x1A", "");
}

#[test]
fn other_scripts_survive_wherever_a_chunk_of_the_file_ends() {
    // Long enough to cross several chunks, and of odd length so that they split characters.
    let name = "東京 Київ القاهرة 🏥\"\\\n.".repeat(3001);
    let json = geojson_with(|_, feature| feature["properties"]["name"] = json!(name));
    let quoted = name.replace('"', "\"\"");
    let row = |b: &Block| format!("{},\"{quoted}\",{},{},{}", b.id, b.pop, b.at[0], b.at[1]);
    let csv = table("id,name,pop,lon,lat", row).replace('\n', "\r\n");
    for text in [json.replace('東', "\\u6771"), csv] {
        for bytes in [utf16(&text, u16::to_le_bytes), text.into_bytes()] {
            let (sandbox, _) = same_plan(bytes, "");
            assert!(sandbox.column(DEMAND, "name") == json!(vec![&name; 7]));
        }
    }
}

#[test]
fn two_encodings_in_one_file_are_refused() {
    let mut bytes = csv().into_bytes();
    bytes.extend(b"18,Jos\xE9,5,-121.4,38.6\n");
    refused(bytes, "", &["line 9, column 7", "another encoding", "UTF-8"]);
    refused([b"Jos\xE9\n", csv().as_bytes()].concat(), "", &["line 1, column 4", "encoding"]);
}

#[test]
fn windows_1252_that_starts_like_utf8() {
    let text = csv().replace("Peñasco", "CAFÉ’S");
    let (sandbox, _) = same_plan(encoding_rs::WINDOWS_1252.encode(&text).0, "");
    assert_eq!(sandbox.column(DEMAND, "name")[0], "CAFÉ’S");
}

#[test]
fn standard_input_takes_either_format() {
    for text in both_formats() {
        let sandbox = Sandbox::new();
        let bytes = utf16(&format!("\u{FEFF}{text}"), u16::to_le_bytes);
        sandbox.run_with_stdin(&format!("solve - {SOLVE}"), bytes).succeeds();
        assert_town_plan(&sandbox);
    }
}

#[test]
fn candidates_and_sites_are_read_as_demand_is() {
    let row = |b: &Block| format!("0{}\t{}\t{}", b.id, b.at[0], b.at[1]).replace('.', ",");
    let text = format!("\u{FEFF}Plots\n\n{}", table("ID\tLong\tLat", row)).replace('\n', "\r\n");
    let sandbox = Sandbox::new();
    sandbox.write("town", geojson()).write("plots", utf16(&text, u16::to_le_bytes));
    let facilities = || sandbox.column("plan/facilities.geojson", "facility_id");
    sandbox.run(&format!("solve town {SOLVE} --candidates plots")).succeeds();
    assert_eq!(facilities(), json!(["011", "014"]));
    sandbox.run("evaluate town --sites plots -r 1km --out plan").succeeds();
    assert_eq!(facilities(), json!(BLOCKS.map(|block| format!("0{}", block.id))));
}
