// Starts the page and its workers. scripts/lib/assemble.sh puts this in the page, after the definitions
// that public/globals.d.ts describes.

/** The smallest module with a SIMD instruction. */
const SIMD_PROBE = [0, 97, 115, 109, 1, 0, 0, 0, 1, 5, 1, 96, 0, 1, 123, 3, 2, 1, 0, 10, 10, 1, 8, 0, 65, 0, 253, 15, 253, 98, 11];
const KEPT_MEASURES = 5000;
const THEME_KEY = "tiltlab-theme";
const SETTINGS_KEY = "tiltlab-settings";
const HAND_OUT_ID = "hand-out";

/**
 * Says something when the page itself cannot.
 * @param {string} text
 * @param {string} role
 */
function announce(text, role) {
  const note = Object.assign(document.createElement("p"), { className: "boot", textContent: text });
  note.setAttribute("role", role);
  document.body.prepend(note);
  return note;
}

/** @param {string} base64 */
function fromBase64(base64) {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index += 1) bytes[index] = text.charCodeAt(index);
  return bytes;
}

/**
 * @param {string} source An address, or in the single file the packed program itself in base64.
 * @returns {Promise<ReadableStream<Uint8Array<ArrayBuffer>>>}
 */
async function packedBytes(source) {
  const response = BUILD.singleFile ? new Response(fromBase64(source)) : await fetch(source);
  if (!response.ok || response.body === null) throw new Error(`${source} gave status ${response.status}`);
  return response.body;
}

/**
 * A worker from a blob inherits the page's security policy; one from an address would not.
 * @param {string} script
 */
function blobAddress(script) {
  return URL.createObjectURL(new Blob([script], { type: "text/javascript" }));
}

/**
 * Unpacks and compiles a program while it arrives.
 * @param {string} source
 * @param {(bytes: number) => void} [onArrival] Hears of each part.
 */
async function compile(source, onArrival) {
  const counter = new TransformStream({
    transform(part, next) {
      onArrival?.(part.length);
      next.enqueue(part);
    },
  });
  const program = (await packedBytes(source)).pipeThrough(counter).pipeThrough(new DecompressionStream("gzip"));
  return WebAssembly.compileStreaming(new Response(program, { headers: { "content-type": "application/wasm" } }));
}

/**
 * Compiles a program, with a bar that shows how much of it has arrived.
 * @param {"app" | "worker"} name
 * @param {string} text
 */
function compileWithProgress(name, text) {
  const [note, bar] = [announce(text, "status"), Object.assign(document.createElement("progress"), { max: BUILD.bytes[name], value: 0 })];
  bar.setAttribute("aria-label", text);
  note.classList.add("loading", name);
  note.append(bar);
  return compile(BUILD[name], (bytes) => (bar.value += bytes)).finally(() => note.remove());
}

/**
 * Runs in each worker, from its own source text. Requests wait until the program has arrived.
 * @param {() => Bindings} bindings
 */
function workerMain(bindings) {
  /** @type {unknown[]} */
  const early = [];
  self.onmessage = ({ data }) => {
    if (Array.isArray(data)) {
      early.push(data);
      return;
    }
    navigator.locks?.request(data.lock, () => new Promise(() => self.postMessage("locked"))).catch(() => {});
    const program = bindings();
    // For scripts/bench.
    Object.assign(self, { program, exports: program.initSync({ module: data.module }) });
    for (const request of early.splice(0)) self.dispatchEvent(new MessageEvent("message", { data: request }));
  };
}

/**
 * Runs in each worker, before workerMain. Gives src/worker/reader_gate.rs and src/table/remote.rs the program that
 * reads large formats and holds the larger examples, which the page loads when it is first asked for.
 * @param {() => ReaderBindings} bindings
 */
function readerMain(bindings) {
  /** @type {WebAssembly.Module | null} */
  let module = null;
  /** @type {unknown[]} */
  const waiting = [];
  /** @type {unknown} */
  let retried;
  self.addEventListener("message", (event) => {
    if (event.data.reader !== undefined) {
      event.stopImmediatePropagation();
      [module, retried] = [event.data.reader, waiting[0]];
      for (const request of waiting.splice(0)) self.dispatchEvent(new MessageEvent("message", { data: request }));
      retried = undefined;
    } else if (waiting.length > 0) {
      // Requests are answered in the order they came.
      event.stopImmediatePropagation();
      waiting.push(event.data);
    }
  });
  const started = () => {
    if (module === null) throw new Error("the reader is not loaded");
    const program = bindings();
    program.initSync({ module });
    return program;
  };
  const tiltlabReader = {
    isLoaded: () => module !== null,
    /** @param {unknown} request */
    postpone(request) {
      if (request === retried) return false;
      waiting.push(request);
      self.postMessage("reader");
      return true;
    },
    /** @type {ReaderBindings["read_file"]} */
    read: (bytes, options, progress) => started().read_file(bytes, options, progress),
    /** @type {ReaderBindings["example_file"]} */
    example: (name) => started().example_file(name),
  };
  Object.assign(self, { tiltlabReader });
}

/** @type {Promise<WebAssembly.Module> | undefined} */
let readerProgram;

/** Null if it could not be loaded. The next call then tries again. */
function loadReader() {
  readerProgram ??= compile(BUILD.reader);
  return readerProgram.catch(() => {
    readerProgram = undefined;
    return null;
  });
}

