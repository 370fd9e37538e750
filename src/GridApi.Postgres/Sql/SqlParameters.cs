using System.Data.Common;
using System.Globalization;
using System.Text;
using GridApi.Core.Errors;
using GridApi.Core.Schema;
using Npgsql;

namespace GridApi.Postgres.Sql;

/// <summary>A value in PostgreSQL's text form, with the path in the request that it came from.</summary>
internal readonly record struct SqlParameter(string Text, string Type, InputPath? Origin)
{
    /// <summary>A parameter of an application's query, which is sent unchanged. The text then serves only as its identity.</summary>
    public NpgsqlParameter? Typed { get; init; }
}

/// <summary>
/// The parameters of one statement. Values travel as text and are cast in SQL, so PostgreSQL's own input function reads every type.
/// </summary>
internal sealed class SqlParameters
{
    private readonly List<SqlParameter> all;

    public SqlParameters() => all = [];

    /// <summary>Starts with another statement's parameters, so that SQL written for that statement can be reused.</summary>
    public SqlParameters(Statement start)
        : this(start.Parameters, start.Facts)
    {
    }

    private SqlParameters(IEnumerable<SqlParameter> start, StatementFacts facts)
    {
        all = [.. start];
        Facts = facts;
    }

    public IReadOnlyList<SqlParameter> All => all;

    /// <summary>The facts of the SQL that has been written with these parameters so far.</summary>
    public StatementFacts Facts { get; set; } = StatementFacts.None;

    /// <summary>An independent copy, for one of several statements that share SQL.</summary>
    public SqlParameters Copy() => new(all, Facts);

    /// <summary>
    /// Adds a parameter, and returns its placeholder with a cast, such as <c>$1::int4</c>. That may be used more than once.
    /// </summary>
    public string Add(string text, string type, InputPath? origin = null)
    {
        all.Add(new(text, type, origin));
        return string.Create(CultureInfo.InvariantCulture, $"${all.Count}::{type}");
    }

    public string Add(DbParameter typed, string identity)
    {
        all.Add(new(identity, "", null) { Typed = (NpgsqlParameter)typed });
        return string.Create(CultureInfo.InvariantCulture, $"${all.Count}");
    }

    public string Add(long number) => Add(number.ToString(CultureInfo.InvariantCulture), "int8");

    public string Add(double number) => Add(number.ToString("R", CultureInfo.InvariantCulture), "float8");

    /// <summary>Sends a list as one array, since a statement takes at most 65,535 parameters.</summary>
    public string AddList(IEnumerable<string?> items, string elementType, InputPath? origin = null)
    {
        var array = new StringBuilder("{");
        foreach (var item in items)
        {
            var escaped = item?.Replace("\\", "\\\\", StringComparison.Ordinal).Replace("\"", "\\\"", StringComparison.Ordinal);
            array.Append(array.Length > 1 ? "," : "").Append(escaped is null ? "NULL" : $"\"{escaped}\"");
        }

        return Add(array.Append('}').ToString(), elementType + "[]", origin);
    }

    /// <summary>Sends rows of text as one array for each column, and gives a subquery in brackets that casts them to their types.</summary>
    public string AddTable(IReadOnlyList<(string Name, DataType Type)> columns, IReadOnlyList<IReadOnlyList<string?>> rows)
    {
        var arrays = columns.Select((_, index) => AddList(rows.Select(row => row[index]), "text")).ToList();
        var casts = columns.Select(column => $"{column.Name}::{SqlNames.Of(column.Type)} AS {column.Name}");
        var names = columns.Select(column => column.Name);
        return $"(SELECT {string.Join(", ", casts)} FROM unnest({string.Join(", ", arrays)}) AS texts ({string.Join(", ", names)}))";
    }
}
