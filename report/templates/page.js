// The page reads without this. It adds the audit's filter, and opens what is folded before printing.
const filter = document.getElementById("audit-filter");
if (filter) {
  const rows = [...document.querySelectorAll("#audit-table tbody tr")];
  const apply = () => {
    for (const row of rows) {
      row.hidden = ["paper", "verdict"].some((key) => filter[key].value && filter[key].value !== row.dataset[key]);
    }
    filter.querySelector("output").value = `${rows.filter((row) => !row.hidden).length} of ${rows.length} rows`;
  };
  filter.addEventListener("change", apply);
  filter.hidden = false;
  apply();
}
addEventListener("beforeprint", () => {
  const folded = [...document.querySelectorAll("details:not([open], .beside)")];
  for (const details of folded) details.open = true;
  addEventListener("afterprint", () => folded.forEach((details) => (details.open = false)), { once: true });
});
