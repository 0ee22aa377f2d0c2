// Runs Azurite for one test process. The system closes our input however that process ends, so none is left behind.
process.stdin.on('close', () => process.exit()).resume();

process.argv.push('--inMemoryPersistence', '--disableTelemetry', '--skipApiVersionCheck', '--silent');
for (const service of ['blob', 'queue', 'table']) {
  process.argv.push(`--${service}Host`, '127.0.0.1', `--${service}Port`, '0');

  // Closing idle connections after five seconds would race with calls, and so add retries to those that tests count.
  process.argv.push(`--${service}KeepAliveTimeout`, '3600');
}

await import('azurite/dist/src/azurite.js');
