import { indexedDbStorage, RelateClient, Replica } from './client/index.js';

// A TypeScript app imports this, with types, from the module that `relate types` writes.
const schema = { objects: { task: { attributes: { title: 'text', done: 'boolean' } } } };

const client = new RelateClient({ url: '/api', schema });
const replica = await Replica.open(client, { storage: indexedDbStorage(), user: 'demo' });
const tasks = replica.records('task');
const rows = new Map();

show(tasks.view({ order: 'asc' }), showTasks);
show(replica.status, showStatus);

document.querySelector('#add').addEventListener('submit', async (event) => {
  event.preventDefault();
  const title = event.target.elements.task.value;
  event.target.reset();
  await tasks.create({ title });
});

await keepPageForOffline();

function show(live, render) {
  live.subscribe(() => render(live.getSnapshot()));
  render(live.getSnapshot());
}

/** Rows are kept and moved only if need be, so that a change from elsewhere never interrupts typing. */
function showTasks(current) {
  const list = document.querySelector('#tasks');
  for (const [id, row] of rows) {
    if (!current.some((task) => task.id === id)) {
      row.remove();
      rows.delete(id);
    }
  }
  current.forEach((task, index) => {
    const row = rows.get(task.id) ?? addRow(task.id);
    const title = row.querySelector('.title');
    if (!title.dataset.typing) {
      title.value = task.title;
    }
    row.querySelector('.done').checked = task.done === true;
    if (list.children[index] !== row) {
      list.insertBefore(row, list.children[index] ?? null);
    }
  });
}

function addRow(id) {
  const row = copyOf('#task');
  const title = row.querySelector('.title');
  title.addEventListener('input', () => (title.dataset.typing = 'yes'));
  title.addEventListener('change', () => {
    delete title.dataset.typing;
    tasks.update(id, { title: title.value });
  });
  row.querySelector('.done').addEventListener('change', (event) => tasks.update(id, { done: event.target.checked }));
  row.querySelector('.delete').addEventListener('click', () => tasks.delete(id));
  rows.set(id, row);
  return row;
}

function showStatus({ state, error, pending, refused }) {
  const connection = { connecting: 'Connecting', online: 'Online', offline: 'Offline', error: error?.message }[state];
  document.querySelector('#status').textContent =
    `${connection} · ${pending.length ? `${pending.length} to send` : 'all saved'}`;
  document.querySelector('#refused').replaceChildren(...refused.map(refusalRow));
}

function refusalRow(change) {
  const row = copyOf('#refusal');
  const title = change.attributes.title ?? change.base.title ?? tasks.get(change.recordId)?.title ?? 'A task';
  row.querySelector('span').textContent = `“${title}”: ${change.error.message}`;
  row.querySelector('.retry').addEventListener('click', () => replica.retry(change.id));
  row.querySelector('.discard').addEventListener('click', () => replica.discard(change.id));
  return row;
}

function copyOf(template) {
  return document.querySelector(template).content.firstElementChild.cloneNode(true);
}

/** The replica keeps the data. The page's own files need a service worker, or a reload would fail with no connection. */
async function keepPageForOffline() {
  await navigator.serviceWorker.register('offline.js');
  await navigator.serviceWorker.ready;
  const files = performance.getEntriesByType('resource').filter(({ name }) => /\.(js|css)$/.test(name));
  const cache = await caches.open('page');
  await cache.addAll(['./', ...files.map(({ name }) => name)]).catch(() => 'The copies from an earlier visit remain.');
  document.body.dataset.offlineReady = '';
}
