// The workbench: which work is in view, its files and choices, and what each control does.

const drafts = new Drafts();
const examples = new Map(settings.examples.map((each) => [each.key, each]));
const deck = new DeckFiles({ move: showCaret, stops: sendBreakpoints, edit: changed });
const { editor } = deck;
const desk = new Desk(byId("workbench"), deck);
const variables = new VariablesView(byId("variables"), deck);

let source = null; // The key of the work in view, and what is known of it that no control holds.

const suffixOf = (name) => name.match(/\.[^.]*$/)?.[0].toLowerCase() ?? "";
const stemOf = (name) => name.replace(/\.[^.]*$/, "");
const languageOfName = (name) => Object.keys(forms).find((each) => settings.languages[each].suffixes.includes(suffixOf(name)));

function presentWork() {
  const expected = byId("expected").value;
  return {
    files: deck.contents,
    data: byId("data").value,
    printout: expected.trim() ? { name: source.printoutName, text: expected } : null,
    language: byId("language").value,
    dialect: byId("dialect").value,
    arithmetic: document.querySelector('[name="arithmetic"]:checked').value,
    entry: source.entry,
    original: source.original,
  };
}

// An example is stored only while it differs from what it was.
function keep() {
  const [work, example] = [presentWork(), examples.get(source.key)];
  drafts.put(source.key, example && packed(work) === packed(example.work) ? null : work);
  byId("at-risk").hidden = !drafts.areAtRisk;
  byId("discard").textContent = example ? "Reset" : "Delete";
  byId("discard").ariaDisabled = !drafts.get(source.key);
  byId("data-count").textContent = `(${cardCount(work.data) || "none"})`;
  byId("expected-name").textContent = `(${work.printout?.name ?? "none"})`;
  byId("link-pane").hidden = true;
}

function changed() {
  keep();
  checkSoon();
}

function listWork() {
  const groups = new Map();
  const own = drafts.keys.filter((key) => !examples.has(key) && drafts.get(key));
  const listed = own.map((key) => ({ key, group: "Your work", title: drafts.get(key).files[0].name }));
  for (const { key, group, title } of [...listed, ...examples.values()]) {
    if (!groups.has(group)) groups.set(group, make("optgroup", { label: group }));
    groups.get(group).append(new Option(title, key));
  }
  byId("example").replaceChildren(...groups.values());
  byId("example").value = source.key;
}

// A language that is detected has its dialects listed too. To choose one is to choose the language.
function showDetected(language, dialect) {
  const [chosen, select] = [byId("language").value, byId("dialect")];
  byId("language").options[0].text = language && !chosen ? `${forms[language].title} (detected)` : "Language: detect";
  if (select.dataset.language !== (language ?? "")) {
    const offered = settings.languages[language]?.dialects ?? [];
    select.replaceChildren(new Option("", ""), ...offered.map(([name, title]) => make("option", { title }, name)));
    select.dataset.language = language ?? "";
  }
  select.options[0].text = dialect && !select.value ? `${dialect} (detected)` : "Dialect: detect";
  editor.setLanguage(language, dialect);
}

function showCaret({ card, column }) {
  const whose = source.entry ? (source.original ? " (original)" : " (ours)") : "";
  byId("place").textContent = `${deck.file.name}${whose}: card ${card}, column ${column}`;
  byId("breakpoint").ariaPressed = editor.breakpoints.includes(card);
  const serial = card <= cardCount(editor.text) ? deck.before() + card : 0;
  desk.chooseCard(editor.choose([card], { follow: false }), serial, { follow: false });
}

function load(key, note = "") {
  abandonJob();
  const example = examples.get(key);
  const work = drafts.get(key) ?? checkedWork(example.work);
  source = { key, entry: work.entry, original: work.original, printoutName: work.printout?.name ?? "your printout" };
  drafts.write("last", JSON.stringify([settings.examples[0].key, key]));
  deck.load(work.files);
  byId("data").value = work.data;
  byId("expected").value = work.printout?.text ?? "";
  byId("expected").readOnly = byId("open-expected").hidden = Boolean(example?.work.printout);
  byId("language").value = work.language;
  showDetected(work.language || languageOfName(work.files[0].name));
  byId("dialect").value = work.dialect;
  if (byId("dialect").selectedIndex < 0) byId("dialect").value = "";
  document.querySelector(`[name="arithmetic"][value="${work.arithmetic}"]`).checked = true;
  byId("about").textContent = work.entry ? (example?.about ?? "") : "";
  byId("task").textContent = work.entry ? "" : (example?.about.trim() ?? "");
  byId("prompt").hidden = true;
  variables.toggled.clear();
  clearRun(null);
  fill("diagnostics", "");
  keep();
  listWork();
  check(note);
}

// Nothing is replaced: new work gets a place of its own, unless the same is there already.
function loadNew(work, note) {
  const same = drafts.keys.find((key) => !examples.has(key) && drafts.get(key) && packed(drafts.get(key)) === packed(work));
  const key = same ?? `own-${Date.now()}`;
  drafts.put(key, work);
  load(key, note);
}

function loadLast(note) {
  const first = settings.examples[0].key;
  const [firstThen, key] = JSON.parse(drafts.read("last")) ?? [];
  load(firstThen === first && (examples.has(key) || drafts.get(key)) ? key : first, note);
}

async function followLink() {
  const { hash } = location;
  // The address loses the link, so that a reload shows the work as it is by then.
  history.replaceState(null, "", location.href.split("#")[0]);
  try {
    loadNew(await workOfLink(hash), "It came from a link, and has not been run.");
  } catch (error) {
    loadLast(`✗ The link cannot be opened: ${error.message}.`);
  }
}

async function showLink() {
  const field = byId("link-text");
  field.value = await linkTo(presentWork());
  byId("link-pane").hidden = false;
  field.select();
  // A site without HTTPS has no clipboard.
  const copied = await navigator.clipboard?.writeText(field.value).then(() => true, () => false);
  byId("link-label").textContent = copied ? "This link has been copied:" : "Copy this link:";
}

function pickFiles(use, { multiple = false } = {}) {
  const picker = Object.assign(byId("file"), { multiple, value: "" });
  picker.onchange = async () => {
    const read = async (file) => ({ name: file.name, text: await host.decode(file) });
    if (picker.files.length) use(await Promise.all([...picker.files].map(read)));
  };
  picker.click();
}

// Among several files, the data and a printout are known by their suffixes.
function open(files) {
  const among = (suffixes) => files.find(({ name }) => suffixes.includes(suffixOf(name)));
  const [data, printout] = [among(settings.dataSuffixes), among(settings.printoutSuffixes)];
  const sources = files.filter((each) => each !== data && each !== printout);
  if (sources.length) loadNew({ files: sources, data: data?.text, printout });
  else loadNew({ files: [printout ?? data], data: printout && data?.text });
}

function download(name, text) {
  const href = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
  make("a", { href, download: name }).click();
}

// The suffix is that of the language that the deck is in by now.
function save() {
  const suffixes = settings.languages[editor.language]?.suffixes;
  for (const file of deck.files) {
    if (suffixes && !suffixes.includes(suffixOf(file.name))) deck.rename(stemOf(file.name) + suffixes[0], file);
    download(file.name, file.text);
  }
  if (byId("data").value) download(stemOf(deck.files[0].name) + settings.dataSuffixes[0], byId("data").value);
  keep();
  listWork();
}

function rename() {
  const name = prompt("The file's name", deck.file.name)?.trim().slice(0, 100);
  if (!name) return;
  deck.rename(name);
  changed();
  listWork();
  showCaret(editor.caret);
}

function discard() {
  const { key } = source;
  if (!confirm(examples.has(key) ? "Discard your changes to this example?" : `Delete ${deck.files[0].name}?`)) return;
  drafts.put(key, null);
  loadLast();
}

function fillFromFile(id) {
  pickFiles(([{ name, text }]) => {
    byId(id).value = text;
    if (id === "expected") source.printoutName = name;
    keep();
  });
}

const ACTIONS = {
  run: () => move("continue", "run"),
  step: () => move("step", "step"),
  over: () => move("over", "step"),
  out: () => move("out", "step"),
  back: () => repeat("step", { pause_at: statementBefore() }),
  stop: () => job.handle.command({ action: "stop" }),
  check: () => check(),
  breakpoint: () => editor.toggleStop(editor.caret.card),
  send: () => answer(byId("answer").value),
  "end-input": () => answer(null),
  new: () => {
    loadNew({ files: [{ name: "untitled", text: "" }] });
    editor.area.focus();
  },
  open: () => pickFiles(open, { multiple: true }),
  save,
  link: showLink,
  discard,
  add: () => {
    deck.add({ name: `part${suffixOf(deck.files[0].name)}`, text: "" });
    editor.area.focus();
  },
  rename,
  remove: () => (!deck.file.text.trim() || confirm(`Remove ${deck.file.name} from this job?`)) && deck.remove(),
  "open-data": () => fillFromFile("data"),
  "open-expected": () => fillFromFile("expected"),
  "save-printout": async () => download(`${stemOf(deck.files[0].name)}.out`, await printer.handle.output()),
};
const act = (id) => byId(id).ariaDisabled !== "true" && ACTIONS[id]();
for (const id of Object.keys(ACTIONS)) byId(id).addEventListener("click", () => act(id));

addEventListener("keydown", (event) => {
  const entered = event.ctrlKey || event.metaKey ? "run" : event.target.id === "answer" && "send";
  const keys = { Enter: entered, F7: "back", F8: event.shiftKey ? "out" : "over", F9: "breakpoint", F10: "step", Escape: "stop" };
  if (!keys[event.key]) return;
  event.preventDefault();
  act(keys[event.key]);
});

byId("example").addEventListener("change", ({ target }) => (examples.has(target.value) || drafts.get(target.value) ? load(target.value) : listWork()));
byId("language").addEventListener("change", ({ target }) => {
  showDetected(target.value);
  changed();
});
byId("dialect").addEventListener("change", ({ target }) => {
  if (target.value) byId("language").value = target.dataset.language;
  changed();
});
for (const id of ["data", "expected"]) byId(id).addEventListener("input", keep);
byId("stages-pane").addEventListener("toggle", ({ target }) => {
  if (!target.open || byId("stages").firstChild) return;
  if (job?.state === "paused") repeat("step", { pause_at: job.begun });
  else checkSoon();
});

// Switching arithmetic runs a finished job again, since that is what one switches for.
document.querySelector(".controls .switch").addEventListener("change", () => {
  keep();
  if (job?.state === "ended" && job.order.mode === "run") start("run");
});

byId("diagnostics").addEventListener("click", (event) => {
  const { card, number, column, width } = event.target.closest("li")?.dataset ?? {};
  if (+card) deck.focus(+card, +column || 1, +column && +width);
  else if (number) byId("data-pane").open = true;
});

addEventListener("unhandledrejection", (event) => {
  event.preventDefault();
  tell(`✗ Error: ${event.reason.message}`);
});
addEventListener("hashchange", () => location.hash.startsWith(LINK_MARK) && followLink());
addEventListener("beforeunload", (event) => drafts.areAtRisk && event.preventDefault());
addEventListener("pagehide", () => isLive() && job.handle.command({ action: "stop" }));

if (location.hash.startsWith(LINK_MARK)) followLink();
else loadLast();
