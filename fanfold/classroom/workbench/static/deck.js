// The files of one job, of which the editor holds one at a time.
// Outside this class a card goes by its serial number, which is counted through all the files.

const cardCount = (text) => (text ? text.replace(/\n$/, "").split("\n").length : 0);

class DeckFiles {
  // `handlers.edit` is told of a change; `move` and `stops` are as for the editor.
  constructor(handlers) {
    this.handlers = handlers;
    this.editor = new Editor(document.querySelector(".editor"), handlers);
    this.editor.area.addEventListener("input", () => {
      this.file.text = this.editor.text;
      handlers.edit();
    });
  }

  load(files) {
    this.files = files.map(({ name, text }) => ({ name, text, stops: [] }));
    this.file = null;
    this.faults = [];
    this.dataCards = [];
    this.next = 0;
    this.show(this.files[0]);
  }

  get contents() {
    return this.files.map(({ name, text }) => ({ name, text }));
  }

  // How many cards come before a file.
  before(file = this.file) {
    return this.files.slice(0, this.files.indexOf(file)).reduce((sum, each) => sum + cardCount(each.text), 0);
  }

  place(serial) {
    const file = this.files.findLast((each) => this.before(each) < serial) ?? this.file;
    return { file, number: serial - this.before(file) };
  }

  title(serial) {
    const { file, number } = this.place(serial);
    return `card ${number}${this.files.length > 1 ? ` of ${file.name}` : ""}`;
  }

  // The numbers, in the file in view, of those cards that are in it.
  local(serials) {
    const [before, count] = [this.before(), cardCount(this.file.text)];
    return serials.map((each) => each - before).filter((number) => number > 0 && number <= count);
  }

  get breakpoints() {
    this.file.stops = this.editor.breakpoints;
    return this.files.flatMap((file) => file.stops.filter((n) => n <= cardCount(file.text)).map((n) => n + this.before(file)));
  }

  show(file) {
    if (file === this.file) return;
    if (this.file) this.file.stops = this.editor.breakpoints;
    this.file = file;
    this.editor.text = file.text;
    for (const number of file.stops) this.editor.row(number)?.classList.add("stop");
    this.setDataCards(this.dataCards);
    this.markFaults(this.faults);
    this.markNext(this.next);
    this.drawTabs();
    this.handlers.move(this.editor.caret);
  }

  drawTabs() {
    const tabs = this.files.map((file) => {
      const onclick = () => {
        this.show(file);
        this.editor.area.focus();
      };
      return make("button", { type: "button", ariaPressed: file === this.file, onclick }, file.name);
    });
    byId("tabs").replaceChildren(...tabs);
    byId("remove").hidden = this.files.length < 2;
  }

  // Two files of one name could not be told apart in a diagnostic.
  unusedName(name, self = null) {
    let unused = name;
    for (let n = 2; this.files.some((each) => each !== self && each.name === unused); n++) {
      unused = name.replace(/(\.[^.]*)?$/, `-${n}$1`);
    }
    return unused;
  }

  add({ name, text }) {
    this.files.push({ name: this.unusedName(name), text, stops: [] });
    this.show(this.files.at(-1));
    this.handlers.edit();
  }

  rename(name, file = this.file) {
    file.name = this.unusedName(name, file);
    this.drawTabs();
  }

  remove() {
    this.files.splice(this.files.indexOf(this.file), 1);
    this.faults = [];
    this.show(this.files[0]);
    this.handlers.edit();
  }

  setDataCards(serials) {
    this.dataCards = serials;
    this.editor.dataCards = new Set(this.local(serials));
    this.editor.colour();
  }

  // `items` are those of the list of diagnostics.
  markFaults(items) {
    this.faults = [...items];
    this.editor.markFaults(this.faults.flatMap((item) => this.local([+item.dataset.card]).map((number) => [number, item])));
  }

  markNext(serial) {
    this.next = serial;
    this.editor.markNext(this.local([serial])[0] ?? 0);
  }

  choose(serials) {
    const { file, number } = this.place(serials[0]);
    this.show(file);
    return this.editor.choose([number, ...this.local(serials.slice(1))]);
  }

  focus(serial, column, width) {
    const { file, number } = this.place(serial);
    this.show(file);
    this.editor.focus(number, column, width);
  }
}
