import { TabularError } from '../../errors/tabular-error.js';
import type { RangedSource, RangeRequest } from '../../input/ranges.js';
import { invalidOption } from '../../options/settings.js';
import { type Link, Transfer } from './transfer.js';

/** What `fetch` is given besides the range, and how often a transfer is tried again. */
export interface UrlOptions extends Omit<RequestInit, 'method' | 'body'> {
  /** How often in a row a broken transfer goes on from where it stopped. A mebibyte of progress ends a row. Default: `5`. */
  readonly retries?: number | undefined;
}

/** A file on a web server. Each iteration fetches it anew. */
export interface UrlSource extends AsyncIterable<Uint8Array> {
  /** The link without its query, which may be a secret. Messages call it so. */
  readonly name: string;
}

function parseLink(href: string | { readonly href: string }): URL {
  const text = typeof href === 'string' ? href : href?.href;
  const base = (globalThis as { location?: { href: string } }).location?.href;
  let link: URL | undefined;
  try {
    link = text ? new URL(text, base) : undefined;
  } catch {
    // Its error would repeat the query.
  }
  if (!link || !/^https?:$/.test(link.protocol))
    throw new TabularError('INVALID_SOURCE', 'url() takes an http: or https: link');
  if (link.username || link.password)
    throw new TabularError(
      'INVALID_SOURCE',
      'url() takes no user or password in the link: give an Authorization header',
    );
  return link;
}

/**
 * A source that reads ranges of bytes over HTTP, so that a part fetches only its own. It suits a presigned link to an
 * object store. A broken transfer goes on from where it stopped. A file that changes, and a server that ignores
 * ranges, are refused.
 *
 * @example
 * ```ts
 * const parts = await split(Order, url(presigned));
 * const orders = readRecords(Order, url(presigned), { part: parts[0] });
 * ```
 */
export function url(href: string | { readonly href: string }, init: UrlOptions = {}): UrlSource {
  const address = parseLink(href);
  if (typeof init !== 'object' || !init) throw invalidOption('the options of url() must be an object');
  const { retries = 5, ...rest } = init;
  if (!(Number.isInteger(retries) && retries >= 0))
    throw invalidOption('option retries must be a whole number from 0');
  try {
    new Headers(rest.headers);
  } catch {
    // Its error would repeat the value, which may be a secret.
    throw invalidOption('option headers has a name or a value that HTTP does not allow');
  }
  const link: Link = { href: address.href, name: address.origin + address.pathname, init: rest, retries };
  const open = (request: RangeRequest): AsyncIterable<Uint8Array> => ({
    [Symbol.asyncIterator]: () => new Transfer(link, request),
  });
  const source: UrlSource & RangedSource = {
    ...open({ start: 0, end: null, opened() {} }),
    name: link.name,
    '~seeks': true,
    '~repeats': true,
    '~open': open,
  };
  return source;
}
