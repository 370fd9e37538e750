using System.Globalization;
using System.Text.Json;
using GridApi.Core.Errors;
using GridApi.Core.Grids;
using GridApi.Core.Queries;
using GridApi.Core.Schema;
using GridApi.Postgres.Execution;
using GridApi.Postgres.Sql;
using GridApi.Postgres.Translation;
using GridApi.Postgres.Windows;

namespace GridApi.Postgres.Grouping;

/// <summary>Finds and names a pivot's columns. They are those of the whole filtered set, so every level and window has the same.</summary>
internal static class PivotReader
{
    // From an ASCII mark to the full-width one that looks like it.
    private const int FullWidth = 0xFEE0;

    public static async Task<List<GroupColumn>> ReadAsync(Session session, BoundQuery query, SqlEnvironment environment)
    {
        var (groups, limit) = (query.Groups!, query.Grid.Limits.PivotColumns);
        var max = limit / groups.Aggregates.Count;
        var rows = new GroupedRows(query, environment, groups.WholeSet, groups.PivotBy, []);
        using var cells = new ResultCells();
        var order = new List<string>();
        var levels = new List<(int Value, int Rank)>();
        foreach (var (key, by) in rows.Keys.Zip(groups.PivotBy))
        {
            var term = rows.Sorted(new(key, by.Descending, !by.Descending), by);
            order.AddRange(term.OrderBy(term.Sql), key.Sql);
            var rank = $"dense_rank() OVER (ORDER BY {string.Join(", ", order)})";
            levels.Add((cells.Add(key), cells.Add(new(rank, DataType.Int8))));
        }

        var parameters = rows.Scope.Parameters;
        var sql = $"SELECT {cells.Selected} FROM {rows.From} ORDER BY {string.Join(", ", order)} LIMIT {parameters.Add(max + 1L)}";
        await using var reader = await session.QueryAsync(new Statement(sql, parameters));
        var keys = new List<PivotKey>();
        var (ranks, parts) = (new long[levels.Count], new PivotPart[levels.Count]);
        HashSet<(int Depth, long Parent, string Label)> labels = [];
        while (await reader.ReadAsync(session.Cancellation))
        {
            // Equal values may be spelled differently, so their rank tells when an outer one has changed.
            foreach (var (depth, (value, rank)) in levels.Index().Where(level => ranks[level.Index] != reader.GetInt64(level.Item.Rank)))
            {
                var json = cells.ToJson(reader, value);
                var by = groups.PivotBy[depth];
                var text = TextOf(json, groups.Query.Options);
                var part = new PivotPart(rows.Keys[depth].Type, cells.ToLiteral(reader, value), json, by.FormatKey?.Invoke(text) ?? text)
                {
                    OptionLabel = by.Field.Options.FirstOrDefault(option => JsonElement.DeepEquals(option.Value, json))?.Label,
                };
                var label = Unique(Escape(part.Text, groups.Query), it => labels.Add((depth, depth == 0 ? 0 : ranks[depth - 1], it)));
                (ranks[depth], parts[depth]) = (reader.GetInt64(rank), part with { Label = label });
            }

            keys.Add(new([.. parts]));
        }

        return keys.Count <= max ? Name(keys, groups) : throw RequestException.Limit(groups.Query.PivotBy[0].Field.Path, string.Create(
            CultureInfo.InvariantCulture,
            $"This pivot has more columns than the limit 'pivotColumns', which is {limit}. Each key takes one for each aggregate. " +
            $"Filter the rows, pivot by a field with fewer values, or ask for fewer aggregates."));
    }

    private static List<GroupColumn> Name(List<PivotKey> keys, BoundGroups groups)
    {
        HashSet<string> taken = [.. groups.By.Select(key => key.Name), .. groups.Aggregates.Select(aggregate => aggregate.Name)];
        var separator = groups.Query.Separator;
        bool Take(string name) => !RowMembers.IsTaken(name) && taken.Add(name);

        return
        [
            .. from key in keys
               from aggregate in groups.Aggregates
               let end = separator + aggregate.Name
               select new GroupColumn(
                   Unique(string.Join(separator, key.Parts.Select(part => part.Label)), start => Take(start + end)) + end, aggregate, key),
        ];
    }

    private static string TextOf(JsonElement value, GroupOptions options) => value.ValueKind switch
    {
        JsonValueKind.Null when options.TreatsNullAsEmpty => "",
        JsonValueKind.String => value.GetString()!,
        _ => value.GetRawText(),
    };

    // A client may split a name at every separator.
    private static string Escape(string text, GroupQuery groups) => !groups.Options.EscapesSeparator
        ? text
        : string.Concat(text.Select(mark => groups.Separator.Contains(mark, StringComparison.Ordinal) ? (char)(mark + FullWidth) : mark));

    private static string Unique(string wanted, Func<string, bool> take)
    {
        var name = wanted;
        for (var number = 2; !take(name); number++)
        {
            name = string.Create(CultureInfo.InvariantCulture, $"{wanted} {number}");
        }

        return name;
    }
}
