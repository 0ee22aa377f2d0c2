// Serves the page and the client's modules, and passes /api on to Relate, so that all three have one origin.
import { readFile } from 'node:fs/promises';
import { createServer, request as forward } from 'node:http';
import { extname } from 'node:path';
import { pipeline } from 'node:stream';
import { parseArgs } from 'node:util';

const TYPES = { '.html': 'text/html', '.css': 'text/css', '.js': 'text/javascript' };
const client = import.meta.resolve('@relate-functions/client');
const { values: options } = parseArgs({
  options: { port: { type: 'string', default: '8080' }, api: { type: 'string', default: 'http://127.0.0.1:7071' } },
});

const server = createServer((request, response) =>
  request.url.startsWith('/api/') ? passOn(request, response) : sendFile(request.url.split('?')[0], response),
);
server.listen(Number(options.port), '127.0.0.1', () => console.log(`Tasks are at http://127.0.0.1:${server.address().port}`));

function passOn(request, response) {
  const upstream = forward(options.api, { path: request.url, method: request.method, headers: request.headers });
  upstream.on('response', (reply) => pipeline(reply, response.writeHead(reply.statusCode, reply.headers), () => {}));
  upstream.on('error', () => response.destroy());
  response.on('close', () => upstream.destroy());
  request.pipe(upstream);
}

async function sendFile(path, response) {
  const [, inClient, name] =
    /^\/(client\/)?((?:[\w-]+\/)*[\w-]+\.(?:html|css|js))$/.exec(path === '/' ? '/index.html' : path) ?? [];
  const content = name && (await readFile(new URL(name, inClient ? client : import.meta.url)).catch(() => undefined));
  if (content) {
    response.writeHead(200, { 'Content-Type': `${TYPES[extname(name)]}; charset=utf-8` }).end(content);
  } else {
    response.writeHead(404).end();
  }
}
