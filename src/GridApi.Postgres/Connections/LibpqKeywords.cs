using System.Text.RegularExpressions;
using GridApi.Core.Errors;

namespace GridApi.Postgres.Connections;

/// <summary>Reads libpq's keyword form: <c>host=db port=5432 password='a b'</c>.</summary>
internal static partial class LibpqKeywords
{
    private const string Quoting = "Put a value that holds a space in single quotes, with a backslash before each ' and \\.";

    /// <summary>Npgsql's form may start with the same word, but it always names a host, which a semicolon sets apart.</summary>
    public static bool Matches(string connection) =>
        LibpqParameters.Contains(connection.Split('=')[0].TrimEnd()) && !NpgsqlHost().IsMatch(connection);

    public static ConnectionParameters Parse(string connection)
    {
        var pairs = Pairs().Match(connection);
        if (!pairs.Success)
        {
            throw new SetupException($"The connection cannot be read. Write its parameters as name=value. {Quoting}");
        }

        var parameters = new ConnectionParameters(Quoting);
        foreach (var (name, value) in pairs.Groups["name"].Captures.Zip(pairs.Groups["value"].Captures))
        {
            parameters.Set(name.Value, Escape().Replace(value.Value, "$1"));
        }

        return parameters;
    }

    [GeneratedRegex(@"^host\s*=[^;=]*;|;\s*(host|server)\s*=", RegexOptions.IgnoreCase)]
    private static partial Regex NpgsqlHost();

    [GeneratedRegex(
        @"^(?>(?<name>[^\s=]+)\s*=(?>\s*)('(?<value>(\\.|[^'\\])*)'|(?!')(?<value>(\\.|[^\s\\])*))\s*)+$", RegexOptions.Singleline)]
    private static partial Regex Pairs();

    [GeneratedRegex(@"\\(.)", RegexOptions.Singleline)]
    private static partial Regex Escape();
}
