import type { FastifyInstance } from 'fastify';

/** Serves the dashboard's page and assets. Paths outside /api need no token. */
export function registerDashboard(app: FastifyInstance): void {
  app.get('/', (_request, reply) => reply.redirect('/api/v1/accounts'));
}
