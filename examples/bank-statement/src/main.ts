import { parse, stringify } from 'tabulon';
import { file } from 'tabulon/node';
import { Booking } from './generated/tabulon/index.js';

// The reader finds the header below the titles. The clocks go forward between the last two bookings.
const bookings = parse(Booking, file('statement.csv'));
for (const { bookedAt, amount, purpose } of bookings)
  console.log(bookedAt.toISOString(), amount.padStart(8), purpose);
process.stdout.write(stringify(Booking, bookings, { skipFooter: 0 }));
