using System.Text.Json;
using GridApi.Core.Binding;
using GridApi.Core.Errors;
using GridApi.Core.Filters;
using GridApi.Core.Grids;
using NodaTime;

namespace GridApi.AspNetCore.Replies;

/// <summary>Writes the members of a description that say what may be edited, and by which rules.</summary>
internal static class EditingDescription
{
    public static void WriteGrid(Utf8JsonWriter json, Grid grid)
    {
        json.WriteBoolean("editable", grid.Editing?.CanUpdate is true);
        json.WriteBoolean("insertable", grid.Editing?.CanInsert is true);
        json.WriteBoolean("deletable", grid.Editing?.CanDelete is true);
        WriteWhen(json, grid, grid.Editing?.When);
    }

    public static void WriteField(Utf8JsonWriter json, Grid grid, Field field)
    {
        var editing = grid.Editing?.Fields.GetValueOrDefault(field.Name);
        json.WriteBoolean("editable", editing?.CanUpdate is true);
        json.WriteBoolean("insertable", editing?.CanInsert is true);
        json.WriteBoolean("required", editing?.IsRequired is true);
        WriteWhen(json, grid, editing?.When);
        var rules = editing?.Rules ?? new();
        var rulesByName = new Dictionary<string, object?>
        {
            ["required"] = rules.IsRequired ? true : null,
            ["min"] = rules.Min?.Setting.Json,
            ["max"] = rules.Max?.Setting.Json,
            ["maxLength"] = rules.MaxLength,
            ["pattern"] = rules.Pattern?.Setting,
        };
        json.WritePropertyName("validate");
        JsonSerializer.Serialize(json, rulesByName.Where(rule => rule.Value is not null).ToDictionary());
    }

    private static void WriteWhen(Utf8JsonWriter json, Grid grid, EditableWhen? when)
    {
        json.WritePropertyName("editableWhen");
        CanonicalWriter.Write(when is not null && NamesOnlyFieldsOf(grid, when.Filter) ? when.Filter : null, json);
    }

    private static bool NamesOnlyFieldsOf(Grid grid, Filter filter)
    {
        try
        {
            FilterBinder.Bind(filter, new(grid, DateTimeZone.Utc));
            return true;
        }
        catch (RequestException)
        {
            return false;
        }
    }
}
