// Starts a job, shows it as it goes on, and passes on what the user tells it.

const PARTS_OF_A_RUN = ["paper", "verdict", "comparison", "drawing", "figures", "plots"];
const MILLISECONDS_BEFORE_A_CHECK = 600;

let job = null; // The latest job: its handle, its order and its state.
let printer = null; // The job whose printout is in view.
let checkTimer = null;

const isLive = () => job !== null && job.state !== "ended";
const isBusy = () => isLive() && job.order.mode !== "check";
const missesBreakpoints = () => !job.interpreted && deck.breakpoints.length > 0;

function tell(text) {
  byId("status").textContent = text;
}

function abandonJob() {
  clearTimeout(checkTimer);
  if (isLive()) job.handle.command({ action: "stop" }).catch(() => {});
  job = null;
}

// `changes` are made to the order. `note` is said with the job's state, until it next goes on.
function start(mode, changes = {}, note = "") {
  abandonJob();
  const { files: [first, ...others], language, dialect, ...rest } = presentWork();
  const order = {
    ...rest, mode, others,
    name: first.name,
    deck: first.text,
    language: language || null,
    dialect: dialect || null,
    breakpoints: deck.breakpoints,
    answers: [],
    stages: byId("stages-pane").open,
    ...changes,
  };
  const interpreted = mode === "step" || order.breakpoints.length > 0;
  const started = (job = { order, note, interpreted, answers: [...order.answers], begun: 0 });
  started.handle = host.start(order, (view) => job === started && showView(view));
  if (mode !== "check") clearRun(started);
  showState({ name: "running" });
}

// Does the job again from its start, with the answers that it was given.
function repeat(mode, changes, note) {
  start(mode, { arithmetic: job.order.arithmetic, answers: job.answers, ...changes }, note);
}

const repeatForBreakpoints = () => repeat("run", {}, "The job was started again, to heed the breakpoint.");

// Once a job has ended, the step back is to the statement at which it did.
const statementBefore = () => (job.state === "paused" ? job.begun - 1 : job.begun);

function checkSoon() {
  if (isBusy()) return;
  clearTimeout(checkTimer);
  byId("back").ariaDisabled = true;
  checkTimer = setTimeout(() => check(), MILLISECONDS_BEFORE_A_CHECK);
}

function check(note = "") {
  if (deck.files.some((file) => file.text.trim())) return start("check", {}, note);
  abandonJob();
  fill("diagnostics", "");
  showButtons("ended");
  tell("Type a deck, or open one.");
}

function clearRun(next) {
  printer = next;
  byId("save-printout").ariaDisabled = !next;
  // A step back leaves the paper and the variables until it has new ones, so that they do not flash.
  const kept = next?.order.pause_at ? "paper" : null;
  for (const part of PARTS_OF_A_RUN) if (part !== kept) fill(part, "");
  if (!kept) variables.show(null);
}

function showView(view) {
  if (view.deck) showDeck(view.deck);
  if (view.variables) variables.show(view.variables);
  if (view.progress) {
    job.begun = view.progress.begun;
    job.answers.length = view.progress.answered;
  }
  for (const [part, html] of Object.entries(view.html)) {
    if (part !== "paper" || job.order.mode !== "check" || !byId(part).firstChild) fill(part, html);
  }
  showState(view.state);
}

function showDeck({ language, dialect, data, keypunch }) {
  // The user's choice of keypunch stands until the deck calls for another.
  if (keypunch !== source.keypunch) desk.stand.keypunch = source.keypunch = keypunch;
  fill("stages", "");
  showDetected(language, dialect);
  deck.setDataCards(data);
  showCaret(editor.caret);
}

// The templates have escaped all that came from the deck, and the page's policy lets no script run.
function fill(part, html) {
  byId(part).innerHTML = html.trim();
  if (part !== "diagnostics") return;
  deck.markFaults(byId(part).querySelectorAll("li[data-card]"));
  const first = +byId(part).querySelector(".error")?.dataset.card;
  const isTyping = job?.order.mode === "check" && document.activeElement === editor.area;
  if (first && !isTyping) desk.chooseCard(deck.choose([first]), first, { follow: false });
}

function showButtons(state) {
  const [paused, busy] = [state === "paused", isBusy()];
  const enabled = {
    run: paused || !busy,
    step: paused || !busy,
    over: paused || !busy,
    out: paused,
    back: Boolean(job?.interpreted) && state !== "running" && statementBefore() > 0,
    stop: busy,
    check: !busy,
    add: !busy,
    rename: !busy,
    remove: !busy,
    "open-data": !busy,
  };
  // Not `disabled`, which would throw the keyboard's focus away.
  for (const [id, yes] of Object.entries(enabled)) byId(id).ariaDisabled = !yes;
  byId("run").textContent = paused ? "Continue" : "Run";
  editor.area.readOnly = byId("data").readOnly = busy;
}

function showState({ name, card, outcome }) {
  const [before, isCheck] = [job.state, job.order.mode === "check"];
  job.state = name;
  showButtons(name);
  deck.markNext(name === "paused" ? card : 0);
  const how = isCheck ? "" : ` (${job.order.arithmetic === "ieee" ? "IEEE" : "period"} arithmetic)`;
  const words = {
    running: () => (!host.isReady ? "Loading the machines into your browser…" : isCheck ? "Checking…" : `Running${how}…`),
    paused: () => `Paused before ${deck.title(card)}${how}.`,
    asking: () => `The program is waiting for a line of input, at ${deck.title(card)}.`,
    ended: () => outcome.replace(/\.$/, `${how}.`),
  }[name]();
  tell(`${words} ${job.note}`.trim());
  if (name === "paused") {
    if (!job.hasPaused) job.hasPaused = byId("variables-pane").open = true;
    desk.chooseCard({ ...deck.choose([card]), remark: "It is the next to be executed." }, card, { follow: false });
    reveal(byId("variables").querySelector(".changed"));
  }
  showPrompt(name, before);
  if (name === "paused" || name === "asking" || job.hasAsked) reveal(lastLine());
  // On a phone the paper lies below the deck.
  if (name === "ended" && !isCheck && !job.hasPaused && !byId("diagnostics").querySelector(".error")) {
    document.querySelector(".printout .bar").scrollIntoView({ block: innerWidth > 860 ? "nearest" : "start" });
  }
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

function resume(command) {
  job.note = "";
  showState({ name: "running" });
  return job.handle.command(command);
}

function move(action, mode) {
  return job?.state === "paused" ? resume({ action }) : start(mode);
}

function answer(text) {
  byId("answer").value = "";
  job.answers.push(text);
  return missesBreakpoints() ? repeatForBreakpoints() : resume({ action: "answer", text });
}

function sendBreakpoints() {
  byId("breakpoint").ariaPressed = editor.breakpoints.includes(editor.caret.card);
  if (!isBusy()) return;
  if (job.interpreted) job.handle.command({ action: "breakpoints", breakpoints: deck.breakpoints });
  else if (job.state === "running" && missesBreakpoints()) repeatForBreakpoints();
}
