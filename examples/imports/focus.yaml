# Bills a cloud's FOCUS export again, at your own prices.
#   meterline bill --config focus.yaml --as focus focus.csv
currency: USD
timeZone: UTC
skus:
  vm-small: { measure: sum, unit: hour, price: '0.05' }
  egress:
    measure: sum
    unit: GB
    price: '0.08'
    dimensions: [region]
    rates: [{ where: { region: ap-south }, price: '0.12' }]
imports:
  focus:
    account: SubAccountId
    resource: ResourceId
    sku: SkuId
    # It is what was used up in the charge period, so a row is a count and not an interval.
    quantity: ConsumedQuantity
    time: ChargePeriodStart
    dimensions: { region: RegionId }
    where: { ChargeCategory: Usage }
