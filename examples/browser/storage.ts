// One slot in IndexedDB.

export interface Saved {
  format: string;
  data: Uint8Array | string;
}

async function inSlots<T>(
  mode: IDBTransactionMode,
  ask: (slots: IDBObjectStore) => IDBRequest<T>,
): Promise<T> {
  const database = await new Promise<IDBDatabase>((resolve, reject) => {
    const request = indexedDB.open("drawings");
    request.onupgradeneeded = () => request.result.createObjectStore("slots");
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
  return new Promise<T>((resolve, reject) => {
    const transaction = database.transaction("slots", mode);
    const request = ask(transaction.objectStore("slots"));
    // A request can succeed and its transaction still fail, as on a full disk.
    transaction.oncomplete = () => resolve(request.result);
    transaction.onabort = () => reject(transaction.error);
  }).finally(() => database.close());
}

export async function store(saved: Saved): Promise<void> {
  await inSlots("readwrite", (slots) => slots.put(saved, "last"));
}

export function retrieve(): Promise<Saved | undefined> {
  return inSlots("readonly", (slots) => slots.get("last"));
}
