using System.Buffers;
using System.Text;
using System.Text.Json;
using GridApi.Core.Dialects;
using GridApi.Core.Dialects.Text;
using GridApi.Core.Errors;
using GridApi.Core.Filters;
using GridApi.Core.Grids;
using GridApi.Core.Input;
using GridApi.Core.Schema;
using GridApi.Core.Settings;
using NodaTime;

namespace GridApi.Tests.TextForm;

public sealed class TextPrinterTests
{
    private static readonly string[] Names = ["name", "day", "first name", "not", "Search", "null", "a`b", "a.b.0", "größe", "2x", "in"];

    private static readonly string[] Scalars =
    [
        "0", "-12", "1.50", "-1E-7", "123456789012345678901234567890", "true", "null", "\"\"", "\"it's\"", "\"''\"", "\"‘a’ \\\"b\\\"\"",
        "\"a\\nb\\\\\"", "\") AND (\"", "\"%TODAY%\"", "\"😀\"", """{"variable":"today"}""", """{"variable":"daysAgo","args":[-2]}""",
        """{"variable":"a b"}""", """{"variable":"age","args":["2"]}""", """{"type":"Point","coordinates":[1,2]}""", """{"a":"}"}""", "[1]",
    ];

    private static readonly Collation Default = new("pg_catalog", "default", true, true);

    private static readonly Table Table = new(
        "public", "things", TableKind.Table, [.. Names.Select(name => new Column(name, new(FieldType.Date, "date"), true, null))]);

    private static readonly Grid Grid = GridBuilder.Build(new([Table], ["public"], [], Default, true), new())[0];

    [Theory]
    [InlineData("(name = 'John' OR name SW 'Ma') AND day BETWEEN 20 AND 40")]
    [InlineData("NOT (name IS NOT NULL AND `first name` NOT IN ('it''s', NULL)) OR day < @weeksAgo(2)")]
    [InlineData("name STARTS WITH day IGNORE CASE MATCH ACCENTS AND SEARCH 'two words'")]
    public void A_text_in_the_usual_spelling_prints_as_itself(string text) => Assert.Equal(text, TextPrinter.Print(Parse(text)));

    [Fact]
    public void Any_filter_prints_as_text_that_reads_back_the_same()
    {
        var random = new Random(3);
        for (var round = 0; round < 3000; round++)
        {
            var json = JsonInput.Parse(AnyFilter(random, depth: 3), InputPath.Root["filter"], Grid.Limits);
            var filter = new CanonicalDialect().Read(json, new(Grid, DateTimeZone.Utc));

            Assert.Equal(Canonical(filter), Canonical(Parse(TextPrinter.Print(filter))));
        }
    }

    private static Filter? Parse(string text) =>
        new TextDialect().Read(InputValue.Of(text, InputPath.Root["filter"]), new(Grid, DateTimeZone.Utc));

    private static string Canonical(Filter? filter)
    {
        var bytes = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(bytes))
            CanonicalWriter.Write(filter, json);
        return Encoding.UTF8.GetString(bytes.WrittenSpan);
    }

    private static string AnyFilter(Random random, int depth)
    {
        T Pick<T>(params T[] choices) => choices[random.Next(choices.Length)];
        string Several(int min, Func<string> one) => $"[{string.Join(',', Enumerable.Range(0, min + random.Next(3)).Select(_ => one()))}]";
        string Field() => $"\"field\":\"{Pick(Names)}\"";
        string Value() => random.Next(8) == 0 ? $"{{{Field()}}}" : Pick(Scalars);
        string Option(string name) => Pick("", "", $",\"{name}\":true", $",\"{name}\":false");

        var op = Pick(Enum.GetValues<Op>());
        var value = !op.TakesValue() ? "null" : random.Next(2) == 0 ? Several(0, Value) : Value();
        return random.Next(depth == 0 ? 3 : 0, 9) switch
        {
            0 or 1 => $$"""{"{{Pick("and", "or")}}":{{Several(2, () => AnyFilter(random, depth - 1))}}}""",
            2 => $$"""{"not":{{AnyFilter(random, depth - 1)}}}""",
            3 => """{"search":"it's  two"}""",
            _ => $$"""{{{Field()}},"op":"{{op.Name()}}","value":{{value}}{{Option("ignoreCase")}}{{Option("ignoreAccents")}}}""",
        };
    }
}
