# A small cloud from January to the middle of May: plans, prices by dimension, two currencies, alerts and a debtor.
timeZone: UTC
seller: { name: Example Cloud, address: '1 Quay Street, Cork, Ireland', taxId: IE1234567T }

skus:
  vm:
    unit: VM
    price: '0.20'
    stoppedPrice: '0.02'
    minimumSeconds: 60
    dimensions: [region, project]
    rates:
      - { where: { region: tokyo }, price: '0.26' }
  gpu: { unit: GPU, price: '2.40', dimensions: [project] }
  disk: { unit: GB, per: month, price: '0.08', dimensions: [project] }
  tokens:
    measure: sum
    unit: million tokens
    price: '0.60'
    dimensions: [model, project]
    rates:
      - { where: { model: large }, price: '9' }
  egress:
    measure: sum
    unit: GB
    tiers: { mode: graduated, steps: [{ upTo: 1000, price: '0.09' }, { price: '0.05' }] }

plans:
  starter: { includes: { egress: 100 } }
  business: { fee: '199', includes: { egress: 1000 }, prices: { gpu: { price: '2.10' } } }
  europe:
    currency: EUR
    fee: '49'
    prices: { vm: { price: '0.19' }, disk: { price: '0.07' }, egress: { price: '0.08' } }

accountDefaults: { plan: starter, dueDays: 14, graceDays: 30, retentionDays: 60 }

accounts:
  atlas-robotics:
    billTo: { name: Atlas Robotics Inc., address: '200 Canal Road, Pittsburgh, PA' }
    changes: [{ from: 2026-02-10, plan: business }]
    subscriptions:
      compute: { type: savings-plan, hourly: '0.90', rates: { vm: '0.14', gpu: '1.60' }, start: 2026-02-01, months: 12 }
      support: { type: surcharge, steps: [{ percent: '5' }], minimum: '50', start: 2026-01-01 }
  birch-analytics:
    plan: business
    prices: { vm: { price: '0.17' } }
    alerts:
      budget: { spend: '700' }
    subscriptions:
      base: { type: pool, sku: vm, count: 3, fee: '1500', start: 2026-01-02, months: 6 }
  cobalt-ai:
    payment: balance
    alerts:
      low: { balance: '400' }
      cap: { sku: tokens, used: 400, block: true }
  delta-media: {}
  eifel-logistik:
    plan: europe
    timeZone: Europe/Berlin
    taxRate: '0.19'
    billTo: { name: Eifel Logistik GmbH, address: 'Münsterstraße 4, Bonn', taxId: DE123456789 }
  fjord-studio: { end: 2026-03-20 }
