// The report: a listing for each exhibit, and one exhibit in view at a time.

class Listing {
  constructor(exhibit) {
    this.exhibit = exhibit;
    this.pane = exhibit.querySelector(".listing");
  }

  choose(serials) {
    const rows = serials.map((serial) => this.pane.querySelector(`[data-card="${serial}"]`));
    markOnly(this.exhibit, ".listing", "related", rows.slice(1));
    if (rows[0]) return this.chooseRow(rows[0]);
    markOnly(this.exhibit, ".listing", "chosen", []);
    const language = this.exhibit.dataset.language;
    return { text: "", language, title: `Card ${serials[0]} (left out of this page)` };
  }

  chooseRow(row) {
    markOnly(this.exhibit, ".listing", "chosen", [row]);
    reveal(row);
    return {
      text: row.textContent,
      kind: row.classList[0],
      language: this.exhibit.dataset.language,
      dialect: this.exhibit.dataset.dialect,
      title: `${+row.dataset.card ? "Card" : "Data card"} ${row.dataset.number}`,
    };
  }

  focus() {
    this.pane.focus({ preventScroll: true });
  }
}

function setUp(exhibit) {
  const listing = new Listing(exhibit);
  const desk = new Desk(exhibit, listing);
  const choose = (row, options) => {
    markOnly(exhibit, ".listing", "related", []);
    desk.chooseCard(listing.chooseRow(row), row.dataset.card, options);
  };
  walk(listing.pane, "p", choose);
  const rowOf = ({ dataset }) =>
    listing.pane.querySelector(`[data-card="${dataset.card}"][data-number="${dataset.number}"]`);
  for (const link of exhibit.querySelectorAll(".diagnostics .link")) {
    const row = rowOf(link.closest("li"));
    if (row) link.addEventListener("click", () => choose(row));
  }
  // The two printouts lie at the same place, so that switching shows what changes.
  const rolls = [...exhibit.querySelectorAll(".roll")];
  let place = [0, 0];
  for (const roll of rolls) {
    roll.addEventListener("scroll", () => roll.offsetParent && (place = [roll.scrollLeft, roll.scrollTop]));
  }
  exhibit.querySelector(".printout").addEventListener("change", () => desk.roll.scrollTo(...place));
  const line = rolls[0].querySelector("[data-cards]");
  const row = listing.pane.querySelector(".error") ?? (line ? null : listing.pane.querySelector("p"));
  if (row) choose(row, { follow: false });
  else if (line) desk.chooseLine(line);
}

const articles = [...document.querySelectorAll("article")];
const unprepared = new Set(document.querySelectorAll(".exhibit"));
const titleOf = (article) => `${article.querySelector("h1").textContent} · fanfold`;

function route(id, { focus }) {
  const target = document.getElementById(id);
  const shown = target?.closest("article") ?? articles[0];
  const changed = shown.hidden;
  for (const article of articles) article.hidden = article !== shown;
  document.title = titleOf(shown);
  if (unprepared.delete(shown)) setUp(shown);
  if (target && target !== shown) target.scrollIntoView();
  else scrollTo(0, 0);
  if (changed && focus) shown.querySelector("h1").focus({ preventScroll: true });
}

addEventListener("hashchange", () => route(location.hash.slice(1), { focus: true }));
route(location.hash.slice(1), { focus: false });

// In a notebook's frame a link would lead to the notebook's own address.
if (location.protocol === "about:") {
  addEventListener("click", (event) => {
    const link = event.target.closest("a");
    if (!link) return;
    event.preventDefault();
    route(link.getAttribute("href").slice(1), { focus: true });
  });
}
