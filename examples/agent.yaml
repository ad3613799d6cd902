# meterline agent --config examples/agent.yaml --dry-run
cpuSku: cpu # in cores
memorySku: memory
memoryUnit: GiB
labels: { region: eu-west } # sent as dimensions

cgroups:
  # One resource for each cgroup below a tenant's, billed to the account of that name.
  - path: tenants/{account}/*
  # All of Docker's containers as one resource.
  - path: system.slice/docker-*.scope
    account: acme
    resource: containers
    labels: { project: shop }

processes:
  - command: '^\S*node '
    account: acme
    resource: node
