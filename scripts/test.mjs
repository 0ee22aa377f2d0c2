// Runs every test, and installs what they need. Arguments go to `dotnet test`.
import { join } from 'node:path';
import { run, runBeside } from './run.mjs';

// The many short-lived .NET processes share the cores, so spinning threads and profile-guided recompiling only cost time.
process.env.DOTNET_ThreadPool_UnfairSemaphoreSpinLimit ??= '0';
process.env.DOTNET_TieredPGO ??= '0';

// The console is built first, since the .NET build embeds it and the browser tests get it from there.
run(process.execPath, join('scripts', 'build.mjs'));
run('dotnet', 'build');

console.log('Running the .NET and TypeScript tests side by side. Each reports when it ends, in a few minutes.');
const results = await Promise.all([
  runBeside('dotnet', 'test', '--no-build', ...process.argv.slice(2)),
  runBeside('npm', 'test', '--workspaces'),
]);
console.log(`.NET tests ${results[0] ? 'passed' : 'FAILED'}; TypeScript tests ${results[1] ? 'passed' : 'FAILED'}.`);
process.exitCode = results.every(Boolean) ? 0 : 1;
