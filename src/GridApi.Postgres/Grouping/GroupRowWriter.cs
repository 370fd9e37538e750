using System.Text.Json;
using GridApi.Core.Queries;
using GridApi.Core.Schema;
using GridApi.Postgres.Windows;
using Npgsql;

namespace GridApi.Postgres.Grouping;

/// <summary>Writes a group's row as JSON, with the member names that the requesting client expects.</summary>
internal sealed class GroupRowWriter
{
    // The value of _children for a group with an unknown number of children.
    private const int SomeChildren = -1;

    private readonly BoundGroups groups;
    private readonly ResultCells cells;
    private readonly bool hasIds;
    private readonly int? keyOrdinal;
    private readonly string? keyName;
    private readonly int countOrdinal;
    private readonly List<(string Name, int Ordinal)> values;
    private readonly string[] parentKeys;

    public GroupRowWriter(BoundQuery query, ResultCells cells, GroupedRows rows, List<GroupColumn> columns)
    {
        this.cells = cells;
        groups = query.Groups!;
        hasIds = query.Query.HasRowIds;
        keyOrdinal = rows.Keys is [var only] ? cells.Add(only) : null;
        keyName = groups.Level?.Name;
        countOrdinal = cells.Add(rows.CountRows());
        values = columns.ConvertAll(column => (column.Name, cells.Add(rows.Value(column))));
        parentKeys = [.. groups.Query.Keys.Select(input => input.Json.GetRawText())];

        // Where a column is both grouped and aggregated, only one of the two can have its name.
        if (Options.OnNameClash is NameClash.KeepKey)
        {
            values.RemoveAll(value => value.Name == keyName);
        }
        else if (values.Exists(value => value.Name == keyName))
        {
            keyName = null;
        }
    }

    private GroupOptions Options => groups.Query.Options;

    public void Write(NpgsqlDataReader reader, Utf8JsonWriter json)
    {
        json.WriteStartObject();
        if (keyOrdinal is { } ordinal && keyName is not null)
        {
            json.WritePropertyName(keyName);

            if (Options.TreatsNullAsEmpty && reader.IsDBNull(ordinal))
            {
                json.WriteStringValue("");
            }
            else
            {
                cells.Write(reader, ordinal, json);
            }
        }

        json.WriteNumber(BoundGroups.CountName, reader.GetInt64(countOrdinal));
        cells.WriteMembers(reader, values, json);
        if (hasIds)
        {
            WriteIdentity(reader, json);
        }

        json.WriteEndObject();
    }

    private void WriteIdentity(NpgsqlDataReader reader, Utf8JsonWriter json)
    {
        JsonElement? keyValue = keyOrdinal is { } ordinal ? cells.ToJson(reader, ordinal) : null;
        var id = GroupIds.Of(keyValue is null ? parentKeys : parentKeys.Append(keyValue.Value.GetRawText()));
        json.WriteString("_id"u8, id);
        if (Options.WritesKeyAndChildren)
        {
            var isDeepest = parentKeys.Length + 1 >= groups.By.Count;
            json.WriteString(BoundGroups.KeyName, (keyValue is null ? null : TextOf(keyValue.Value)) ?? id);

            // A pivot's deepest groups never open, but a row without children would be drawn as a leaf, which has no label.
            json.WriteNumber("_children"u8, isDeepest ? reader.GetInt64(countOrdinal) : SomeChildren);
        }
    }

    /// <summary>A key as the text of <c>_key</c>, or null if no text would be read back as this key.</summary>
    private string? TextOf(JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.String => value.GetString() is { } text && !text.StartsWith(GroupIds.Prefix, StringComparison.Ordinal) ? text : null,
        JsonValueKind.Null => null,
        _ => groups.Level!.Operand.Type.Kind is FieldType.Json ? null : value.GetRawText(),
    };
}
