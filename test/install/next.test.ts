import { join } from 'node:path';
import { Project } from './project';

let project: Project;
const npx = (...args: string[]) => project.run('npx', '--no', '--', ...args);

beforeAll(() => {
  // Its tsconfig is the one that create-next-app writes.
  project = Project.copyOf(join(__dirname, 'fixtures', 'next'));
  project.install('next@16', 'react@19', 'react-dom@19', 'typescript@5', '@types/react@19', '@types/node@20');
  npx('tabulon', 'generate');
});

async function expectRightAnswers(): Promise<void> {
  const server = await project.serve('npx', '--no', 'next', 'start', '-H', '127.0.0.1', '-p', '{port}');
  try {
    const body = 'Nr;Betrag;unit;Von Ort;Von zip;Notiz\n7;1.234;;Bonn;053;bar\n';
    const response = await fetch(`${server.url}/sales`, { method: 'POST', body });
    const from = { city: 'Bonn', zip: '053' };
    expect(await response.json()).toEqual({
      sales: [{ id: 7, amount: 1234, unit: 'EUR', from, selected: false, rest: { Notiz: 'bar' } }],
      text: 'unit;Nr;Betrag;Von Ort;Von zip;Doppelt;Notiz\nEUR;7;1234;Bonn;053;2468;bar\n',
    });

    const page = await fetch(`${server.url}/?row=${encodeURIComponent('1.234;2,5')}`);
    expect(await page.text()).toContain('<p>from 2.5 to 1234</p><p>1231.5 wide</p>');
  } finally {
    await server.stop();
  }
}

test('Turbopack builds, and builds again after generating again', async () => {
  npx('next', 'build');
  expect(project.read('.next/types/validator.ts')).toContain('.js"');
  expect(npx('tabulon', 'generate')).toContain('up to date');
  npx('next', 'build');
  await expectRightAnswers();
});

test('webpack builds under experimentalDecorators', async () => {
  const config = JSON.parse(project.read('tsconfig.json'));
  config.compilerOptions.experimentalDecorators = true;
  project.write({ 'tsconfig.json': config });
  npx('next', 'build', '--webpack');
  expect(npx('tabulon', 'generate')).toContain('up to date');
  await expectRightAnswers();
});
