// Ties a printed line, its card and that card's translation together.

const KEY_STEPS = { ArrowUp: -1, ArrowDown: 1, PageUp: -20, PageDown: 20, Home: -1e9, End: 1e9 };

// Scrolls the element's own pane, and leaves the page where it is.
function reveal(element) {
  const pane = element?.closest(".scroller");
  if (!pane) return;
  const [inner, outer] = [element.getBoundingClientRect(), pane.getBoundingClientRect()];
  if (inner.top < outer.top + 32 || inner.bottom > outer.bottom - 20) {
    pane.scrollTop += inner.top - outer.top - pane.clientHeight / 3;
  }
}

function markOnly(root, scope, name, elements) {
  for (const each of root.querySelectorAll(`${scope} .${name}`)) each.classList.remove(name);
  for (const each of elements) each?.classList.add(name);
}

// Lets the arrow keys move through a pane's rows.
function walk(pane, selector, choose) {
  pane.addEventListener("click", (event) => {
    const row = event.target.closest(selector);
    if (row) choose(row);
  });
  pane.addEventListener("keydown", (event) => {
    const rows = [...pane.querySelectorAll(selector)];
    if (!(event.key in KEY_STEPS) || !rows.length) return;
    event.preventDefault();
    const at = rows.findIndex((row) => row.classList.contains("chosen")) + KEY_STEPS[event.key];
    choose(rows[Math.min(Math.max(at, 0), rows.length - 1)]);
  });
}

// `deck` is a listing or an editor. Its `choose(cards)` marks those cards and describes the first.
class Desk {
  constructor(root, deck) {
    this.root = root;
    this.deck = deck;
    this.stand = new CardStand(root.querySelector(".card-stand"));
    for (const roll of root.querySelectorAll(".roll")) {
      walk(roll, "[data-cards]", (line) => this.chooseLine(line));
    }
    root.addEventListener("click", (event) => {
      const link = event.target.closest("button.link");
      if (link?.dataset.line) this.followLine(link.dataset.line);
      else if (link?.dataset.card) this.followCard(+link.dataset.card);
    });
  }

  get roll() {
    return [...this.root.querySelectorAll(".roll")].find((each) => each.offsetParent);
  }

  chooseLine(line) {
    const cards = line.dataset.cards.split(" ").map(Number);
    const card = this.deck.choose(cards);
    const remark = `It printed line ${line.dataset.line}: ${card.text.trim()}`;
    this.show({ ...card, remark }, cards[0]);
    markOnly(this.root, ".roll", "chosen", [line]);
    reveal(line);
  }

  chooseCard(card, serial, { follow = true } = {}) {
    const lines = this.roll?.querySelectorAll(`[data-cards~="${serial}"]`) ?? [];
    const printed = lines.length && `It printed ${lines.length} of the lines shown, marked ▸.`;
    this.show({ ...card, remark: card.remark || printed }, serial);
    markOnly(this.root, ".roll", "chosen", []);
    if (follow) reveal(lines[0]);
  }

  show(card, serial) {
    this.stand.show(card);
    const belonging = `[data-cards~="${serial}"]`;
    markOnly(this.root, ".roll", "related", this.root.querySelectorAll(`.roll ${belonging}`));
    const stages = this.root.querySelector(`.stages ${belonging}`);
    markOnly(this.root, ".stages", "chosen", [stages]);
    reveal(stages);
  }

  followCard(serial) {
    this.chooseCard(this.deck.choose([serial]), serial);
    this.root.querySelector(".desk").scrollIntoView();
    this.deck.focus(serial);
  }

  // Line numbers are those of the run in period arithmetic.
  followLine(number) {
    const period = this.root.querySelector('.printout [value="period"]');
    if (period) period.checked = true;
    const line = this.roll.querySelector(`[data-line="${number}"]`);
    if (line) this.chooseLine(line);
    else reveal(this.roll.querySelector(".gap"));
    this.root.querySelector(".printout").scrollIntoView({ block: "end" });
    this.roll.focus({ preventScroll: true });
  }
}
