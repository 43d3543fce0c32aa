import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

const repository = join(__dirname, '../..');

function run(command: string, cwd: string): string {
  const { status, stdout, stderr } = spawnSync(command, { cwd, shell: true, encoding: 'utf8' });
  if (status !== 0) throw new Error(`${command} failed:\n${stdout}${stderr}`);
  return stdout;
}

const OUTPUT = {
  birdstrikes: [
    'Read 10000 records from birdstrikes.csv on the simd scanner.',
    '  dates       1990-01-08 to 2002-07-25',
    '  total cost  $40,545,276',
    '  costliest   $7,043,545: Unknown bird - large and B-727-200, 1998-02-24',
    '  no speed    2,836 reports',
    'Wrote them to birdstrikes.csv.gz and read the same 10000 records back.',
  ],
  'bank-statement': [
    '2024-03-28T08:15:00.000Z  2400.00 Gehalt März',
    '2024-03-30T17:42:00.000Z   -63.18 Wochenmarkt',
    '2024-04-02T06:00:00.000Z -1150.00 Miete April',
    'Buchung;Verwendungszweck;Betrag',
    '28.03.2024 09:15:00;Gehalt März;2400,00 €',
    '30.03.2024 18:42:00;Wochenmarkt;-63,18 €',
    '02.04.2024 08:00:00;Miete April;-1150,00 €',
  ],
  columns: [
    'Large: 744 strikes, at $35,287 each',
    'Medium: 4,346 strikes, at $1,997 each',
    'Small: 4,910 strikes, at $1,143 each',
    'Mean speed: 154 knots, in 7,164 reports',
  ],
  'unix-time': [
    'ada 2023-11-14T22:13:20.000Z 2023-11-14T23:13:20.000Z',
    'grace 2024-02-29T00:00:00.000Z still here',
    'line 4, column 2 "started": "yesterday" is not an integer',
    'user,started,ended',
    'ada,1700000000,1700003600',
    'grace,1709164800,',
  ],
  'point-handler': ['[[59.91,10.75],[-12.05,-77.04]]', 'lat;lon', '59.91;10.75', '-12.05;-77.04'],
  annotations: ['#unit: Fahrenheit', 'Oslo,23', '#calibrated at noon', 'Lima,77'],
  'nested-model': [
    '1.5 kg to 0150 Oslo, returns to Bergen',
    '12 kg to 15001 Lima, returns to nobody',
    'line 4: Parcel refused the row: a parcel must weigh something',
    'kilograms,to.city,to.zip,return_city,return_zip',
    '1.5,Oslo,0150,Bergen,5003',
    '12,Lima,15001,,',
  ],
};

test.each(Object.entries(OUTPUT))('examples/%s runs and type-checks', (name, expected) => {
  const folder = join(repository, 'examples', name);
  const lines = run('npm start --silent', folder).trimEnd().split('\n');
  expect(lines.filter((line) => !line.includes('src/generated/tabulon'))).toEqual(expected);
  expect(run('node ../../node_modules/typescript-7/bin/tsc', folder)).toBe('');
});

test('each example installs and builds what a fresh clone lacks before it starts', () => {
  const manifests = readdirSync(join(repository, 'examples'))
    .map((name) => join(repository, 'examples', name, 'package.json'))
    .filter((path) => existsSync(path));
  const prepares = (path: string) =>
    JSON.parse(readFileSync(path, 'utf8')).scripts.prestart?.startsWith('node ../../scripts/prepare.mjs');
  expect(manifests.length).toBeGreaterThan(Object.keys(OUTPUT).length);
  expect(manifests.filter((path) => !prepares(path))).toEqual([]);
});
