import type { TabularProgress } from 'tabulon';

/** Work that ends sooner than this shows no bar. */
const DELAY_MS = 500;
const REDRAW_MS = 100;
const BAR_WIDTH = 24;
const CLEAR_LINE = '\r\x1b[K';

/** The part of standard error that a bar uses. */
export interface ProgressStream {
  readonly isTTY?: boolean;
  readonly columns?: number;
  write(text: string): unknown;
}

function describe({ bytes, records }: TabularProgress, size: number | undefined): string {
  const amount = `${(bytes / 1e6).toFixed(1)} MB, ${records.toLocaleString('en-US')} rows`;
  if (!size) return amount;
  const share = Math.min(1, bytes / size);
  const bar = '#'.repeat(Math.round(share * BAR_WIDTH)).padEnd(BAR_WIDTH, '-');
  return `[${bar}] ${String(Math.floor(share * 100)).padStart(3)}%  ${amount}`;
}

/** Runs some reading with a progress bar, which only a terminal gets, and which leaves no trace. */
export async function withProgressBar<T>(
  size: number | undefined,
  work: (onProgress: ((progress: TabularProgress) => void) | undefined) => Promise<T>,
  stream: ProgressStream = process.stderr,
): Promise<T> {
  if (!stream.isTTY || process.env.TERM === 'dumb') return work(undefined);
  let due = Date.now() + DELAY_MS;
  let isShown = false;
  try {
    return await work((progress) => {
      if (Date.now() < due) return;
      due = Date.now() + REDRAW_MS;
      isShown = true;
      stream.write(CLEAR_LINE + describe(progress, size).slice(0, (stream.columns || 80) - 1));
    });
  } finally {
    if (isShown) stream.write(CLEAR_LINE);
  }
}
