// Sorts the table of facilities.

const $ = (selector) => document.querySelector(selector);
const all = (selector) => [...document.querySelectorAll(selector)];

const headers = all("#facilities th[scope=col]");
// In the order of the facilities' numbers, however the table is sorted later.
const facilityRows = all("#facilities tbody tr");

function sortBy(header) {
  const column = header.cellIndex;
  const current = header.getAttribute("aria-sort");
  // Numbers and names start from the top, figures from the largest.
  const isFigure = column > 0 && "value" in facilityRows[0].cells[column].dataset;
  const ascending = current ? current === "descending" : !isFigure;
  for (const other of headers) other.removeAttribute("aria-sort");
  header.setAttribute("aria-sort", ascending ? "ascending" : "descending");
  const byName = new Intl.Collator("en", { numeric: true }).compare;
  const compare = (a, b) =>
    a.dataset.value ? a.dataset.value - b.dataset.value : byName(a.textContent, b.textContent);
  const rows = [...facilityRows];
  rows.sort((a, b) => (ascending ? 1 : -1) * compare(a.cells[column], b.cells[column]));
  $("#facilities tbody").append(...rows);
}

for (const header of headers) header.addEventListener("click", () => sortBy(header));
