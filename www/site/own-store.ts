// Keeps the networks that a visitor opened for as long as their tab, so that they outlast a reload.
// A snapshot is too large for sessionStorage, which holds only the tab's name.

const DATABASE = `surehop:${new URL(".", location.href).pathname}:own`;
const STORE = "networks";
/** No page hears that its tab has closed for good, so a later visit clears up. */
const LINGERS_MS = 24 * 3600 * 1000;

export interface OwnNetwork {
  name: string;
  /** Not a Blob, which Safari cannot store in a private window. */
  bytes: ArrayBuffer;
  warnings: string[];
  notes: string[];
}

/** False if the browser refuses. */
export async function keep(network: OwnNetwork): Promise<boolean> {
  try {
    const tab = tabName() ?? `${Math.random()}`;
    sessionStorage.setItem(DATABASE, tab);
    // If there is no room for this one, a reload must not bring back its namesake.
    const key = [tab, network.name];
    await change((store) => store.delete(key), true);
    await change((store) => store.put({ tab, saved: Date.now(), network }, key));
    return true;
  } catch {
    return false;
  }
}

/** This tab's networks. A tab that has none does not wait for the database. */
export async function kept(): Promise<OwnNetwork[]> {
  const [tab, found] = [tabName(), [] as OwnNetwork[]];
  const swept = change((store) => {
    const walk = store.openCursor();
    walk.onsuccess = () => {
      const entry = walk.result;
      if (!entry) return;
      if (entry.value.tab === tab) found.push(entry.value.network);
      else if (Date.now() - entry.value.saved > LINGERS_MS) entry.delete();
      entry.continue();
    };
  }).catch(() => undefined);
  if (tab) await swept;
  return found;
}

function tabName(): string | null {
  try {
    return sessionStorage.getItem(DATABASE);
  } catch {
    return null;
  }
}

function change(work: (store: IDBObjectStore) => void, mayCreate = false): Promise<unknown> {
  return new Promise<IDBDatabase>((resolve, reject) => {
    const opening = indexedDB.open(DATABASE);
    opening.onupgradeneeded = () =>
      mayCreate ? opening.result.createObjectStore(STORE) : opening.transaction?.abort();
    opening.onsuccess = () => resolve(opening.result);
    opening.onerror = (event) => {
      // Firefox would report it as uncaught.
      event.preventDefault();
      reject(opening.error);
    };
  }).then((database) =>
    new Promise((resolve, reject) => {
      const transaction = database.transaction(STORE, "readwrite");
      transaction.oncomplete = resolve;
      transaction.onabort = reject;
      work(transaction.objectStore(STORE));
    }).finally(() => database.close()),
  );
}
