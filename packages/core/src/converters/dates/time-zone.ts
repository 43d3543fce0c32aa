import { cellError } from '../refusal.js';
import { secondsOf } from './calendar.js';

export const DAY = 86_400_000;
/** With a day on each side, this is shorter than any zone has gone between two changes of its clocks. */
const PERIOD = 4 * DAY;
const MAX_PERIODS = 1 << 16;
const LAST_TIME = 8.64e15;

/** The milliseconds by which a zone is ahead of UTC, `before` a change of its clocks and from it on. */
export interface Period {
  readonly before: number;
  readonly change: number;
  readonly after: number;
}

/** Gives the offsets that hold within a day of a time. */
export type Zone = (time: number) => Period;

const zones = new Map<string, Zone>();

/** The zone of an IANA name. `Intl` is slow, so it is asked about each period only once. */
export function zoneNamed(timeZone: string): Zone {
  if (zones.has(timeZone)) return zones.get(timeZone)!;
  const { format } = new Intl.DateTimeFormat('en', { timeZone, year: 'numeric', timeZoneName: 'longOffset' });
  const periods = new Map<number, Period>();
  const ask = (time: number): number => {
    const offset = format(Math.max(-LAST_TIME, Math.min(time, LAST_TIME))).split('GMT')[1];
    return offset ? secondsOf(offset)! * 1000 : 0;
  };
  const learn = (index: number): Period => {
    let start = index * PERIOD - DAY;
    let change = start + PERIOD + 2 * DAY;
    const [before, after] = [ask(start), ask(change)];
    while (before !== after && change - start > 1) {
      const middle = start + Math.floor((change - start) / 2);
      if (ask(middle) === before) start = middle;
      else change = middle;
    }
    if (periods.size === MAX_PERIODS) periods.clear();
    return periods.set(index, { before, change, after }).get(index)!;
  };
  const zone: Zone = (time) => {
    const index = Math.floor(time / PERIOD) | 0;
    return periods.get(index) ?? learn(index);
  };
  zones.set(timeZone, zone);
  return zone;
}

/** The milliseconds by which a zone is ahead of UTC at a moment. */
export function offsetAt(zone: Zone, time: number): number {
  const { before, change, after } = zone(time);
  return time < change ? before : after;
}

/** The moment at which a zone's clocks show `local`, or NaN where they do so never or twice. */
export function momentAt(zone: Zone, local: number): number {
  const { before, change, after } = zone(local);
  if (local < change + Math.min(before, after)) return local - before;
  return local >= change + Math.max(before, after) ? local - after : NaN;
}

/** The same for a cell, which is refused where it names no single moment. */
export function readMoment(timeZone: string, local: number, text: string): number {
  const zone = zoneNamed(timeZone);
  const time = momentAt(zone, local);
  if (!Number.isNaN(time) || Number.isNaN(local)) return time;
  const { before, after } = zone(local);
  const isSkipped = after > before;
  throw cellError(
    isSkipped ? 'INVALID_VALUE' : 'AMBIGUOUS_VALUE',
    text,
    `is a time that a clock change ${isSkipped ? 'skips' : 'repeats'} in the \`timeZone\` ${timeZone}; give it an offset, or correct it`,
  );
}

/** Spells milliseconds as `+01:00`, or `+00:53:28`. */
export function offsetText(offset: number): string {
  const clock = new Date(Math.abs(offset)).toISOString().slice(11, offset % 60_000 ? 19 : 16);
  return (offset < 0 ? '-' : '+') + clock;
}

/**
 * Respells an ISO time in UTC as that of a zone, with its offset. `mayOmit` leaves the offset out where the time comes
 * only once. A day without a time stays as it is.
 */
export function inZone(iso: string, timeZone: string | undefined, mayOmit: boolean): string {
  const match = timeZone && /^(.+:\d\d)(\.\d+)?Z$/.exec(iso);
  if (!match) return iso;
  const zone = zoneNamed(timeZone);
  const time = Date.parse(`${match[1]}Z`);
  const offset = offsetAt(zone, time);
  const local: string | null = new Date(time + offset).toJSON();
  if (!local) return iso;
  const isPlain = mayOmit && momentAt(zone, time + offset) === time;
  return local.slice(0, -5) + (match[2] ?? '') + (isPlain ? '' : offsetText(offset));
}
