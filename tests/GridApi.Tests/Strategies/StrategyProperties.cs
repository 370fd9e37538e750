namespace GridApi.Tests.Strategies;

[Collection(nameof(QuietDatabase))]
public class StrategyProperties(QuietDatabase quiet)
{
    private static readonly string[] Sorts = ["", "rank", "-rank", "day", "-day", "size", "-size,day", "day,-rank", "label"];

    private static readonly (string? Json, string Sql)[] Filters =
    [
        (null, "true"),
        (null, "true"),
        ("""{"field":"size","op":"ge","value":8}""", "size >= 8"),
        ("""{"field":"day","op":"ne","value":"2020-03-01"}""", "day is distinct from '2020-03-01'"),
        ("""{"field":"rank","op":"lt","value":40}""", "rank < 40"),
    ];

    [Fact]
    public async Task Every_strategy_equals_plain_SQL_with_writes_between_requests()
    {
        var random = new Random(4);
        var strategies = new HashSet<string?>();
        for (var round = 0; round < 36; round++)
        {
            var (grid, table, key) = (round % 6) switch
            {
                2 => ("pairs", "pairs", "shard,id"),
                3 => round % 4 == 1 ? ("keyless", "keyless", "ctid") : ("seen", "items", "id"),
                4 => ("guarded", "guarded", "id"),
                _ => ("items", "items", "id"),
            };
            var (sort, filter) = (Sorts[random.Next(Sorts.Length)], Filters[random.Next(Filters.Length)]);
            var ties = key.Split(',').Select(name => sort.Split(',')[^1].StartsWith('-') ? "-" + name : name);
            var order = string.Join(", ", sort.Split(',', StringSplitOptions.RemoveEmptyEntries).Concat(ties)
                .Select(name => name[0] == '-' ? name[1..] + " desc nulls last" : name + " nulls first"));
            int[]? expected = null;
            var start = 0;
            for (var step = 0; step < 7; step++)
            {
                if (random.Next(5) == 0)
                {
                    await quiet.ExecuteAsync(Write(table, random, 100_000 + (round * 10) + step));
                    expected = null;
                }

                expected ??= await quiet.ScalarAsync<int[]>($"select array(select id from {grid} where {filter.Sql} order by {order})");
                var limit = random.Next(4) == 0 ? random.Next(1500) : 50;
                start = Math.Max(0, random.Next(5) switch
                {
                    0 => start + limit,
                    1 => expected.Length - random.Next(-20, 300),
                    2 => (random.Next(expected.Length) / 1024 * 1024) + random.Next(-1, 2),
                    _ => random.Next(expected.Length),
                });
                var count = random.GetItems(["exact", "auto", "none"], 1)[0];
                var query = $$"""
                    {"filter":{{filter.Json ?? "null"}},"sort":"{{sort}}","fields":["id"],"start":{{start}},"limit":{{limit}},"count":"{{count}}"}
                    """;
                var reply = await quiet.Server.QueryAsync(grid, query);
                Assert.True(
                    reply.Ids.SequenceEqual(expected.Skip(start).Take(limit))
                    && reply.HasMore == start + limit < expected.Length
                    && reply.RowCount == (count == "none" ? null : expected.Length),
                    $"{grid} {query} by {reply.Strategy}, of {expected.Length} rows: {reply}");
                strategies.Add(reply.Strategy);
            }
        }

        Assert.Equal(["bookmarks", "deferred-join", "key-run", "nearer-end", "plain"], strategies.Order());
    }

    private static string Write(string table, Random random, int newId) => random.Next(3) switch
    {
        0 => $"delete from {table} where id % 3000 = {random.Next(3000)}",
        1 => $"update {table} set rank = 0, size = 9, day = null, label = '' where id % 3000 = {random.Next(3000)}",
        _ => $"insert into {table} values ({newId}, 0, 1, 8, '0', '2020-01-01')",
    };
}
