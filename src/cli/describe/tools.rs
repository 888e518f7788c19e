//! The tools of the QGIS toolbox: one for each subcommand, and short ones for common questions.

use serde::Serialize;

/// A tool has every option of its subcommand. Those that it does not show are under Advanced, so
/// a new option needs no change here.
#[derive(Serialize)]
pub(crate) struct Tool {
    pub(crate) id: &'static str,
    pub(crate) command: &'static str,
    pub(crate) title: &'static str,
    purpose: &'static str,
    /// Paragraphs of HTML.
    guide: &'static [&'static str],
    /// With their units and second inputs, at most 16.
    shows: &'static [&'static str],
    /// Options that the subcommand can do without, and this question cannot.
    needs: &'static [&'static str],
    /// Options that ask another question.
    omits: &'static [&'static str],
    /// Choices that start at another value than the command's default.
    presets: &'static [(&'static str, &'static str)],
    /// The layer whose fields the pickers of site fields offer.
    site_layer: &'static str,
}

const YOU_GET: &str = "<b>You get</b> the facilities, a line from each served place to its \
    facility, the demand marked as served or not and why, and a report. The log says how many \
    people are served, and how many any plan could serve at most.";
const BY_ROAD: &str = "<b>People walk or drive?</b> Choose a road layer or an OpenStreetMap file, \
    and the mode of travel. The radius may then be in minutes.";

const SOLVE: Tool = Tool {
    id: "solve",
    command: "solve",
    title: "Choose facility sites",
    purpose: "Places facilities so that the most people live near one and nobody waits too long.",
    guide: &[
        "A layer, a number of facilities and a radius are enough for a plan. Rest the pointer on \
         any entry for help; Advanced has every other option.",
        "<b>Example: 25 clinics.</b> Choose census tracts and their population field, 25 \
         facilities and a radius of 4 kilometres.",
        YOU_GET,
        "<b>Only some plots?</b> Choose them as candidate sites.",
        "<b>Some exist already?</b> Choose them as existing sites.",
        BY_ROAD,
        "<b>Short trips matter most?</b> Choose another objective.",
    ],
    shows: &[
        "INPUT",
        "DEMAND_FIELD",
        "FACILITIES",
        "RADIUS",
        "OBJECTIVE",
        "CAPACITY",
        "CANDIDATES",
        "NAME_FIELD",
        "EXISTING",
        "ROADS",
        "MODE",
    ],
    needs: &[],
    omits: &[],
    presets: &[],
    site_layer: "CANDIDATES",
};

const ADD: Tool = Tool {
    id: "add",
    title: "Add facilities to existing ones",
    purpose: "Keeps the facilities that you have, and places new ones where they add the most.",
    guide: &[
        "<b>Example: two more clinics.</b> Choose census tracts and their population field, \
         today's clinics as existing sites, 2 new facilities and a radius of 5 kilometres.",
        YOU_GET,
        BY_ROAD,
    ],
    shows: &[
        "INPUT",
        "DEMAND_FIELD",
        "EXISTING",
        "NAME_FIELD",
        "NEW",
        "RADIUS",
        "OBJECTIVE",
        "CAPACITY",
        "CANDIDATES",
        "ROADS",
        "MODE",
    ],
    needs: &["EXISTING", "NEW"],
    omits: &["FACILITIES", "TARGET"],
    site_layer: "EXISTING",
    ..SOLVE
};

const FEWEST: Tool = Tool {
    id: "fewest",
    title: "Find how many facilities are needed",
    purpose: "Finds the fewest facilities that serve a share of the people, and where they go.",
    guide: &[
        "<b>Example: four in five people.</b> Choose census tracts and their population field, a \
         share of 80 and a radius of 5 kilometres.",
        YOU_GET,
        BY_ROAD,
    ],
    shows: &[
        "INPUT",
        "DEMAND_FIELD",
        "TARGET",
        "RADIUS",
        "CAPACITY",
        "CANDIDATES",
        "EXISTING",
        "ROADS",
        "MODE",
    ],
    needs: &["TARGET", "RADIUS"],
    omits: &["FACILITIES", "NEW", "OBJECTIVE", "HALF_DISTANCE", "WEIGHT_FIELD"],
    ..SOLVE
};

const CLOSEST: Tool = Tool {
    id: "closest",
    title: "Choose sites for the shortest trips",
    purpose: "Places facilities so that everyone is served, and the mean or worst trip is shortest.",
    guide: &[
        "<b>Example: 10 depots.</b> Choose customers and their yearly orders, and 10 facilities. \
         For fire stations, choose the shortest worst trip as the objective.",
        "<b>You get</b> the facilities, a line from each place to its facility, and a report. The \
         log gives the trip, and the shortest that any plan could have.",
        "No radius is needed. On roads with a mode of travel, trips are counted in minutes.",
    ],
    shows: &[
        "INPUT",
        "DEMAND_FIELD",
        "FACILITIES",
        "OBJECTIVE",
        "WEIGHT_FIELD",
        "CAPACITY",
        "CANDIDATES",
        "EXISTING",
        "ROADS",
        "MODE",
        "RADIUS",
    ],
    needs: &["FACILITIES"],
    omits: &["TARGET", "NEW"],
    presets: &[("OBJECTIVE", "travel")],
    ..SOLVE
};

