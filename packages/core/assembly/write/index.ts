import { prepareDates } from './dates';
import { prepareShortest } from './shortest';
import { prepareUtf8 } from './utf8';

export { begin, fill } from './fill';
export { BYTES, FRAME, PLACES, TEXTS, UNITS, VALUES } from './memory';
export { encode, narrow } from './utf8';

prepareDates();
prepareShortest();
prepareUtf8();
