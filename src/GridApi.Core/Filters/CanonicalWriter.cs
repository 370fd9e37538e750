using System.Text.Json;
using GridApi.Core.Input;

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
            case SavedReference saved:
                json.WriteString("saved", saved.Id);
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
                WriteLeaf(leaf.Field.Text, leaf.OpName, leaf.Value, leaf.IgnoreCase, leaf.IgnoreAccents, json);
                break;
            case UnresolvedFilter { Name: { } field, Operator: { } op } custom:
                WriteLeaf(field, op, custom.Value, custom.IgnoreCase, custom.IgnoreAccents, json);
                break;
            case UnresolvedFilter unresolved:
                json.WritePropertyName(unresolved.Member);
                unresolved.Value.Json.WriteTo(json);
                break;
        }

        json.WriteEndObject();
    }

    private static void WriteLeaf(string field, string op, InputValue value, bool? ignoreCase, bool? ignoreAccents, Utf8JsonWriter json)
    {
        json.WriteString("field", field);
        json.WriteString("op", op);
        if (!value.IsNull)
        {
            json.WritePropertyName("value");
            value.Json.WriteTo(json);
        }

        if (ignoreCase is { } ignoresCase)
        {
            json.WriteBoolean("ignoreCase", ignoresCase);
        }

        if (ignoreAccents is { } ignoresAccents)
        {
            json.WriteBoolean("ignoreAccents", ignoresAccents);
        }
    }
}
