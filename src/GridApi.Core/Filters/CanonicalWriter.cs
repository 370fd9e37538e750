using System.Text.Json;

namespace GridApi.Core.Filters;

/// <summary>Writes a filter as canonical JSON.</summary>
internal static class CanonicalWriter
{
    public static void Write(Filter? filter, Utf8JsonWriter json)
    {
        if (filter is null)
        {
            json.WriteNullValue();
            return;
        }

        json.WriteStartObject();
        switch (filter)
        {
            case GroupFilter group:
                json.WriteStartArray(group.Junction is Junction.And ? "and" : "or");
                foreach (var item in group.Items)
                {
                    Write(item, json);
                }

                json.WriteEndArray();
                break;
            case NotFilter not:
                json.WritePropertyName("not");
                Write(not.Inner, json);
                break;
            case SearchFilter search:
                json.WriteString("search", string.Join(' ', search.Words));
                break;
            case RelationFilter related:
                json.WriteString("field", related.Relation.Text);
                json.WriteString("op", related.OpName);
                if (related.Inner is not null)
                {
                    json.WritePropertyName("value");
                    Write(related.Inner, json);
                }

                break;
            case LeafFilter leaf:
                WriteLeaf(leaf, json);
                break;
        }

        json.WriteEndObject();
    }

    private static void WriteLeaf(LeafFilter leaf, Utf8JsonWriter json)
    {
        json.WriteString("field", leaf.Field.Text);
        json.WriteString("op", leaf.Op.Name());
        if (!leaf.Value.IsNull)
        {
            json.WritePropertyName("value");
            leaf.Value.Json.WriteTo(json);
        }

        if (leaf.IgnoreCase is { } ignoreCase)
        {
            json.WriteBoolean("ignoreCase", ignoreCase);
        }

        if (leaf.IgnoreAccents is { } ignoreAccents)
        {
            json.WriteBoolean("ignoreAccents", ignoreAccents);
        }
    }
}
