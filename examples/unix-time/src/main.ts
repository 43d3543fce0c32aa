import { stringify, tryParse } from 'tabulon';
import { Login } from './generated/tabulon/index.js';

const text = `user,started,ended
ada,1700000000,1700003600
grace,1709164800,
linus,yesterday,
`;

const { records, errors } = tryParse(Login, text);
for (const { user, started, ended } of records)
  console.log(user, started.toISOString(), ended?.toISOString() ?? 'still here');
for (const error of errors) console.log(error.message);
process.stdout.write(stringify(Login, records));
