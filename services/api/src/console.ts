import { createHash } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import type { FastifyInstance } from 'fastify';
import { Problem } from './problem.ts';

/** The build puts the console's files beside the bundle that holds this module. */
const FOLDER = new URL('console/', import.meta.url);

const FILES = [
  ['/', 'index.html', 'text/html'],
  ['/assets/main.js', 'main.js', 'text/javascript'],
  ['/assets/style.css', 'style.css', 'text/css'],
  ['/assets/icon.svg', 'icon.svg', 'image/svg+xml'],
] as const;

/** Forbids inline scripts and styles, anything from another origin, and parsing a string as markup. */
const POLICY = [
  "default-src 'none'",
  ...['script', 'style', 'img', 'connect'].map((kind) => `${kind}-src 'self'`),
  ...['base-uri', 'form-action', 'frame-ancestors'].map((directive) => `${directive} 'none'`),
  "require-trusted-types-for 'script'",
].join('; ');

async function load(name: string) {
  const body = await readFile(new URL(name, FOLDER)).catch((error: NodeJS.ErrnoException) => {
    throw error.code === 'ENOENT' ? new Problem(404, 'the console has not been built: run "pnpm build"') : error;
  });
  return { body, etag: `"${createHash('sha256').update(body).digest('base64url')}"` };
}

/** Serves the console's page and assets. They hold no data, and need no token. */
export function registerConsole(app: FastifyInstance): void {
  for (const [path, name, type] of FILES) {
    let file: Awaited<ReturnType<typeof load>> | undefined;
    app.get(path, async (request, reply) => {
      const { body, etag } = (file ??= await load(name));
      reply.headers({ 'content-security-policy': POLICY, 'cache-control': 'no-cache', etag });
      if (request.headers['if-none-match'] === etag) return reply.code(304).send();
      return reply.type(`${type}; charset=utf-8`).send(body);
    });
  }
}
