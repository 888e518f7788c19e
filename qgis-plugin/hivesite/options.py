"""Every entry of the forms, with its words."""

from __future__ import annotations

from dataclasses import replace

from .form import Choice, Entry, Field, Fields, Layer, Number, Quantity, Range, Share, Switch

INPUT = Layer(
    "INPUT",
    "Demand layer (where people live)",
    "Points, polygons or lines in any CRS. A polygon counts as one point, at its centre, and a "
    "line as its midpoint.",
    optional=False,
)
DEMAND_FIELD = Field(
    "DEMAND_FIELD",
    "Demand field (such as population)",
    "How much demand each feature has. Without it, each feature counts as 1.",
)
FACILITIES = Number(
    "FACILITIES",
    "Number of facilities (or a share to serve, below)",
    "How many facilities to open, counting those that must stay open. Leave it unset to give a "
    "share to serve in its place.",
    least=1,
)
FACILITY_RANGE = Range(
    "FACILITIES",
    "Numbers of facilities (a range, such as 5..30)",
    "The fewest and the most facilities to try, counting those that must stay open. 5..30, 5-30 "
    "and 5 to 30 mean the same.",
    optional=False,
)
RADIUS = Quantity(
    "RADIUS",
    "Radius (the farthest anyone travels)",
    "A facility serves only demand within this distance, measured on the ground whatever the "
    "layer's CRS. With a travel table it limits the table's costs, such as minutes.",
    optional=False,
    decimals=4,
    units=(
        ("m", "metres"),
        ("km", "kilometres"),
        ("mi", "miles"),
        ("ft", "feet"),
        ("", "the unit of the travel table, or of a flat map"),
    ),
)

MAX_WAIT = Quantity(
    "MAX_WAIT",
    "Longest wait (a service standard; includes being served)",
    "A service standard: customers spend at most this long at the facility. It needs the "
    "reliability, the service rate and the request rate.",
    units=(("min", "minutes"), ("h", "hours"), ("s", "seconds")),
)
MAX_QUEUE = Number(
    "MAX_QUEUE",
    "Longest queue (a service standard; customers waiting)",
    "A service standard: at most this many customers are waiting. It needs the reliability, the "
    "service rate and the request rate. With a longest wait too, both must hold.",
)
PROBABILITY = Share(
    "PROBABILITY",
    "Reliability (% of the time that the standard holds)",
    "Customers come at random, so no standard holds always. 90 means nine times in ten; 0.9 "
    "means the same.",
)
SERVICE_RATE = Quantity(
    "SERVICE_RATE",
    "Service rate (customers that one server handles)",
    "A doctor who sees a patient in 15 minutes on average handles 4 per hour.",
    units=(("/h", "per hour"), ("/day", "per day of 24 hours"), ("/min", "per minute")),
)
REQUEST_RATE = Quantity(
    "REQUEST_RATE",
    "Request rate (visits that one person makes)",
    "Visits from one unit of demand. If 10,000 people make 5 visits a day between them, it is "
    "0.0005 per day.",
    decimals=8,
    units=(("/day", "per day of 24 hours"), ("/h", "per hour"), ("/min", "per minute")),
)
SERVERS = Number(
    "SERVERS",
    "Servers at each facility (doctors, counters)",
    "How many customers a facility serves at once, from one shared queue.",
    optional=False,
    least=1,
    default=1,
)
CAPACITY = Number(
    "CAPACITY",
    "Capacity (the most demand at one facility)",
    "A plain limit, in the unit of the demand field. With a service standard too, the tighter "
    "one counts. With neither, facilities are unlimited.",
    decimals=2,
)
SPLIT_DEMAND = Switch(
    "SPLIT_DEMAND",
    "Split demand between facilities",
    "Lets a feature's demand go to several facilities, or be served in part. Use it when "
    "districts are large beside a facility's capacity.",
)
TARGET = Share(
    "TARGET",
    "Share to serve (%, in place of a number of facilities)",
    "Finds the fewest facilities that serve this share of the demand. 90 and 0.9 both mean 90%.",
)