const WAITING: Tool = Tool {
    id: "waiting",
    title: "Choose sites with a limit on waiting",
    purpose: "Places facilities so that the most people live near one whose queue stays short.",
    guide: &[
        "<b>Example: 25 clinics.</b> Choose census tracts and their population field, 25 \
         facilities and a radius of 4 kilometres.",
        "Nine patients in ten should be out within 50 minutes: longest wait 50 minutes, \
         reliability 90.",
        "A clinic's doctor sees 4 patients an hour: service rate 4 per hour. Every 10,000 people \
         make 5 visits a day: request rate 0.0005 per day.",
        YOU_GET,
    ],
    shows: &[
        "INPUT",
        "DEMAND_FIELD",
        "FACILITIES",
        "RADIUS",
        "MAX_WAIT",
        "MAX_QUEUE",
        "PROBABILITY",
        "SERVICE_RATE",
        "REQUEST_RATE",
        "SERVERS",
        "CANDIDATES",
    ],
    needs: &["FACILITIES", "RADIUS", "PROBABILITY", "REQUEST_RATE"],
    omits: &["TARGET", "NEW"],
    ..SOLVE
};

const EVALUATE: Tool = Tool {
    id: "evaluate",
    command: "evaluate",
    title: "Evaluate existing sites",
    purpose: "Allocates demand to the sites you give, and shows who is served and who is not.",
    guide: &[
        "Every site is open and none moves. Add a capacity, or a service standard under Advanced, \
         if a facility can be full.",
        "<b>Example: today's clinics.</b> Choose census tracts and their population field, the \
         clinics as sites, and a radius of 5 kilometres. If a clinic can look after 80,000 people, \
         set that as the capacity.",
        "<b>You get</b> each clinic's load, a line from each tract to its clinic, the tracts marked \
         as served or not and why, and a report.",
        "<b>What if this one moved?</b> Edit the Facilities layer of an earlier plan, move the \
         point, and choose that layer as the sites, with the same radius and standard.",
        BY_ROAD,
    ],
    shows: &[
        "INPUT",
        "DEMAND_FIELD",
        "SITES",
        "NAME_FIELD",
        "RADIUS",
        "CAPACITY",
        "CAPACITY_FIELD",
        "ROADS",
        "MODE",
    ],
    site_layer: "SITES",
    ..SOLVE
};

const SWEEP: Tool = Tool {
    id: "sweep",
    command: "sweep",
    title: "Compare numbers of facilities",
    purpose: "Makes a plan for each number of facilities in a range, to show what each one adds.",
    guide: &[
        "<b>Example: the budget is not fixed.</b> Choose census tracts and their population field, \
         5..30 facilities and a radius of 5 kilometres. If a clinic can look after 80,000 people, \
         set that as the capacity.",
        "<b>You get</b> a table of demand served by number of facilities, and a report that draws \
         it as a curve. Where the curve flattens, one more clinic adds little.",
        "The map layers hold every plan, told apart by the field <i>facilities</i>. They open \
         filtered to the largest; click a layer's filter mark to show another.",
        BY_ROAD,
    ],
    ..SOLVE
};

const MATRIX: Tool = Tool {
    id: "matrix",
    command: "matrix",
    title: "Travel table along roads (OD matrix)",
    purpose: "Lists every trip within a radius from the demand to the sites, in metres and minutes.",
    guide: &[
        "<b>Example: walks to school.</b> Choose homes as the demand, schools as candidate sites, \
         an OpenStreetMap file, walking, and a radius of 30 minutes. For every pair, leave the \
         radius out.",
        "A radius in minutes gives the quickest routes, and a length the shortest. Without \
         candidate sites, the trips go between the demand features.",
        "<b>You get</b> a row for each trip, and on request a line. The log names the places that \
         are off the network. The other tools take the result as their travel table.",
    ],
    shows: &[
        "INPUT",
        "ID_FIELD",
        "CANDIDATES",
        "CANDIDATE_ID_FIELD",
        "ROADS",
        "MODE",
        "RADIUS",
        "SPEED",
        "SPEED_FIELD",
        "ONEWAY_FIELD",
        "DIRECTION",
    ],
    ..SOLVE
};

pub(crate) const TOOLS: &[Tool] = &[SOLVE, ADD, FEWEST, CLOSEST, WAITING, EVALUATE, SWEEP, MATRIX];
