using System.Globalization;
using System.Text.RegularExpressions;
using GridApi.Core.Errors;
using Npgsql;

namespace GridApi.Postgres.Connections;

/// <summary>Reads libpq's URL form. <see cref="Uri"/> cannot: it takes neither several hosts nor a socket's directory.</summary>
internal static partial class PostgresUrl
{
    private const string Escapes = "Percent-encode a password's special characters: / as %2F, ? as %3F, @ as %40, & as %26 and % as %25.";

    public static bool Matches(string connection) => Parts().IsMatch(connection);

    public static NpgsqlConnectionStringBuilder Parse(string url)
    {
        var parts = Parts().Match(url).Groups;
        var query = parts["query"].Value.Split('&', StringSplitOptions.RemoveEmptyEntries).Select(pair => pair.Split('=', 2)).ToList();
        // An unescaped / or ? in a password ends the host early, and the @ turns up further on.
        var hasStrayAt = parts["database"].Value.Contains('@') || query.Any(pair => pair[0].Contains('@'));
        if (hasStrayAt || query.Any(pair => pair.Length < 2) || BadEscape().IsMatch(url))
        {
            throw new SetupException($"The connection URL cannot be read. Write its parameters as name=value. {Escapes}");
        }

        var addresses = parts["hosts"].Value.Split(',').Select(address => Address().Match(address).Groups).ToList();
        var hosts = string.Join(',', addresses.Select(address => Uri.UnescapeDataString(address["host"].Value)));
        var ports = string.Join(',', addresses.Select(address => address["port"].Value));
        ReadPorts(ports);

        var settings = new ConnectionSettings(Escapes);
        settings.Builder.Username = Optional(parts["user"]);
        settings.Builder.Password = Optional(parts["password"]);
        settings.Builder.Database = Optional(parts["database"]);
        foreach (var (name, value) in query.Select(pair => (Uri.UnescapeDataString(pair[0]), Uri.UnescapeDataString(pair[1]))))
        {
            switch (name)
            {
                case "host":
                    hosts = value;
                    break;
                case "port":
                    ports = value;
                    break;
                default:
                    LibpqParameters.Apply(settings, name, value);
                    break;
            }
        }

        SetAddresses(settings.Builder, [.. hosts.Split(',').Select(host => host.Length > 0 ? host : DefaultHost())], ReadPorts(ports));
        return settings.Builder;
    }

    private static void SetAddresses(NpgsqlConnectionStringBuilder builder, string[] hosts, int[] ports)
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
            throw new SetupException("The connection URL's ports do not fit its hosts. Give one, or one for each host; sockets share one.");
        }

        builder.Port = socketPorts.FirstOrDefault(NpgsqlConnection.DefaultPort);
        builder.Host = string.Join(',', hosts.Zip(ports, (host, port) =>
            IsSocket(host) ? host : host.Contains(':') ? $"[{host}]:{port}" : $"{host}:{port}"));
    }

    private static int[] ReadPorts(string ports) => [.. ports.Split(',').Select(ReadPort)];

    private static int ReadPort(string text)
    {
        if (text.Length == 0)
        {
            return NpgsqlConnection.DefaultPort;
        }

        return ushort.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var port) && port > 0
            ? port
            : throw new SetupException($"The connection URL's port must be from 1 to 65535, and an IPv6 host in brackets. {Escapes}");
    }

    private static bool IsSocket(string host) => host[0] is '/' or '@';

    private static string DefaultHost()
    {
        const string PackagedSockets = "/var/run/postgresql";
        return Environment.GetEnvironmentVariable("PGHOST") is { Length: > 0 } host ? host
            : Directory.Exists(PackagedSockets) ? PackagedSockets
            : "localhost";
    }

    private static string? Optional(Group part) => part.Length > 0 ? Uri.UnescapeDataString(part.Value) : null;

    [GeneratedRegex(
        @"^postgres(ql)?://((?<user>[^:/?]*)(:(?<password>[^/?]*))?@)?(?<hosts>[^/?]*)(/(?<database>[^?]*))?(\?(?<query>.*))?$",
        RegexOptions.IgnoreCase | RegexOptions.Singleline)]
    private static partial Regex Parts();

    [GeneratedRegex(@"^(\[(?<host>[^\]]*)\]|(?<host>[^:]*))(:(?<port>.*))?$", RegexOptions.Singleline)]
    private static partial Regex Address();

    [GeneratedRegex("%(?![0-9A-Fa-f]{2})|%00")]
    private static partial Regex BadEscape();
}
