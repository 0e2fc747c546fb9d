// Draws a snapshot: the calls in progress with their variables, the heap, and an arrow for each pointer.

// A record or an array with so few parts starts open.
const FEW_PARTS = 6;
const MOST_CHANGES_SHOWN = 3;

class VariablesView {
  constructor(element, deck) {
    this.element = element;
    this.deck = deck;
    this.toggled = new Set();
    new ResizeObserver(() => this.drawArrows()).observe(element);
  }

  show(snapshot) {
    this.snapshot = snapshot;
    this.element.closest("details").hidden = !snapshot;
    if (!snapshot) return this.element.replaceChildren();
    const { frames, frames_left_out: lacking, heap, more_heap: more } = snapshot;
    const stack = frames.map((frame, depth) => this.frame(frame, depth));
    if (lacking) stack.splice(-1, 0, make("p", {}, `Left out: ${lacking.toLocaleString("en")} more calls.`));
    const nodes = heap.map((node) => this.node(node));
    const right = heap.length && make("div", { className: "heap" }, ...nodes, more && make("p", {}, "There is more."));
    const storage = make("div", { className: "storage" }, make("div", { className: "stack" }, ...stack), right);
    this.element.replaceChildren(storage);
    this.drawArrows();
  }

  frame({ routine, serial, variables, left_out: lacking }, depth) {
    const where = make("button", { type: "button", className: "link" }, this.deck.title(serial));
    where.dataset.card = serial;
    const caption = make("caption", {}, make("b", {}, routine), depth ? " waits at " : " is at ", where);
    const rows = variables.flatMap((each) => this.rows(each, routine, 0));
    if (lacking || !rows.length) rows.push(this.remark(lacking ? `${lacking} more variables` : "no variables", 0));
    return make("table", { className: depth ? "frame" : "frame innermost" }, caption, make("tbody", {}, ...rows));
  }

  node(node) {
    const isRecord = node.parts?.[0].name.startsWith(`${node.name}.`);
    const rows = (isRecord ? node.parts : [node]).flatMap((each) => this.rows(each, "", 0, isRecord ? node.name.length + 1 : 0));
    const table = make("table", {}, make("caption", {}, make("b", {}, node.name), ` ${node.type}`), make("tbody", {}, ...rows));
    table.dataset.node = node.name;
    return table;
  }

  // `cut` is how much of the name is left to the heading.
  rows(shown, owner, depth, cut = 0) {
    const [key, label] = [`${owner} ${shown.name}`, shown.name.slice(cut)];
    if (shown.text) return [this.row(shown, depth, label, ...this.valueCells(shown))];
    const parts = shown.parts ?? [];
    const isOpen = (parts.length <= FEW_PARTS && !shown.left_out && depth < 2) !== this.toggled.has(key);
    const onclick = () => {
      if (!this.toggled.delete(key)) this.toggled.add(key);
      this.show(this.snapshot);
      [...this.element.querySelectorAll("button")].find((each) => each.value === key)?.focus();
    };
    const button = make("button", { type: "button", className: "link", value: key, ariaExpanded: isOpen, onclick }, `${isOpen ? "▾" : "▸"} ${label}`);
    const glimpse = isOpen ? "" : `${parts.slice(0, FEW_PARTS).map((each) => each.text ?? "…").join(", ")}${parts.length > FEW_PARTS ? ", …" : ""} `;
    const heading = this.row(shown, depth, button, make("td", { colSpan: 3 }, glimpse, make("small", {}, shown.type)));
    const visible = isOpen ? parts : parts.filter((each) => each.changed).slice(0, MOST_CHANGES_SHOWN);
    const rest = isOpen && shown.left_out ? [this.remark(`${shown.left_out.toLocaleString("en")} more`, depth + 1)] : [];
    return [heading, ...visible.flatMap((each) => this.rows(each, owner, depth + 1, cut)), ...rest];
  }

  row(shown, depth, label, ...cells) {
    const mark = shown.changed && make("span", { title: "changed since the last stop" }, " ●");
    const name = make("td", { title: shown.type }, label, mark, shown.storage && make("small", {}, ` ${shown.storage}`));
    name.style.setProperty("--depth", depth);
    const row = make("tr", { className: shown.changed ? "changed" : "" }, name, ...cells);
    row.dataset.name = shown.name;
    return row;
  }

  remark(text, depth) {
    const cell = make("td", { colSpan: 4 }, make("small", {}, text));
    cell.style.setProperty("--depth", depth);
    return make("tr", {}, cell);
  }

  valueCells({ text, unset, word, points_to: node }) {
    const value = make("span", { className: unset ? "unset" : "", title: word?.meaning ?? "" }, text);
    if (node) value.dataset.pointsTo = node;
    const radix = word && make("sub", { title: word.radix }, word.radix === "octal" ? "8" : "16");
    const fields = word?.fields?.map(([name, bits]) =>
      make("span", { className: `bits-${name.split(" ")[0]}`, title: name }, make("small", {}, name === "sign" ? "±" : name), bits),
    );
    return [
      make("td", {}, value),
      make("td", { className: "word" }, word?.digits, radix),
      make("td", { className: "word" }, fields && make("span", { className: "bits" }, ...fields)),
    ];
  }

  drawArrows() {
    const storage = this.element.querySelector(".storage:has(.heap)");
    if (!storage) return;
    storage.querySelector("svg")?.remove();
    const origin = storage.getBoundingClientRect();
    const nodes = new Map([...storage.querySelectorAll("[data-node]")].map((each) => [each.dataset.node, each.caption]));
    const paths = [...storage.querySelectorAll("[data-points-to]")].flatMap((pointer, index) => {
      const node = nodes.get(pointer.dataset.pointsTo);
      if (!node) return [];
      const [from, to] = [pointer.getBoundingClientRect(), node.getBoundingClientRect()];
      const [x, y, level] = [from.right + 5 - origin.x, from.y + from.height / 2 - origin.y, to.y + to.height / 2 - origin.y];
      // From the stack an arrow comes in at the left. Within the heap it swings out to the right.
      const within = pointer.closest(".heap");
      const [tip, side] = within ? [to.right - origin.x, 1] : [to.left - origin.x, -1];
      const [edge, swing] = [pointer.closest("table").getBoundingClientRect().right - origin.x, tip + side * (22 + 6 * (index % 3))];
      const curve = `M${x} ${y}H${edge}C${within ? swing : edge + 22} ${y} ${swing} ${level} ${tip} ${level}`;
      return `${curve}m${6 * side} -4l${-6 * side} 4l${6 * side} 4`;
    });
    const svg = shape(storage, "svg", { "aria-hidden": true });
    for (const d of paths) shape(svg, "path", { d });
  }
}
