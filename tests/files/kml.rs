//! KML's altitude modes, the placemarks that a schema names, and the tables in descriptions.

use routecover::io::ReadOptions;
use serde_json::{Value, json};

use crate::saved::{FIELDS, costs, load, longitudes, routes, sites, usual};
use crate::{assert_refused, assert_says, ids};

const ABSOLUTE: &str = "<altitudeMode>absolute</altitudeMode>";

fn line(mode: &str, from: f64) -> String {
    format!("<LineString>{mode}<coordinates>{from},50,900 10.3,50,900</coordinates></LineString>")
}

#[test]
fn only_a_geometrys_own_altitude_mode_applies_to_it() {
    let glide = |inside: String| {
        let options = ReadOptions::default().glide_ratio(10.0).elevation("0m".parse().unwrap());
        load(format!("<kml><Placemark>{inside}</Placemark></kml>"), &[FIELDS], options)
    };
    let track = "<gx:Track><gx:coord>10 50 900</gx:coord><gx:coord>11 50 900</gx:coord></gx:Track>";
    for other in [
        format!("<LookAt>{ABSOLUTE}</LookAt>"),
        format!("<Camera>{ABSOLUTE}</Camera>"),
        format!("<Region><LatLonAltBox>{ABSOLUTE}</LatLonAltBox></Region>"),
        format!("<Model>{ABSOLUTE}</Model>"),
        format!("<ExtendedData><x:Point>{ABSOLUTE}</x:Point></ExtendedData>"),
        format!("<Point>{ABSOLUTE}</Point>"),
        format!("<gx:MultiTrack>{ABSOLUTE}{track}</gx:MultiTrack>"),
    ] {
        assert_refused(glide(format!("{other}{}", line("", 10.0))), "on the ground");
    }
    let model = "<Model><altitudeMode>relativeToGround</altitudeMode></Model></gx:Track>";
    let modelled = track.replace("</gx:Track>", &format!("{ABSOLUTE}{model}"));
    let loaded = glide(modelled).unwrap();
    assert_eq!(loaded.instance().network().unwrap().altitudes(), Some(&[900.0; 2][..]));
}

#[test]
fn a_schema_may_give_placemarks_another_name() {
    let legs = format!(
        "<Placemark>{}</Placemark><Leg><kind>spare</kind>{}</Leg>",
        line("", 10.0),
        line("", 10.1)
    );
    let attributes = "<Schema name='Leg' parent='Placemark'><SimpleField name='kind'/></Schema>";
    let elements = "<Schema><name>Leg</name><parent>Placemark</parent><SimpleField><name>kind</name></SimpleField></Schema>";
    let file = |inside: String| format!("<kml><Document>{inside}</Document></kml>");
    for kml in
        [attributes.to_owned() + &legs, elements.to_owned() + &legs, legs.clone() + attributes]
    {
        assert_eq!(longitudes(&routes(file(kml.clone())).unwrap()), [[10.0, 10.3], [10.1, 10.3]]);
        let spare = usual().routes_where("kind = spare".parse().unwrap());
        assert_eq!(longitudes(&load(file(kml), &[FIELDS], spare).unwrap()), [[10.1, 10.3]]);
    }
    assert_refused(routes(file(legs)), "in <Leg>, which is no Placemark");
    let photo = "<PhotoOverlay><Point><coordinates>1,2</coordinates></Point></PhotoOverlay>";
    let kml = file(format!("{photo}<Placemark>{}</Placemark>", line("", 10.0)));
    assert_eq!(longitudes(&routes(kml).unwrap()), [[10.0, 10.3]]);
}

fn described(description: &str, more: &str) -> String {
    format!(
        "<kml><Placemark><name>a</name><description>{description}</description>{more}\
         <Point><coordinates>10,50</coordinates></Point></Placemark></kml>"
    )
}

#[test]
fn the_table_in_a_description_holds_attributes() {
    let plain = "<table><tr><td>cost</td><td>7</td></tr><tr><td>owner</td><td>Ré &amp; Co</td></tr></table>";
    let arcgis = r##"<html><head><META http-equiv="Content-Type"></head><body><table>
        <tr style="font-weight:bold"><td>a</td></tr><tr><td><table>
        <tr><td>Name</td><td>other</td></tr><tr bgcolor="#D4E4F3"><td>cost</td><td>7</td></tr>
        <tr><td>owner</td><td>R&#233;&nbsp;&amp; Co</td></tr><tr><td>radius</td><td>&lt;Null&gt;</td></tr>
        </table></td></tr></table></body></html>"##;
    let earth = "<center><TABLE border=1><tr><th colspan='2'><em>Attributes</em></th></tr><tr><th>Field<th>Value\
        <!-- <tr><td>cost<td>1 --><TR><TH>cost:</TH><TD> <b>7</b><TR><TH>owner<TD>R&eacute;<br/>& Co</TABLE>";
    let across = "<table><tr><th>cost</th><th>owner</th></tr><tr><td>7</td><td>Ré &amp; Co</td></tr></table>";
    let wrapped = [plain, arcgis, earth, across].map(|html| format!("<![CDATA[{html}]]>"));
    let escaped = plain.replace('&', "&amp;").replace('<', "&lt;");
    for description in wrapped.into_iter().chain([escaped, plain.to_owned()]) {
        let loaded = sites(described(&description, "")).unwrap();
        assert_eq!((ids(&loaded), costs(&loaded)), (vec!["a"], vec![7.0]), "{description}");
        assert_eq!(loaded.properties("a").unwrap()["owner"], json!("Ré & Co"));
        assert_says(loaded.notes(), "the tables in the descriptions");
    }
    let data = "<ExtendedData><Data name='COST'><value>2</value></Data></ExtendedData>";
    assert_eq!(costs(&sites(described(plain, data)).unwrap()), [2.0]);
    let prose = sites(described("cost &lt; 5, <b>or</b> é&lt;", "")).unwrap();
    let cells: Vec<&Value> = prose.properties("a").unwrap().values().collect();
    assert_eq!((costs(&prose), cells.len()), (vec![1.0], 2));
}
