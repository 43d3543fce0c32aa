// How a source gets from the process that submits it to the workers: as a string.
import { canReadAgain } from '../../input/ranges.js';
import type { TabularSource } from '../../input/source.js';
import { file } from '../../node/file.js';
import { locateFile } from '../../node/location.js';
import { invalidOption } from '../../options/settings.js';
import { url } from '../split/url.js';

export const isLink = (location: string): boolean => /^https?:\/\//i.test(location);

/** What messages call a location. The query of a link may be a secret. */
export const nameOf = (location: string): string => (isLink(location) ? url(location).name : location);

export const openLocation = (location: string): TabularSource =>
  isLink(location) ? url(location) : file(location);

export function locationOf(source: TabularSource, given: string | undefined): string {
  if (given !== undefined && (typeof given !== 'string' || !given))
    throw invalidOption('option location must be a string that is not empty');
  if (!source || !canReadAgain(source))
    throw invalidOption(
      'workers cannot read a stream or a pipe; save it, and submit file(path) or url(href)',
    );
  if (given) return given;
  const { name, '~open': open } = source as { name?: string; '~open'?: unknown };
  if (!open || !name)
    throw invalidOption(
      'submit file(path) or url(href), or tell the workers where this source is with the option location',
    );
  return isLink(name) ? name : locateFile(name).path;
}
