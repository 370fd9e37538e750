using System.Text.Json;
using GridApi.Core.Binding;
using GridApi.Core.Editing.Cells;
using GridApi.Core.Grids;
using GridApi.Core.Schema;
using GridApi.Core.Settings;

namespace GridApi.AspNetCore.Replies;

/// <summary>Writes what a frontend needs to build its columns and filter editors.</summary>
internal static class GridDescription
{
    public static void WriteList(Utf8JsonWriter json, IEnumerable<Grid> grids)
    {
        json.WriteStartObject();
        WriteObjects(json, "grids", grids, grid =>
        {
            json.WriteString("name", grid.Name);
            if (grid.ListedSchema is { } schema)
            {
                json.WriteString("schema", schema);
            }
        });
        json.WriteEndObject();
    }

    public static void Write(Utf8JsonWriter json, Grid grid)
    {
        json.WriteStartObject();
        json.WriteString("name", grid.Name);
        json.WriteString("description", grid.Table.Comment);
        json.WriteString("display", grid.Display?.Name);
        WriteStrings(json, "key", grid.Key.Select(field => field.Name));
        EditingDescription.WriteGrid(json, grid);
        json.WriteBoolean("tracked", grid.Table.Log is not null);
        var references = Reference.AllOf(grid).ToLookup(reference => reference.Field?.Name);
        WriteObjects(json, "fields", grid.Fields, field =>
        {
            WriteField(json, grid, field);
            WriteReference(json, references[field.Name].FirstOrDefault());
            EditingDescription.WriteField(json, grid, field);
        });
        WriteObjects(json, "relations", grid.Relations, relation => WriteRelation(json, grid, relation));
        WriteTree(json, grid);
        WriteStrings(json, "namedLeaves", grid.NamedLeaves.Keys);
        WriteStrings(json, "aggregates", grid.Extensions.Aggregates.Select(aggregate => aggregate.Name));
        WriteStrings(json, "dialects", grid.Extensions.Dialects.Select(dialect => dialect.Name));
        json.WriteStartObject("limits");
        foreach (var limit in LimitSetting.All)
        {
            if (limit.ValueIn(grid.Limits) is { } value)
            {
                json.WriteNumber(limit.Name, value);
            }
        }

        json.WriteEndObject();
        json.WriteEndObject();
    }

    private static void WriteField(Utf8JsonWriter json, Grid grid, Field field)
    {
        json.WriteString("name", field.Name);
        json.WriteString("label", field.Label);
        json.WriteString("description", field.Description);
        json.WriteString("group", field.Group);
        json.WriteString("type", NameOf(field.Type));
        json.WriteString("elementType", NameOf(field.Type.Element));
        json.WriteBoolean("nullable", field.IsNullable && !field.IsRequiredByModel);
        json.WritePropertyName("maxLength");
        JsonSerializer.Serialize(json, field.MaxLength);
        json.WritePropertyName("scale");
        JsonSerializer.Serialize(json, field.Type.Kind is FieldType.Decimal ? NumberCell.DigitsOf(field.Type)?.Scale : null);
        json.WriteString("textSearchConfig", field.TextSearch?.Config);
        WriteStrings(json, "operators", FieldOperators.NamesFor(field, grid));
        WriteObjects(json, "options", field.Options, option =>
        {
            json.WritePropertyName("value");
            option.Value.WriteTo(json);
            json.WriteString("label", option.Label);
        });
        WriteObjects(json, "variables", Variables.Of(field), variable =>
        {
            json.WriteString("name", variable.Name);
            json.WriteString("label", variable.Label);
            json.WriteNumber("args", variable.Args);
        });
        json.WriteBoolean("filterable", field.IsFilterable);
        json.WriteBoolean("sortable", field.IsSortable);
        json.WriteBoolean("searchable", field.IsSearchable);
        json.WriteBoolean("computed", field.Computation is not null);
        json.WriteString("path", field.Path?.Text);
        WriteOptional(json, "rollup", field.Rollup, rollup =>
        {
            json.WriteString("relation", rollup.Relation.Name);
            json.WriteString("fn", rollup.Function.Name);
            json.WriteString("field", rollup.Source?.Name);
        });
    }

    private static void WriteReference(Utf8JsonWriter json, Reference? reference) => WriteOptional(json, "reference", reference, link =>
    {
        var target = link.Relation.Target;
        var key = link.Relation.On[0].Other;
        json.WriteString("grid", target.Name);
        json.WriteString("field", target.Fields.Contains(key) ? key.Name : null);
        json.WriteString("display", link.Display.Name);
        json.WriteString("path", link.Path);
        json.WriteBoolean("filterable", link.Display is { IsFilterable: true, Type.Kind: FieldType.Text or FieldType.Enum });
        json.WriteBoolean("sortable", link.Display.IsSortable);
    });

    private static void WriteTree(Utf8JsonWriter json, Grid grid) => WriteOptional(json, "tree", grid.Tree, tree =>
    {
        json.WriteString("parent", grid.Fields.Contains(tree.ParentKey) ? tree.ParentKey.Name : null);
        json.WriteString("label", tree.Label.Name);
    });

    private static void WriteOptional<T>(Utf8JsonWriter json, string name, T? item, Action<T> writeMembers) where T : class
    {
        if (item is null)
        {
            json.WriteNull(name);
            return;
        }

        json.WriteStartObject(name);
        writeMembers(item);
        json.WriteEndObject();
    }

    private static void WriteRelation(Utf8JsonWriter json, Grid grid, Relation relation)
    {
        json.WriteString("name", relation.Name);
        json.WriteString("grid", relation.Target.Name);
        json.WriteBoolean("many", relation.IsMany);
        if (relation is { IsMany: true, LeadsToOne: true })
        {
            json.WriteBoolean("unique", true);
        }

        if (relation.Through is { IsServed: true } junction)
        {
            json.WriteString("through", junction.Junction.Name);
            WriteStrings(json, "via", [junction.ToLink.Name, junction.FromLink.Name]);
        }

        if (relation.Through is not null
            || !relation.On.All(pair => grid.Fields.Contains(pair.Own) && relation.Target.Fields.Contains(pair.Other)))
        {
            json.WriteNull("on");
            return;
        }

        json.WriteStartObject("on");
        foreach (var (ownField, otherField) in relation.On)
        {
            json.WriteString(ownField.Name, otherField.Name);
        }

        json.WriteEndObject();
    }

    private static string? NameOf(DataType? type) => type?.Kind.ToString().ToLowerInvariant();

    private static void WriteStrings(Utf8JsonWriter json, string name, IEnumerable<string> texts)
    {
        json.WriteStartArray(name);
        foreach (var text in texts)
        {
            json.WriteStringValue(text);
        }

        json.WriteEndArray();
    }

    private static void WriteObjects<T>(Utf8JsonWriter json, string name, IEnumerable<T> items, Action<T> writeMembers)
    {
        json.WriteStartArray(name);
        foreach (var item in items)
        {
            json.WriteStartObject();
            writeMembers(item);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }
}
