# meterline agent --config examples/agent.yaml --dry-run
cpuSku: cpu # in cores
memorySku: memory
memoryUnit: GiB

cgroups:
  # One resource for each cgroup below a tenant's, billed to the account of that name.
  - path: tenants/{account}/*
  # All of Docker's containers as one resource.
  - path: system.slice/docker-*.scope
    account: acme
    resource: containers

processes:
  - command: '^\S*node '
    account: acme
    resource: node
