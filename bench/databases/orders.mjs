import { converters, defineRecord } from 'tabulon';

const { boolean, dateTime, decimal, float64, int32, string } = converters;

export const Order = defineRecord({
  id: int32,
  customer: string,
  note: string,
  quantity: int32,
  price: decimal,
  weight: float64,
  paid: boolean,
  placed: dateTime,
});

export const COLUMN_TYPES = {
  id: 'integer',
  customer: 'text',
  note: 'text',
  quantity: 'integer',
  price: 'numeric',
  weight: 'float8',
  paid: 'boolean',
  placed: 'timestamptz',
};

export function* orders(count) {
  for (let id = 1; id <= count; id++) {
    yield {
      id,
      customer: `Customer ${(id * 7919) % 50_000}`,
      note: id % 10 ? `Leave at door ${id % 97}` : 'Ring twice, then call "Åse"',
      quantity: id % 40,
      price: (((id * 31) % 100_000) / 100).toFixed(2),
      weight: (id % 5000) / 4,
      paid: id % 3 > 0,
      placed: new Date(1_700_000_000_000 + id * 1013),
    };
  }
}
