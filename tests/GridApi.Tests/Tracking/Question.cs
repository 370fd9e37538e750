using System.Globalization;
using System.Text.Json;
using GridApi.Tests.Harness;

namespace GridApi.Tests.Tracking;

/// <summary>A request, with plain SQL that gives its answer as one text, and the way to the same text from a reply.</summary>
internal sealed record Question(string Kind, string Route, object Body, string Sql, Func<Reply, string> Read)
{
    private static readonly (string? Filter, string Sql)[] Filters = [(null, "true"), ("amount > 40", "amount > 40")];

    private static readonly (string Sort, string Sql)[] Sorts =
        [("rank", "rank, id"), ("-day", "day desc nulls last, id desc"), ("label", "label nulls first, id")];

    /// <summary>One of each kind, about a FROM item.</summary>
    public static IEnumerable<Question> Draw(Random random, string source)
    {
        var (filter, where) = Filters[random.Next(Filters.Length)];
        var rows = $"(select * from {source} where {where}) t";
        foreach (var (sort, order) in Sorts)
        {
            // Half of the windows lie across a bookmark, where a change of one row matters most.
            var start = random.Next(2) == 0 ? random.Next(BusyCluster.Rows) : (random.Next(1, 12) * 1024) + random.Next(-25, 5);
            start = sort == "label" && random.Next(4) > 0 ? start % 3000 : start;
            yield return Window(filter, rows, sort, order, start);
        }

        var located = Sorts[random.Next(Sorts.Length)];
        yield return Locate(filter, rows, located.Sort, located.Sql, random.Next(1, BusyCluster.Rows));
        yield return Totals(filter, rows);
        yield return Groups(filter, rows);
        yield return Facet(filter, rows);
    }

    public Task<Reply> AskAsync(TestServer server, string grid) => server.PostAsync(TestServer.PathOf(grid, Route), Body);

    private static Question Window(string? filter, string rows, string sort, string order, int start) => new(
        $"window by {sort}",
        "query",
        new { filter, sort, start, limit = 20, count = "exact" },
        $"""
        select (select count(*) from {rows}) || ': '
            || array_to_string(array(select id from {rows} order by {order} offset {start} limit 20), ' ')
        """,
        reply => $"{reply.RowCount}: {string.Join(' ', reply.Ids)}");

    private static Question Locate(string? filter, string rows, string sort, string order, int key) => new(
        "locate",
        "locate",
        new { filter, sort, key },
        $"select coalesce((select n from (select id, row_number() over (order by {order}) - 1 as n from {rows}) r where id = {key})::text, '-')",
        reply => Text(reply["index"]));

    private static Question Totals(string? filter, string rows) => new(
        "totals",
        "query",
        new { filter, limit = 1, aggregates = new[] { Of("sum", "amount"), Of("count", "day"), Of("max", "rank"), Of("avg", "amount") } },
        $"select concat_ws(' ', {Number("sum(amount)")}, count(day), {Number("max(rank)")}, {Number("avg(amount)")}) from {rows}",
        reply => Texts(reply["totals"], "sum", "count", "max", "avg"));

    private static Question Groups(string? filter, string rows) => new(
        "groups",
        "query",
        new { filter, groupBy = new[] { "kind" }, aggregates = new[] { Of("sum", "amount"), Of("min", "day") } },
        $"""
        select array_to_string(array(
            select concat_ws(' ', coalesce(kind, '-'), count(*), {Number("sum(amount)")}, coalesce(min(day)::text, '-'))
            from {rows} group by kind order by kind nulls first), ', ')
        """,
        reply => string.Join(", ", reply.Rows.Select(row => Texts(row, "kind", "_count", "sum", "min"))));

    private static Question Facet(string? filter, string rows) => new(
        "facet",
        "facets",
        new { filter, facets = new[] { "kind" } },
        $"""select array_to_string(array(select v from (select coalesce(kind, '-') || ' ' || count(*) from {rows} group by kind) f(v) order by v collate "C"), ', ')""",
        reply => string.Join(", ", reply["facets"].GetProperty("kind").GetProperty("values").EnumerateArray()
            .Select(value => Texts(value, "value", "count")).Order(StringComparer.Ordinal)));

    private static object Of(string fn, string field) => new { fn, field, @as = fn };

    private static string Number(string sql) => $"coalesce(trim_scale(round({sql}::numeric, 6))::text, '-')";

    private static string Texts(JsonElement row, params string[] members) => string.Join(' ', members.Select(name => Text(row.GetProperty(name))));

    private static string Text(decimal number) => number.ToString("0.######", CultureInfo.InvariantCulture);

    private static string Text(JsonElement cell) => cell.ValueKind switch
    {
        JsonValueKind.Null => "-",
        JsonValueKind.Number => Text(cell.GetDecimal()),

        // A number with more digits than a double holds comes as text.
        _ when decimal.TryParse(cell.GetString(), CultureInfo.InvariantCulture, out var number) => Text(number),
        _ => cell.GetString()!,
    };
}
