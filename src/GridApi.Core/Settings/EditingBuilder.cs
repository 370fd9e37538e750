using GridApi.Core.Binding;
using GridApi.Core.Dialects;
using GridApi.Core.Errors;
using GridApi.Core.Grids;
using GridApi.Core.Grids.Contracts;
using GridApi.Core.Input;
using GridApi.Core.Schema;
using NodaTime;

namespace GridApi.Core.Settings;

/// <summary>Joins a grid's editing settings with what the database allows. All grids must have all of their fields by then.</summary>
internal static class EditingBuilder
{
    /// <summary>What can be edited in the grid, or null if it is read-only.</summary>
    public static GridEditing? Build(Catalog catalog, Grid grid, GridSettings settings)
    {
        var path = settings.Path["editable"];
        if (settings.Editing.IsEditable is not true)
        {
            var hasEditSettings = !settings.Editing.When.IsNull || settings.Fields.Any(field => field.Editing.IsEditable is true);
            if (hasEditSettings && settings.Editing.IsEditable is null)
            {
                throw SettingError.At(path, "The grid has settings for editing, but is read-only. Set this to true or false.");
            }
            return null;
        }

        if (settings.Editing.IsOptional && !CanBeEdited(catalog, grid))
        {
            return null;
        }

        if (grid.Key.Count == 0 || grid.Key.Any(field => field.Column is null))
        {
            throw SettingError.At(path, "An edit finds its row by a key of stored columns. Name one, or leave the grid read-only.");
        }

        if (grid.Table.Distribution?.Column is { } distributedBy && !PicksShard(grid, settings, distributedBy))
        {
            if (settings.Editing.IsOptional)
            {
                return null;
            }

            throw SettingError.At(
                path,
                $"Citus locks a row only within one shard. Put its distribution column {ErrorText.Quote(distributedBy)} in the key, " +
                "give the grid a rowFilter on one value of it, or leave the grid read-only.");
        }

        try
        {
            var table = catalog.WriteInfo[grid.Table];
            var editing = new GridEditing(
                table, BuildFields(grid, table, settings), VersionOf(grid), ReadWhen(settings.Editing.When, grid));
            if (!editing.CanInsert && !editing.CanUpdate && !editing.CanDelete && !settings.Editing.IsOptional)
            {
                throw SettingError.At(
                    path,
                    $"The role cannot write to {ErrorText.Quote(grid.Table.Name)}. Grant it INSERT, UPDATE and DELETE, " +
                    "give a view that is not updatable INSTEAD OF triggers, or leave the grid read-only.");
            }
            return editing;
        }
        catch (RequestException error)
        {
            throw SettingError.From(error);
        }
    }

    private static bool CanBeEdited(Catalog catalog, Grid grid) =>
        grid.Key.Count > 0
        && grid.Key.All(field => field.Column is not null)
        && catalog.WriteInfo.TryGetValue(grid.Table, out var table)
        && (table.CanDelete || table.Columns.Values.Any(column => column.CanInsert || column.CanUpdate));

    private static bool PicksShard(Grid grid, GridSettings settings, string column) =>
        settings.RowFilter is not null || grid.Key.Any(field => field.Column == column);

    private static Field VersionOf(Grid grid) => new()
    {
        Name = RowMembers.Version,
        Label = "Version",
        Column = RowMembers.FreeName(RowMembers.Version, grid.Table),
        Type = DataType.Text,
        IsNullable = false,
    };

    private static Dictionary<string, FieldEditing> BuildFields(Grid grid, TableWriteInfo table, GridSettings settings)
    {
        var fields = new Dictionary<string, FieldEditing>(StringComparer.Ordinal);
        foreach (var field in grid.Fields)
        {
            var fieldSettings = settings.Fields.FirstOrDefault(candidate => candidate.Name == field.Name);
            var editing = fieldSettings?.Editing ?? default;
            var writableColumn =
                field.Column is { } name && table.Columns[name] is { CanInsert: true } or { CanUpdate: true } ? field.Column : null;
            if (writableColumn is null && fieldSettings is { HasSetter: true } && editing.Rules.IsNull)
            {
                var canInsert = table.Columns.Values.Any(candidate => candidate.CanInsert);
                var canUpdate = table.Columns.Values.Any(candidate => candidate.CanUpdate);
                fields[field.Name] = new(canInsert, canUpdate, false, new(), ReadWhen(editing.When, grid))
                {
                    Writers = fieldSettings.Roles.Writers,
                    NeedsSetter = true,
                };
            }
            else if (writableColumn is null)
            {
                if (editing.IsEditable is true || !editing.When.IsNull || !editing.Rules.IsNull)
                {
                    throw SettingError.At(
                        fieldSettings!.InputPath,
                        "This field is computed or generated, or the role may not write it. Leave it read-only, with no rules for edits.");
                }
            }
            else if (editing.IsEditable is not false)
            {
                var column = table.Columns[writableColumn];
                var rules = RulesReader.Read(editing.Rules, field);
                var isKey = grid.Key.Contains(field);

                // Citus does not move a row to another shard.
                var picksShard = writableColumn == grid.Table.Distribution?.Column;
                fields[field.Name] = new(
                    column.CanInsert,
                    column.CanUpdate && !picksShard && (!isKey || editing.IsEditable is true),
                    column.CanInsert && (rules.IsRequired || !field.IsNullable || isKey) && !column.IsFilledIn,
                    rules,
                    ReadWhen(editing.When, grid))
                {
                    Writers = fieldSettings?.Roles.Writers,
                };
            }
        }

        return fields;
    }

    private static EditableWhen? ReadWhen(InputValue input, Grid grid)
    {
        if (input.IsNull)
        {
            return null;
        }

        var context = new DialectContext(grid, DateTimeZone.Utc);
        var filter = FilterReader.Read(input, default, context);
        FilterBinder.Bind(filter is null ? null : ClaimFilters.WithoutClaims(filter, grid), new(grid, DateTimeZone.Utc));
        if (filter is null || context.Dropped.Count > 0)
        {
            throw input.Invalid("This filter, or a part of it, is empty and would hold nothing back. Fill it in, or remove it.");
        }
        return new(filter, grid);
    }
}
