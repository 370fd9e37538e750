using System.Text.RegularExpressions;
using GridApi.Core.Errors;

namespace GridApi.Postgres.Connections;

/// <summary>Reads libpq's URL form. <see cref="Uri"/> cannot: it takes neither several hosts nor a socket's directory.</summary>
internal static partial class PostgresUrl
{
    public const string Escapes = "Percent-encode a password's special characters: / as %2F, ? as %3F, @ as %40, & as %26 and % as %25.";

    public static bool Matches(string connection) => Parts().IsMatch(connection);

    public static ConnectionParameters Parse(string url)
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
        HostAddresses.ReadPorts(ports);

        var parameters = new ConnectionParameters(Escapes);
        parameters.Set("host", hosts);
        parameters.Set("port", ports);
        parameters.Builder.Username = Optional(parts["user"]);
        parameters.Builder.Password = Optional(parts["password"]);
        parameters.Builder.Database = Optional(parts["database"]);
        foreach (var pair in query)
        {
            parameters.Set(Uri.UnescapeDataString(pair[0]), Uri.UnescapeDataString(pair[1]));
        }

        // To JDBC, unlike other drivers, ssl=true asks for a verified certificate and name.
        if (parts["jdbc"].Success && parameters["ssl"] is "true" && !parameters.Has("sslmode"))
        {
            parameters.Set("sslmode", "verify-full");
        }

        return parameters;
    }

    private static string? Optional(Group part) => part.Length > 0 ? Uri.UnescapeDataString(part.Value) : null;

    [GeneratedRegex(
        @"^(?<jdbc>jdbc:)?(postgres(ql)?|postgis|pgsql)(\+\w+)?://"
            + @"((?<user>[^:/?]*)(:(?<password>[^/?]*))?@)?(?<hosts>[^/?]*)(/(?<database>[^?]*))?(\?(?<query>.*))?$",
        RegexOptions.IgnoreCase | RegexOptions.Singleline)]
    private static partial Regex Parts();

    [GeneratedRegex(@"^(\[(?<host>[^\]]*)\]|(?<host>[^:]*))(:(?<port>.*))?$", RegexOptions.Singleline)]
    private static partial Regex Address();

    [GeneratedRegex("%(?![0-9A-Fa-f]{2})|%00")]
    private static partial Regex BadEscape();
}
