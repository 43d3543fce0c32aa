import { type Imported, importOrders, PREVIEW_ROWS } from './import-orders.js';
import { showRows } from './table.js';

const byId = <T = HTMLElement>(id: string): T => document.getElementById(id) as T;
const input = byId<HTMLInputElement>('file');
const progress = byId<HTMLProgressElement>('progress');
const download = byId<HTMLAnchorElement>('download');
const table = byId<HTMLTableElement>('rows');
const [drop, result, status, failure, note] = ['drop', 'result', 'status', 'failure', 'note'].map((id) =>
  byId(id),
);

const rows = (count: number): string => `${count.toLocaleString('en-US')} ${count === 1 ? 'row' : 'rows'}`;

let running: AbortController | undefined;

async function open(file: File): Promise<void> {
  running?.abort();
  const { signal } = (running = new AbortController());
  URL.revokeObjectURL(download.href);
  result.hidden = false;
  download.hidden = table.hidden = failure.hidden = true;
  byId('name').textContent = file.name;
  status.textContent = 'Reading…';
  note.textContent = '';
  progress.value = 0;
  try {
    const imported = await importOrders(file, signal, ({ bytes, records }) => {
      if (signal.aborted) return;
      progress.value = bytes / (file.size || 1);
      status.textContent = `Reading… ${rows(records)}`;
    });
    if (!signal.aborted) show(imported, file.name);
  } catch (error) {
    if (signal.aborted) return;
    status.textContent = 'Nothing was imported';
    progress.value = 0;
    failure.textContent = (error as Error).message;
    failure.hidden = false;
  }
}

function show(imported: Imported, name: string): void {
  const { reader, rejected, cleaned } = imported;
  showRows(table, imported);
  status.textContent = `${rows(reader.recordsRead)} imported, ${rows(rejected)} rejected`;
  note.textContent = [
    ...reader.warnings.slice(0, 3).map(({ message }) => message),
    `read by the ${reader.scanner === 'simd' ? 'SIMD' : 'scalar'} scanner`,
    ...(Math.max(reader.recordsRead, rejected) > PREVIEW_ROWS
      ? [`showing the first ${PREVIEW_ROWS} of each kind`]
      : []),
  ].join(' · ');
  download.href = URL.createObjectURL(cleaned);
  download.download = `${name.replace(/\.\w+$/, '')}-cleaned.csv`;
  download.hidden = table.hidden = false;
}

input.addEventListener('change', () => {
  if (input.files?.length) void open(input.files[0]);
  // Otherwise choosing the same file again, once it is mended, would not be a change.
  input.value = '';
});
byId('sample').addEventListener('click', async () => {
  const response = await fetch('orders.csv');
  await open(new File([await response.blob()], 'orders.csv'));
});
document.addEventListener('dragover', (event) => {
  event.preventDefault();
  drop.classList.add('over');
});
document.addEventListener('dragleave', () => drop.classList.remove('over'));
document.addEventListener('drop', (event) => {
  event.preventDefault();
  drop.classList.remove('over');
  if (event.dataTransfer?.files.length) void open(event.dataTransfer.files[0]);
});
