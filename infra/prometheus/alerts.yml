# Every service reports the same pipeline figures, hence the max. docs/operations.md says what to do about each alert.
groups:
  - name: meterline
    rules:
      - alert: MeterlineUnmonitored
        expr: absent(meterline_status_up)
        for: 5m
        labels: { severity: critical }
        annotations:
          summary: 'No Meterline service is being scraped.'

      - alert: MeterlineServersUnreachable
        expr: max by (deployment) (meterline_status_up) == 0
        for: 2m
        labels: { severity: critical }
        annotations:
          summary: 'No service of {{ $labels.deployment }} can read Kafka and Redis.'

      - alert: MeterlinePartitionStopped
        expr: max by (deployment, worker, partition) (meterline_partition_stopped) == 1
        for: 1m
        labels: { severity: critical }
        annotations:
          summary: 'Partition {{ $labels.partition }} of {{ $labels.worker }} has stopped. "meterline status" says why.'

      - alert: MeterlinePartitionDead
        expr: max by (deployment, worker) (meterline_partition_dead) == 1
        for: 2m
        labels: { severity: critical }
        annotations:
          summary: 'Some {{ $labels.worker }} partitions have no worker.'

      - alert: MeterlinePartitionStalled
        expr: max by (deployment, worker, partition) (meterline_partition_stalled) == 1
        for: 2m
        labels: { severity: critical }
        annotations:
          summary: 'Records wait on partition {{ $labels.partition }} of {{ $labels.worker }}, and it stands still.'

      - alert: MeterlineLagging
        expr: max by (deployment, worker) (meterline_lag_seconds) > 300
        for: 5m
        labels: { severity: warning }
        annotations:
          summary: 'The {{ $labels.worker }} workers are over five minutes behind.'

      - alert: MeterlineHoursUnsettled
        expr: max by (deployment) (meterline_settled_age_seconds) > 7200 and max by (deployment) (meterline_wall_clock) == 1
        for: 5m
        labels: { severity: critical }
        annotations:
          summary: 'The last settled hour of {{ $labels.deployment }} ended over two hours ago.'

      - alert: MeterlineOutboxStuck
        expr: max by (deployment, worker, partition) (meterline_outbox_messages) > 0 and max by (deployment, worker, partition) (meterline_owner_age_seconds) > 60
        for: 2m
        labels: { severity: critical }
        annotations:
          summary: 'Partition {{ $labels.partition }} of {{ $labels.worker }} has outputs that are not being published.'

      - alert: MeterlineCheckpointOld
        expr: max by (deployment, partition) (meterline_checkpoint_retention_used) >= 0.5
        for: 5m
        labels: { severity: critical }
        annotations:
          summary: 'Retention is catching up with the latest checkpoint of shard {{ $labels.partition }}.'

      - alert: MeterlineCommitsSlow
        expr: histogram_quantile(0.99, sum by (worker, le) (rate(meterline_commit_duration_seconds_bucket[5m]))) > 1
        for: 10m
        labels: { severity: warning }
        annotations:
          summary: 'Redis commits of {{ $labels.worker }} take over a second.'

      - alert: MeterlineEventsRejected
        expr: max by (deployment) (increase(meterline_events_rejected_total[15m])) > 0
        labels: { severity: warning }
        annotations:
          summary: 'Events were rejected. "meterline rejected" lists them.'

      - alert: MeterlineUsageUnpriced
        expr: max by (deployment) (increase(meterline_unpriced_total[6h])) > 0
        labels: { severity: warning }
        annotations:
          summary: 'Some usage has no price, and is not being billed.'

      - alert: MeterlineWarningRaised
        expr: max by (deployment, code) (increase(meterline_warnings_total{code!="unpriced"}[6h])) > 0
        labels: { severity: warning }
        annotations:
          summary: 'A bill may not be what was meant: {{ $labels.code }} was raised.'

      - alert: MeterlineInvoiceHeld
        expr: max by (deployment) (meterline_held_invoice_age_seconds) > 3 * 86400
        labels: { severity: warning }
        annotations:
          summary: 'An invoice has waited over three days for approval.'

      - alert: MeterlineWebhookBlocked
        expr: max(meterline_webhook_blocked_seconds) > 900
        labels: { severity: critical }
        annotations:
          summary: 'The webhook has not taken an event for 15 minutes, and later ones wait behind it.'
