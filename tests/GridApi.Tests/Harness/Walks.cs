using System.Text.Json;

namespace GridApi.Tests.Harness;

/// <summary>Reads all of a query's rows in small windows.</summary>
public static class Walks
{
    /// <summary>Asserts that ranges, <c>after</c> and <c>before</c> each give the rows of one big window, and gives that window.</summary>
    public static async Task<Reply> WalkAsync(this TestServer server, string grid, object query, int limit)
    {
        Task<Reply> WindowAsync(object window) => server.QueryAsync(grid, Json.Merge(query, window));

        var whole = await WindowAsync(new { limit = 10_000 });
        var expected = Texts(whole.Rows);
        Assert.False(whole.HasMore);

        var ranges = new List<string>();
        for (var start = 0; start < expected.Count; start += limit)
            ranges.AddRange(Texts((await WindowAsync(new { start, limit })).Rows));
        Assert.Equal(expected, ranges);

        var window = await WindowAsync(new { limit });
        var forward = Texts(window.Rows);
        while (window.Next is { } after && forward.Count <= expected.Count)
        {
            window = await WindowAsync(new { after, limit });
            Assert.NotEmpty(window.Rows);
            forward.AddRange(Texts(window.Rows));
        }

        Assert.Equal(expected, forward);
        Assert.False(window.HasMore);

        var backward = Texts(window.Rows);
        while (window.Previous is { } before && backward.Count <= expected.Count)
        {
            window = await WindowAsync(new { before, limit });
            Assert.NotEmpty(window.Rows);
            Assert.True(window.HasMore);
            backward.InsertRange(0, Texts(window.Rows));
        }

        Assert.Equal(expected, backward);
        return whole;
    }

    private static List<string> Texts(JsonElement[] rows) => [.. rows.Select(row => row.GetRawText())];
}
