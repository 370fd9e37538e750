using System.Data.Common;
using System.Text;
using System.Text.RegularExpressions;
using GridApi.EntityFrameworkCore.Members;

namespace GridApi.EntityFrameworkCore.Querying;

/// <summary>EF Core's SQL, cut at its named parameters and without the marks of its cells.</summary>
internal sealed partial class SqlTemplate
{
    private readonly List<(string Before, int Parameter)> parts = [];
    private readonly string end;
    private readonly Lazy<(SqlTemplate Before, SqlTemplate After)> aroundTable;

    public SqlTemplate(string sql, IReadOnlyList<DbParameter> parameters)
        : this(sql, parameters.Select(parameter => parameter.ParameterName.TrimStart('@')).ToList())
    {
    }

    private SqlTemplate(string sql, List<string> names)
    {
        var text = new StringBuilder();
        var from = 0;
        foreach (Match token in Token().Matches(sql))
        {
            var index = token.Groups["name"].Success ? names.IndexOf(token.Groups["name"].Value) : -1;
            if (index >= 0 || token.Groups["mark"].Success)
            {
                text.Append(sql, from, token.Index - from);
                from = token.Index + token.Length;
            }

            if (index >= 0)
            {
                parts.Add((text.ToString(), index));
                text.Clear();
            }
        }

        end = text.Append(sql.AsSpan(from)).ToString();
        aroundTable = new(() =>
        {
            var table = Token().Matches(sql).First(token => token.Groups["table"].Success);
            return (new(sql[..table.Index], names), new(sql[(table.Index + table.Length)..], names));
        });
    }

    /// <summary>The outermost select from its table's alias on. EF Core starts a line with that FROM, and indents any other.</summary>
    public SqlTemplate AfterTable => aroundTable.Value.After;

    /// <summary>The outermost select up to its FROM.</summary>
    public SqlTemplate BeforeTable => aroundTable.Value.Before;

    public string ToSql(IReadOnlyList<DbParameter> parameters, Func<DbParameter, string, string> placeholderFor)
    {
        var text = new StringBuilder();
        var placeholders = new string?[parameters.Count];
        foreach (var (before, index) in parts)
        {
            text.Append(before).Append(
                placeholders[index] ??= placeholderFor(parameters[index], StoredText.IdentityOf(parameters[index].Value)));
        }

        return text.Append(end).ToString();
    }

    // Texts, quoted names and comments are matched only so that an @ inside them is passed over.
    [GeneratedRegex(
        $"""
        \b[Ee]'(?:[^'\\]|\\.|'')*' | '[^']*' | "[^"]*" | --[^\n]* | /\*.*?\*/ | (?<!\w)\$(?<tag>[^\W\d]\w*|)\$.*?\$\k<tag>\$
        | (?<mark>\ COLLATE\ (?:{FlatQuery.Mark}\d+|"{FlatQuery.Mark}\d+")) | @(?<name>\w+)
        | (?<table>\nFROM\ (?:"[^"]*"|[\w$.])+)
        """,
        RegexOptions.Singleline | RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Token();
}
