using System.Globalization;
using System.Text.RegularExpressions;

namespace GridApi.Postgres.Sql;

internal sealed partial record Statement(string Sql, IReadOnlyList<SqlParameter> Parameters)
{
    public Statement(string sql)
        : this(sql, [])
    {
    }

    public Statement Explained() => this with { Sql = "EXPLAIN (FORMAT JSON) " + Sql };

    /// <summary>Statements over one query share its parameters, and not every statement needs them all.</summary>
    public bool[] UsedParameters()
    {
        var used = new bool[Parameters.Count];
        foreach (var match in Placeholder().EnumerateMatches(used.Length > 0 ? Sql : ""))
        {
            var number = int.Parse(Sql.AsSpan(match.Index + 1, match.Length - 3), CultureInfo.InvariantCulture);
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
