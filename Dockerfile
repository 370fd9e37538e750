FROM node:22-slim AS playground
WORKDIR /web
COPY src/web .
RUN npm ci --ignore-scripts --include-workspace-root --workspace client --workspace playground && npm run build

FROM mcr.microsoft.com/dotnet/sdk:10.0 AS build
WORKDIR /source
COPY .editorconfig global.json Directory.*.props ./
COPY src src
COPY --from=playground /web/playground/dist /playground
RUN dotnet publish src/GridApi.Server --configuration Release --output /app -p:PrebuiltPlayground=/playground

FROM mcr.microsoft.com/dotnet/aspnet:10.0
WORKDIR /app
COPY --from=build /app .
# The base image sets a port of its own, and GRIDAPI_URLS or --urls decides here.
ENV ASPNETCORE_HTTP_PORTS=
# A published port does not reach the container's loopback. Listening beyond it still takes "auth" or --allow-anonymous.
ENV GRIDAPI_URLS=http://*:5080
# The image has no Kerberos library, which Npgsql would otherwise try to load.
ENV PGGSSENCMODE=disable
USER $APP_UID
EXPOSE 5080
# The image has no curl either. The check is of the process alone, since a restart does not cure a database that is down.
HEALTHCHECK --interval=10s --timeout=5s --start-period=3m CMD ["bash", "-c", \
  "port=${GRIDAPI_URLS##*:}; exec 3<>/dev/tcp/127.0.0.1/${port%/} && printf 'HEAD /health/live HTTP/1.0\\r\\n\\r\\n' >&3 && grep -q '^HTTP/1.. 200' <&3"]
ENTRYPOINT ["dotnet", "gridapi.dll"]
