// Builds the TypeScript client and the console. The next .NET build embeds the console.
import { join } from 'node:path';
import { run } from './run.mjs';

run(process.execPath, join('scripts', 'install.mjs'));
run('npm', 'run', 'build', '--workspaces');
