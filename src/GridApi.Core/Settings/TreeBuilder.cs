using GridApi.Core.Errors;
using GridApi.Core.Filters;
using GridApi.Core.Grids;
using GridApi.Core.Input;
using GridApi.Core.Schema;

namespace GridApi.Core.Settings;

internal sealed record TreeSettings(FieldName Parent, FieldName? Label);

/// <summary>Reads a grid's <c>tree</c> setting, and checks it against the grid.</summary>
internal static class TreeBuilder
{
    public static TreeSettings? Read(InputValue tree)
    {
        if (tree.IsNull)
        {
            return null;
        }

        tree.AllowOnly("parent", "label");
        return new(FieldName.Read(tree["parent"]), tree["label"].IsNull ? null : FieldName.Read(tree["label"]));
    }

    public static Tree Build(Grid grid, TreeSettings settings)
    {
        // PostgreSQL ends a recursive query at a cycle only for types that it can hash.
        var path = settings.Parent.Path;
        if (grid.Key is not [{ Type: { Kind: FieldType.Integer or FieldType.Text or FieldType.Uuid } or { Name: "numeric" } } key])
        {
            throw SettingError.At(path.Parent, "A tree needs a key of one field that is a number, a text or a UUID. Name such a key.");
        }

        var parent = RelationBuilder.Side(grid, settings.Parent);
        if (parent == key || parent is { Column: null, Computation: null } || parent.Type.Is("money"))
        {
            throw SettingError.At(
                path, $"{ErrorText.Quote(parent.Name)} cannot be the parent. Name the column that holds the parent's key.");
        }

        var label = key;
        if (settings.Label is { } name)
        {
            label = grid.Fields.Find(name.Text)
                ?? throw SettingError.At(name.Path, ErrorText.Unknown("field", name.Text, grid.Fields.Names));
        }
        return new(
            new() { Name = "parent", Origin = grid.Table, Target = grid, On = [RelationBuilder.Pair(parent, key, path)], IsMany = false },
            new() { Name = "children", Origin = grid.Table, Target = grid, On = [new(key, parent)], IsMany = true },
            label);
    }
}
