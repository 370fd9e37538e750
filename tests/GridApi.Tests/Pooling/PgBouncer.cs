using System.Diagnostics;
using GridApi.Server.Cluster;
using GridApi.Tests.Harness;
using GridApi.Tests.Replicas;
using Npgsql;

namespace GridApi.Tests.Pooling;

/// <summary>The system's PgBouncer in transaction mode. It has two backends and takes them in turn, so any session state shows.</summary>
internal sealed class PgBouncer : IAsyncDisposable
{
    private const int Backends = 2;

    private readonly DirectoryInfo home = Directory.CreateTempSubdirectory("gridapi-pgbouncer-");
    private readonly NpgsqlConnectionStringBuilder login;
    private Process? process;

    private PgBouncer(string server) => login = new(server) { Port = PostgresPrograms.FreePort() };

    public int Port => login.Port;

    public string ConnectionString => login.ConnectionString;

    public static async Task<PgBouncer> StartAsync(string server, string moreSettings = "")
    {
        var pooler = new PgBouncer(server);
        try
        {
            await pooler.RunAsync(new(server), moreSettings);
            return pooler;
        }
        catch
        {
            await pooler.DisposeAsync();
            throw;
        }
    }

    /// <summary>The prepared statements on all of its backends.</summary>
    public async Task<long> CountPreparedAsync()
    {
        await using var source = NpgsqlDataSource.Create(ConnectionString + ";Pooling=false");
        await using var first = await source.OpenConnectionAsync();
        await using var second = await source.OpenConnectionAsync();
        long count = 0;
        foreach (var connection in new[] { first, second })
        {
            // The open transaction holds its backend, so the next connection gets the other.
            await using var command = new NpgsqlCommand("begin; select count(*) from pg_prepared_statements", connection);
            count += (long)(await command.ExecuteScalarAsync())!;
        }

        return count;
    }

    public async ValueTask DisposeAsync()
    {
        using (process)
        {
            process?.Kill();
            await (process?.WaitForExitAsync() ?? Task.CompletedTask);
        }

        home.Delete(recursive: true);
    }

    private async Task RunAsync(NpgsqlConnectionStringBuilder server, string moreSettings)
    {
        var (settings, users) = (Path.Combine(home.FullName, "pgbouncer.ini"), Path.Combine(home.FullName, "users.txt"));
        await File.WriteAllTextAsync(users, $"\"{server.Username}\" \"{server.Password}\"\n");
        await File.WriteAllTextAsync(settings, $"""
            [databases]
            * = host={server.Host} port={server.Port}
            [pgbouncer]
            listen_addr = 127.0.0.1
            listen_port = {Port}
            unix_socket_dir =
            auth_type = scram-sha-256
            auth_file = {users}
            pool_mode = transaction
            default_pool_size = {Backends}
            server_round_robin = 1
            max_client_conn = 200
            {moreSettings}
            """);

        // It refuses to run as root.
        string[] user = Environment.IsPrivilegedProcess ? ["--user", "nobody"] : [];
        if (Environment.IsPrivilegedProcess)
            await ChildProcess.RunAsync("chown", ["-R", "nobody", home.FullName]);
        process = Process.Start(SystemProgram.Find("pgbouncer"), ["--quiet", .. user, settings]);
        await Replicated.UntilAsync(async () =>
        {
            Assert.False(process.HasExited, "PgBouncer did not start.");
            try
            {
                return await CountPreparedAsync() == 0;
            }
            catch (NpgsqlException)
            {
                return false;
            }
        });
    }
}
