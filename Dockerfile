FROM node:22-slim AS playground
WORKDIR /web
COPY src/web .
RUN npm ci && npm run build

FROM mcr.microsoft.com/dotnet/sdk:10.0 AS build
WORKDIR /source
COPY .editorconfig global.json Directory.*.props ./
COPY src src
COPY --from=playground /web/playground/dist /playground
RUN dotnet publish src/GridApi.Server --configuration Release --output /app -p:PrebuiltPlayground=/playground

FROM mcr.microsoft.com/dotnet/aspnet:10.0
WORKDIR /app
COPY --from=build /app .
# The base image sets a port of its own, and --urls decides here.
ENV ASPNETCORE_HTTP_PORTS=
USER $APP_UID
EXPOSE 5080
ENTRYPOINT ["dotnet", "gridapi.dll"]
