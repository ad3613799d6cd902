# Bills Slurm's jobs by the CPU-hour. --allocations leaves out job steps, which would count a job twice.
#   sacct --allusers --allocations --parsable2 --truncate --starttime 2026-01-01 --endtime 2026-02-01 \
#     --format JobID,Account,Partition,AllocCPUS,NNodes,State,Start,End > sacct.txt
#   meterline bill --config sacct.yaml --as sacct sacct.txt
# A job that has no start or no end yet is rejected. Exports may overlap, since a second is billed once.
currency: EUR
timeZone: Europe/Berlin
skus:
  cpu:
    measure: time
    unit: CPU
    price: '0.02'
    dimensions: [partition]
    rates: [{ where: { partition: gpu }, price: '0.25' }]
imports:
  sacct:
    account: Account
    resource: JobID
    skus: { cpu: AllocCPUS }
    start: Start
    end: End
    timeZone: Europe/Berlin # sacct writes local time
    dimensions: { partition: Partition }
    where: { Partition: [batch, gpu] } # the debug partition is free
