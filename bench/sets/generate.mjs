// The rows of the sets that vega-datasets has no file for. Each generator gives the same rows on every run.

/** A xorshift generator, with the draws that the sets need. */
function seededRandom(seed) {
  const next = () => {
    seed ^= seed << 13;
    seed ^= seed >>> 17;
    seed ^= seed << 5;
    return (seed >>> 0) / 2 ** 32;
  };
  const below = (limit) => Math.floor(next() * limit);
  const pick = (items) => items[below(items.length)];
  const word = (letters, least, most) =>
    Array.from({ length: least + below(most - least + 1) }, () => pick(letters)).join('');
  const several = (least, most, make) => Array.from({ length: least + below(most - least + 1) }, make);
  return { next, below, pick, word, several };
}

const range = (first, count) =>
  Array.from({ length: count }, (_, index) => String.fromCodePoint(first + index));
const LATIN = range(97, 26);
const CYRILLIC = range(0x430, 32);
const HAN = range(0x4e00, 3000);
const instant = (random) => Date.UTC(2015, 0) + random.below(3e11);
const day = (time) => new Date(time).toISOString().slice(0, 10);

export function* jobs() {
  const random = seededRandom(1);
  const stamp = (time, length) =>
    new Date(time).toISOString().slice(0, length) +
    random.pick(['Z', '+01:00', '-05:00', '+05:30', '+09:00']);
  yield ['id', 'day', 'queued', 'started', 'finished', 'ok'];
  for (let id = 1; ; id++) {
    const time = instant(random);
    yield [
      id,
      day(time),
      stamp(time, 19),
      stamp(time + random.below(1e6), 23),
      stamp(time + random.below(1e8), 23),
      random.next() < 0.8,
    ];
  }
}

export function* parcels() {
  const random = seededRandom(2);
  const words = random.several(40, 40, () => random.word(LATIN, 4, 11));
  const kinds = [
    ['status owner region channel coupon note carrier warehouse reason agent', () => random.pick(words)],
    ['weight height width depth discount tax refund rating', () => random.below(20000) / 100],
    ['shipped returned closed', () => day(instant(random))],
    ['gift insured', () => random.next() < 0.5],
  ];
  const columns = kinds.flatMap(([names, make]) => names.split(' ').map((name) => [name, make]));
  yield ['id', 'code', ...columns.map(([name]) => name)];
  for (let id = 1; ; id++)
    yield [id, random.word(LATIN, 8, 8), ...columns.map(([, make]) => (random.next() < 0.3 ? make() : ''))];
}

export function* reviews() {
  const random = seededRandom(3);
  const word = () => random.word(LATIN, 2, 9);
  const decorated = () => {
    const draw = random.next();
    return draw < 0.04 ? `"${word()}"` : draw < 0.12 ? `${word()},` : draw < 0.125 ? `${word()}.\n` : word();
  };
  yield ['id', 'title', 'body', 'stars'];
  for (let id = 1; ; id++)
    yield [
      id,
      random.several(3, 7, word).join(' '),
      random.several(30, 120, decorated).join(' '),
      1 + random.below(5),
    ];
}

export function* products() {
  const random = seededRandom(4);
  const russian = (least, most) => random.several(least, most, () => random.word(CYRILLIC, 3, 10)).join(' ');
  const cities = random.several(60, 60, () => russian(1, 1));
  yield ['id', 'russian', 'chinese', 'city', 'description', 'price'];
  for (let id = 1; ; id++) {
    const description = random.next() < 0.5 ? russian(4, 10) : random.word(HAN, 12, 30);
    yield [
      id,
      russian(1, 3),
      random.word(HAN, 3, 8),
      random.pick(cities),
      description,
      random.below(100000) / 100,
    ];
  }
}

export function* articles() {
  const random = seededRandom(5);
  const words = random.several(3000, 3000, () => random.word(LATIN, 2, 10));
  const word = () => random.pick(words);
  const punctuated = () => {
    const draw = random.next();
    if (draw < 0.02) return `${1 + random.below(40)}"`;
    return draw < 0.12 ? `${word()},` : word();
  };
  /** Four texts in ten may hold commas and quotes. */
  const text = (least, most) => {
    const length = least + random.below(most - least + 1);
    const next = random.next() < 0.4 ? punctuated : word;
    let result = word();
    while (result.length < length) result += ` ${next()}`;
    return result.slice(0, length).replace(/ $/, '.');
  };
  const brands = random.several(200, 200, word);
  const categories = random.several(80, 80, () => random.several(3, 4, word).join(' > '));
  yield ['sku', 'name', 'brand', 'category', 'description', 'link', 'price', 'stock', 'active'];
  for (let id = 100000; ; id++)
    yield [
      `SKU-${id}`,
      text(20, 80),
      random.pick(brands),
      random.pick(categories),
      text(20, 400),
      `https://shop.example/${word()}/${id}`,
      random.below(100000) / 100,
      random.below(500),
      random.next() < 0.9,
    ];
}

export function* tickets() {
  const random = seededRandom(6);
  const names = `country region city channel device browser system language plan status source medium
    campaign team agent priority topic product currency payment carrier outcome`.split(/\s+/);
  const sizes = [2, 3, 5, 8, 12, 30, 60, 300];
  const choices = names.map((_, index) =>
    Array.from({ length: sizes[index % sizes.length] }, () => random.word(LATIN, 2, 12)),
  );
  yield ['id', 'opened', ...names, 'amount'];
  for (let id = 1; ; id++)
    yield [id, day(instant(random)), ...choices.map(random.pick), random.below(100000) / 100];
}
