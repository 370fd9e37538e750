using System.Text.Json.Nodes;

namespace GridApi.Tests.Dialects;

/// <summary>Makes a few random changes to a filter, mostly with words and values that mean something in some dialect.</summary>
internal sealed class FilterMangler(Random random)
{
    private static readonly string[] Fields =
        "id name age ok day at clock mood uid tags span doc doc.n team_id.title spot searchText".Split(' ');

    private static readonly string[] Members = """
        and or not field op operator operation value values valueTo valueSource type args arg filters groups children rules items
        conditions combinator logic filterType filter filterTo dateFrom scheme enabled muted ignoreCase area variable
        """.Split(' ', '\n');

    private static readonly string[] Words = """
        and or xor NOT ! ~ = != < >= eq lt in notIn between notBetween not_between BT CP IN NOT_IN BETWEEN IS_NULL is is_not isAnyOf
        contains doesNotBeginWith includes_all overlaps before isempty inRange blank field date set multi text number join
        """.Split(' ', '\n');

    private static readonly JsonArray Values = JsonNode.Parse("""
        [null, true, 0, -1, 1.5, 1e400, 99999999999999999999999999999999, "", " ", "1,2", "\\", "'", "(", "%_", "😀", "NaN", "1e999",
         "2024-05-01", "0000-01-01", "9999-12-31T23:59:59-12:00", "+0200000-01-01", "-infinity", "2024-05-01T00:00:00.000000001Z",
         "/Date(-99999999999999999)/", "%AGE%{99999999999}", "%TODAY%", "{", "[[", [], [null], [[]], [1, 2], ["a", {}],
         ["2024-05-01", "2024-05-02"], {}, {"field": "age"}, {"variable": "today"}]
        """)!.AsArray();

    public JsonNode? Mangle(string filter)
    {
        var holder = new JsonArray(JsonNode.Parse(filter));
        for (var changes = random.Next(1, 5); changes > 0; changes--)
        {
            var slots = Slots(holder).ToList();
            var (parent, index) = slots[random.Next(slots.Count)];
            var old = parent[index];
            var copy = slots[random.Next(slots.Count)];
            switch (random.Next(8), parent)
            {
                case (0, JsonObject members):
                    members.RemoveAt(index);
                    break;
                case (0, JsonArray items) when items != holder:
                    items.RemoveAt(index);
                    break;
                case (1, JsonObject members):
                    members[Pick(random.Next(3) == 0 ? Fields : Members)] = random.Next(2) == 0 ? old?.DeepClone() : AnyValue();
                    break;
                case (2, _):
                    parent[index] = copy.Parent[copy.Index]?.DeepClone();
                    break;
                default:
                    parent[index] = old is JsonValue value && value.TryGetValue(out string? text) ? Change(text) : AnyValue();
                    break;
            }
        }

        return holder[0]?.DeepClone();
    }

    private static IEnumerable<(JsonNode Parent, int Index)> Slots(JsonNode? node) =>
        Enumerable.Range(0, node switch { JsonObject members => members.Count, JsonArray items => items.Count, _ => 0 })
            .SelectMany(index => Slots(node![index]).Prepend((node, index)));

    private JsonNode? Change(string text)
    {
        if (text.Split(' ') is { Length: > 2 } words)
        {
            words[random.Next(words.Length)] = random.Next(3) switch { 0 => Pick(Fields), 1 => Pick(Words), _ => $"{AnyValue()}" };
            return string.Join(' ', words);
        }

        return Fields.Contains(text) ? Pick(Fields) : random.Next(3) == 0 ? AnyValue() : Pick(Words);
    }

    private JsonNode? AnyValue() => Values[random.Next(Values.Count)]?.DeepClone();

    private string Pick(string[] choices) => choices[random.Next(choices.Length)];
}
