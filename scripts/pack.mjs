// Packs a release into artifacts/packages. The tool gets a package compiled ahead of time for each platform that is named
// (by default the common ones), and a portable one for all others.
import { run } from './run.mjs';

const named = process.argv.slice(2);
const platforms = named.length > 0 ? named : ['linux-x64', 'linux-arm64', 'osx-arm64', 'win-x64'];

// A list cannot be passed on the command line, where a semicolon starts the next property.
process.env.ToolPlatforms = [...platforms, 'any'].join(';');
run('dotnet', 'pack', 'RelateFunctions.sln', '-p:ContinuousIntegrationBuild=true');
