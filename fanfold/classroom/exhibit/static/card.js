// Draws a punched card. Lengths are in hundredths of an inch, as on the IBM 5081 form.

const { codes, forms } = JSON.parse(document.getElementById("keypunch").textContent);
const CARD = { width: 737.5, height: 325, firstColumn: 25.1, pitch: 8.7, rowPitch: 25 };
const ROWS = ["12", "11", "0", "1", "2", "3", "4", "5", "6", "7", "8", "9"];
const COLUMNS = Array.from({ length: 80 }, (_, index) => index + 1);

const columnX = (column) => +(CARD.firstColumn + (column - 1) * CARD.pitch).toFixed(2);
const rowY = (row) => (ROWS.indexOf(row) + 1) * CARD.rowPitch;

function shape(parent, name, attributes, text = "") {
  const element = document.createElementNS("http://www.w3.org/2000/svg", name);
  for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, value);
  element.textContent = text;
  return parent.appendChild(element);
}

function dialectOf({ language, dialect }) {
  const dialects = forms[language]?.dialects ?? {};
  return dialects[dialect] ?? Object.values(dialects)[0] ?? {};
}

function fieldsOf(card) {
  const form = forms[card.language];
  if (!form || card.kind === "data") return [[dialectOf(card).typed ? "typed line" : "data", 1, 80]];
  if (card.kind === "control") return [["control card", 1, 80]];
  return card.kind === "remark" ? form.remark_fields : form.fields;
}

class CardStand {
  constructor(element) {
    this.face = element.querySelector(".card");
    this.caption = element.querySelector(".card-caption");
    this.switches = [...element.querySelectorAll(".keypunch")];
    this.column = 0;
    element.addEventListener("change", () => this.draw());
    this.face.addEventListener("pointermove", (event) => this.point(this.columnAt(event)));
    this.face.addEventListener("pointerleave", () => this.point(0));
    this.face.addEventListener("blur", () => this.point(0));
    this.face.addEventListener("keydown", (event) => {
      const step = { ArrowLeft: -1, ArrowRight: 1, Home: -80, End: 80 }[event.key];
      if (!step) return;
      event.preventDefault();
      this.point(Math.min(Math.max(this.column + step, 1), 80));
    });
  }

  get keypunch() {
    return this.switches.find((each) => each.checked).value;
  }

  set keypunch(model) {
    for (const each of this.switches) each.checked = each.value === model;
  }

  // `card` has the text, the kind, the language, a title, and perhaps more to say.
  show(card) {
    this.card = card;
    // A keypunch has only capitals. A letter whose capital is longer keeps its one column.
    this.characters = [...card.text.trimEnd()].map((each) =>
      each.toUpperCase().length === 1 ? each.toUpperCase() : each,
    );
    this.draw();
  }

  draw() {
    const { width, height } = CARD;
    this.face.replaceChildren();
    const svg = shape(this.face, "svg", { viewBox: `0 0 ${width} ${height + 29}` });
    const outline = `M14 0H${width - 12}q12 0 12 12V${height - 12}q0 12-12 12H12q-12 0-12-12V25z`;
    shape(svg, "path", { class: "stock", d: outline });
    const x = COLUMNS.map(columnX).join(" ");
    for (const row of ROWS.slice(2)) {
      shape(svg, "text", { class: "digits", x, y: rowY(row) + 3 }, row.repeat(80));
    }
    for (const column of COLUMNS) {
      for (const y of [rowY("0") + 14, rowY("9") + 15]) {
        shape(svg, "text", { class: "numbers", x: columnX(column), y }, column);
      }
    }
    this.drawFields(svg);
    this.characters.slice(0, 80).forEach((character, index) => this.punch(svg, character, index + 1));
    this.pointer = shape(svg, "rect", { class: "pointer", y: 1, width: CARD.pitch, height: height - 2 });
    this.point(0);
  }

  drawFields(svg) {
    const top = CARD.height + 3;
    const fields = fieldsOf(this.card);
    for (const [name, first, last] of fields) {
      const [left, right] = [columnX(first) - CARD.pitch / 2, columnX(last) + CARD.pitch / 2];
      for (const edge of [first > 1 && left, last < 80 && right].filter(Boolean)) {
        shape(svg, "path", { class: "divider", d: `M${edge} 17V${CARD.height - 4}` });
      }
      shape(svg, "path", { class: "bracket", d: `M${left + 1} ${top}v5H${right - 1}v-5` });
      // A field of one column has no room for its name, which therefore starts below it.
      const place = first === last ? { x: left, "text-anchor": "start" } : { x: (left + right) / 2 - (first === 1 ? 7 : 0) };
      const columns = first === last ? first : `${first}–${last}`;
      const text = last - first < 6 && first !== last ? name : `${name} ${columns}`;
      shape(svg, "text", { class: "field", y: top + 21, ...place }, text);
    }
  }

  punch(svg, character, column) {
    const holes = codes[this.keypunch][character];
    const style = holes === undefined ? "legend-line unpunched" : "legend-line";
    shape(svg, "text", { class: style, x: columnX(column), y: 14 }, character);
    for (const row of holes ? holes.split("-") : []) {
      const place = { x: columnX(column) - 2.75, y: rowY(row) - 6.25, width: 5.5, height: 12.5 };
      shape(svg, "rect", { class: "hole", "data-column": column, "data-row": row, ...place });
    }
  }

  columnAt(event) {
    const toCard = this.face.firstChild?.getScreenCTM().inverse();
    const { x } = new DOMPoint(event.clientX, event.clientY).matrixTransform(toCard);
    const column = Math.round((x - CARD.firstColumn) / CARD.pitch) + 1;
    return column >= 1 && column <= 80 ? column : 0;
  }

  point(column) {
    if (!this.card) return;
    this.column = column;
    this.pointer.setAttribute("x", columnX(column) - CARD.pitch / 2);
    this.pointer.setAttribute("visibility", column ? "visible" : "hidden");
    const title = document.createElement("b");
    title.textContent = this.card.title;
    const more = column ? this.aboutColumn(column) : this.aboutCard();
    this.caption.replaceChildren(title, more && ` · ${more}`);
  }

  aboutColumn(column) {
    const character = this.characters[column - 1] ?? " ";
    const holes = codes[this.keypunch][character];
    if (holes === undefined) return `Column ${column}: the ${this.keypunch} has no ${character}.`;
    if (!holes) return `Column ${column} is blank.`;
    return `Column ${column}: ${character} is punched ${holes} on the ${this.keypunch}.`;
  }

  aboutCard() {
    const lacking = new Set(this.characters.filter((each) => !(each in codes[this.keypunch])));
    return [
      this.card.remark,
      lacking.size && `The ${this.keypunch} has no key for “${[...lacking].join(" ")}”.`,
      this.characters.length > 80 && "The line is longer than a card.",
      dialectOf(this.card).typed && `On the ${dialectOf(this.card).machine} this was typed, not punched.`,
    ].filter(Boolean).join(" ");
  }
}
