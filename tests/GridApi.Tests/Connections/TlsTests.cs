using System.Net.Sockets;
using GridApi.Core.Errors;
using GridApi.Postgres.Connections;
using GridApi.Server.Cluster;
using GridApi.Tests.Commands;
using Npgsql;

namespace GridApi.Tests.Connections;

public sealed class TlsTests(TlsCluster cluster) : IClassFixture<TlsCluster>
{
    private const string Encryption = "select case when ssl then 'tls' else 'plain' end from pg_stat_ssl where pid = pg_backend_pid()";

    [Theory]
    [InlineData("user=secure", "", "tls")]
    [InlineData("user=plain", "", "plain")]
    [InlineData("user=secure sslmode=allow", "", "tls")]
    [InlineData("user=plain sslmode=require", "", "refused")]
    [InlineData("user=plain requiressl=1", "", "refused")]
    [InlineData("user=plain service=strict", "", "refused")]
    [InlineData("user=plain", "PGSERVICE=strict", "refused")]
    [InlineData("user=plain", "PGSSLMODE=require", "refused")]
    [InlineData("user=plain", "PGREQUIRESSL=1", "refused")]
    [InlineData("user=plain sslmode=disable", "PGSSLMODE=require", "plain")]
    [InlineData("user=secure service=strict", "PGSSLMODE=disable", "tls")]
    [InlineData("user=secure sslmode=require sslrootcert=@/right.crt", "", "tls")]
    [InlineData("user=secure sslmode=require sslrootcert=@/wrong.crt", "", "refused")]
    [InlineData("user=secure sslmode=require", "PGSSLROOTCERT=@/wrong.crt", "refused")]
    [InlineData("user=secure sslmode=require", "HOME=@/wrong", "refused")]
    [InlineData("user=secure sslrootcert=@/right.crt", "", "tls")]
    [InlineData("user=secure sslrootcert=@/wrong.crt", "", "refused")]
    [InlineData("user=secure sslmode=verify-ca", "", "refused")]
    [InlineData("user=secure", "PGSSLMODE=verify-full", "refused")]
    [InlineData("user=secure sslrootcert=@/right.crt", "PGSSLMODE=verify-full", "refused")]
    [InlineData("user=secure sslrootcert=@/right.crt host=db.test hostaddr=127.0.0.1", "PGSSLMODE=verify-full", "tls")]
    [InlineData("user=secure sslrootcert=@/right.crt host=other.test hostaddr=127.0.0.1", "PGSSLMODE=verify-full", "refused")]
    [InlineData("user=secure sslrootcert=system sslmode=verify-full host=db.test hostaddr=127.0.0.1", "", "refused")]
    [InlineData("user=secure sslmode=require sslsni=0", "", "tls")]
    [InlineData("user=secure sslmode=require ssl_min_protocol_version=TLSv1.2", "", "tls")]
    [InlineData("user=secure sslmode=require", "PGSSLMINPROTOCOLVERSION=TLSv1.3", "refused")]
    [InlineData("user=secure", "PGCHANNELBINDING=require", "tls")]
    [InlineData("user=plain", "PGCHANNELBINDING=require", "refused")]
    [InlineData("user=clear", "", "tls")]
    [InlineData("user=clear channel_binding=require", "", "refused")]
    public async Task A_connection_means_what_it_means_to_psql(string parameters, string variable, string expected)
    {
        var connection = ConnectionWith(parameters);
        var variables = new Dictionary<string, string> { ["HOME"] = cluster.Files };
        if (variable.Split('=') is [var name, var value])
            variables[name] = value.Replace("@", cluster.Files);

        var psql = Path.Combine((await PostgresInstallation.FindAsync()).BinDirectory, "psql");
        var run = await ChildProcess.RunAsync(
            "env", ["-i", .. variables.Select(each => $"{each.Key}={each.Value}"), psql, "-XAtw", "-c", Encryption, connection]);

        Assert.Equal(expected, run.Succeeded ? run.Output.Trim() : "refused");
        Assert.Equal(expected, await ConnectAsync(connection, variables));
    }

    [Theory]
    [InlineData("right.crt", "db.test", 0)]
    [InlineData("right.crt", "other.test", 1)]
    [InlineData("wrong.crt", "db.test", 1)]
    public async Task The_system_roots_can_be_chosen_by_a_variable(string systemRoot, string host, int code)
    {
        await using var init = new GridApiProcess(
            ["init", "--connection", ConnectionWith($"user=secure host={host} hostaddr=127.0.0.1")],
            ("PGSSLROOTCERT", "system"),
            ("SSL_CERT_FILE", Path.Combine(cluster.Files, systemRoot)));
        var (actual, errors) = await init.WaitAsync();

        Assert.Equal((code, code == 1), (actual, errors.Contains("SSL handshake")));
    }

    [Fact]
    public async Task The_TCP_parameters_reach_the_socket()
    {
        var text = ConnectionWith("user=secure tcp_user_timeout=1500 keepalives_count=4 keepalives_interval=3");
        await using var source = ConnectionStrings.Parse(text).CreateSource();
        await using var connection = await source.OpenConnectionAsync();
        var socket = TcpOptions.SocketOf(connection)!;

        Assert.Equal(4, socket.GetSocketOption(SocketOptionLevel.Tcp, SocketOptionName.TcpKeepAliveRetryCount));
        Assert.Equal(3, socket.GetSocketOption(SocketOptionLevel.Tcp, SocketOptionName.TcpKeepAliveInterval));
        if (OperatingSystem.IsLinux())
        {
            var timeout = new byte[4];
            socket.GetRawSocketOption((int)SocketOptionLevel.Tcp, 18, timeout);
            Assert.Equal(1500, BitConverter.ToInt32(timeout));
        }
    }

    private static async Task<object?> ConnectAsync(string connection, Dictionary<string, string> variables)
    {
        try
        {
            await using var source = ConnectionStrings.Parse(connection, variables.GetValueOrDefault).CreateSource();
            await using var command = source.CreateCommand(Encryption);
            return await command.ExecuteScalarAsync();
        }
        catch (Exception failure) when (failure is NpgsqlException or SetupException)
        {
            return "refused";
        }
    }

    private string ConnectionWith(string parameters) =>
        $"host=127.0.0.1 port={cluster.Port} dbname=postgres password=p gssencmode=disable {parameters.Replace("@", cluster.Files)}";
}
