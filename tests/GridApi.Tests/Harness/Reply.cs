using System.Text.Json;
using System.Text.RegularExpressions;

namespace GridApi.Tests.Harness;

/// <summary>An HTTP response. Reading a member of it asserts that it is a success.</summary>
public sealed record Reply(int Status, string? MediaType, string Text)
{
    private readonly Lazy<JsonElement> body = new(() => JsonElement.Parse(Text, new() { MaxDepth = 100_000 }));

    /// <summary>The Server-Timing header.</summary>
    public string Timing { get; init; } = "";

    public string? Strategy => Metric("strategy");

    /// <summary>What came from the cache, such as "count=exact positions=stale".</summary>
    public string? Reused => Metric("cache");

    /// <summary>Whatever the status.</summary>
    public JsonElement Body => body.Value;

    public JsonElement[] Rows => [.. this["rows"].EnumerateArray()];

    public List<int> Ids => [.. Rows.Select(row => row.GetProperty("id").GetInt32())];

    public long? RowCount => this["rowCount"].Deserialize<long?>();

    public bool IsExact => this["rowCountIsExact"].GetBoolean();

    public bool HasMore => this["hasMore"].GetBoolean();

    public string? Next => this["next"].GetString();

    public string? Previous => this["previous"].GetString();

    public JsonElement this[string member]
    {
        get
        {
            Assert.True(Status is >= 200 and < 300, ToString());
            return Body.GetProperty(member);
        }
    }

    public JsonElement[] Column(string field) => [.. Rows.Select(row => row.GetProperty(field))];

    /// <summary>Asserts problem details with an error at the path, if one is given, and each of the words in <c>detail</c>.</summary>
    public void AssertProblem(int status, string code, string? path = null, params string[] words)
    {
        Assert.True(Status == status && MediaType == "application/problem+json", $"Expected a {status} problem, but got {this}");
        Assert.True(Body.GetProperty("code").GetString() == code, $"Expected {code}, but got {this}");
        var detail = Body.GetProperty("detail").GetString();
        Assert.False(string.IsNullOrWhiteSpace(detail), ToString());
        foreach (var word in words)
            Assert.True(detail.Contains(word, StringComparison.Ordinal), $"Expected '{word}' in: {detail}");
        if (status is 400 or 422)
            Assert.NotEmpty(Body.GetProperty("errors").EnumerateObject());
        if (path is not null)
            Assert.True(Body.GetProperty("errors").TryGetProperty(path, out _), $"Expected an error at {path}, but got {this}");
    }

    public void AssertInvalid(string? path = null, params string[] words) => AssertProblem(400, "invalid_request", path, words);

    public void AssertLimit(string limit) => AssertProblem(400, "limit_exceeded", null, limit);

    private string? Metric(string name) => Regex.Match(Timing, $"{name};desc=\"([^\"]*)\"") is { Success: true } match ? match.Groups[1].Value : null;

    public override string ToString() => $"{Status} {MediaType} {Text[..Math.Min(Text.Length, 1000)]}";
}
