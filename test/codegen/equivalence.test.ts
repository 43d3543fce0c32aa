import fc from 'fast-check';
import { stringify, tryParse, TabularRegistry } from 'tabulon';
import { layoutOf } from '../../packages/core/src/model/layout.js';
import { model, ScratchProject } from './scratch-project.js';

const SEED = 20240229;

/** Each type with an initializer for it, and cells that it reads. */
const TYPES: Record<string, [string, string[]]> = {
  string: ["'x'", ['a', '""', '"b,""c"""', ' é ']],
  number: ['1', ['0', '-0', '12', '1.5', '1e3', 'NaN']],
  boolean: ['true', ['true', 'NO', '1']],
  bigint: ['1n', ['9007199254740993', '-4']],
  Date: ['new Date(0)', ['2024-02-29', '2024-02-29T10:00:00+01:00']],
  "'a' | 'b'": ["'a'", ['a', 'B']],
  'number[]': ['[1]', ['1', '""']],
};
const CELLS = ['', '', 'x', '1', '2023-02-29', '-5', ...Object.values(TYPES).flatMap(([, cells]) => cells)];

const randomMember = fc.record({
  type: fc.constantFrom(...Object.keys(TYPES), 'nested', 'nested'),
  suffix: fc.constantFrom('', '', ' | null', ' | undefined', ' | null | undefined'),
  form: fc.constantFrom('field', 'field', 'field', 'field', 'initializer', 'parameter', 'default', 'getter'),
  gap: fc.constantFrom(0, 0, 2),
});
const randomClass = fc.record({
  members: fc.array(randomMember, { minLength: 1, maxLength: 5 }),
  reversed: fc.boolean(),
});

/** Classes of random shapes. Each may nest the one before it. */
function randomSource(): string {
  const classes = fc.sample(randomClass, { seed: SEED, numRuns: 40 }).map(({ members, reversed }, index) => {
    const body: string[] = [];
    const parameters: string[] = [];
    const orders: string[] = [];
    let order = 100;
    members.forEach(({ type: drawn, suffix, form, gap }, place) => {
      const nests = drawn === 'nested' && index % 4 > 0;
      const base = drawn === 'nested' ? 'string' : drawn;
      const declaration = `m${place}: ${nests ? `R${index - 1}` : base}${suffix}`;
      const initial = nests ? undefined : suffix.includes('null') && gap ? 'null' : TYPES[base][0];
      if (form === 'parameter' || form === 'default') {
        parameters.push(`readonly ${declaration}${form === 'default' && initial ? ` = ${initial}` : ''}`);
      } else if (form === 'getter' && initial) {
        body.push(`@FieldName('g${place}') get ${declaration.replace(':', '():')} { return ${initial}; }`);
      } else {
        body.push(
          form === 'initializer' && initial
            ? `${declaration} = ${initial};`
            : `${declaration.replace(':', '!:')};`,
        );
      }
      order =
        place === 0 ? members.reduce((sum, member) => sum + 1 + member.gap, 0) - 1 - gap : order - 1 - gap;
      orders.push(`m${place}: FieldOrder(${order})`);
    });
    if (parameters.length > 0) body.push(`constructor(${parameters.join(', ')}) {}`);
    const options = reversed ? `{ members: { ${orders.join(', ')} } }` : '';
    return `@TabularRecord(${options}) export class R${index} {\n${body.join('\n')}\n}`;
  });
  return model(classes.join('\n'));
}

function attempt(action: () => unknown): unknown {
  try {
    return action();
  } catch (error) {
    return { thrown: summary(error) };
  }
}

function summary(error: any): object {
  return { ...error, message: error.message };
}

function reads(converter: any, cell: string): boolean {
  return typeof attempt(() => void converter.parse(cell.replaceAll('"', ''))) === 'undefined';
}

test('generated and interpreted handlers give the same records, errors and output', () => {
  const project = new ScratchProject(
    { 'src/random.ts': randomSource() },
    { lib: ['es2022', 'dom'] },
  ).addFixtures();
  expect(project.diagnostics()).toEqual([]);
  const seen = { records: 0, errors: 0, outputs: 0 };

  for (const type of Object.values<any>(project.load('src/generated/tabulon/index.ts'))) {
    const generated: any = TabularRegistry.get(type);
    const { description, read } = generated.model();
    expect(read).toBeDefined();
    const bare = { description };
    const interpreted = { name: generated.name, model: () => bare };

    const { fields, width } = layoutOf(description, undefined);
    const columns = Array.from({ length: width }, (_, place) =>
      fields.find(({ position }) => position === place),
    );
    const header = columns.map((field) => `"${field?.names[0] ?? ''}"`).join(',');
    const cells = columns.map((field) => {
      const good = CELLS.filter((cell) => cell && field && reads(field.member.converter, cell));
      const likely = { weight: 8, arbitrary: fc.constantFrom(...(good.length ? good : [''])) };
      return fc.oneof(
        likely,
        { weight: 2, arbitrary: fc.constant('') },
        { weight: 1, arbitrary: fc.constantFrom(...CELLS) },
      );
    });

    const property = fc.property(
      fc.array(fc.tuple(...cells), { maxLength: 5 }),
      fc.boolean(),
      fc.constantFrom<unknown>(null, undefined, 'x', 1),
      fc.nat(),
      (rows, byName, wrong, pick) => {
        const options = { delimiter: ',', header: byName };
        const text = [...(byName ? [header] : []), ...rows.map((row) => row.join(','))].join('\n');
        const [fast, slow] = [generated, interpreted].map((handler) => tryParse<any>(handler, text, options));
        expect(fast.records).toStrictEqual(slow.records);
        expect(fast.errors.map(summary)).toEqual(slow.errors.map(summary));

        const write = (): unknown[] =>
          [generated, interpreted].map((handler) => attempt(() => stringify(handler, fast.records, options)));
        const [output, expected] = write();
        expect(output).toEqual(expected);

        const keys = Object.keys(fast.records[0] ?? {});
        if (keys.length > 0) fast.records[0][keys[pick % keys.length]] = wrong;
        const [refusal, expectedRefusal] = write();
        expect(refusal).toEqual(expectedRefusal);

        seen.records += fast.records.length;
        seen.errors += fast.errors.length;
        seen.outputs += Number(typeof output === 'string');
      },
    );
    fc.assert(property, { seed: SEED, numRuns: 40 });
  }
  expect(Math.min(...Object.values(seen))).toBeGreaterThan(500);
});
