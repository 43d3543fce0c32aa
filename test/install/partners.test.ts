import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { model, ScratchProject } from '../codegen/scratch-project.js';
import { run } from './shell.js';

const modules = join(__dirname, 'partners', 'node_modules');
const node24 = process.env.TABULON_NODE_24!;

beforeAll(() => void run(join(__dirname, 'partners'), 'npm', 'ci'), 600_000);

function projectOf(files: Record<string, string>, options: object): ScratchProject {
  const lib = ['esnext', 'dom'];
  const project = new ScratchProject(files, { lib, types: ['node'], ...options }, { type: 'module' });
  symlinkSync(modules, project.path('node_modules'), 'junction');
  return project;
}

const STRIPPED = {
  noEmit: true,
  allowImportingTsExtensions: true,
  erasableSyntaxOnly: true,
  verbatimModuleSyntax: true,
};

/** Generates and checks a project, and gives the lines that Node 24 prints for `main`. */
function linesOf(project: ScratchProject, main: string): string[] {
  expect(project.diagnostics()).toEqual([]);
  expect(project.compile()).toBe('');
  return run(project.root, node24, main).split('\n');
}

test("Drizzle's rows are read under Node's type stripping", () => {
  const files = {
    'src/schema.ts': `
      import { bigint, boolean, integer, jsonb, numeric, pgEnum, pgTable, serial, text, timestamp } from 'drizzle-orm/pg-core';
      import { converters } from 'tabulon';
      export type Unrelated = 'total' | 'paid' | 'state';
      export const json = converters.json<{ gift: boolean }>();
      const state = pgEnum('state', ['open', 'sent']);
      const stamps = { createdAt: timestamp('created_at').notNull().defaultNow() };
      export const orders = pgTable('orders', {
        id: serial().primaryKey(),
        /** @fieldName Customer */
        name: text().notNull(),
        count: integer(),
        state: state().notNull(),
        paid: boolean().notNull().default(false),
        total: numeric().notNull(),
        big: bigint({ mode: 'bigint' }),
        tags: text().array(),
        /** @converter json */
        notes: jsonb().$type<{ gift: boolean }>(),
        ...stamps,
      });
      /** @tabularRecord */
      export type Order = typeof orders.$inferSelect;
      /** @tabularRecord { naming: 'snake_case' } */
      export type NewOrder = Omit<typeof orders.$inferInsert, 'id'>;`,
    'src/main.ts': `
      import { parse, stringify } from 'tabulon';
      import { newOrderHandler, orderHandler, type Order } from './generated/tabulon/index.ts';
      const orders: Order[] = parse(orderHandler, '1,Ann,,open,true,1.10,5,a;b,"{""gift"":true}",2024-02-29T10:00:00Z', { header: false });
      console.log(orders[0].count, orders[0].big, orders[0].notes?.gift, orders[0].createdAt.getTime());
      console.log(stringify(orderHandler, []) + stringify(newOrderHandler, []).trim());
      console.log(JSON.stringify(parse(newOrderHandler, 'Customer,state,total\\nAnn,sent,2')));`,
  };
  expect(linesOf(projectOf(files, STRIPPED), 'src/main.ts')).toEqual([
    'null 5n true 1709200800000',
    'id,Customer,count,state,paid,total,big,tags,notes,createdAt',
    'Customer,count,state,paid,total,big,tags,notes,created_at',
    '[{"name":"Ann","state":"sent","total":"2"}]',
  ]);
});

test("Prisma's rows are read under Node's type stripping", () => {
  const files = {
    'schema.prisma': [
      'generator client {\nprovider = "prisma-client"\noutput = "src/prisma"\nimportFileExtension = "ts"\n}',
      'datasource db {\nprovider = "postgresql"\n}',
      'enum Role {\nUSER\nADMIN\n}',
      'model User {\nid Int @id\nname String?\nrole Role\nbalance Decimal\nphoto Bytes?\njoined DateTime\n}',
    ].join('\n'),
    'src/rows.ts': `
      import { converters } from 'tabulon';
      import { Prisma, type User } from './prisma/client.ts';
      export const decimal = converters.decimalOf(Prisma.Decimal);
      /** @tabularRecord */
      export interface UserRow extends User {
        /** @converter decimal */
        balance: Prisma.Decimal;
      }
      /** @tabularRecord */
      export type Contact = Omit<User, 'balance' | 'photo'> & { email: string };
      /** @tabularRecord */
      export type Selected = Prisma.UserGetPayload<{ select: { role: true; id: true } }>;`,
    'src/main.ts': `
      import { parse, stringify } from 'tabulon';
      import { contactHandler, selectedHandler, userRowHandler } from './generated/tabulon/index.ts';
      const [user] = parse(userRowHandler, '1,,ADMIN,0.10,AQI=,2024-02-29', { header: false });
      console.log(user.name, user.role, user.balance.plus('0.2').toString(), user.photo?.length);
      for (const handler of [userRowHandler, contactHandler, selectedHandler]) console.log(stringify<unknown>(handler, []).trim());`,
  };
  const project = projectOf(files, STRIPPED);
  // Generating a client needs no engine, and naming one keeps Prisma from downloading it.
  const offline = ['CHECKPOINT_DISABLE=1', `PRISMA_SCHEMA_ENGINE_BINARY=${process.execPath}`];
  run(project.root, 'env', ...offline, node24, join(modules, 'prisma/build/index.js'), 'generate');
  expect(linesOf(project, 'src/main.ts')).toEqual([
    'null ADMIN 0.3 2',
    'id,name,role,balance,photo,joined',
    'id,name,role,joined,email',
    'id,role',
  ]);
});

test.each([{}, { experimentalDecorators: true, emitDecoratorMetadata: true }])(
  "NestJS's mapped types keep decorators and initializers under %j",
  (options) => {
    const files = {
      'src/user.ts': model(`
        import { IntersectionType, OmitType, PartialType, PickType } from '@nestjs/mapped-types';
        @TabularRecord({ naming: 'snake_case' })
        export class User {
          @FieldName('No') id!: number;
          @Converter(converters.datePattern('dd.MM.yyyy')) bornOn!: Date;
          role: 'user' | 'admin' = 'user';
          @Ignore() selected = false;
        }
        export class Paging { @FieldName('Page') page = 1 }
        @TabularRecord() export class Picked extends PickType(User, ['role', 'bornOn'] as const) {}
        @TabularRecord() export class Update extends PartialType(OmitType(User, ['id'] as const)) {}
        @TabularRecord() export class Query extends IntersectionType(Picked, PickType(User, ['id']), Paging) { searchText?: string }`),
      'src/main.ts': `
        import { parse, stringify } from 'tabulon';
        import { Picked, Query, Update } from './generated/tabulon/index.js';
        console.log(stringify(Picked, parse(Picked, 'born_on,role\\n01.02.2000,')).trim());
        console.log(stringify(Update, parse(Update, 'role\\nadmin')).trim());
        console.log(stringify(Query, parse(Query, 'No,born_on\\n7,01.02.2000')).trim());`,
    };
    const project = projectOf(files, { ...options, target: 'es2022', rootDir: 'src', outDir: 'dist' });
    expect(linesOf(project, 'dist/main.js')).toEqual([
      'born_on,role',
      '01.02.2000,user',
      'born_on,role',
      ',admin',
      'born_on,role,No,Page,search_text',
      '01.02.2000,user,7,1,',
    ]);
  },
);
