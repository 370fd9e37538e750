using System.Diagnostics;
using GridApi.Server.Cluster;
using GridApi.Tests.Faults;
using GridApi.Tests.Harness;

namespace GridApi.Tests.Hosting;

/// <summary>The system's nginx as one process on a free loopback port, with a configuration and a directory of its own.</summary>
internal sealed class Nginx : IAsyncDisposable
{
    private readonly DirectoryInfo home = Directory.CreateTempSubdirectory("gridapi-nginx-");
    private readonly Process process;

    private Nginx(string locations)
    {
        var port = PostgresPrograms.FreePort();
        var configuration = Path.Combine(home.FullName, "nginx.conf");
        File.WriteAllText(configuration, $$"""
            daemon off;
            master_process off;
            pid nginx.pid;
            error_log error.log;
            events {}
            http {
                access_log off;
                client_body_temp_path body;
                proxy_temp_path proxy;
                fastcgi_temp_path fastcgi;
                uwsgi_temp_path uwsgi;
                scgi_temp_path scgi;
                server {
                    listen 127.0.0.1:{{port}};
                    location / { return 418; }
                    {{locations}}
                }
            }
            """);
        process = Process.Start(SystemProgram.Find("nginx"), ["-p", home.FullName, "-c", configuration]);
        Http = new(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new($"http://127.0.0.1:{port}") };
    }

    public HttpClient Http { get; }

    public static async Task<Nginx> StartAsync(string locations)
    {
        var nginx = new Nginx(locations);
        try
        {
            // It writes this file once it listens.
            var pidFile = Path.Combine(nginx.home.FullName, "nginx.pid");
            await Eventually.TrueAsync(() => Task.FromResult(nginx.process.HasExited || File.Exists(pidFile)));
            Assert.False(nginx.process.HasExited, "nginx did not start.");
            return nginx;
        }
        catch
        {
            await nginx.DisposeAsync();
            throw;
        }
    }

    public async ValueTask DisposeAsync()
    {
        Http.Dispose();
        process.Kill();
        await process.WaitForExitAsync();
        process.Dispose();
        home.Delete(recursive: true);
    }
}
