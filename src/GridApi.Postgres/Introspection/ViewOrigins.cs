using System.Globalization;
using System.Text.RegularExpressions;

namespace GridApi.Postgres.Introspection;

/// <summary>A column, by its relation's object id and its number there.</summary>
internal readonly record struct ColumnId(uint Table, short Number);

/// <summary>Finds the table columns that views show unchanged.</summary>
/// <remarks>
/// No catalog lists these. PostgreSQL notes them in a view's parse tree, which it stores as text with each node in braces. The view's own
/// select list is the TARGETENTRY nodes directly inside the outermost node; deeper ones belong to subqueries.
/// </remarks>
internal static partial class ViewOrigins
{
    private const int SelectListDepth = 2;

    private const string Sql = """
        SELECT r.ev_class, r.ev_action::text
        FROM pg_rewrite r JOIN pg_class c ON c.oid = r.ev_class JOIN pg_namespace n ON n.oid = c.relnamespace
        WHERE r.ev_type = '1' AND n.nspname !~ '^pg_' AND n.nspname <> 'information_schema'
        """;

    /// <summary>Each such column of a view, with the table column that it comes from through any number of views.</summary>
    public static async Task<Dictionary<ColumnId, ColumnId>> ReadAsync(CatalogSource source)
    {
        var views = await source.ReadAsync(Sql, row => Parse(row.GetFieldValue<uint>(0), row.GetString(1)));
        var direct = views.SelectMany(columns => columns).ToDictionary();
        return direct.ToDictionary(entry => entry.Key, entry => Follow(entry.Value));

        ColumnId Follow(ColumnId column)
        {
            // CREATE OR REPLACE can make views that select from each other.
            var seen = new HashSet<ColumnId>();
            while (seen.Add(column) && direct.TryGetValue(column, out var next))
            {
                column = next;
            }

            return column;
        }
    }

    private static List<(ColumnId Column, ColumnId Origin)> Parse(uint view, string tree)
    {
        var columns = new List<(ColumnId, ColumnId)>();
        var depth = 0;
        var afterBrace = 0;
        for (var index = 0; index < tree.Length; index++)
        {
            if (tree[index] is '\\')
            {
                index++;
            }
            else if (tree[index] is '{' or '}')
            {
                if (tree[index] is '}' && depth == SelectListDepth && EntryEnd().Match(tree[afterBrace..index]) is { Success: true } entry)
                {
                    var origin = new ColumnId(Number<uint>(entry, "table"), Number<short>(entry, "column"));
                    columns.Add((new(view, Number<short>(entry, "place")), origin));
                }

                depth += tree[index] is '{' ? 1 : -1;
                afterBrace = index + 1;
            }
        }

        return columns;
    }

    private static T Number<T>(Match match, string group) where T : IParsable<T> =>
        T.Parse(match.Groups[group].Value, CultureInfo.InvariantCulture);

    [GeneratedRegex(
        @"\A :resno (?<place>\d+) .* :resorigtbl (?<table>[1-9]\d*) :resorigcol (?<column>[1-9]\d*) :resjunk false\z",
        RegexOptions.Singleline)]
    private static partial Regex EntryEnd();
}
