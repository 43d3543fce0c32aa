import { TabularError } from '../../errors/tabular-error.js';
import { changedSource, type RangeRequest } from '../../input/ranges.js';
import type { Identity } from '../../options/part.js';

export interface Link {
  readonly href: string;
  /** What messages call it. */
  readonly name: string;
  readonly init: RequestInit;
  readonly retries: number;
}

const FIRST_WAIT = 100;
const LONGEST_WAIT = 10_000;
/** The progress after which earlier breaks no longer count. */
const FORGIVING_BYTES = 1 << 20;

const UNSAFE = 'without an ETag or Last-Modified, the rest might be that of another file';

const mayPass = (status: number): boolean => status >= 500 || status === 408 || status === 429;

/**
 * One range of a link, through as many requests as that takes. Whatever fails for good is a `TabularError`, which has a
 * `cause` only where a later try might succeed.
 */
export class Transfer implements AsyncIterator<Uint8Array, void> {
  private readonly chunks = this.run();
  private readonly stopper = new AbortController();
  private position: number;
  private end: number;
  /** What the first answer said. */
  private identity: Identity | undefined = undefined;

  constructor(
    private readonly link: Link,
    private readonly request: RangeRequest,
  ) {
    this.position = request.start;
    this.end = request.end ?? Infinity;
  }

  next(): Promise<IteratorResult<Uint8Array, void>> {
    return this.chunks.next();
  }

  /** Unlike a generator's, it does not wait for data. */
  return(): Promise<IteratorResult<Uint8Array, void>> {
    this.stopper.abort();
    return this.chunks.return();
  }

  private async *run(): AsyncGenerator<Uint8Array, void> {
    const { link, stopper } = this;
    const given = link.init.signal;
    const abort = (): void => stopper.abort();
    given?.throwIfAborted();
    given?.addEventListener('abort', abort);
    let breaks = 0;
    let brokeAt = this.position;
    try {
      while (!this.identity || this.position < this.end) {
        try {
          yield* this.fetchRest();
        } catch (error) {
          given?.throwIfAborted();
          if (stopper.signal.aborted) return;
          if (error instanceof TabularError) throw error;
          if (this.position - brokeAt >= FORGIVING_BYTES) [breaks, brokeAt] = [0, this.position];
          this.giveUpIfDue(error, breaks);
          await this.pause(Math.min(FIRST_WAIT << Math.min(breaks++, 10), LONGEST_WAIT));
        }
      }
    } finally {
      given?.removeEventListener('abort', abort);
      abort();
    }
  }

  private giveUpIfDue(error: unknown, breaks: number): void {
    const { link, identity, position } = this;
    const isUnsafe = position > this.request.start && !identity!.validator;
    if (breaks < link.retries && !isUnsafe) return;
    // Some runtimes put the link into their messages.
    const { message, cause } = error as Error;
    const said = String((cause as Error | undefined)?.message || message).replace(/\?\S*/g, '');
    const why = isUnsafe ? UNSAFE : `it was tried ${breaks ? `${breaks + 1} times` : 'once'}`;
    const reason = `the transfer broke at byte ${position} (${said}), and ${why}`;
    throw new TabularError('INVALID_SOURCE', reason, { source: link.name, cause: new Error(said) });
  }

  private pause(milliseconds: number): Promise<void> {
    const { signal } = this.stopper;
    return new Promise((resolve) => {
      const wake = (): void => {
        clearTimeout(timer);
        signal.removeEventListener('abort', wake);
        resolve();
      };
      const timer = setTimeout(wake, milliseconds);
      signal.addEventListener('abort', wake);
    });
  }

  private async *fetchRest(): AsyncGenerator<Uint8Array, void> {
    const response = await fetch(this.link.href, {
      ...this.link.init,
      headers: this.headers(),
      signal: this.stopper.signal,
    });
    const body = response.body?.getReader();
    try {
      const last = this.accept(response);
      while (this.position < last) {
        const chunk = (await body?.read())?.value;
        if (!chunk) throw new Error('the answer ended too soon');
        const wanted = chunk.subarray(0, last - this.position);
        this.position += wanted.length;
        yield wanted;
      }
    } finally {
      await body?.cancel().catch(() => {});
    }
  }

  private headers(): Headers {
    const { position, end } = this;
    const headers = new Headers(this.link.init.headers);
    // An empty range cannot be asked for, but what the source is must still be checked.
    headers.set('Range', `bytes=${position}-${end < Infinity ? Math.max(position, end - 1) : ''}`);
    const validator = (this.identity ?? this.request.expected)?.validator;
    // `If-Match` fails for any weak tag. Such a tag, or a date, is only compared with that of the answer.
    if (validator?.startsWith('"')) headers.set('If-Match', validator);
    return headers;
  }

  /** Checks an answer, and gives the byte after the last that is wanted of it. */
  private accept({ status, headers }: Response): number {
    const { link, position } = this;
    const refusal = (reason: string): TabularError =>
      new TabularError('INVALID_SOURCE', reason, { source: link.name });
    if (mayPass(status)) throw new Error(`the server answered ${status}`);
    if (status === 412) throw this.changed();
    if (status >= 300 && status !== 416) {
      const advice = status === 401 || status === 403 ? '; if the link has expired, get a new one' : '';
      throw refusal(`the server answered ${status}${advice}`);
    }

    const [, first, last, total] =
      /^bytes (?:(\d+)-(\d+)|\*)\/(\d+)$/i.exec(headers.get('Content-Range') ?? '') ?? [];
    const isEmpty = status === 200 && headers.get('Content-Length') === '0';
    const isPastEnd = status === 416 || isEmpty;
    const isCoded = (headers.get('Content-Encoding') ?? 'identity') !== 'identity';
    const length = Number(headers.get('Content-Length') ?? 0);
    const isRange =
      status === 206 && +first === position && +last >= position && length <= +last + 1 - position;
    if (!isPastEnd && (!isRange || isCoded)) {
      throw refusal(
        'the server does not answer with the range of bytes that was asked for; download the file, or read the body of a plain fetch',
      );
    }
    const size = isEmpty ? 0 : Number(total ?? position);
    const validator = isPastEnd
      ? undefined
      : (headers.get('ETag') ?? headers.get('Last-Modified') ?? undefined);
    if (position > this.request.start && !this.identity!.validator)
      throw refusal(`the server sends the file in pieces, and ${UNSAFE}`);
    if (this.identity && (size !== this.identity.size || validator !== this.identity.validator))
      throw this.changed();
    if (!this.identity) this.request.opened((this.identity = { size, validator }));
    if (isPastEnd && position < size)
      throw refusal(`the server answered ${status} for a range that the file has`);
    this.end = Math.min(this.end, size);
    return isPastEnd ? position : Math.min(this.end, +last + 1);
  }

  private changed(): TabularError {
    const source = this.link.name;
    return this.identity
      ? new TabularError('INVALID_SOURCE', 'the file changed while it was read; read it again', { source })
      : changedSource(source);
  }
}
