using System.Text.Json;
using GridApi.Tests.Harness;

namespace GridApi.Tests.Schemas;

public sealed class TypeTests(TypeSamples data) : IClassFixture<TypeSamples>
{
    private static readonly string[] Operators =
    [
        "isNull", "isNotNull", "isEmpty", "isNotEmpty", "isBlank", "isNotBlank", "eq", "ne", "lt", "le", "gt", "ge", "in", "notIn",
        "between", "notBetween", "contains", "notContains", "startsWith", "endsWith", "like", "hasAny", "hasAll", "hasNone", "overlaps",
        "within", "intersects", "near",
    ];

    private static readonly string[] AwkwardValues =
    [
        "\"\"", "\"xyz\"", "\"'(\\\\\"", "\"\\u0000\"", "\"\\ud800\"", "\"\\ufffe\"", "1e999999", "1e-999", "1e39", "-1", "0.5", "true",
        "99999999999999999999", "\"NaN\"", "\"infinity\"", "\"0000-00-00\"", "\"9999-12-31\"", "\"0001-01-01T00:00:00+18:00\"",
        "\"2024-02-30\"", "{}", "[[]]", """{"field":"id"}""", """{"field":"w"}""",
    ];

    private readonly TestServer server = data.Server;

    public static TheoryData<string> ScalarTypes => [.. TypeSamples.Scalars.Select(sample => sample.Type)];

    public static TheoryData<string> OrderedTypes => [.. TypeSamples.Scalars.Concat(TypeSamples.Containers).Select(sample => sample.Type)];

    [Theory]
    [MemberData(nameof(TypeSamples.AllTypes), MemberType = typeof(TypeSamples))]
    public async Task Is_read_and_tested_for_null(string type)
    {
        var grid = TypeSamples.GridOf(type);
        var values = (await server.QueryAsync(grid)).Column("v");

        Json.AssertEqual(TypeSamples.All.Single(sample => sample.Type == type).Served ?? values[1].GetRawText(), values[1]);
        Assert.Equal([false, false, true], values[1..].Select(value => value.ValueKind is JsonValueKind.Null));
        Assert.Equal([4], (await server.FilterAsync(grid, "v", "isNull")).Ids);
        Assert.Equal([1, 2, 3], (await server.FilterAsync(grid, "v", "isNotNull")).Ids);
    }

    [Theory]
    [MemberData(nameof(ScalarTypes))]
    public async Task Compares_with_the_values_that_it_serves(string type)
    {
        var grid = TypeSamples.GridOf(type);
        var served = (await server.QueryAsync(grid)).Column("v").Select(value => value.GetRawText()).ToArray();
        var (low, middle, high) = (served[0], served[1], served[2]);
        (string Op, string Value, int[] Ids)[] cases =
        [
            ("eq", low, [1]), ("eq", middle, [2]), ("eq", high, [3]), ("ne", middle, [1, 3, 4]),
            ("lt", middle, [1]), ("le", middle, [1, 2]), ("gt", middle, [3]), ("ge", middle, [2, 3]),
            ("in", $"[{low},{high}]", [1, 3]), ("notIn", $"[{middle},{high}]", [1, 4]),
            ("between", $"[{middle},{high}]", [2, 3]), ("notBetween", $"[{low},{middle}]", [3, 4]),
            ("ne", """{"field":"w"}""", [1, 3, 4]), ("ge", """{"field":"w"}""", [2, 3]),
        ];

        foreach (var (op, value, ids) in cases)
            Assert.Equal(
                $"{op} {value} {Json.Text(ids)}", $"{op} {value} {Json.Text((await server.FilterAsync(grid, "v", op, value)).Ids)}");
    }

    [Fact]
    public async Task Any_scalar_is_a_key()
    {
        var grids = TypeSamples.Scalars.ToDictionary(sample => TypeSamples.GridOf(sample.Type), _ => new { key = new[] { "v" } });
        await using var keyed = await TestServer.StartAsync(data.Database, Json.Text(new { grids }));

        foreach (var grid in grids.Keys)
        {
            foreach (var row in (await server.QueryAsync(grid)).Rows[1..3])
            {
                var found = await keyed.GetAsync(TestServer.PathOf(grid, $"rows/{Uri.EscapeDataString($"{row.GetProperty("v")}")}"));
                Json.AssertEqual(row.GetRawText(), found.Body);
            }
        }
    }

    [Theory]
    [MemberData(nameof(OrderedTypes))]
    public async Task Sorts_as_PostgreSQL_does(string type)
    {
        Assert.Equal([4, 1, 2, 3], (await server.WalkAsync(TypeSamples.GridOf(type), new { sort = new[] { "w", "v" } }, 1)).Ids);
        Assert.Equal([3, 2, 1, 4], (await server.WalkAsync(TypeSamples.GridOf(type), new { sort = new[] { "-v" } }, 2)).Ids);
    }

    [Theory]
    [MemberData(nameof(TypeSamples.AllTypes), MemberType = typeof(TypeSamples))]
    public async Task Takes_what_its_description_offers_and_refuses_the_rest(string type)
    {
        var grid = TypeSamples.GridOf(type);
        var field = (await server.GetAsync(TestServer.PathOf(grid)))["fields"][1];
        var offered = field.GetProperty("operators").Deserialize<string[]>()!;

        foreach (var op in offered.Where(op => op.StartsWith("is", StringComparison.Ordinal)))
            Assert.Equal(!op.StartsWith("isNot", StringComparison.Ordinal), (await server.FilterAsync(grid, "v", op)).Ids.Contains(4));
        foreach (var op in Operators.Except(offered))
            (await server.FilterAsync(grid, "v", op, "1")).AssertInvalid("filter.op");
        foreach (var op in offered.Intersect(["eq", "contains", "hasAny"]))
        {
            var cell = (await server.QueryAsync(grid)).Column("v")[1];
            if (op != "contains" || field.GetProperty("type").GetString() is not ("range" or "json"))
                Assert.Contains(2, (await server.FilterAsync(grid, "v", op, cell.GetRawText())).Ids);
        }

        if (field.GetProperty("sortable").GetBoolean())
            Assert.Equal(4, (await server.WalkAsync(grid, new { sort = new[] { "v" } }, 1)).Ids[0]);
        else
            (await server.QueryAsync(grid, """{"sort":[{"field":"v"}]}""")).AssertInvalid("sort[0].field");
    }

    [Theory]
    [MemberData(nameof(TypeSamples.AllTypes), MemberType = typeof(TypeSamples))]
    public async Task Serves_or_refuses_any_value(string type)
    {
        var grid = TypeSamples.GridOf(type);
        var offered = (await server.GetAsync(TestServer.PathOf(grid)))["fields"][1].GetProperty("operators").Deserialize<string[]>()!;
        var own = (await server.QueryAsync(grid)).Column("v")[1].GetRawText();

        foreach (var op in offered.Intersect(["le", "in", "contains", "hasAll", "within"]))
        {
            foreach (var value in AwkwardValues.Append(own))
            {
                var reply = await server.FilterAsync(grid, "v", op, op is "le" or "contains" ? value : $"[{value},{value}]");
                if (reply.Status != 200)
                    reply.AssertInvalid();
            }
        }
    }
}
