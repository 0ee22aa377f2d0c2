// Rewrites each library's PublicApi.txt from what is built.
import { join } from 'node:path';
import { run } from './run.mjs';

process.env.UPDATE_PUBLIC_API = '1';
run('dotnet', 'test', '--project', join('tests', 'Relate.Functions.Tests'), '--filter-class', '*PublicApiTests');
