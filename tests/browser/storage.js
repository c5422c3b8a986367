// The page's IndexedDB as JSON, and back. Both functions run in the page.

export async function dumpStorage() {
  const done = (request) =>
    new Promise((resolve) => (request.onsuccess = () => resolve(request.result)));
  const store = (await done(indexedDB.open('keyval-store')))
    .transaction('keyval')
    .objectStore('keyval');
  const [keys, values] = await Promise.all([done(store.getAllKeys()), done(store.getAll())]);
  const texts = new Map();
  for (const file of values.flatMap(({ files = [] }) => files)) texts.set(file, await file.text());
  return JSON.stringify(
    keys.map((key, i) => [key, values[i]]),
    (_, value) => {
      if (value instanceof File) return { $file: value.name, text: texts.get(value) };
      return ArrayBuffer.isView(value)
        ? { $array: value.constructor.name, items: [...value] }
        : value;
    },
  );
}

export async function fillStorage(json) {
  const entries = JSON.parse(json, (_, value) => {
    if (value?.$file) return new File([value.text], value.$file);
    return value?.$array ? window[value.$array].from(value.items) : value;
  });
  const opening = indexedDB.open('keyval-store');
  opening.onupgradeneeded = () => opening.result.createObjectStore('keyval');
  await new Promise((resolve) => (opening.onsuccess = resolve));
  const transaction = opening.result.transaction('keyval', 'readwrite');
  for (const [key, value] of entries) transaction.objectStore('keyval').put(value, key);
  await new Promise((resolve) => (transaction.oncomplete = resolve));
}
