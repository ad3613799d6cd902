# Scrapes the services of docker-compose.yml from inside its network, one target for each replica.
global:
  scrape_interval: 15s
  evaluation_interval: 15s

rule_files:
  - alerts.yml

scrape_configs:
  - job_name: meterline
    dns_sd_configs:
      - names: [windowing, month-close, api]
        type: A
        port: 8080
    relabel_configs:
      - source_labels: [__meta_dns_name]
        target_label: service
