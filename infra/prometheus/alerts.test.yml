# Run with: promtool test rules alerts.test.yml. Each alert is seen first quiet, then firing.
rule_files: [alerts.yml]
tests:
  - interval: 1m
    input_series:
      - series: 'meterline_status_up{deployment="m"}'
        values: 1x10 stale
    alert_rule_test:
      - { alertname: MeterlineUnmonitored, eval_time: 14m, exp_alerts: [] }
      - alertname: MeterlineUnmonitored
        eval_time: 18m
        exp_alerts:
          - exp_labels: { severity: critical }
            exp_annotations:
              summary: 'No Meterline service is being scraped.'

  - interval: 1m
    input_series:
      - series: 'meterline_status_up{deployment="m", instance="a"}'
        values: 0x30
      - series: 'meterline_status_up{deployment="m", instance="b"}'
        values: 1x10 0x20
    alert_rule_test:
      - { alertname: MeterlineServersUnreachable, eval_time: 10m, exp_alerts: [] }
      - alertname: MeterlineServersUnreachable
        eval_time: 15m
        exp_alerts:
          - exp_labels: { deployment: m, severity: critical }
            exp_annotations:
              summary: 'No service of m can read Kafka and Redis.'

  - interval: 1m
    input_series:
      - series: 'meterline_partition_stopped{deployment="m", worker="windowing", partition="0"}'
        values: 0x10 1x20
    alert_rule_test:
      - { alertname: MeterlinePartitionStopped, eval_time: 10m, exp_alerts: [] }
      - alertname: MeterlinePartitionStopped
        eval_time: 13m
        exp_alerts:
          - exp_labels: { deployment: m, worker: windowing, partition: '0', severity: critical }
            exp_annotations:
              summary: 'Partition 0 of windowing has stopped. "meterline status" says why.'

  - interval: 1m
    input_series:
      - series: 'meterline_partition_dead{deployment="m", worker="windowing", partition="0"}'
        values: 0 1 1 0x7 1x20
    alert_rule_test:
      - { alertname: MeterlinePartitionDead, eval_time: 2m, exp_alerts: [] }
      - alertname: MeterlinePartitionDead
        eval_time: 14m
        exp_alerts:
          - exp_labels: { deployment: m, worker: windowing, severity: critical }
            exp_annotations:
              summary: 'Some windowing partitions have no worker.'

  - interval: 1m
    input_series:
      - series: 'meterline_lag_seconds{deployment="m", worker="windowing", partition="0"}'
        values: 0+60x30
    alert_rule_test:
      - { alertname: MeterlineLagging, eval_time: 10m, exp_alerts: [] }
      - alertname: MeterlineLagging
        eval_time: 12m
        exp_alerts:
          - exp_labels: { deployment: m, worker: windowing, severity: warning }
            exp_annotations:
              summary: 'The windowing workers are over five minutes behind.'

  - interval: 1m
    input_series:
      - series: 'meterline_settled_age_seconds{deployment="m", worker="windowing", partition="0"}'
        values: 6600+60x30
      - series: 'meterline_wall_clock{deployment="m"}'
        values: 1x30
      - series: 'meterline_settled_age_seconds{deployment="manual"}'
        values: 99999x30
      - series: 'meterline_wall_clock{deployment="manual"}'
        values: 0x30
    alert_rule_test:
      - { alertname: MeterlineHoursUnsettled, eval_time: 10m, exp_alerts: [] }
      - alertname: MeterlineHoursUnsettled
        eval_time: 17m
        exp_alerts:
          - exp_labels: { deployment: m, severity: critical }
            exp_annotations:
              summary: 'The last settled hour of m ended over two hours ago.'

  - interval: 1m
    input_series:
      - series: 'meterline_outbox_messages{deployment="m", worker="windowing", partition="0"}'
        values: 5x30
      - series: 'meterline_owner_age_seconds{deployment="m", worker="windowing", partition="0"}'
        values: 1x10 61+60x20
    alert_rule_test:
      - { alertname: MeterlineOutboxStuck, eval_time: 10m, exp_alerts: [] }
      - alertname: MeterlineOutboxStuck
        eval_time: 14m
        exp_alerts:
          - exp_labels: { deployment: m, worker: windowing, partition: '0', severity: critical }
            exp_annotations:
              summary: 'Partition 0 of windowing has outputs that are not being published.'

  - interval: 1m
    input_series:
      - series: 'meterline_commit_duration_seconds_bucket{worker="windowing", le="1"}'
        values: 0+30x15 450x20
      - series: 'meterline_commit_duration_seconds_bucket{worker="windowing", le="2.5"}'
        values: 0+30x36
      - series: 'meterline_commit_duration_seconds_bucket{worker="windowing", le="+Inf"}'
        values: 0+30x36
    alert_rule_test:
      - { alertname: MeterlineCommitsSlow, eval_time: 15m, exp_alerts: [] }
      - alertname: MeterlineCommitsSlow
        eval_time: 30m
        exp_alerts:
          - exp_labels: { worker: windowing, severity: warning }
            exp_annotations:
              summary: 'Redis commits of windowing take over a second.'

  - interval: 1m
    input_series:
      - series: 'meterline_events_rejected_total{deployment="m"}'
        values: 7x10 8x20
    alert_rule_test:
      - { alertname: MeterlineEventsRejected, eval_time: 10m, exp_alerts: [] }
      - alertname: MeterlineEventsRejected
        eval_time: 12m
        exp_alerts:
          - exp_labels: { deployment: m, severity: warning }
            exp_annotations:
              summary: 'Events were rejected. "meterline rejected" lists them.'

  - interval: 1m
    input_series:
      - series: 'meterline_unpriced_total{deployment="m"}'
        values: 0x10 1x20
    alert_rule_test:
      - { alertname: MeterlineUsageUnpriced, eval_time: 10m, exp_alerts: [] }
      - alertname: MeterlineUsageUnpriced
        eval_time: 12m
        exp_alerts:
          - exp_labels: { deployment: m, severity: warning }
            exp_annotations:
              summary: 'Some usage has no price, and is not being billed.'

  - interval: 1m
    input_series:
      - series: 'meterline_webhook_blocked_seconds'
        values: 0+60x20
    alert_rule_test:
      - { alertname: MeterlineWebhookBlocked, eval_time: 10m, exp_alerts: [] }
      - alertname: MeterlineWebhookBlocked
        eval_time: 17m
        exp_alerts:
          - exp_labels: { severity: critical }
            exp_annotations:
              summary: 'The webhook has not taken an event for 15 minutes, and later ones wait behind it.'

  - interval: 1m
    input_series:
      - series: 'meterline_partition_stalled{deployment="m", worker="windowing", partition="0"}'
        values: 0 1 0x8 1x20
    alert_rule_test:
      - { alertname: MeterlinePartitionStalled, eval_time: 10m, exp_alerts: [] }
      - alertname: MeterlinePartitionStalled
        eval_time: 14m
        exp_alerts:
          - exp_labels: { deployment: m, worker: windowing, partition: '0', severity: critical }
            exp_annotations:
              summary: 'Records wait on partition 0 of windowing, and it stands still.'

  - interval: 1m
    input_series:
      - series: 'meterline_warnings_total{deployment="m", code="items_missing"}'
        values: 0x10 1x20
      - series: 'meterline_warnings_total{deployment="m", code="unpriced"}'
        values: 0+1x30
    alert_rule_test:
      - { alertname: MeterlineWarningRaised, eval_time: 10m, exp_alerts: [] }
      - alertname: MeterlineWarningRaised
        eval_time: 12m
        exp_alerts:
          - exp_labels: { deployment: m, code: items_missing, severity: warning }
            exp_annotations:
              summary: 'A bill may not be what was meant: items_missing was raised.'

  - interval: 1m
    input_series:
      - series: 'meterline_checkpoint_retention_used{deployment="m", partition="0"}'
        values: 0.4x10 0.6x20
    alert_rule_test:
      - { alertname: MeterlineCheckpointOld, eval_time: 10m, exp_alerts: [] }
      - alertname: MeterlineCheckpointOld
        eval_time: 17m
        exp_alerts:
          - exp_labels: { deployment: m, partition: '0', severity: critical }
            exp_annotations:
              summary: 'Retention is catching up with the latest checkpoint of shard 0.'

  - interval: 1m
    input_series:
      # It reaches three days after ten minutes, and is approved after twenty.
      - series: 'meterline_held_invoice_age_seconds{deployment="m", instance="a"}'
        values: 258600+60x20 0x10
      - series: 'meterline_held_invoice_age_seconds{deployment="m", instance="b"}'
        values: 258600+60x20 0x10
    alert_rule_test:
      - { alertname: MeterlineInvoiceHeld, eval_time: 10m, exp_alerts: [] }
      - alertname: MeterlineInvoiceHeld
        eval_time: 11m
        exp_alerts:
          - exp_labels: { deployment: m, severity: warning }
            exp_annotations:
              summary: 'An invoice has waited over three days for approval.'
      - { alertname: MeterlineInvoiceHeld, eval_time: 22m, exp_alerts: [] }
