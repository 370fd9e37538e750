using System.Text.Json;
using System.Text.RegularExpressions;

namespace GridApi.Bench.Contenders;

/// <summary>A timed reply. It is parsed only on demand, so that no time passes between a sequence's requests.</summary>
internal sealed partial record Answer(Contender Contender, Window Window, double Milliseconds, string Head, string Body)
{
    public string? Strategy => StrategyHeader().Match(Head) is { Success: true } match ? match.Groups[1].Value : null;

    public void RequireSameAs(Answer other) => Require(other.Describe(Window.Fields), Window.Fields, other.Contender.Name);

    public void RequireIds(IEnumerable<long> ids, long count) =>
        Require([$"count {count}", .. ids.Select(id => $"id {id}")], ["id"], "SQL");

    [GeneratedRegex("^Server-Timing:.*strategy;desc=\"([^\"]*)\"", RegexOptions.Multiline | RegexOptions.IgnoreCase)]
    private static partial Regex StrategyHeader();

    /// <summary>Sets aside the ways to write one value: 12.5 and 12.50, or Z and +00:00.</summary>
    private static string Spell(string field, JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.Number => $"{value.GetDouble()}",
        JsonValueKind.String when field == "ordered_at" => $"{value.GetDateTimeOffset().UtcDateTime:O}",
        JsonValueKind.String => $"'{value.GetString()}'",
        _ => value.GetRawText(),
    };

    private void Require(string[] expected, IReadOnlyList<string> fields, string source)
    {
        foreach (var (mine, theirs) in Describe(fields).Zip(expected))
        {
            if (mine != theirs)
                throw new InvalidDataException($"The answers to {Window} differ.\n{Contender.Name}: {mine}\n{source}: {theirs}");
        }
    }

    /// <summary>A line for the count, and one for each row. Every window that the benchmark asks for is a full one.</summary>
    private string[] Describe(IReadOnlyList<string> fields)
    {
        var reply = JsonElement.Parse(Body);
        var rows = reply.GetProperty(Contender.RowsMember);
        if (rows.GetArrayLength() != Window.Size)
            throw new InvalidDataException($"{Contender.Name} gave {rows.GetArrayLength()} rows for {Window}, not {Window.Size}.");

        return
        [
            Window.Counted ? $"count {reply.GetProperty(Contender.CountMember).GetInt64()}" : "no count",
            .. rows.EnumerateArray()
                .Select(row => string.Join(", ", fields.Select(name => $"{name} {Spell(name, row.GetProperty(name))}"))),
        ];
    }
}