/** @param {Promise<WebAssembly.Module>} program */
function workerStarter(program) {
  const source = blobAddress(`(${readerMain})(${readerBindings});(${workerMain})(${workerBindings});`);
  return () => {
    const worker = new Worker(source);
    const fail = () => void worker.dispatchEvent(new Event("error"));
    // A worker that the browser kills sends no event, but it does let go of its lock.
    const lock = `tiltlab-${Math.random()}`;
    worker.addEventListener("message", ({ data }) => data === "locked" && navigator.locks.request(lock, fail));
    worker.addEventListener("message", ({ data }) => data === "reader" && loadReader().then((reader) => worker.postMessage({ reader })));
    worker.addEventListener("error", (event) => event.preventDefault());
    program.then((module) => worker.postMessage({ module, lock }), () => {});
    return worker;
  };
}

/**
 * @param {string} text
 * @param {string | undefined} html
 */
async function copy(text, html) {
  try {
    if (html === undefined) {
      await navigator.clipboard.writeText(text);
    } else {
      const parts = Object.entries({ "text/plain": text, "text/html": html });
      await navigator.clipboard.write([new ClipboardItem(Object.fromEntries(parts.map(([type, part]) => [type, new Blob([part], { type })])))]);
    }
    return true;
  } catch {
    // Plain http and some shared drives have only the older way.
    /** @param {ClipboardEvent} event */
    const fill = (event) => {
      event.clipboardData?.setData("text/plain", text);
      if (html !== undefined) event.clipboardData?.setData("text/html", html);
      event.preventDefault();
    };
    document.addEventListener("copy", fill);
    const copied = document.execCommand("copy");
    document.removeEventListener("copy", fill);
    return copied;
  }
}

/** A browser that forbids storage throws. The theme then lasts as long as the page. */
function chosenDark() {
  try {
    const theme = localStorage.getItem(THEME_KEY);
    return theme === null ? undefined : theme === "dark";
  } catch {
    return undefined;
  }
}

/** @param {boolean} dark */
function chooseDark(dark) {
  try {
    localStorage.setItem(THEME_KEY, dark ? "dark" : "light");
  } catch {
    // As above.
  }
}

function keptForTab() {
  try {
    return sessionStorage.getItem(SETTINGS_KEY) ?? "";
  } catch {
    return "";
  }
}

/** @param {string} text */
function keepForTab(text) {
  try {
    // First, so that older settings never come back in place of ones that found no room.
    sessionStorage.removeItem(SETTINGS_KEY);
    if (text !== "") sessionStorage.setItem(SETTINGS_KEY, text);
  } catch {
    // Without storage, the question on leaving is the only guard.
  }
}

/** @returns {Promise<Document>} */
async function singleFile() {
  if (BUILD.singleFile) return document;
  const response = await fetch("tiltlab.html");
  if (!response.ok) throw new Error(`tiltlab.html gave status ${response.status}`);
  return new DOMParser().parseFromString(await response.text(), "text/html");
}

/**
 * The single file with a block of data before its script. A browser never runs such a block, so the policy stays as it is.
 * @param {string} title
 * @param {string} contents JSON.
 */
async function handOutPage(title, contents) {
  const [source, page] = [await singleFile(), document.implementation.createHTMLDocument()];
  /** @param {string} selector */
  const copies = (selector) => [...source.querySelectorAll(selector)].map((element) => page.importNode(element, true));
  const textContent = contents.replaceAll("<", "\\u003c");
  const block = Object.assign(page.createElement("script"), { id: HAND_OUT_ID, type: "application/json", textContent });
  page.head.replaceChildren(...copies("head > :is(meta, title, link, style)"));
  page.body.replaceChildren(block, ...copies("body > script:not([type])"));
  page.title = title;
  page.documentElement.lang = "en";
  return `<!doctype html>${page.documentElement.outerHTML}`;
}

/** Installs the service worker, and tells each one that takes over which version this page runs. */
function keepForOfflineUse() {
  try {
    const workers = navigator.serviceWorker;
    const tell = () => workers.controller?.postMessage(BUILD.version);
    workers.addEventListener("controllerchange", tell);
    workers.register("service-worker.js").then(tell, () => {});
  } catch {
    // Plain http has no service workers, and a browser that forbids storage refuses them.
  }
}

async function boot() {
  document.documentElement.classList.toggle("dark", chosenDark() ?? matchMedia("(prefers-color-scheme: dark)").matches);
  if (typeof WebAssembly !== "object" || !WebAssembly.validate(new Uint8Array(SIMD_PROBE))) {
    announce("Tiltlab needs WebAssembly with SIMD, which this browser lacks or has turned off. Use a current Chrome, Edge, Firefox or Safari.", "alert");
    return;
  }
  const app = compileWithProgress("app", "Loading Tiltlab…");
  // On a slow line the opening screen comes sooner for having it to itself. A stored copy needs no line.
  const isStored = BUILD.singleFile || Boolean(navigator.serviceWorker?.controller);
  const worker = (isStored ? Promise.resolve() : app).then(() => compileWithProgress("worker", "Loading the engine. You can choose your files meanwhile."));
  let measures = 0;
  window.tiltlabHost = {
    startWorker: workerStarter(worker),
    copy,
    chosenDark,
    chooseDark,
    keptForTab,
    keepForTab,
    isSingleFile: () => BUILD.singleFile,
    handOut: () => document.getElementById(HAND_OUT_ID)?.textContent ?? undefined,
    handOutPage,
    reportCrash: (cause) => void announce(`Tiltlab met a fault of its own and has stopped. Reload the page to go on. (${cause})`, "alert"),
    measure(name, start, end) {
      measures += 1;
      if (measures % KEPT_MEASURES === 0) performance.clearMeasures();
      performance.measure(name, { start, end });
    },
  };
  try {
    await Promise.all([app.then((module) => appBindings()({ module_or_path: module })), worker]);
  } catch (error) {
    announce(`Tiltlab could not be loaded. Check the connection and reload the page. (${error})`, "alert");
    return;
  }
  if (!BUILD.singleFile) keepForOfflineUse();
}

boot();
