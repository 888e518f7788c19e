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
const PEOPLE_CHOOSE: &str = "<b>People choose for themselves?</b> Let them go to the nearest \
    facility. Those that would be overloaded stand out on the map.";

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
        PEOPLE_CHOOSE,
        "<b>Must it be the very best?</b> Under Advanced, let the search go on until that is \
         proven. You can stop it at any time and keep the best plan.",
    ],
    shows: &[
        "INPUT",
        "DEMAND_FIELD",
        "FACILITIES",
        "RADIUS",
        "OBJECTIVE",
        "CAPACITY",
        "ALLOCATION",
        "CANDIDATES",
        "NAME_FIELD",
        "EXISTING",
        "ROADS",
        "MODE",
        "GROUP_FIELD",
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
        "ALLOCATION",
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
    omits: &[
        "FACILITIES",
        "NEW",
        "OBJECTIVE",
        "HALF_DISTANCE",
        "WEIGHT_FIELD",
        "BUDGET",
        "COST_FIELD",
        "SERVER_COST",
        "TOTAL_SERVERS",
        "MAX_SERVERS",
        "MAX_SERVERS_FIELD",
        "MIN_LOAD",
        "MIN_SPACING",
    ],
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

const STAFF: Tool = Tool {
    id: "staff",
    title: "Choose sites and their staff",
    purpose: "Places facilities and deals servers among them, so that the most people are served \
        without long waits.",
    guide: &[
        "<b>Example: 12 clinics and 18 doctors.</b> Choose census tracts and their population \
         field, 12 facilities, 18 servers in all and a radius of 4 kilometres.",
        "Nine patients in ten should be out within 50 minutes: longest wait 50 minutes, \
         reliability 90. A doctor sees 4 patients an hour, and every 10,000 people make 5 visits \
         a day: service rate 4 per hour, request rate 0.0005 per day.",
        YOU_GET,
        "Each facility is labelled with its servers. Advanced has the most that a site has room for.",
        PEOPLE_CHOOSE,
    ],
    shows: &[
        "INPUT",
        "DEMAND_FIELD",
        "FACILITIES",
        "TOTAL_SERVERS",
        "RADIUS",
        "MAX_WAIT",
        "PROBABILITY",
        "SERVICE_RATE",
        "REQUEST_RATE",
        "ALLOCATION",
        "CANDIDATES",
    ],
    needs: &["FACILITIES", "TOTAL_SERVERS", "RADIUS", "PROBABILITY", "REQUEST_RATE"],
    omits: &["TARGET", "NEW", "SERVERS"],
    ..SOLVE
};

const BUDGET: Tool = Tool {
    id: "budget",
    title: "Choose sites within a budget",
    purpose: "Opens as many facilities as the money allows, where they serve the most people.",
    guide: &[
        "<b>Example: plots at different prices.</b> Choose census tracts and their population \
         field, the plots as candidate sites, the field with their cost, the budget in the same \
         unit, and a radius of 5 kilometres.",
        YOU_GET,
        "Each facility is labelled with its cost. Existing sites count against the budget if they \
         have a cost in that field.",
        "<b>Staff costs too?</b> Advanced has the cost of a server, and the service standard by \
         which the search then staffs each site.",
        BY_ROAD,
    ],
    shows: &[
        "INPUT",
        "DEMAND_FIELD",
        "CANDIDATES",
        "COST_FIELD",
        "NAME_FIELD",
        "BUDGET",
        "RADIUS",
        "CAPACITY",
        "ALLOCATION",
        "EXISTING",
        "ROADS",
        "MODE",
        "GROUP_FIELD",
    ],
    needs: &["BUDGET"],
    omits: &["TARGET"],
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
        "ALLOCATION",
        "ROADS",
        "MODE",
        "GROUP_FIELD",
    ],
    omits: &["MIN_LOAD", "MIN_SPACING"],
    site_layer: "SITES",
    ..SOLVE
};

const OVERLOADED: Tool = Tool {
    id: "overloaded",
    title: "Find overloaded sites",
    purpose: "Lets everyone go to the nearest of your sites, and shows which need more staff.",
    guide: &[
        "<b>Example: today's clinics.</b> Choose census tracts and their population field, the \
         clinics as sites, the field with their doctors, and a radius of 5 kilometres.",
        "Nine patients in ten should be out within 50 minutes: longest wait 50 minutes, \
         reliability 90. A doctor sees 4 patients an hour, and every 10,000 people make 5 visits \
         a day: service rate 4 per hour, request rate 0.0005 per day.",
        "<b>You get</b> a map on which the overloaded clinics and their tracts stand out, each \
         clinic labelled with the servers that it has and needs, and a report.",
    ],
    shows: &[
        "INPUT",
        "DEMAND_FIELD",
        "SITES",
        "NAME_FIELD",
        "SERVERS_FIELD",
        "RADIUS",
        "MAX_WAIT",
        "PROBABILITY",
        "SERVICE_RATE",
        "REQUEST_RATE",
        "ALLOCATION",
    ],
    needs: &["RADIUS", "PROBABILITY", "REQUEST_RATE"],
    omits: &["MIN_LOAD", "MIN_SPACING", "SPLIT_DEMAND"],
    presets: &[("ALLOCATION", "nearest")],
    ..EVALUATE
};

const SWEEP: Tool = Tool {
    id: "sweep",
    command: "sweep",
    title: "Compare numbers of facilities or budgets",
    purpose: "Makes a plan for each number of facilities or each budget in a range, to show what \
        each step adds.",
    guide: &[
        "<b>Example: the number is not fixed.</b> Choose census tracts and their population field, \
         5..30 facilities and a radius of 5 kilometres. If a clinic can look after 80,000 people, \
         set that as the capacity.",
        "<b>You get</b> a table of demand served by number of facilities, and a report that draws \
         it as a curve. Where the curve flattens, one more clinic adds little.",
        "<b>What does more money buy?</b> Leave the number of facilities empty, choose the sites' \
         cost field, and give the budget as a range, such as 40..100.",
        "The map layers hold every plan, told apart by the field <i>facilities</i> or \
         <i>budget</i>. They open filtered to the largest; click a layer's filter mark to show \
         another.",
        BY_ROAD,
    ],
    shows: &[
        "INPUT",
        "DEMAND_FIELD",
        "FACILITIES",
        "BUDGET",
        "RADIUS",
        "OBJECTIVE",
        "CAPACITY",
        "CANDIDATES",
        "COST_FIELD",
        "NAME_FIELD",
        "EXISTING",
        "ROADS",
        "MODE",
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

pub(crate) const TOOLS: &[Tool] =
    &[SOLVE, ADD, FEWEST, CLOSEST, WAITING, STAFF, BUDGET, EVALUATE, OVERLOADED, SWEEP, MATRIX];
