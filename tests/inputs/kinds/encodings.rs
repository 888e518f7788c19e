//! Files from before Unicode.

use encoding_rs::*;

use super::*;

fn encoded(encoding: &'static Encoding, header: &str, names: [&str; 3]) -> Vec<u8> {
    let [a, b, c] = names;
    let text =
        format!("{header}\n{a},127.000,37.500,90\n{b},127.005,37.503,60\n{c},127.200,37.500,70\n");
    encoding.encode(&text).0.into()
}

#[test]
fn field_names_in_a_national_encoding() {
    for (encoding, shown, header, names) in [
        (EUC_KR, "EUC-KR", "행정동,경도,위도,인구", ["가람동", "나래동", "다솜동"]),
        (SHIFT_JIS, "Shift_JIS", "町名,経度,緯度,人口", ["本町", "栄町", "緑町"]),
        (GBK, "GBK", "街道,经度,纬度,人口", ["东城", "西城", "南湖"]),
        (BIG5, "Big5", "村里,經度,緯度,人口數", ["中正", "信義", "仁愛"]),
        (WINDOWS_1251, "1251", "Село,Долгота,Широта,Жители", ["Ольховка", "Берёзовка", "Сосны"]),
        (WINDOWS_1250, "1250", "Wieś,x,y,Ludność", ["Łąka", "Żary", "Góra"]),
        (WINDOWS_874, "874", "ตำบล,ลองจิจูด,ละติจูด,ประชากร", ["บางนา", "สาทร", "ดุสิต"]),
    ] {
        let [name, x, y, pop] = header.split(',').collect::<Vec<_>>()[..] else { panic!() };
        let case = demand(encoded(encoding, header, names));
        let case = case.solve(&format!("--demand-field {pop} --x-field {x} --y-field {y}"));
        let case = case.serves(150, 220).has_no_warning().says(&[shown, "--encoding"]);
        assert_eq!(case.of_demand(name), serde_json::json!(names));
    }
}

#[test]
fn the_option_settles_what_a_guess_cannot() {
    let case = demand(encoded(WINDOWS_1257, "name,x,y,pop", ["Cēsis", "b", "c"]));
    let case = case.with("sites", "name,x,y\nRīga,127,37.5\n");
    for label in ["windows-1257", "cp1257"] {
        let run = case.sandbox.run(&format!("{EVALUATE} --encoding {label} --out plan")).succeeds();
        assert!(!run.stderr.contains("not UTF-8"), "{}", run.stderr);
        assert_eq!(case.of_demand("name")[0], "Cēsis");
        // The sites are valid UTF-8, which tells.
        assert_eq!(case.of_facilities("name")[0], "Rīga");
    }
    let case = case.solve("--encoding klingon").is_refused(&["klingon"]);
    let case = case.solve("--encoding utf-8").is_refused(&["line 2", "encoding"]);
    let case = case.with("demand", b"name,x,y,pop\n\xB0,1,2,3\n").solve("--encoding EUC-KR");
    case.is_refused(&["line 2", "not EUC-KR", "--encoding"]);
}
