# Meterline and its servers on one machine. docs/development.md says how to run it.
# Kafka, Redis and the registry have no passwords here, so every port is published on loopback only.

x-environment: &environment
  METERLINE_KAFKA_BROKERS: kafka:19092
  METERLINE_REDIS_URL: redis://redis:6379
  METERLINE_SCHEMA_REGISTRY_URL: http://registry:8081
  METERLINE_SECRET: ${METERLINE_SECRET:?set it to a long random value and keep it}
  METERLINE_OLD_SECRETS: ${METERLINE_OLD_SECRETS:-}
  METERLINE_NAMESPACE: ${METERLINE_NAMESPACE:-meterline}
  METERLINE_CLOCK: ${METERLINE_CLOCK:-wall}
  METERLINE_HOST: 0.0.0.0
  METERLINE_PORT: '8080'

x-meterline: &meterline
  build: { context: ., dockerfile: infra/Dockerfile }
  environment: *environment
  init: true

x-probe: &probe
  interval: 5s
  timeout: 15s
  retries: 12
  start_period: 60s

x-service: &service
  <<: *meterline
  restart: unless-stopped
  stop_grace_period: 30s
  depends_on:
    init: { condition: service_completed_successfully }
  healthcheck:
    <<: *probe
    test: [CMD, node, -e, "fetch('http://127.0.0.1:8080/healthz').then((reply) => process.exit(reply.ok ? 0 : 1))"]

services:
  kafka:
    image: apache/kafka:4.1.2
    restart: unless-stopped
    ports: ['127.0.0.1:9092:9092']
    volumes: ['kafka:/var/lib/kafka/data']
    environment:
      KAFKA_NODE_ID: '1'
      KAFKA_PROCESS_ROLES: broker,controller
      KAFKA_CONTROLLER_QUORUM_VOTERS: 1@localhost:9093
      KAFKA_CONTROLLER_LISTENER_NAMES: CONTROLLER
      KAFKA_INTER_BROKER_LISTENER_NAME: INTERNAL
      KAFKA_LISTENERS: HOST://:9092,INTERNAL://:19092,CONTROLLER://localhost:9093
      KAFKA_ADVERTISED_LISTENERS: HOST://127.0.0.1:9092,INTERNAL://kafka:19092
      KAFKA_LISTENER_SECURITY_PROTOCOL_MAP: HOST:PLAINTEXT,INTERNAL:PLAINTEXT,CONTROLLER:PLAINTEXT
      KAFKA_LOG_DIRS: /var/lib/kafka/data
      KAFKA_AUTO_CREATE_TOPICS_ENABLE: 'false'
      KAFKA_GROUP_INITIAL_REBALANCE_DELAY_MS: '0'
      KAFKA_OFFSETS_TOPIC_REPLICATION_FACTOR: '1'
      KAFKA_TRANSACTION_STATE_LOG_REPLICATION_FACTOR: '1'
      KAFKA_TRANSACTION_STATE_LOG_MIN_ISR: '1'
    healthcheck:
      <<: *probe
      interval: 15s
      test: [CMD, /opt/kafka/bin/kafka-broker-api-versions.sh, --bootstrap-server, 'kafka:19092']

  # Keeps its schemas in Kafka, so they last as long as the Avro records that name them.
  registry:
    image: confluentinc/cp-schema-registry:8.0.0
    restart: unless-stopped
    ports: ['127.0.0.1:8081:8081']
    depends_on:
      kafka: { condition: service_healthy }
    environment:
      SCHEMA_REGISTRY_HOST_NAME: registry
      SCHEMA_REGISTRY_LISTENERS: http://0.0.0.0:8081
      SCHEMA_REGISTRY_KAFKASTORE_BOOTSTRAP_SERVERS: kafka:19092
      SCHEMA_REGISTRY_KAFKASTORE_TOPIC_REPLICATION_FACTOR: '1'
    healthcheck:
      <<: *probe
      test: [CMD, bash, -c, ': </dev/tcp/127.0.0.1/8081']

  redis:
    image: redis:7.4
    restart: unless-stopped
    command: [redis-server, --appendonly, 'yes', --maxmemory-policy, noeviction]
    ports: ['127.0.0.1:6379:6379']
    volumes: ['redis:/data']
    healthcheck:
      <<: *probe
      test: [CMD-SHELL, 'redis-cli ping | grep -q PONG']

  init:
    <<: *meterline
    command: [init]
    depends_on:
      kafka: { condition: service_healthy }
      registry: { condition: service_healthy }
      redis: { condition: service_healthy }

  windowing:
    <<: *service
    command: [worker, windowing]

  month-close:
    <<: *service
    command: [worker, month-close]

  api:
    <<: *service
    command: [api]
    ports: ['127.0.0.1:8080:8080']
    environment:
      <<: *environment
      METERLINE_ADMIN_TOKENS: ${METERLINE_ADMIN_TOKENS:?set it to a long random token}

volumes:
  kafka:
  redis:
