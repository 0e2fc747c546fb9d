// Runs a site's jobs under Pyodide, one at a time. hosts.js speaks to it.

import { loadPyodide } from "./pyodide/pyodide.js";
import createPyodideModule from "./pyodide/pyodide.asm.js";

const commands = [];
let wake = () => {};

// Even without waiting it yields, since only then do messages arrive.
async function receive(wait) {
  await new Promise((resolve) => (wait && !commands.length ? (wake = resolve) : setTimeout(resolve)));
  return commands.shift() ?? "";
}

const fail = (error) => postMessage({ failure: String(error?.message ?? error).trim().split("\n").at(-1) });

// A plain server may not know the type of .wasm, and Pyodide would then wait for ever.
const instantiateStreaming = WebAssembly.instantiateStreaming;
WebAssembly.instantiateStreaming = async (source, imports) => {
  try {
    const { body } = await source;
    return await instantiateStreaming(new Response(body, { headers: { "Content-Type": "application/wasm" } }), imports);
  } catch (error) {
    fail(error);
    throw error;
  }
};

async function load() {
  const archive = fetch(`fanfold.zip${location.search}`);
  const pyodide = await loadPyodide({ indexURL: new URL("pyodide/", location).href, createPyodideModule });
  if (!(await archive).ok) throw Error("the site has no fanfold.zip");
  pyodide.unpackArchive(await (await archive).arrayBuffer(), "zip");
  const canWait = await pyodide.runPythonAsync("from pyodide.ffi import can_run_sync, run_sync; can_run_sync()");
  // As on the command line: looking for cycles would take half the time of compiling a deck.
  pyodide.runPython("import gc; gc.set_threshold(100_000)");
  const blocking = canWait ? pyodide.runPython("lambda ask: lambda wait: run_sync(ask(wait))")(receive) : undefined;
  return { python: pyodide.pyimport("fanfold.classroom.workbench.browser"), blocking };
}

const loaded = load();
loaded.then(() => postMessage({ ready: true }), fail);

async function work(order) {
  const { python, blocking } = await loaded;
  const job = python.BrowserJob(order, (view) => postMessage({ view }), blocking);
  let ended = blocking ? await job.run.callPromising() : job.run();
  while (!ended) ended = job.resume(await receive(true));
  job.destroy();
  postMessage({ ready: true });
}

onmessage = async ({ data: { order, command, file }, ports: [port] }) => {
  if (command) {
    commands.push(command);
    wake();
  } else if (order) {
    commands.length = 0;
    work(order).catch(fail);
  } else {
    const content = new Uint8Array(await file.arrayBuffer());
    port.postMessage((await loaded).python.decoded(content, file.name));
  }
};
