// Bundles the program of tabulon/threads' workers, and inlines it in the source as text. A file of its own would be
// left behind by whatever bundles or transforms a user's code.
import { writeFileSync } from 'node:fs';
import { build } from 'rolldown';

const { output } = await build({
  input: 'src/addons/threads/worker.ts',
  platform: 'node',
  write: false,
  output: { format: 'cjs', strict: true, minify: true },
});
writeFileSync(
  'src/addons/threads/worker-text.ts',
  `// Built from worker.ts by \`npm run build\`.\nexport const WORKER_TEXT: string =\n  ${JSON.stringify(output[0].code)};\n`,
);
