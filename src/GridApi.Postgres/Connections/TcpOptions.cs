using System.Net.Sockets;
using System.Reflection;
using Npgsql;

namespace GridApi.Postgres.Connections;

/// <summary>libpq's TCP parameters. Npgsql has no setting for two of them, so those are set on each connection's socket.</summary>
internal sealed class TcpOptions
{
    // Linux's TCP_USER_TIMEOUT.
    private const int UserTimeoutOption = 18;

    // The default of Linux, macOS and Windows alike.
    private const int SystemIdleSeconds = 7200;

    private const BindingFlags Private = BindingFlags.NonPublic | BindingFlags.Instance;

    private readonly int userTimeout;
    private readonly int probes;

    public TcpOptions(ConnectionParameters parameters)
    {
        var builder = parameters.Builder;
        userTimeout = parameters.Number("tcp_user_timeout") ?? 0;
        if (!OperatingSystem.IsLinux())
        {
            userTimeout = 0;
            parameters.Ignore("tcp_user_timeout");
        }

        var isOff = !parameters.IsNpgsqlForm && parameters.Has("keepalives") && !builder.TcpKeepAlive;
        probes = isOff ? 0 : parameters.Number("keepalives_count") ?? 0;
        if (isOff)
        {
            builder.TcpKeepAliveTime = 0;
            builder.TcpKeepAliveInterval = 0;
        }
        else if (builder is { TcpKeepAliveInterval: > 0, TcpKeepAliveTime: 0 })
        {
            // Npgsql rejects a keepalive interval without a keepalive time.
            builder.TcpKeepAliveTime = SystemIdleSeconds;
        }
    }

    public bool NeedsSocket => userTimeout > 0 || probes > 0;

    /// <summary>The socket of an open connection, which Npgsql keeps private.</summary>
    public static Socket? SocketOf(NpgsqlConnection connection)
    {
        var connector = typeof(NpgsqlConnection).GetProperty("Connector", Private)?.GetValue(connection);
        return connector?.GetType().GetField("_socket", Private)?.GetValue(connector) as Socket;
    }

    public void Apply(NpgsqlConnection connection)
    {
        if (!NeedsSocket || SocketOf(connection) is not { AddressFamily: not AddressFamily.Unix } socket)
        {
            return;
        }

        if (userTimeout > 0)
        {
            socket.SetRawSocketOption((int)SocketOptionLevel.Tcp, UserTimeoutOption, BitConverter.GetBytes(userTimeout));
        }

        if (probes > 0)
        {
            socket.SetSocketOption(SocketOptionLevel.Socket, SocketOptionName.KeepAlive, true);
            socket.SetSocketOption(SocketOptionLevel.Tcp, SocketOptionName.TcpKeepAliveRetryCount, probes);
        }
    }
}
