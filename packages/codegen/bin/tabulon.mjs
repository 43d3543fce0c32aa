#!/usr/bin/env node
// Committed, not built: npm links a command only if its file exists when the package is installed.
import { main } from '../dist/cjs/cli/main.js';

await main(process.argv);
