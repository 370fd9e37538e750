using System.Globalization;
using System.Text.Json;
using GridApi.Core.Errors;
using GridApi.Core.Grids;
using GridApi.Core.Queries;
using GridApi.Core.Schema;
using GridApi.Postgres.Aggregating;
using GridApi.Postgres.Caching;
using GridApi.Postgres.Sql;
using GridApi.Postgres.Windows;
using Npgsql;

namespace GridApi.Postgres.Grouping;

/// <summary>Finds and names a pivot's columns. They are those of the whole filtered set, so every level and window has the same.</summary>
internal static class PivotReader
{
    // The distance in Unicode from an ASCII punctuation mark to the full-width one that looks like it.
    private const int FullWidth = 0xFEE0;

    public static async Task<List<GroupColumn>> ReadAsync(RequestCache cache, BoundQuery query)
    {
        var groups = query.Groups!;
        var limit = query.Grid.Limits.PivotColumns;
        var maxKeys = limit / groups.Aggregates.Count;
        var rows = new GroupedRows(query, cache.Environment, groups.TotalsFilter, groups.PivotBy, []);
        using var cells = new ResultCells();
        var order = new List<string>();
        var levels = new List<Level>();
        foreach (var (key, by) in rows.Keys.Zip(groups.PivotBy))
        {
            var term = rows.Sorted(new(key, by.Descending, !by.Descending), by);
            order.AddRange(term.OrderBy(term.Sql), key.Sql);
            var rank = $"dense_rank() OVER (ORDER BY {string.Join(", ", order)})";
            levels.Add(new(key.Type, cells.Add(key), cells.Add(new(rank, DataType.Int8))));
        }

        string Select(string source, SqlParameters parameters) =>
            $"SELECT {cells.Selected} FROM {source} AS g ORDER BY {string.Join(", ", order)} LIMIT {parameters.Add(maxKeys + 1L)}";

        var read = new AggregateRead("pivot", rows.ToQuery(), Select);
        var found = await read.RunAsync(cache, reader => ReadKeysAsync(reader, cells, levels, cache.Session.Cancellation));
        if (found.Keys.Count > maxKeys)
        {
            throw RequestException.Limit(groups.Query.PivotBy[0].Field.Path, string.Create(
                CultureInfo.InvariantCulture,
                $"This pivot has more columns than the limit 'pivotColumns', which is {limit}. Each key takes one for each aggregate. " +
                $"Filter the rows, pivot by a field with fewer values, or ask for fewer aggregates."));
        }

        return Name(Label(found.Keys, groups), groups);
    }

    private static async Task<PivotKeys> ReadKeysAsync(NpgsqlDataReader reader, ResultCells cells, List<Level> levels, CancellationToken ct)
    {
        RankedValue Read(Level level) => new(
            level.Type,
            cells.ToLiteral(reader, level.ValueOrdinal),
            cells.ToJson(reader, level.ValueOrdinal),
            reader.GetInt64(level.RankOrdinal));

        var keys = new List<RankedValue[]>();
        while (await reader.ReadAsync(ct))
        {
            keys.Add([.. levels.Select(Read)]);
        }

        return new(keys);
    }

    /// <summary>Gives each value its text. That depends on the client, so it is not cached with the values.</summary>
    private static List<PivotKey> Label(List<RankedValue[]> found, BoundGroups groups)
    {
        var keys = new List<PivotKey>();
        var ranks = new long[groups.PivotBy.Count];
        var parts = new PivotPart[groups.PivotBy.Count];
        HashSet<(int Depth, long Parent, string Label)> labels = [];
        foreach (var values in found)
        {
            // Equal values may be written differently, so their rank tells when an outer one has changed.
            foreach (var (depth, value) in values.Index().Where(level => level.Item.Rank != ranks[level.Index]))
            {
                var by = groups.PivotBy[depth];
                var text = TextOf(value.Json, groups.Query.Options);
                var part = new PivotPart(value.Type, value.Literal, value.Json, by.FormatKey?.Invoke(text) ?? text)
                {
                    OptionLabel = by.Field.Options.FirstOrDefault(option => JsonElement.DeepEquals(option.Value, value.Json))?.Label,
                };
                var parent = depth == 0 ? 0 : ranks[depth - 1];
                parts[depth] = part with { Label = Unique(Escape(part.Text, groups.Query), label => labels.Add((depth, parent, label))) };
                ranks[depth] = value.Rank;
            }

            keys.Add(new([.. parts]));
        }

        return keys;
    }

    private static List<GroupColumn> Name(List<PivotKey> keys, BoundGroups groups)
    {
        HashSet<string> taken = [.. groups.By.Select(key => key.Name), .. groups.Aggregates.Select(aggregate => aggregate.Name)];
        var separator = groups.Query.Separator;
        bool Take(string name) => !RowMembers.IsReserved(name) && taken.Add(name);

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

    /// <summary>One of the pivot's fields, and where a row has its value and that value's rank.</summary>
    private sealed record Level(DataType Type, int ValueOrdinal, int RankOrdinal);

    private sealed record RankedValue(DataType Type, string? Literal, JsonElement Json, long Rank);

    private sealed record PivotKeys(List<RankedValue[]> Keys) : IAggregateResult
    {
        // A value is held twice: as a literal and as JSON.
        public long Bytes => Keys.Sum(key => key.Sum(value => 200 + (4L * (value.Literal?.Length ?? 0))));
    }
}
