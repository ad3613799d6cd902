// Reports a machine, some API calls and three seconds of this process's memory: node examples/producer.js
import { setTimeout as sleep } from 'node:timers/promises';
import { createProducer } from 'meterline/producer';

const producer = createProducer({ source: 'example' });
await producer.connect();

await producer.state({ account: 'acme', resource: 'vm-1', state: 'running', items: { vcpu: 2, disk: 80 } });
await producer.count({ account: 'acme', sku: 'api-calls', quantity: 250 });

const megabytes = () => Math.ceil(process.memoryUsage.rss() / 1e6);
producer.gauge({ account: 'acme', resource: 'worker-1', sku: 'ram', read: megabytes });
await sleep(3000);

await producer.state({ account: 'acme', resource: 'vm-1', state: 'deleted' });
await producer.close();
console.log('Kafka has every event.');
