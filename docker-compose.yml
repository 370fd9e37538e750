# The demo, at http://127.0.0.1:5080. The database publishes no port.
services:
  database:
    image: postgis/postgis:17-3.5
    # The image has no Arm build.
    platform: linux/amd64
    environment:
      POSTGRES_PASSWORD: gridapi
    volumes:
      - data:/var/lib/postgresql/data
    healthcheck:
      # Over TCP, because the server that runs the image's first-start scripts listens on a socket alone.
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, postgres]
      interval: 2s
      retries: 90

  gridapi:
    build: .
    command:
      - demo
      - --connection=postgres://postgres:gridapi@database/postgres
      - --allow-anonymous
    # Running requests get 25 seconds to finish, and Docker would kill the server after 10.
    stop_grace_period: 30s
    ports:
      - 127.0.0.1:5080:5080
    depends_on:
      database:
        condition: service_healthy

  # Citus with two workers, for the tests: docker compose --profile citus run --rm citus-cluster
  citus-worker-1: &citus
    profiles: [citus]
    platform: linux/amd64
    build:
      # The makers' image has no PostGIS.
      dockerfile_inline: |
        FROM citusdata/citus:13.2.0
        RUN apt-get update && apt-get install -y --no-install-recommends postgresql-$$PG_MAJOR-postgis-3
    environment:
      # The coordinator logs in to the workers as each role that the tests make.
      POSTGRES_HOST_AUTH_METHOD: trust
      POSTGRES_INITDB_ARGS: --locale=C.UTF-8
    healthcheck:
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, postgres]
      interval: 2s
      retries: 90

  citus-worker-2: *citus

  citus-coordinator:
    <<: *citus
    ports:
      - 127.0.0.1:5440:5432

  citus-cluster:
    profiles: [citus]
    platform: linux/amd64
    image: citusdata/citus:13.2.0
    command:
      - psql
      - --host=citus-coordinator
      - --username=postgres
      - --command=select citus_set_coordinator_host('citus-coordinator', 5432)
      - --command=select citus_add_node('citus-worker-1', 5432), citus_add_node('citus-worker-2', 5432)
    depends_on:
      citus-coordinator: { condition: service_healthy }
      citus-worker-1: { condition: service_healthy }
      citus-worker-2: { condition: service_healthy }

volumes:
  data:
