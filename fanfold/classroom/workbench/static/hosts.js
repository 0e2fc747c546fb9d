// Where jobs run: on the server of `fanfold serve`, or in a site's worker.
// `start(order, show)` gives each view of the job to `show`, and returns the job's handle.

const byId = (id) => document.getElementById(id);
const settings = JSON.parse(byId("settings").textContent);
const MILLISECONDS_BETWEEN_POLLS = 40;
// A job that does not heed Stop in this time loses its worker. A mere check is given longer.
const MILLISECONDS_TO_WIND_UP = { run: 1500, step: 1500, check: 30_000 };

const ending = (outcome) => ({ html: {}, state: { name: "ended", outcome } });

class ServerHost {
  isReady = true;

  async call(path, body) {
    const json = { body: JSON.stringify(body), headers: { "Content-Type": "application/json" } };
    // A request to stop must outlive a page that is closing.
    const options = body && { method: "POST", keepalive: body.action === "stop", ...(body instanceof Blob ? { body } : json) };
    const response = await fetch(path, options).catch(() => {
      throw Error("the workbench does not answer. Is `fanfold serve` still running?");
    });
    const answer = await response.json();
    if (!response.ok) throw Error(answer.error);
    return answer;
  }

  start(order, show) {
    const path = this.call("/jobs", order).then(({ key }) => `/jobs/${key}`);
    this.follow(path, show).catch((error) => show(ending(`✗ Error: ${error.message}`)));
    return {
      command: async (body) => this.call(await path, body),
      output: async () => (await this.call(`${await path}/output`)).text,
    };
  }

  async follow(path, show) {
    for (let version = 0; ; ) {
      const view = await this.call(`${await path}?since=${version}`);
      if (view.version !== version) show(view);
      if (view.state.name === "ended") return;
      version = view.version;
      await new Promise((resolve) => setTimeout(resolve, MILLISECONDS_BETWEEN_POLLS));
    }
  }

  async decode(file) {
    return (await this.call(`/cards?${new URLSearchParams({ name: file.name })}`, file)).text;
  }
}

class WorkerHost {
  constructor(address) {
    this.address = address;
    this.active = this.waiting = this.worker = null;
  }

  spawn() {
    this.isReady = false;
    if (location.protocol === "file:") {
      return this.fail("a browser runs this page only from a web server. In its folder, try `python -m http.server`.");
    }
    this.worker = new Worker(this.address, { type: "module" });
    this.worker.onerror = () => this.fail("the site's files could not be loaded.");
    this.worker.onmessage = ({ data: { ready, view, failure } }) => {
      if (failure) this.fail(failure);
      else if (view) this.hear(JSON.parse(view));
      else if (ready) this.proceed();
    };
  }

  discard() {
    clearTimeout(this.watchdog);
    this.worker?.terminate();
    this.active = this.worker = this.watchdog = null;
  }

  fail(reason) {
    for (const job of [this.active, this.waiting]) job?.show(ending(`✗ Error: ${reason}`));
    this.waiting = null;
    this.discard();
  }

  hear(view) {
    this.active.output = (view.afresh ? "" : this.active.output) + view.printed;
    this.active.show(view);
  }

  // The worker is idle.
  proceed() {
    clearTimeout(this.watchdog);
    [this.isReady, this.active, this.waiting, this.watchdog] = [true, this.waiting, null, null];
    if (!this.active) return;
    this.worker.postMessage({ order: JSON.stringify(this.active.order) });
    this.active.show({ html: {}, state: { name: "running" } });
  }

  start(order, show) {
    if (new Blob([JSON.stringify(order)]).size > settings.largest) {
      queueMicrotask(() => show(ending(`✗ Error: ${TOO_LARGE}`)));
      return { command: async () => {}, output: async () => "" };
    }
    const job = (this.waiting = { order, show, output: "" });
    queueMicrotask(() => {
      if (!this.worker) this.spawn();
      else if (this.isReady && !this.active) this.proceed();
    });
    return { command: async (body) => this.command(job, body), output: async () => job.output };
  }

  command(job, body) {
    if (job === this.active) {
      this.worker.postMessage({ command: JSON.stringify(body) });
      if (body.action === "stop") this.watchdog ??= setTimeout(() => this.replace(), MILLISECONDS_TO_WIND_UP[job.order.mode]);
    } else if (job === this.waiting && body.action === "stop") {
      this.waiting = null;
      job.show(ending("Stopped."));
    } else if (body.action === "breakpoints") {
      job.order.breakpoints = body.breakpoints;
    }
  }

  replace() {
    this.active.show(ending("Stopped."));
    this.discard();
    this.spawn();
  }

  async decode(file) {
    if (file.size > settings.largest) throw Error(TOO_LARGE);
    if (!this.worker) this.spawn();
    if (!this.worker) throw Error("files can be opened only when the page comes from a web server.");
    const { port1, port2 } = new MessageChannel();
    this.worker.postMessage({ file }, [port2]);
    const { text, error } = JSON.parse((await new Promise((resolve) => (port1.onmessage = resolve))).data);
    if (error) throw Error(error);
    return text;
  }
}

const TOO_LARGE = `the workbench takes ${settings.largest >> 20} MiB at most; use \`fanfold run\``;
const host = settings.worker ? new WorkerHost(settings.worker) : new ServerHost();
