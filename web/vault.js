// The work kept in IndexedDB. docs/storage.md gives the layout, which later releases must keep reading.
import * as files from "./files.js";

/**
 * @typedef {object} Work
 * @property {string} name
 * @property {boolean} [named] the user gave it that name
 * @property {string} observed the project on data, without its data
 * @property {string} [typed] the project on typed assumptions
 * @property {boolean} assuming which of the two is shown
 * @property {boolean} [disposable] it is an untouched sample or example
 * @typedef {Work & { revision: string, saved: number }} Saved
 * @typedef {{ reason: string, work: Saved, data: Blob }} Aside
 */

const DATABASE = "tailrisk";
const STORES = ["current", "aside"];

/** The revision that this tab last read or wrote. Any other in the store is another tab's. @type {unknown} */
let revision;
/** The data stored with that revision, which is not written again. @type {Blob | undefined} */
let storedData;
/** @type {Promise<IDBDatabase> | undefined} */
let connection;
/** @type {BroadcastChannel | undefined} */
let channel;

/**
 * @template T
 * @param {IDBRequest<T>} request
 * @returns {Promise<T>}
 */
function result(request) {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
}

async function connect() {
  const request = indexedDB.open(DATABASE, 1);
  request.onupgradeneeded = () => STORES.forEach((name) => request.result.createObjectStore(name, { autoIncrement: true }));
  const database = await result(request);
  database.onversionchange = database.onclose = () => {
    database.close();
    connection = undefined;
  };
  return database;
}

/**
 * All of it happens or none, and no other tab comes between.
 * @template T
 * @param {(current: IDBObjectStore, aside: IDBObjectStore) => Promise<T>} act
 */
async function transact(act) {
  const database = await (connection ??= connect()).catch((error) => {
    connection = undefined;
    throw error;
  });
  const transaction = database.transaction(STORES, "readwrite");
  const ended = new Promise((resolve, reject) => {
    transaction.oncomplete = resolve;
    transaction.onabort = () => reject(transaction.error);
  });
  const acted = act(transaction.objectStore("current"), transaction.objectStore("aside")).catch((error) => {
    if (!transaction.error) transaction.abort();
    throw transaction.error ?? error;
  });
  return (await Promise.all([acted, ended]))[0];
}

/**
 * Project files, the one to show last. What is not in the expected form comes out as it is stored.
 * @param {Saved} work
 * @param {Blob} data
 */
function documents(work, data) {
  if (typeof work?.observed !== "string") return [new Blob([JSON.stringify(work) ?? "", "\n", data ?? ""])];
  const [observed, typed] = [files.project(work.observed, data), work.typed && files.project(work.typed, undefined)];
  return !typed ? [observed] : work.assuming ? [observed, typed] : [typed, observed];
}

/**
 * @param {Saved | undefined} work
 * @param {Blob} data
 */
function stored(work, data) {
  return { documents: work === undefined ? [] : documents(work, data), givenName: work?.named ? String(work.name) : undefined };
}

/**
 * @param {IDBObjectStore} current
 * @param {IDBObjectStore} aside
 * @param {string} reason
 */
async function copyAside(current, aside, reason) {
  const [work, data] = await Promise.all([result(current.get("work")), result(current.get("data"))]);
  if (work === undefined || work?.disposable === true) return false;
  aside.add({ reason, work, data });
  return true;
}

/** @param {(news: "saved" | "erased") => void} hear what another tab has done */
export function watch(hear) {
  channel = new BroadcastChannel(DATABASE);
  channel.onmessage = (event) => hear(event.data);
}

/** The stored work, which has no documents if there is none. */
export function load() {
  return transact(async (current) => {
    const [work, data] = await Promise.all([result(current.get("work")), result(current.get("data"))]);
    [revision, storedData] = [work?.revision, undefined];
    return stored(work, data);
  });
}

/**
 * Gives "conflict" if another tab has saved since, unless `reason` is "other_tab". With a reason, the
 * stored work is set aside in the same transaction, and the outcome is "displaced" if there was any.
 * @param {string} json a `Work`
 * @param {Blob} data
 * @param {string | undefined} reason
 */
export function save(json, data, reason) {
  return write(json, data, data, reason).catch(async (error) => {
    // WebKit's private windows refuse to store a blob, and take its bytes.
    if (error?.name !== "UnknownError") throw error;
    return write(json, data, await data.arrayBuffer(), reason);
  });
}

/**
 * @param {string} json
 * @param {Blob} data
 * @param {Blob | ArrayBuffer} content the data in the form that is stored
 * @param {string | undefined} reason
 */
async function write(json, data, content, reason) {
  /** @type {Saved} */
  const work = { ...JSON.parse(json), saved: Date.now(), revision: crypto.getRandomValues(new Uint32Array(2)).join("-") };
  const outcome = await transact(async (current, aside) => {
    const earlier = await result(current.get("work"));
    const foreign = earlier !== undefined && earlier?.revision !== revision;
    if (foreign && reason !== "other_tab") return "conflict";
    const displaced = reason !== undefined && (await copyAside(current, aside, reason));
    if (foreign || !earlier || data !== storedData) current.put(content, "data");
    current.put(work, "work");
    return displaced ? "displaced" : "saved";
  });
  if (outcome === "conflict") return outcome;
  [revision, storedData] = [work.revision, data];
  channel?.postMessage("saved");
  return outcome;
}

/**
 * Moves the stored work out of the way of autosave, and says whether it was worth keeping.
 * @param {string} reason
 */
export function setAside(reason) {
  return transact(async (current, aside) => {
    const kept = await copyAside(current, aside, reason);
    current.clear();
    return kept;
  });
}

/** What is set aside, newest first, as JSON. */
export function listAside() {
  return transact(async (_, aside) => {
    const [keys, entries] = await Promise.all([result(aside.getAllKeys()), result(aside.getAll())]);
    const describe = (/** @type {Aside} */ { reason, work }, /** @type {number} */ index) => ({
      key: keys[index],
      reason: String(reason),
      name: String(work?.name ?? "Unknown work"),
      when: work?.saved ? new Date(work.saved).toLocaleString([], { dateStyle: "medium", timeStyle: "short" }) : "",
    });
    return JSON.stringify(entries.map(describe).reverse());
  });
}

/** @param {number} key */
export function loadAside(key) {
  return transact(async (_, aside) => {
    /** @type {Aside | undefined} */
    const entry = await result(aside.get(key));
    if (!entry) throw new Error("It has been deleted in another tab.");
    return stored(entry.work, entry.data);
  });
}

/**
 * @param {number} key
 * @param {string} name
 */
export function renameAside(key, name) {
  return transact(async (_, aside) => {
    /** @type {Aside | undefined} */
    const entry = await result(aside.get(key));
    if (entry?.work instanceof Object) aside.put({ ...entry, work: { ...entry.work, name, named: true } }, key);
  });
}

/** @param {number} key */
export function discardAside(key) {
  return transact(async (_, aside) => void aside.delete(key));
}

export async function erase() {
  await transact(async (current, aside) => void [current.clear(), aside.clear()]);
  channel?.postMessage("erased");
}
