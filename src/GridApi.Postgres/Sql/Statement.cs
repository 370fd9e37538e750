using System.Globalization;
using System.Text.RegularExpressions;

namespace GridApi.Postgres.Sql;

internal enum StatementKind
{
    /// <summary>Reads rows. It may be prepared, and a grid's cost limit applies to it.</summary>
    Query,

    /// <summary>Declares a cursor, which reads rows later.</summary>
    Cursor,

    /// <summary>Sets up or checks the transaction. It may be prepared, and has no cost limit.</summary>
    Setup,

    /// <summary>Anything else, such as a write, an EXPLAIN or a FETCH. It is never prepared.</summary>
    Command,
}

/// <summary>SQL with its parameters, and the facts that were recorded while it was written.</summary>
internal sealed partial record Statement
{
    /// <summary>A query without parameters.</summary>
    public Statement(string sql) => Sql = sql;

    /// <summary>A query with the parameters and facts that have been collected so far.</summary>
    public Statement(string sql, SqlParameters parameters)
    {
        Sql = sql;
        Parameters = [.. parameters.All];
        Facts = parameters.Facts;
    }

    public string Sql { get; init; }

    public IReadOnlyList<SqlParameter> Parameters { get; init; } = [];

    public StatementFacts Facts { get; init; } = StatementFacts.None;

    public StatementKind Kind { get; init; }

    public static Statement Setup(string sql) => new(sql) { Kind = StatementKind.Setup };

    public static Statement Command(string sql) => new(sql) { Kind = StatementKind.Command };

    public Statement Explained() => this with { Sql = "EXPLAIN (FORMAT JSON) " + Sql, Kind = StatementKind.Command };

    /// <summary>
    /// Which parameters have a placeholder in this SQL. Statements over one query share its parameters, and some use only a part.
    /// </summary>
    public bool[] UsedParameters()
    {
        var used = new bool[Parameters.Count];
        foreach (var match in Placeholder().EnumerateMatches(used.Length > 0 ? Sql : ""))
        {
            var digits = Sql.AsSpan(match.Index, match.Length)["$".Length..^"::".Length];
            var number = int.Parse(digits, CultureInfo.InvariantCulture);
            if (number <= used.Length)
            {
                used[number - 1] = true;
            }
        }

        return used;
    }

    [GeneratedRegex(@"\$[1-9][0-9]{0,5}::")]
    private static partial Regex Placeholder();
}
