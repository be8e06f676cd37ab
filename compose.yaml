# Copy deploy/keycomp.env.example to .env and fill it in. docs/hosting.md has the rest.
name: keycomp

x-service: &service
  restart: unless-stopped
  mem_limit: 512m
  logging: { driver: local } # rotates

x-keycomp: &keycomp
  <<: *service
  build: { context: ., dockerfile: deploy/Dockerfile }
  init: true
  read_only: true
  tmpfs: [/tmp]
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  env_file: [.env]
  environment:
    KEYCOMP_PRODUCTION: "1"
    KEYCOMP_DATA_DIR: /data
    KEYCOMP_LISTEN: 0.0.0.0:8000
    KEYCOMP_ALIVE_FILE: /tmp/alive
    DATABASE_URL: postgresql://keycomp:${POSTGRES_PASSWORD:?set it in .env}@postgres/keycomp
    REDIS_URL: redis://redis:6379/0
  volumes: ["data:/data"]
  depends_on:
    migrate: { condition: service_completed_successfully }
    redis: { condition: service_started } # the site takes submissions without it

x-checked: &checked
  interval: 15s
  timeout: 10s
  start_period: 60s

x-alive: &alive
  <<: *checked
  test: [CMD-SHELL, 'find "$$KEYCOMP_ALIVE_FILE" -mmin -1 | grep -q .']

services:
  migrate:
    <<: *keycomp
    command: [keycomp, migrate]
    mem_limit: 2g # backups and audits run here too
    restart: "no"
    depends_on:
      postgres: { condition: service_healthy }

  web:
    <<: *keycomp
    command: [keycomp, web]
    mem_limit: 2g
    stop_grace_period: 40s
    healthcheck:
      <<: *checked
      test:
        - CMD
        - python
        - -c
        - from http.client import HTTPConnection as C; c = C("127.0.0.1:8000"); c.request("GET", "/ready/"); exit(c.getresponse().status != 200)

  worker:
    <<: *keycomp
    command: [keycomp, worker]
    mem_limit: 4g
    stop_grace_period: 2m
    healthcheck: *alive

  beat:
    <<: *keycomp
    command: [keycomp, beat]
    healthcheck: *alive

  proxy:
    <<: *service
    image: caddy:2
    environment:
      KEYCOMP_URL: ${KEYCOMP_URL:?set it in .env}
      KEYCOMP_UPSTREAMS: web:8000
    ports: ["80:80", "443:443"]
    volumes: ["./deploy/Caddyfile:/etc/caddy/Caddyfile:ro", "certificates:/data"]
    depends_on:
      web: { condition: service_healthy }
    healthcheck:
      <<: *checked
      test: [CMD, wget, -q, -O, /dev/null, "http://127.0.0.1:2019/config/"]

  postgres:
    <<: *service
    image: postgres:17
    mem_limit: 2g
    # By default PostgreSQL logs a failed statement and its row, with the results in them.
    command: [postgres, -c, log_min_error_statement=panic, -c, log_error_verbosity=terse]
    environment:
      POSTGRES_USER: keycomp
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it in .env}
      POSTGRES_INITDB_ARGS: --data-checksums
    volumes: ["database:/var/lib/postgresql/data"]
    healthcheck:
      <<: *checked
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, keycomp]

  redis:
    <<: *service
    image: redis:7
    # Nothing is kept: the database knows every job and letter, and a sweep queues them again.
    command: [redis-server, --save, "", --appendonly, "no"]
    healthcheck:
      <<: *checked
      test: [CMD, redis-cli, ping]

volumes:
  certificates:
  data:
  database:
