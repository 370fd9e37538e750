using GridApi.Server.Cluster;
using Npgsql;

namespace GridApi.Tests.Replicas;

/// <summary>One PostgreSQL server of a replicated set.</summary>
internal sealed class Node(PostgresPrograms programs, string data, NpgsqlConnectionStringBuilder login)
{
    public int Port => login.Port;

    public string ConnectionString => login.ConnectionString;

    /// <summary>Starts a streaming standby of this server.</summary>
    public async Task<Node> CloneAsync(string name)
    {
        var copy = Directory.CreateDirectory($"{data}-{name}").FullName;
        await programs.ChangeOwnerAsync(copy);
        await ChildProcess.RunAsync("chmod", ["700", copy]);
        await programs.RunAsync(
            "pg_basebackup", "--pgdata", copy, "--write-recovery-conf", "--checkpoint=fast", "--no-sync", "--no-manifest",
            "--dbname", $"host={login.Host} port={Port} user={login.Username} password={login.Password}");
        var standby = new Node(programs, copy, new(ConnectionString) { Port = PostgresPrograms.FreePort() });
        await standby.StartAsync();
        return standby;
    }

    public Task StartAsync() => programs.StartAsync(data, Port, "max_connections=300", "fsync=off", "wal_retrieve_retry_interval=100");

    public Task StopAsync() => programs.StopAsync(data);

    public async Task<object?> AskAsync(string sql)
    {
        await using var connection = new NpgsqlConnection(ConnectionString + ";Pooling=false");
        await connection.OpenAsync();
        await using var command = new NpgsqlCommand(sql, connection);
        return await command.ExecuteScalarAsync();
    }

    public Task UntilAsync(string condition) => Replicated.UntilAsync(async () => await AskAsync($"select {condition}") is true);

    /// <summary>Stops replay until the result is disposed.</summary>
    public async Task<IAsyncDisposable> PauseAsync()
    {
        await AskAsync("select pg_wal_replay_pause()");
        await UntilAsync("pg_get_wal_replay_pause_state() = 'paused'");
        return new Undo(() => AskAsync("select pg_wal_replay_resume()"));
    }

    /// <summary>Changes a setting until the result is disposed.</summary>
    public async Task<IAsyncDisposable> WithAsync(string setting, string value)
    {
        var usual = (string)(await AskAsync($"show {setting}"))!;
        await SetAsync(setting, value);
        return new Undo(() => SetAsync(setting, usual));
    }

    private async Task SetAsync(string setting, string value)
    {
        await AskAsync($"alter system set {setting} = $text${value}$text$");
        await AskAsync("select pg_reload_conf()");
    }

    private sealed class Undo(Func<Task> undo) : IAsyncDisposable
    {
        public async ValueTask DisposeAsync() => await undo();
    }
}
