# A small cloud platform in March 2026. The accounts are invented.
currency: USD
timeZone: UTC

skus:
  vm:
    measure: time # quantity x duration, to the second
    unit: VM
    price: '0.20' # an hour
    stoppedPrice: '0.02'
  gpu:
    measure: time
    unit: GPU
    price: '2.50'
    roundUp: hour # each resource's month goes up to whole GPU-hours
  disk:
    measure: time
    unit: GB
    per: month
    price: '0.08'
  egress:
    measure: sum
    unit: GB
    tiers:
      mode: graduated
      steps:
        - { upTo: 100, price: '0' }
        - { upTo: 1000, price: '0.09' }
        - { price: '0.05' }
  builds:
    measure: sum
    unit: minutes
    price: '0.01'

accounts:
  # Prepays two machines, and adds a third for a weekend. New York's March has 743 hours.
  harbor-games:
    timeZone: America/New_York
    taxRate: '0.08875'
    subscriptions:
      base-fleet: { type: pool, sku: vm, count: 2, start: 2026-03-01, months: 6, fee: '1200' }

  # One of its GPU jobs is reported on 3 April, after March was invoiced. April's invoice carries the correction.
  lotus-labs:
    timeZone: Asia/Kathmandu
    subscriptions:
      ci:
        type: commitment
        sku: builds
        quantity: 10000
        rate: '0.006'
        overageRate: '0.008'
        billing: monthly
        start: 2026-03-01
        months: 12
      notebooks:
        type: license
        price: '12'
        quantity: 10
        start: 2026-03-10
        changes: [{ date: 2026-03-25, quantity: 14 }]
      welcome: { type: credit, amount: '100', start: 2026-03-01, months: 3 }

  # Pays by the hour from a balance. It runs dry, is frozen three days later, and tops up.
  tern-studio:
    timeZone: Europe/Berlin
    payment: balance
    graceDays: 3
