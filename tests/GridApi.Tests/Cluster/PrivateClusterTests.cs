using System.Diagnostics;
using GridApi.Core.Errors;
using GridApi.Server.Cluster;
using Npgsql;

namespace GridApi.Tests.Cluster;

public sealed class PrivateClusterTests : IDisposable
{
    private readonly string directory = Directory.CreateTempSubdirectory("gridapi cluster é ").FullName;

    public void Dispose() => Directory.Delete(directory, recursive: true);

    [Fact]
    public async Task Runs_for_one_owner_behind_a_password_until_disposed()
    {
        string connection;
        await using (var cluster = await PrivateCluster.StartAsync(directory, durable: false))
        {
            connection = cluster.ConnectionString;
            Assert.Equal("POINT(1 2)", await ScalarAsync(connection, "create extension postgis; select ST_AsText(ST_Point(1, 2))"));
            Assert.Equal("UTF8", await ScalarAsync(connection, "show server_encoding"));
            Assert.Equal("127.0.0.1", await ScalarAsync(connection, "show listen_addresses"));

            var rejected = await Assert.ThrowsAsync<PostgresException>(() => ScalarAsync(connection + ";Password=wrong", "select 1"));
            Assert.Equal(PostgresErrorCodes.InvalidPassword, rejected.SqlState);

            var second = await Assert.ThrowsAsync<SetupException>(() => PrivateCluster.StartAsync(directory));
            Assert.Contains("is in use by another gridapi", second.Message);
            Assert.Equal(1, await ScalarAsync(connection, "select 1"));
        }

        await Assert.ThrowsAsync<NpgsqlException>(() => ScalarAsync(connection, "select 1"));
    }

    [Fact]
    public async Task Recovers_from_what_a_killed_run_leaves()
    {
        var first = await PrivateCluster.StartAsync(directory, durable: false);
        await using (first)
            await ScalarAsync(first.ConnectionString, "create table kept as select 7 as n");

        // A server that outlived its owner.
        await first.Programs.StartAsync(first.DataDirectory, PostgresPrograms.FreePort());
        await using (var cluster = await PrivateCluster.StartAsync(directory, durable: false))
            Assert.Equal(7, await ScalarAsync(cluster.ConnectionString, "select n from kept"));

        // A recorded process id that now belongs to something else.
        using var bystander = Process.Start("sleep", "300");
        try
        {
            await File.WriteAllTextAsync(Path.Combine(first.DataDirectory, "postmaster.pid"), $"{bystander.Id}\n{first.DataDirectory}\n");
            await using var cluster = await PrivateCluster.StartAsync(directory, durable: false);
            Assert.Equal(7, await ScalarAsync(cluster.ConnectionString, "select n from kept"));
            Assert.False(bystander.HasExited);
        }
        finally
        {
            bystander.Kill();
        }
    }

    [Fact]
    public async Task Leaves_a_directory_that_it_did_not_make_alone()
    {
        var file = Path.Combine(directory, "PG_VERSION");
        await File.WriteAllTextAsync(file, "15");

        var error = await Assert.ThrowsAsync<SetupException>(() => PrivateCluster.StartAsync(directory));

        Assert.Contains("Choose a new or empty directory", error.Message);
        Assert.Equal([file], Directory.GetFileSystemEntries(directory));
    }

    private static async Task<object?> ScalarAsync(string connection, string sql)
    {
        await using var source = NpgsqlDataSource.Create(connection);
        await using var command = source.CreateCommand(sql);
        return await command.ExecuteScalarAsync();
    }
}
