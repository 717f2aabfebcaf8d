# Two web nodes and two workers on one host, behind deploy/nginx.conf: see docs/operating.md.
name: elt-registry

x-registry: &registry
  build: .
  restart: unless-stopped
  init: true
  read_only: true
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  tmpfs: [/tmp]
  volumes: ["data:/data"]
  environment:
    DATABASE_URL: postgres://registry:${POSTGRES_PASSWORD:?make one with openssl rand -hex 32}@postgres:5432/registry
    REDIS_URL: redis://redis:6379/0
    EMAIL_URL: ${EMAIL_URL:?name your mail server}
    ELT_SECRET_KEY: ${ELT_SECRET_KEY:?make one with openssl rand -hex 32}
    ELT_BASE_URL: ${ELT_BASE_URL:?give the public https address}
    ELT_STATE: ${ELT_STATE:-PT}
    ELT_STATE_FILE: ${ELT_STATE_FILE:-}
    ELT_PLB: ${ELT_PLB:-}
    ELT_TRUSTED_PROXIES: ${ELT_TRUSTED_PROXIES:-1}
    ELT_AUTHORITY_NAME: ${ELT_AUTHORITY_NAME:-}
    ELT_AUTHORITY_ADDRESS: ${ELT_AUTHORITY_ADDRESS:-}
    ELT_AUTHORITY_LOGO: ${ELT_AUTHORITY_LOGO:-}
    ELT_AUTHORITY_EMAIL: ${ELT_AUTHORITY_EMAIL:-}
    ELT_AUTHORITY_PHONE: ${ELT_AUTHORITY_PHONE:-}
    ELT_RESCUE_PHONE: ${ELT_RESCUE_PHONE:-}
    ELT_OIDC_ISSUER: ${ELT_OIDC_ISSUER:-}
    ELT_OIDC_CLIENT_ID: ${ELT_OIDC_CLIENT_ID:-}
    ELT_OIDC_CLIENT_SECRET: ${ELT_OIDC_CLIENT_SECRET:-}
    ELT_OIDC_SECOND_FACTOR: ${ELT_OIDC_SECOND_FACTOR:-}
    ELT_DEFAULT_LANGUAGE: ${ELT_DEFAULT_LANGUAGE:-}
    ELT_FROM_EMAIL: ${ELT_FROM_EMAIL:-}
    ELT_MCC_EMAIL: ${ELT_MCC_EMAIL:-}
    ELT_RETENTION_YEARS: ${ELT_RETENTION_YEARS:-}
    ELT_PUBLIC_RATE_LIMIT: ${ELT_PUBLIC_RATE_LIMIT:-}
    ELT_USER_RATE_LIMIT: ${ELT_USER_RATE_LIMIT:-}
    ELT_WEB_PROCESSES: ${ELT_WEB_PROCESSES:-2}
    ELT_WEB_THREADS: ${ELT_WEB_THREADS:-}
    ELT_WORKER_PROCESSES: ${ELT_WORKER_PROCESSES:-}
    ELT_SWEEP_SECONDS: ${ELT_SWEEP_SECONDS:-}
    ELT_LOG_LEVEL: ${ELT_LOG_LEVEL:-}
    XDG_CACHE_HOME: /tmp

x-background: &background
  <<: *registry
  depends_on:
    migrate: { condition: service_completed_successfully }
    redis: { condition: service_healthy }
  # A recent sweep shows that beat, Redis and a worker are all doing their part.
  healthcheck:
    test: [CMD, elt-registry, status, --only, sweep]
    interval: 60s
    timeout: 30s
    start_period: 90s

services:
  migrate:
    <<: *registry
    command: [elt-registry, migrate]
    restart: "no"
    depends_on:
      postgres: { condition: service_healthy }
    healthcheck: { disable: true }

  web: &web
    <<: *registry
    command: [elt-registry, web, --host, 0.0.0.0, --port, "8000"]
    ports: ["127.0.0.1:8000:8000"]
    # Not on Redis: a look-up needs the database alone.
    depends_on:
      migrate: { condition: service_completed_successfully }
    healthcheck:
      test:
        - CMD
        - python
        - -c
        - import urllib.request as web; web.urlopen('http://127.0.0.1:8000/healthz')
      interval: 10s
      timeout: 10s
      start_period: 30s

  # Not a replica: replicas that share a range of ports can both ask for the same one.
  web2:
    <<: *web
    ports: ["127.0.0.1:8001:8000"]

  worker:
    <<: *background
    command: [elt-registry, worker]
    deploy: { replicas: 2 }
    stop_grace_period: 30s

  beat:
    <<: *background
    command: [elt-registry, beat]

  postgres:
    image: postgres:15-bookworm
    restart: unless-stopped
    user: postgres
    shm_size: 256mb
    environment:
      POSTGRES_USER: registry
      POSTGRES_DB: registry
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?make one with openssl rand -hex 32}
    command:
      - postgres
      # By default it logs a failed statement and its row, which hold personal data.
      - --log_error_verbosity=terse
      - --log_min_error_statement=panic
    volumes: ["postgres:/var/lib/postgresql/data"]
    healthcheck:
      test: [CMD, pg_isready, --host, 127.0.0.1, --port, "5432", --username, registry]
      interval: 5s
      start_period: 30s

  redis:
    image: redis:7-bookworm
    restart: unless-stopped
    user: redis
    # It carries only nudges, so it keeps nothing.
    command: [redis-server, --save, "", --appendonly, "no"]
    healthcheck:
      test: [CMD, redis-cli, -p, "6379", ping]
      interval: 5s

volumes:
  postgres:
  data: # for backups and the authority's logo; the register is all in PostgreSQL
