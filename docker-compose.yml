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

volumes:
  data:
