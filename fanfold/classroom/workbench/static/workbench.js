// The workbench: sends the deck to the server, and shows its job as that goes on.

const byId = (id) => document.getElementById(id);
const MILLISECONDS_BETWEEN_POLLS = 40;
const PARTS_OF_A_RUN = ["paper", "variables", "figures", "plots"];

let source = { name: "deck" }; // What was opened: an example or a file.
let job = null; // The latest job: its key, its mode and its state.
let printer = null; // The job whose printout is in view.
const openArrays = new Set();

const editor = new Editor(document.querySelector(".editor"), { move: showCaret, stops: sendBreakpoints });
const desk = new Desk(byId("workbench"), editor);

async function call(path, body) {
  const json = { body: JSON.stringify(body), headers: { "Content-Type": "application/json" } };
  const options = body && { method: "POST", ...(body instanceof Blob ? { body } : json) };
  const response = await fetch(path, options).catch(() => {
    throw Error("the workbench does not answer. Is `fanfold serve` still running?");
  });
  const answer = await response.json();
  if (!response.ok) throw Error(answer.error);
  return answer;
}

function tell(text) {
  byId("status").textContent = text;
}

addEventListener("unhandledrejection", (event) => {
  event.preventDefault();
  tell(`✗ Error: ${event.reason.message}`);
});

const isLive = () => job !== null && job.state !== "ended";
const isBusy = () => isLive() && job.mode !== "check";
const arithmetic = () => document.querySelector('[name="arithmetic"]:checked').value;

// The job is given up at once, whether or not the server has yet given it a key.
function abandonJob() {
  if (isLive()) command({ action: "stop" });
  job = null;
}

async function command(body) {
  const addressed = job;
  await call(`/jobs/${await addressed.key}`, body);
}

// `repeated` is a compiled job that is to be interpreted from its start, as breakpoints require.
async function start(mode, repeated = null) {
  abandonJob();
  const { name, entry = null, original = false } = source;
  const order = {
    mode, name, entry, original,
    deck: editor.text,
    data: byId("data").value,
    language: byId("language").value || null,
    arithmetic: repeated?.arithmetic ?? arithmetic(),
    breakpoints: editor.breakpoints,
    answers: repeated?.answers ?? [],
  };
  const started = {
    mode, repeated,
    arithmetic: order.arithmetic,
    answers: [...order.answers],
    interpreted: mode === "step" || order.breakpoints.length > 0,
    key: call("/jobs", order).then(({ key }) => key),
  };
  job = started;
  if (mode !== "check") clearRun(started);
  showState({ name: "running" });
  try {
    await follow(started);
  } catch (error) {
    if (job === started) showState({ name: "ended", outcome: `✗ Error: ${error.message}` });
  }
}

function clearRun(next) {
  printer = next;
  byId("save-printout").ariaDisabled = !next;
  for (const part of PARTS_OF_A_RUN) fill(part, "");
}

async function viewOf(followed, since) {
  const query = new URLSearchParams([["since", since], ...[...openArrays].map((name) => ["open", name])]);
  return call(`/jobs/${await followed.key}?${query}`);
}

async function follow(followed) {
  for (let version = 0; followed.state !== "ended"; ) {
    const view = await viewOf(followed, version);
    if (job !== followed) return;
    if (view.version === version) continue;
    version = view.version;
    if (view.deck && !followed.compiled) showDeck(view.deck);
    for (const [part, html] of Object.entries(view.html)) {
      if (part !== "paper" || followed.mode !== "check" || !byId(part).firstChild) fill(part, html);
    }
    showState(view.state);
    await new Promise((resolve) => setTimeout(resolve, MILLISECONDS_BETWEEN_POLLS));
  }
}

function showDeck({ language, data, keypunch }) {
  // The user's choice of keypunch stands until the deck calls for another.
  if (keypunch !== source.keypunch) desk.stand.keypunch = source.keypunch = keypunch;
  job.compiled = true;
  fill("stages", "");
  editor.setLanguage(language);
  editor.dataCards = new Set(data);
  byId("language").options[0].text = language ? `Detected: ${forms[language].title}` : "Language: detect";
  showCaret(editor.caret);
}

// The server has escaped all that came from the deck, and the page's policy lets no script run.
function fill(part, html) {
  byId(part).innerHTML = html.trim();
  if (part === "variables") byId("variables-pane").hidden = !html;
  if (part !== "diagnostics") return;
  editor.markFaults(byId(part).querySelectorAll("li[data-card]"));
  const first = +byId(part).querySelector(".error")?.dataset.card;
  if (first) desk.chooseCard(editor.choose([first]), first, { follow: false });
}

function showState({ name, card, outcome }) {
  const before = job.state;
  job.state = name;
  const resting = name === "paused" || name === "ended" || job.mode === "check";
  const enabled = { run: resting, step: resting, stop: isLive(), check: !isBusy() };
  // Not `disabled`, which would throw the keyboard's focus away.
  for (const [id, yes] of Object.entries(enabled)) byId(id).ariaDisabled = !yes;
  byId("run").textContent = name === "paused" ? "Continue" : "Run";
  editor.area.readOnly = byId("data").readOnly = isBusy();
  editor.markNext(name === "paused" ? card : 0);
  const how = job.mode === "check" ? "" : ` (${job.arithmetic === "ieee" ? "IEEE" : "period"} arithmetic)`;
  const again = job.repeated && !job.hasPaused ? " The job was started again, to heed the breakpoint." : "";
  tell({
    running: job.mode === "check" ? "Checking…" : `Running${how}…${again}`,
    paused: `Paused before card ${card}${how}.${again}`,
    asking: `Card ${card} is waiting for a line of input.`,
    ended: outcome?.replace(/\.$/, `${how}.`),
  }[name]);
  if (name === "paused") {
    if (!job.hasPaused) job.hasPaused = byId("variables-pane").open = true;
    desk.chooseCard({ ...editor.choose([card]), remark: "It is the next to be executed." }, card, { follow: false });
    reveal(byId("variables").querySelector(".changed"));
  }
  showPrompt(name, before);
  if (name === "paused" || name === "asking" || job.hasAsked) reveal(lastLine());
}

function lastLine() {
  return byId("paper").querySelector(".sheet:last-child p:last-child");
}

// The prompt stays between questions, so that nothing that is typed ahead is lost.
function showPrompt(state, before) {
  job.hasAsked ||= state === "asking";
  const hadFocus = byId("prompt").contains(document.activeElement);
  byId("prompt").hidden = !job.hasAsked || state === "ended" || state === "paused";
  byId("send").ariaDisabled = byId("end-input").ariaDisabled = state !== "asking";
  if (hadFocus && byId("prompt").hidden) byId(state === "paused" ? "step" : "run").focus({ preventScroll: true });
  if (state !== "asking") return;
  const unanswered = lastLine()?.querySelector("kbd") ? "" : lastLine()?.textContent.trim();
  byId("question").textContent = unanswered?.slice(-60) || "Type a line:";
  if (before !== "asking") byId("answer").focus();
}

function resume(body) {
  showState({ name: "running" });
  return command(body);
}

function answer(text) {
  byId("answer").value = "";
  job.answers.push(text);
  return missesBreakpoints() ? start("run", job) : resume({ action: "answer", text });
}

const missesBreakpoints = () => !job.interpreted && editor.breakpoints.length > 0;

function showCaret({ card, column }) {
  const whose = source.entry ? (source.original ? " (original)" : " (ours)") : "";
  byId("place").textContent = `${source.name}${whose}: card ${card}, column ${column}`;
  byId("breakpoint").ariaPressed = editor.breakpoints.includes(card);
  desk.chooseCard(editor.choose([card], { follow: false }), card, { follow: false });
}

function sendBreakpoints() {
  byId("breakpoint").ariaPressed = editor.breakpoints.includes(editor.caret.card);
  if (!isBusy()) return;
  if (job.interpreted) command({ action: "breakpoints", breakpoints: editor.breakpoints });
  else if (job.state === "running" && missesBreakpoints()) start("run", job);
}

function setData(text) {
  byId("data").value = text;
  countData();
}

function countData() {
  const text = byId("data").value;
  byId("data-count").textContent = `(${text ? text.replace(/\n$/, "").split("\n").length : "none"})`;
}

const isEdited = () => editor.text !== (source.deck ?? "");
const mayReplaceDeck = () => !isEdited() || confirm("Your changes to this deck are not saved. Discard them?");

function load(opened) {
  abandonJob();
  source = opened;
  editor.text = opened.deck;
  setData(opened.data ?? "");
  byId("example").value = opened.number ?? "";
  byId("language").value = "";
  byId("about").textContent = opened.about ?? "";
  openArrays.clear();
  clearRun(null);
  return start("check");
}

async function loadExample(number) {
  const example = await call(`/examples/${number}`);
  // A later choice may have overtaken this one.
  if (byId("example").value === String(number)) await load({ ...example, number });
}

function pickFile(use) {
  const picker = byId("file");
  picker.value = "";
  picker.onchange = async () => {
    const [file] = picker.files;
    use(file.name, (await call(`/cards?${new URLSearchParams({ name: file.name })}`, file)).text);
  };
  picker.click();
}

function download(name, text) {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
  link.download = name;
  link.click();
}

function save() {
  download(source.name, editor.text);
  source.deck = editor.text;
}

async function savePrintout() {
  const { text } = await call(`/jobs/${await printer.key}/output`);
  download(`${source.name.replace(/\.[^.]*$/, "")}.out`, text);
}

const ACTIONS = {
  run: () => (job?.state === "paused" ? resume({ action: "continue" }) : start("run")),
  step: () => (job?.state === "paused" ? resume({ action: "step" }) : start("step")),
  stop: () => command({ action: "stop" }),
  check: () => start("check"),
  breakpoint: () => editor.toggleStop(editor.caret.card),
  send: () => answer(byId("answer").value),
  "end-input": () => answer(null),
  open: () => mayReplaceDeck() && pickFile((name, deck) => load({ name, deck })),
  "open-data": () => pickFile((_, text) => setData(text)),
  save,
  "save-printout": savePrintout,
};
const act = (id) => byId(id).ariaDisabled !== "true" && ACTIONS[id]();
for (const id of Object.keys(ACTIONS)) byId(id).addEventListener("click", () => act(id));

addEventListener("keydown", (event) => {
  const entered = event.ctrlKey || event.metaKey ? "run" : event.target.id === "answer" && "send";
  const id = { Enter: entered, F10: "step", F9: "breakpoint", Escape: "stop" }[event.key];
  if (!id) return;
  event.preventDefault();
  act(id);
});

byId("example").addEventListener("change", ({ target }) => {
  if (mayReplaceDeck()) loadExample(+target.value);
  else target.value = source.number ?? "";
});
byId("language").addEventListener("change", () => isBusy() || start("check"));
byId("data").addEventListener("input", countData);

// Switching arithmetic runs a finished job again, since that is what one switches for.
document.querySelector(".controls .switch").addEventListener("change", () => {
  if (job?.state === "ended" && job.mode === "run") start("run");
});

byId("diagnostics").addEventListener("click", (event) => {
  const { card, number, column, width } = event.target.closest("li")?.dataset ?? {};
  if (+card) editor.focus(+card, +column || 1, +column && +width);
  else if (number) byId("data-pane").open = true;
});

byId("variables").addEventListener("click", async (event) => {
  const name = event.target.dataset.array;
  if (name === undefined) return;
  if (!openArrays.delete(name)) openArrays.add(name);
  const { variables } = (await viewOf(job, 0)).html;
  if (variables) fill("variables", variables);
  byId("variables").querySelector(`[data-array="${CSS.escape(name)}"]`)?.focus();
});

addEventListener("beforeunload", (event) => isEdited() && event.preventDefault());
addEventListener("pagehide", async () => {
  if (!isLive()) return;
  const headers = { "Content-Type": "application/json" };
  fetch(`/jobs/${await job.key}`, { method: "POST", keepalive: true, headers, body: '{"action":"stop"}' });
});

byId("example").value = "0";
loadExample(0);
