import { stringify, tryParse } from 'tabulon';
import { Parcel } from './generated/tabulon/index.js';

const text = `kilograms,to.city,to.zip,return_city,return_zip
1.5,Oslo,0150,Bergen,5003
12,Lima,15001,,
0,Bath,BA1,,
`;

const { records, errors } = tryParse(Parcel, text);
for (const { kilograms, to, returnTo } of records)
  console.log(`${kilograms} kg to ${to.zip} ${to.city}, returns to ${returnTo?.city ?? 'nobody'}`);
for (const error of errors) console.log(error.message);
process.stdout.write(stringify(Parcel, records));
