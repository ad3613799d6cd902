# Bills an LLM gateway's request log by the token. One request is logged twice, and counts once.
#   meterline bill --config gateway.yaml --as gateway gateway.csv
currency: USD
timeZone: UTC
skus:
  input:
    measure: sum
    unit: token
    price: '0.0000005'
    dimensions: [model]
    rates: [{ where: { model: large }, price: '0.000005' }]
  output:
    measure: sum
    unit: token
    price: '0.000002'
    dimensions: [model]
    rates: [{ where: { model: large }, price: '0.00002' }]
imports:
  gateway:
    account: customer
    id: request_id
    time: timestamp
    skus: { input: prompt_tokens, output: completion_tokens }
    dimensions: { model: model }
    where: { status: 200 } # failed requests are free
