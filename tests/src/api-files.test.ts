import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';
import { apiClient } from './api-support.ts';
import { ServiceProcess, meterline } from './support/index.ts';

const example = (name) => fileURLToPath(new URL(`../../examples/month/${name}`, import.meta.url));
const args = ['bill', '--config', ...['billing.yaml', 'usage.jsonl', 'counts.csv'].map(example)];

test('bill --serve serves the invoices that bill prints, on every read route', async () => {
  const service = new ServiceProcess([...args, '--serve'], {
    ...process.env,
    METERLINE_PORT: '0',
    METERLINE_HOST: '0.0.0.0',
  });
  onTestFinished(() => service.stop('SIGKILL'));
  const [url] = /http:\/\/127\.0\.0\.1:\d+/.exec(await once(service.child.stdout, 'data'));
  const api = apiClient(url);
  const served = [];
  for (const { account } of (await api.get('/accounts')).accounts) {
    const { invoices } = await api.get(`/accounts/${account}/invoices`);
    served.push(...invoices);
    const below = ['', '/html', '/explanation?hours=true', '/explanation?revisions=true'];
    const paths = ['', '/balance', '/arrears', '/payments', '/usage', '/records', '/bill', '/burn-down', '/config'];
    paths.push('/access', '/alerts', '/terms', '/commitments', '/receivables', '/credit-notes', '/timeline');
    paths.push('/statement', '/statement.csv', '/estimate?item=vm%3D1', '/invoices/1/pdf');
    paths.push('/journal', '/journal.csv', '/journal.hledger');
    paths.push(...invoices.flatMap(({ data }) => below.map((rest) => `/invoices/${data.number}${rest}`)));
    for (const path of paths) expect((await api.call(`/accounts/${account}${path}`)).status).toBe(200);
  }
  const shared = 'session status config catalog config/versions config/versions/1 rejected warnings unpriced problems';
  const money = 'invoices invoices.csv finance finance/accounts ageing.csv drafts';
  const reports = ['trial-balance', 'revenue', 'deferred-revenue'].map((name) => `finance/${name} finance/${name}.csv`);
  const books = `journal journal.csv journal.hledger ${reports.join(' ')}`;
  for (const path of `${shared} ${money} ${books} openapi.json asyncapi.json`.split(' ')) await api.get(`/${path}`);
  // The example has no credit note and no draft.
  expect(api.unserved().filter((id) => /^(get|list|print|explain|export)/.test(id))).toEqual([
    'getDraft',
    'getCreditNote',
    'printCreditNote',
    'getCreditNotePdf',
  ]);
  expect((await api.call('/events', { body: [] })).status).toBe(405);
  const { stdout } = await meterline([...args, '--format', 'json', '--emit', 'invoice.issued']);
  expect(served.map((event) => JSON.stringify(event)).sort()).toEqual(stdout.trim().split('\n').sort());
  expect(await service.stop()).toBe(0);
});
