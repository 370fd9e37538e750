using System.Text.Json;
using CsCheck;
using GridApi.Tests.Harness;

namespace GridApi.Tests.Properties;

/// <summary>Random rows, full of ties and nulls, held in memory and in a table, a keyless copy and a view.</summary>
public sealed class SampleTable() : ServedDatabase(
    $$"""
    create table samples (id int primary key, {{string.Join(", ", Columns.Select(column => $"{column.Name} {column.Type}"))}});
    insert into samples select * from json_populate_recordset(null::samples, $json${{JsonSerializer.Serialize(Rows)}}$json$)
        order by md5(id::text);
    create index on samples (n, id);
    create index on samples (kind, day desc);
    create table keyless as table samples;
    create view viewed as table samples;
    """,
    """{"grids": {"samples": {}, "keyless": {}, "viewed": {}, "browser": {"table": "samples", "tieBreak": "asc"}}}""")
{
    /// <summary>Whole numbers are decimals too, and dates are text that sorts as they do.</summary>
    public static readonly SampleColumn[] Columns =
    [
        new("n", "int", [null, -2m, -1m, 0m, 1m, 2m, 10m]),
        new("rank", "int8 not null", [-1m, 1m, 2m]),
        new("amount", "numeric", [null, -1.5m, 0m, 0.25m, 1m, 1.5m, 100m]),
        new("word", "text", [null, "", " ", "a", "A", "ab", "a_b", "a%", "b\\", "é", "Éa", "z'"]),
        new("kind", "varchar(9) not null", ["a", "b", "Ab"]),
        new("day", "date", [null, "1999-12-31", "2024-02-28", "2024-02-29", "2024-03-01"]),
        new("flag", "bool", [null, false, true]),
        new("tags", "text[]", [null, Array.Empty<string>(), new[] { "a" }, new[] { "a", "b" }, new[] { "b", "c" }]),
    ];

    public static readonly IReadOnlyList<Dictionary<string, object?>> Rows =
    [
        .. Enumerable.Range(1, 60).Select(id => Columns
            .Select((column, index) => (column.Name, Gen.OneOf(column.Values).Seeded((id * 100) + index, 1).Single()))
            .Append(("id", (decimal)id))
            .ToDictionary()),
    ];
}

public sealed record SampleColumn(string Name, string Type, object?[] Values)
{
    public bool IsNumber => Values[^1] is decimal;

    public bool IsText => Name is "word" or "kind";

    public bool IsArray => Values[^1] is string[];
}
