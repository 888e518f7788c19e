//! The worked examples that close each `--help`.

pub(super) const OVERVIEW: &str = "\
Examples:
  Where do 25 clinics go, so that the most people live within 4 km of one?
    hivesite solve tracts.geojson --demand-field TOT_POP -p 25 -r 4km --out plan

  How good are the clinics that we have?
    hivesite evaluate tracts.geojson --demand-field TOT_POP --sites clinics.csv -r 5km --out today

  What does each further clinic bring?
    hivesite sweep tracts.geojson --demand-field TOT_POP -p 5..30 -r 5km --out curve

`hivesite solve --help` has every option and more examples.

Exit status: 0 a plan was written; 2 the options or the input are wrong; 1 anything else failed;
130 interrupted (the best plan so far is still written).";

pub(super) const MORE: &str = "These are the common options. --help has them all, and examples.";

pub(super) const SOLVE: &str = "\
Examples:
  25 clinics with the most people within 4 km; then open plan/report.html
    hivesite solve tracts.geojson --demand-field TOT_POP -p 25 -r 4km --out plan

  The same, where a doctor sees 4 patients an hour, 2,000 people make one visit a day between
  them, and 9 visits in 10 must be over within 50 minutes
    hivesite solve tracts.geojson --demand-field TOT_POP -p 25 -r 4km --out plan \\
      --service-rate 4/h --request-rate 0.0005/day --max-wait 50min --probability 90%

  Keep today's clinics, and add 2 wherever they help most
    hivesite solve tracts.geojson --demand-field TOT_POP --existing clinics.csv --new 2 -r 5km \\
      --out plan

  10 depots with the shortest mean trip; --objective farthest shortens the worst trip
    hivesite solve tracts.geojson --demand-field TOT_POP -p 10 --objective travel --out plan

  The fewest clinics that bring 80% of people within 5 km
    hivesite solve tracts.geojson --demand-field TOT_POP --target 80% -r 5km --out plan

  25 clinics that each take up to 60,000 people, when everyone goes to the nearest
    hivesite solve tracts.geojson --demand-field TOT_POP -p 25 -r 4km --capacity 60000 \\
      --allocation nearest --out plan

  As many of the plots as a budget of 6,000 pays for
    hivesite solve tracts.geojson --demand-field TOT_POP --candidates plots.csv -r 5km \\
      --cost-field price --budget 6000 --out plan

Ctrl-C ends the search and writes the best plan so far.";

pub(super) const EVALUATE: &str = "\
Examples:
  Today's clinics, each able to take 60,000 people
    hivesite evaluate tracts.geojson --demand-field TOT_POP --sites clinics.csv -r 5km \\
      --capacity 60000 --out today

  An earlier plan with its own capacities, after a facility was moved in a GIS
    hivesite evaluate tracts.geojson --demand-field TOT_POP --sites plan/facilities.geojson \\
      -r 5km --capacity-field capacity --out moved";

pub(super) const SWEEP: &str = "\
Examples:
  From 5 to 30 clinics; curve/sweep.csv has the curve, and curve/p12/ the plan with 12
    hivesite sweep tracts.geojson --demand-field TOT_POP -p 5..30 -r 5km --out curve

  What each further 1,000 buys; curve/b4000/ has the plan for a budget of 4,000
    hivesite sweep tracts.geojson --demand-field TOT_POP --candidates plots.csv -r 5km \\
      --cost-field price --budget 2000..8000 --budget-step 1000 --out curve

A time limit is for the whole sweep. Ctrl-C writes the plans made so far.";

pub(super) const MATRIX: &str = "\
Example:
  Every walk of up to 20 minutes from a tract to a clinic; --matrix reads walks.csv as it is
    hivesite matrix tracts.geojson --candidates clinics.csv --roads city.osm.pbf --mode walk \\
      -r 20min --out walks.csv";
