// A plain text area over a row for each card. A row shows its card's number, colours, breakpoint and faults.

class Editor {
  // `handlers.move` is told when the caret comes to a card, and `handlers.stops` of breakpoints.
  constructor(element, handlers) {
    this.area = element.querySelector("textarea");
    this.rows = element.querySelector(".rows");
    this.sheet = element.querySelector(".lines");
    this.element = element;
    this.handlers = handlers;
    this.lines = [];
    this.dataCards = new Set();
    this.area.addEventListener("input", () => {
      this.typing = true;
      this.fitRows();
    });
    for (const name of ["input", "keyup", "pointerup", "focus"]) {
      this.area.addEventListener(name, () => this.handlers.move(this.caret));
    }
    this.area.addEventListener("blur", () => (this.typing = false));
    this.area.addEventListener("scroll", () => this.area.scrollTo(0, 0));
    this.area.addEventListener("keydown", (event) => this.skipToField(event));
    this.rows.addEventListener("click", (event) => {
      this.toggleStop([...this.rows.children].indexOf(event.target) + 1);
    });
  }

  get text() {
    return this.area.value;
  }

  set text(text) {
    this.area.value = text;
    this.area.setSelectionRange(0, 0);
    this.lines = [];
    this.rows.replaceChildren();
    this.fitRows();
    this.element.scrollTo(0, 0);
  }

  get caret() {
    const before = this.text.slice(0, this.area.selectionEnd).split("\n");
    return { card: before.length, column: before.at(-1).length + 1 };
  }

  get breakpoints() {
    return [...this.rows.children].flatMap((row, index) => (row.matches(".stop") ? index + 1 : []));
  }

  row(number) {
    return this.rows.children[number - 1];
  }

  setLanguage(language, dialect) {
    this.language = language;
    this.dialect = dialect;
    this.statementColumn = forms[language]?.fields[2]?.[1];
    this.sheet.classList.toggle("fixed", Boolean(this.statementColumn));
    this.sheet.style.setProperty("--mark", (this.statementColumn ?? 1) - 1);
    this.colour();
  }

  // The text area's own letters are clear. Only the rows whose colours have changed are drawn again.
  colour() {
    const rows = [...this.rows.children];
    colouredLines(this.lines, this.language, (number) => this.kindOf(number)).forEach((pieces, index) => {
      const [row, drawn] = [rows[index], JSON.stringify(pieces)];
      if (row.drawn === drawn) return;
      row.drawn = drawn;
      const spans = pieces.map(([kind, text]) => (kind && text.trim() ? make("span", { className: `as-${kind}` }, text) : text));
      row.querySelector("code")?.remove();
      row.append(make("code", {}, ...spans));
    });
  }

  // Rows come and go where the text did, so that their marks stay with their cards.
  fitRows() {
    const [old, lines] = [this.lines, this.text.split("\n")];
    const shorter = Math.min(old.length, lines.length);
    let same = 0;
    while (same < shorter && old[same] === lines[same]) same++;
    const shifted = old.at(same - shorter) === lines.at(same - shorter);
    const at = Math.min(shifted ? same : same + 1, shorter);
    for (let n = lines.length; n < old.length; n++) this.rows.children[at].remove();
    const fresh = document.createDocumentFragment();
    for (let n = old.length; n < lines.length; n++) fresh.append(document.createElement("div"));
    this.rows.insertBefore(fresh, this.rows.children[at] ?? null);
    this.lines = lines;
    const longest = lines.reduce((most, line) => Math.max(most, line.replaceAll("\t", " ".repeat(8)).length), 80);
    this.element.style.setProperty("--longest", longest);
    this.colour();
  }

  // Tab moves the focus, as anywhere, except while a label is being typed.
  skipToField(event) {
    if (event.key !== "Tab" || event.shiftKey || !this.typing) return;
    const { card, column } = this.caret;
    if (!(column < this.statementColumn) || this.lines[card - 1].slice(column - 1).trim()) return;
    event.preventDefault();
    // Unlike setRangeText, this can be undone.
    document.execCommand("insertText", false, " ".repeat(this.statementColumn - column));
  }

  toggleStop(number) {
    this.row(number)?.classList.toggle("stop");
    this.handlers.stops();
  }

  punched(number) {
    return (this.lines[number - 1] ?? "")
      .replace(/^([^\t]*)\t/, (_, label) => label.padEnd((this.statementColumn ?? 9) - 1))
      .replaceAll("\t", " ");
  }

  kindOf(number) {
    const [form, text] = [forms[this.language], this.punched(number)];
    const marked = ["control", "remark"].find((kind) => form && RegExp(`^(?:${form[kind]})`).test(text));
    return this.dataCards.has(number) ? "data" : (marked ?? "statement");
  }

  describe(number) {
    const { language, dialect } = this;
    const remark = this.row(number)?.title;
    return { text: this.punched(number), kind: this.kindOf(number), language, dialect, title: `Card ${number}`, remark };
  }

  choose(numbers, { follow = true } = {}) {
    markOnly(this.element, ".rows", "chosen", numbers.map((number) => this.row(number)));
    if (follow) reveal(this.row(numbers[0]));
    return this.describe(numbers[0]);
  }

  focus(number, column = 1, width = 0) {
    const before = this.lines.slice(0, number - 1).reduce((sum, line) => sum + line.length + 1, 0);
    const end = before + (this.lines[number - 1]?.length ?? 0);
    const start = Math.min(before + column - 1, end);
    this.area.setSelectionRange(start, Math.min(start + width, end));
    this.area.focus({ preventScroll: true });
    reveal(this.row(number));
  }

  markNext(number) {
    markOnly(this.element, ".rows", "next", [this.row(number)]);
  }

  // Each fault is the number of a card, and an item of the list of diagnostics.
  markFaults(faults) {
    for (const row of this.rows.querySelectorAll("[title]")) {
      row.classList.remove("error", "warning", "note");
      row.removeAttribute("title");
      for (const underline of row.querySelectorAll("i")) underline.remove();
    }
    for (const [number, item] of faults) {
      const { column, width } = item.dataset;
      const row = this.row(number);
      if (!row) continue;
      row.classList.add(item.className);
      row.title = `${row.title} ${item.className}: ${item.querySelector("span").textContent}`.trim();
      if (!+column) continue;
      const underline = row.appendChild(document.createElement("i"));
      underline.style.left = `${+column + 6}ch`;
      underline.style.width = `${Math.max(+width, 1)}ch`;
    }
  }
}
