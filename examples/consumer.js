// Files every invoice and arrears event in a folder, once: node examples/consumer.js inbox
import { createHash } from 'node:crypto';
import { existsSync } from 'node:fs';
import { mkdir, open, rename, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { startConsumer } from 'meterline/consumer';

const folder = process.argv[2] ?? 'inbox';
const fileOf = (id) => join(folder, `${createHash('sha256').update(id).digest('hex')}.json`);

// The rename stores the event and its id in one step, so no crash can leave one without the other.
// With a database, insert the id in the transaction that books the invoice.
async function file(event) {
  const path = fileOf(event.id);
  await writeFile(`${path}.partial`, JSON.stringify(event), { flush: true });
  await rename(`${path}.partial`, path);
  await directory.sync();
  console.log(`filed ${event.id}`);
}

await mkdir(folder, { recursive: true });
const directory = await open(folder);
const consumer = await startConsumer({
  group: 'inbox',
  handlers: { 'invoice.issued': file, 'arrears.changed': file },
  seen: { has: (id) => existsSync(fileOf(id)), add() {} },
});
for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => consumer.stop().then(() => directory.close()));
