FROM mcr.microsoft.com/dotnet/sdk:10.0 AS build
WORKDIR /source
COPY .editorconfig global.json Directory.*.props ./
COPY src src
RUN dotnet publish src/GridApi.Server --configuration Release --output /app

FROM mcr.microsoft.com/dotnet/aspnet:10.0
WORKDIR /app
COPY --from=build /app .
# The base image sets a port of its own, and --urls decides here.
ENV ASPNETCORE_HTTP_PORTS=
USER $APP_UID
EXPOSE 5080
ENTRYPOINT ["dotnet", "gridapi.dll"]
