import { converters, defineRecord } from 'tabulon';

export const Order = defineRecord(
  {
    id: converters.int32,
    item: converters.string,
    price: converters.float64,
    shipped: { converter: converters.date, nullable: true },
  },
  { name: 'Order' },
);

export const ordersText = 'id,item,price,shipped\n1,nails,7.25,2024-03-15\n2,"rope, 5 m",1250.5,\n';

export const orders = [
  { id: 1, item: 'nails', price: 7.25, shipped: new Date('2024-03-15T00:00:00Z') },
  { id: 2, item: 'rope, 5 m', price: 1250.5, shipped: null },
];