CANDIDATES = Layer(
    "CANDIDATES",
    "Candidate sites",
    "The only places where a facility may go, in any CRS. Their attributes carry through to the "
    "facilities. Without them, a facility may go on any demand feature. To use fields of the "
    "demand layer for the sites, choose that layer here too.",
)
SITES = Layer(
    "SITES",
    "Sites",
    "The facilities to evaluate, in any CRS: those you have today, or the facilities of an "
    "earlier plan, moved or not. Their attributes carry through.",
    optional=False,
)
REQUIRED_FIELD = Field(
    "REQUIRED_FIELD",
    "Must-stay-open field",
    "Marks the candidates that exist today with true, 1, yes or required. They stay open, and "
    "count toward the number of facilities.",
    layer=CANDIDATES.name,
)
CAPACITY_FIELD = Field(
    "CAPACITY_FIELD",
    "Capacity field",
    "Each site's own capacity. Where it is empty, the capacity above counts.",
    layer=CANDIDATES.name,
)
SERVICE_RATE_FIELD = Field(
    "SERVICE_RATE_FIELD",
    "Service rate field",
    "Each site's own service rate, in the unit chosen above or as text such as 4/h. Where it is "
    "empty, the service rate above counts.",
    layer=CANDIDATES.name,
)
SERVERS_FIELD = Field(
    "SERVERS_FIELD",
    "Servers field",
    "Each site's own number of servers. Where it is empty, the number above counts.",
    layer=CANDIDATES.name,
)
CANDIDATE_ID_FIELD = Field(
    "CANDIDATE_ID_FIELD",
    "Site id field",
    "Names each site in the results and in a travel table. Without it, a field called id or fid "
    "is used if its values are unique, or else the sites are numbered from 1.",
    layer=CANDIDATES.name,
)
ID_FIELD = Field(
    "ID_FIELD",
    "Demand id field",
    "Names each demand feature in the results and in a travel table. Without it, a field called "
    "id or fid is used if its values are unique, or else the features are numbered from 1.",
)
MATRIX = Layer(
    "MATRIX",
    "Travel table (in place of straight lines)",
    "Any table with a row for each pair: demand id, site id, and a distance or time. Tables from "
    "QNEAT3 and ORS Tools work as they are. A pair that is missing is out of range.",
    table=True,
)
MATRIX_FIELDS = Fields(
    "MATRIX_FIELDS",
    "Travel table fields (demand id, site id, cost)",
    "Tick three fields, and drag them into this order: demand id, site id, cost. Tables from "
    "QNEAT3 and ORS Tools are recognised without it.",
    layer=MATRIX.name,
)

DISTANCE = Choice(
    "DISTANCE",
    "Straight-line distance",
    "On the ground is right for any layer with a CRS. A flat map takes the demand layer's "
    "coordinates as they are, and needs no CRS.",
    advanced=True,
    choices=(("ground", "on the ground"), ("planar", "on a flat map")),
)
ALGORITHM = Choice(
    "ALGORITHM",
    "Search method",
    "Tuned is faster and finds better plans. Classic is the bee colony as published, for "
    "comparison.",
    advanced=True,
    choices=(("tuned", "tuned"), ("classic", "classic")),
)
SEED = Number(
    "SEED",
    "Random seed",
    "The same layers, settings and seed give the same plan, unless a time limit ends the search.",
    optional=False,
    advanced=True,
    default=1,
)
TIME_LIMIT = Quantity(
    "TIME_LIMIT",
    "Time limit",
    "Search for this long, or until the plan is proven best. Without it, the search stops when "
    "it no longer gains.",
    advanced=True,
    units=(("s", "seconds"), ("min", "minutes"), ("h", "hours")),
)
STOP_AT = Number(
    "STOP_AT",
    "Stop at demand served",
    "Ends the search as soon as a plan serves this much.",
    advanced=True,
    decimals=2,
)
THREADS = Number(
    "THREADS",
    "Threads",
    "How many processor cores to use; all of them if unset. The plan does not depend on it.",
    advanced=True,
    least=1,
)
COLONY_SIZE = Number(
    "COLONY_SIZE",
    "Colony size",
    "How many plans the search improves side by side. The default suits any input.",
    advanced=True,
    least=1,
)
PATIENCE = Number(
    "PATIENCE",
    "Patience",
    "How many rounds without gain end the search. More takes longer, and may find a better plan.",
    advanced=True,
    least=1,
)

STANDARD = (MAX_WAIT, MAX_QUEUE, PROBABILITY, SERVICE_RATE, REQUEST_RATE, SERVERS)
LIMITS = (*STANDARD, CAPACITY, SPLIT_DEMAND)
SITE_FIELDS = (CAPACITY_FIELD, SERVICE_RATE_FIELD, SERVERS_FIELD, CANDIDATE_ID_FIELD)
CANDIDATE_ENTRIES = (CANDIDATES, REQUIRED_FIELD, *SITE_FIELDS)
TRAVEL = (ID_FIELD, MATRIX, MATRIX_FIELDS, DISTANCE)
SEARCH = (ALGORITHM, SEED, TIME_LIMIT, STOP_AT, THREADS, COLONY_SIZE, PATIENCE)


def fields_of(layer: Layer, fields: tuple[Field, ...]) -> tuple[Entry, ...]:
    """The same pickers, offering the fields of another layer."""
    return tuple(replace(field, layer=layer.name) for field in fields)
