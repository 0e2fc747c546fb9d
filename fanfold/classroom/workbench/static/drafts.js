// Work outside the page: in the browser's storage, and in a link. Both hold the same JSON.

const FORMAT = 1;
const LINK_MARK = "#work=";

// Takes from what was stored or sent only what a piece of work has, and only as text.
function checkedWork(given) {
  const text = (value) => (typeof value === "string" ? value.replace(/\r\n?/g, "\n") : "");
  const file = (value) => ({ name: text(value?.name).slice(0, 100) || "deck", text: text(value?.text) });
  if (!Array.isArray(given?.files) || !given.files.length || given.files.length > 500) throw Error("it holds no deck");
  const language = Object.hasOwn(settings.languages, given.language) ? text(given.language) : "";
  return {
    files: given.files.map(file),
    data: text(given.data),
    printout: given.printout ? file(given.printout) : null,
    language,
    dialect: text(given.dialect),
    arithmetic: given.arithmetic === "ieee" ? "ieee" : "period",
    entry: text(given.entry) || null,
    original: given.original === true,
  };
}

const packed = (work) => JSON.stringify({ format: FORMAT, ...checkedWork(work) });

function unpacked(json) {
  const given = JSON.parse(json);
  if (given?.format > FORMAT) throw Error("it was made by a later fanfold");
  return checkedWork(given);
}

// Each piece of work is an item of its own, so that two tabs do not write over each other.
class Drafts {
  prefix = `fanfold ${location.pathname.replace(/index\.html$/, "")} `;
  // What the browser would not keep. It lasts as long as the page.
  unkept = new Map();

  read(name) {
    try {
      return this.unkept.get(name) ?? localStorage.getItem(this.prefix + name);
    } catch {
      return null;
    }
  }

  // Null removes the item.
  write(name, text) {
    this.unkept.delete(name);
    try {
      if (text === null) localStorage.removeItem(this.prefix + name);
      else localStorage.setItem(this.prefix + name, text);
    } catch {
      if (text !== null) this.unkept.set(name, text);
    }
  }

  get(key) {
    try {
      return unpacked(this.read(`work ${key}`));
    } catch {
      return null;
    }
  }

  put(key, work) {
    this.write(`work ${key}`, work && packed(work));
  }

  get keys() {
    const names = new Set(this.unkept.keys());
    try {
      for (const name of Object.keys(localStorage)) if (name.startsWith(this.prefix)) names.add(name.slice(this.prefix.length));
    } catch {
      // Storage is forbidden, and what is unkept is all that there is.
    }
    return [...names].filter((name) => name.startsWith("work ")).map((name) => name.slice(5)).sort();
  }

  get areAtRisk() {
    return [...this.unkept.keys()].some((name) => name.startsWith("work "));
  }
}

async function linkTo(work) {
  const stream = new Blob([packed(work)]).stream().pipeThrough(new CompressionStream("deflate"));
  const bytes = new Uint8Array(await new Response(stream).arrayBuffer());
  const letters = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  return location.href.split("#")[0] + LINK_MARK + letters.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

async function workOfLink(hash) {
  const pieces = [];
  let size = 0;
  try {
    const letters = hash.slice(LINK_MARK.length).replaceAll("-", "+").replaceAll("_", "/");
    const bytes = Uint8Array.from(atob(letters), (each) => each.charCodeAt(0));
    const reader = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate")).getReader();
    for (let piece; size <= settings.largest && (piece = (await reader.read()).value); size += piece.length) pieces.push(piece);
  } catch {
    throw Error("it is damaged, or was cut short");
  }
  if (size > settings.largest) throw Error(TOO_LARGE);
  return unpacked(await new Blob(pieces).text());
}
