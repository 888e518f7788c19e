//! Workbooks.

use super::with_town;
use crate::common::Sandbox;

#[test]
fn a_sheet_is_read_like_a_csv() {
    let sandbox = with_town();
    for file in ["a.xlsx", "a.ods"] {
        sandbox.make(&format!("ogr2ogr -oo AUTODETECT_TYPE=YES {file} town.csv")).gives_town(file);
        sandbox.make(&format!("ogr2ogr text-{file} town.csv")).gives_town(&format!("text-{file}"));
    }
}

/// The town and an empty second sheet, as the Python package `xlwt` writes them. GDAL cannot.
pub(super) const XLS: &[u8] = include_bytes!("town.xls");

#[test]
fn excel_before_2007() {
    Sandbox::new().write("a.xls", XLS).gives_town("a.xls");
}

#[test]
fn several_sheets_need_a_name() {
    let sandbox = with_town();
    for file in ["a.xlsx", "a.ods"] {
        sandbox.make(&format!("ogr2ogr -nln Notes -select name {file} town.csv"));
        sandbox.make(&format!("ogr2ogr -update -nln Blocks {file} town.csv"));
        sandbox.solve_town(file).is_refused(&["2 sheets", "\"Notes\"", "\"Blocks\"", "--layer"]);
        sandbox.gives_town(&format!("{file} --layer blocks"));
        sandbox.solve_town(&format!("town.csv --matrix {file}")).is_refused(&["|layername="]);
    }
}

/// A workbook whose first sheet has these rows, and whose second is empty.
fn ods(rows: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    let content = format!(
        "<office:document-content><office:body><office:spreadsheet>\
         <table:table table:name=\"A\">{rows}</table:table><table:table table:name=\"B\">\
         </table:table></office:spreadsheet></office:body></office:document-content>"
    );
    sandbox
        .write("type", "application/vnd.oasis.opendocument.spreadsheet")
        .write("content", content);
    sandbox.write("manifest", "<manifest:manifest></manifest:manifest>");
    let files =
        [("mimetype", "type"), ("META-INF/manifest.xml", "manifest"), ("content.xml", "content")];
    sandbox.zip("a.ods", &files);
    sandbox
}

fn row(cells: &[&str]) -> String {
    let cell = |text: &&str| match text.parse::<f64>() {
        _ if text.is_empty() => "<table:table-cell/>".into(),
        Ok(_) => format!(r#"<table:table-cell office:value-type="float" office:value="{text}"/>"#),
        Err(_) => format!(
            r#"<table:table-cell office:value-type="string"><text:p>{text}</text:p></table:table-cell>"#
        ),
    };
    format!("<table:table-row>{}</table:table-row>", String::from_iter(cells.iter().map(cell)))
}

#[test]
fn a_table_under_a_title_keeps_its_row_numbers_and_its_decimals() {
    let top = row(&["Census; 2020"]) + &row(&[""]) + &row(&["", "lon", "lat", "pop", "note"]);
    let first = row(&["", "10.125", "50.125", "1.234", "two</text:p><text:p>lines"]);
    let sandbox = ods(&(top.clone() + &first + &row(&["", "10.126", "50.125", "2.001"])));
    sandbox.run("solve a.ods -p 1 -r 1km --demand-field pop --out plan").succeeds();
    let total = sandbox.json("plan/summary.json")["total_demand"].as_f64().unwrap();
    assert!((total - 3.235).abs() < 1e-9, "{total}");
    let sandbox = ods(&(top + &first + &row(&["", "10.126", "50.125", "many"])));
    sandbox.solve_town("a.ods").is_refused(&[" 5: \"pop\" is \"many\""]);
}

#[cfg(target_os = "linux")]
#[test]
fn a_cell_repeated_over_the_whole_sheet_is_refused_within_a_memory_cap() {
    let rows = row(&["1"])
        .replace("<table:table-row", "<table:table-row table:number-rows-repeated=\"9000\"")
        .replace("<table:table-cell", "<table:table-cell table:number-columns-repeated=\"9000\"");
    let run = ods(&rows).run_after("ulimit -v 300000", "solve a.ods -p 1 -r 1km");
    run.is_refused(&["limit of 20,000,000 cells"]);
}
