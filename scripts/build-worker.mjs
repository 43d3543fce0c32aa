// Bundles the program of tabulon/threads' workers, and inlines it in the source as text. A file of its own would be
// left behind by whatever bundles or transforms a user's code.
import { writeFileSync } from 'node:fs';
import { build } from 'esbuild';

const { outputFiles } = await build({
  entryPoints: ['src/addons/threads/worker.ts'],
  bundle: true,
  minify: true,
  platform: 'node',
  mainFields: ['module', 'main'],
  target: 'node20',
  write: false,
});
writeFileSync(
  'src/addons/threads/worker-text.ts',
  `// Built from worker.ts by \`npm run build\`.\nexport const WORKER_TEXT: string =\n  ${JSON.stringify(outputFiles[0].text)};\n`,
);
