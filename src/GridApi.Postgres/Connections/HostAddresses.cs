using System.Globalization;
using System.Net;
using GridApi.Core.Errors;
using Npgsql;

namespace GridApi.Postgres.Connections;

/// <summary>Turns libpq's lists <c>host</c>, <c>hostaddr</c> and <c>port</c> into Npgsql's Host and Port.</summary>
internal static class HostAddresses
{
    private const string PackagedSockets = "/var/run/postgresql";

    public static bool IsSocket(string host) => host.TrimStart() is ['/' or '@', ..];

    /// <summary>Sets the hosts, and gives the host's name for each <c>hostaddr</c>: the name that its certificate must have.</summary>
    public static Dictionary<IPAddress, string> Apply(ConnectionParameters parameters)
    {
        var builder = parameters.Builder;
        var names = new Dictionary<IPAddress, string>();
        if (!parameters.IsNpgsqlForm)
        {
            SetHosts(builder, ReadHosts(parameters, names), ReadPorts(parameters["port"] ?? ""));
        }
        else if (parameters["port"] is { } port && !builder.ShouldSerialize("Port"))
        {
            builder.Port = ReadPort(port);
        }

        if (string.IsNullOrWhiteSpace(builder.Host))
        {
            throw new SetupException($"The connection names no host. {ConnectionStrings.Forms}");
        }

        // The wrong separator, or a URL given as the host, puts the password where a failure to connect would show it.
        if (builder.Host.Contains('=') || builder.Host.Contains("://", StringComparison.Ordinal))
        {
            throw new SetupException($"The connection's host holds more than a host's name. {ConnectionStrings.Forms}");
        }

        return names;
    }

    public static int[] ReadPorts(string ports) => [.. ports.Split(',').Select(ReadPort)];

    private static string[] ReadHosts(ConnectionParameters parameters, Dictionary<IPAddress, string> names)
    {
        var addresses = parameters["hostaddr"]?.Split(',');
        var hosts = parameters["host"]?.Split(',') ?? [.. Enumerable.Repeat("", addresses?.Length ?? 1)];
        if (addresses is not null && addresses.Length != hosts.Length)
        {
            throw parameters.Error("hostaddr", "does not fit its hosts. Give one address for each host.");
        }

        for (var index = 0; index < hosts.Length; index++)
        {
            var name = hosts[index];
            if (addresses?[index] is not { Length: > 0 } text)
            {
                hosts[index] = name.Length > 0 ? name : DefaultHost();
                continue;
            }

            if (!IPAddress.TryParse(text, out var address))
            {
                throw parameters.Error("hostaddr", "must be a numeric address. Put a name in \"host\".");
            }

            if (name.Length > 0 && !IsSocket(name) && !names.TryAdd(address, name) && names[address] != name)
            {
                throw parameters.Error("hostaddr", "has one address for hosts of different names. Give them the same name.");
            }

            hosts[index] = address.ToString();
        }

        return hosts;
    }

    private static string DefaultHost() => Directory.Exists(PackagedSockets) ? PackagedSockets : "localhost";

    private static void SetHosts(NpgsqlConnectionStringBuilder builder, string[] hosts, int[] ports)
    {
        if (ports.Distinct().Count() == 1)
        {
            builder.Host = string.Join(',', hosts);
            builder.Port = ports[0];
            return;
        }

        // Npgsql reads no port after a socket's directory, so sockets share the Port setting.
        var socketPorts = hosts.Zip(ports).Where(address => IsSocket(address.First)).Select(address => address.Second).Distinct().ToList();
        if (ports.Length != hosts.Length || socketPorts.Count > 1)
        {
            throw new SetupException("The connection's ports do not fit its hosts. Give one, or one for each host; sockets share one.");
        }

        builder.Port = socketPorts.FirstOrDefault(NpgsqlConnection.DefaultPort);
        builder.Host = string.Join(',', hosts.Zip(ports, (host, port) =>
            IsSocket(host) ? host : host.Contains(':') ? $"[{host}]:{port}" : $"{host}:{port}"));
    }

    private static int ReadPort(string text)
    {
        if (text.Length == 0)
        {
            return NpgsqlConnection.DefaultPort;
        }

        if (!ushort.TryParse(text.Trim(), NumberStyles.None, CultureInfo.InvariantCulture, out var port) || port == 0)
        {
            throw new SetupException(
                $"The connection's port, or PGPORT, must be from 1 to 65535, and a URL's IPv6 host in brackets. {PostgresUrl.Escapes}");
        }

        return port;
    }
}
