using GridApi.Core.Errors;
using GridApi.Core.Grids;
using GridApi.Core.Schema;

namespace GridApi.Core.Settings;

/// <summary>
/// Takes a setting that no longer fits the database out of a grid, so that the grid can still be read. Each step removes something, so
/// repeating it ends. No step may give a caller more than the settings did: a column that is missing may live on under a new name, and a
/// name that is removed may come to mean something else in a <c>rowFilter</c> or an <c>editableWhen</c>.
/// </summary>
internal sealed class SettingsFallback(Catalog catalog, ApiSettings settings)
{
    private static readonly string[] EditingMembers = ["editable", "editableWhen", "validate"];

    /// <summary>Whether an error's path is that of the setting, or of a part of it.</summary>
    public static bool IsUnder(string path, InputPath setting) =>
        $"{path}.".StartsWith($"{setting}.", StringComparison.Ordinal) || path.StartsWith($"{setting}[", StringComparison.Ordinal);

    /// <summary>The settings with this grid in place of the one of the same name.</summary>
    public static ApiSettings Replace(ApiSettings settings, GridSettings grid) => settings with
    {
        Grids = [.. settings.Grids!.Select(listed => listed.Name == grid.Name ? grid : listed)],
        Extensions = settings.Extensions with
        {
            Hints = settings.Extensions.Hints with
            {
                ReadOnlyGrid = """It takes edits once its settings say "editable": true and fit the database. See the server's log.""",
            },
        },
    };

    /// <summary>The grid without the setting at an error's path, or null where the grid must be closed.</summary>
    public GridSettings? Without(string path, GridSettings grid)
    {
        bool IsErrorAt(string member) => IsUnder(path, grid.Path[member]);

        if (grid.Fields.Where(field => IsUnder(path, field.InputPath)).MaxBy(field => field.Name.Length) is { } field)
        {
            return WithoutFieldSetting(path, grid, field);
        }

        if (grid.Relations.FirstOrDefault(candidate => IsUnder(path, grid.Path["relations"][candidate.Name])) is { } relation)
        {
            return AfterRemovingName(grid with { Relations = [.. grid.Relations.Where(other => other != relation)] });
        }

        if (grid.NamedLeaves.Keys.FirstOrDefault(name => IsUnder(path, grid.Path["filters"][name])) is { } leaf)
        {
            var others = grid.NamedLeaves.Where(other => other.Key != leaf).ToDictionary(StringComparer.OrdinalIgnoreCase);
            return AfterRemovingName(grid with { NamedLeaves = others });
        }

        return grid switch
        {
            { Editing.IsEditable: true } when EditingMembers.Any(IsErrorAt) => ReadOnly(grid),
            { Key: not [] } when IsErrorAt("key") => grid with { Key = [] },
            { DefaultSort: not [] } when IsErrorAt("defaultSort") => grid with { DefaultSort = [] },
            { Display: not null } when IsErrorAt("display") => grid with { Display = null },
            { Tree: not null } when IsErrorAt("tree") => grid with { Tree = null },
            _ => null,
        };
    }

    private static GridSettings ReadOnly(GridSettings grid) => grid with { Editing = new(false, default, default) };

    // Once a relation or named leaf is removed, its name could resolve to something else in a rowFilter or an editableWhen. So the
    // grid is closed if there are row filters, and made read-only if there are edit conditions.
    private GridSettings? AfterRemovingName(GridSettings grid)
    {
        var hasEditRules = !grid.Editing.When.IsNull || grid.Fields.Any(field => !field.Editing.When.IsNull);
        if (settings.HasRowFilters)
        {
            return null;
        }
        return hasEditRules ? ReadOnly(grid) : grid;
    }

    private GridSettings? WithoutFieldSetting(string path, GridSettings grid, FieldSettings field)
    {
        bool IsErrorAt(string member) => IsUnder(path, field.InputPath[member]);
        GridSettings With(FieldSettings changed) =>
            grid with { Fields = [.. grid.Fields.Select(listed => listed == field ? changed : listed)] };

        return field switch
        {
            _ when EditingMembers.Any(IsErrorAt) => grid.Editing.IsEditable is true ? ReadOnly(grid) : null,
            { Collation: not null } when IsErrorAt("collation") => With(field with { Collation = null }),
            { TextSearchConfig: not null } when IsErrorAt("textSearchConfig") => With(field with { TextSearchConfig = null }),
            { IsSortable: true } when IsErrorAt("sortable") => With(field with { IsSortable = null }),
            { IsSearchable: true } when IsErrorAt("searchable") => With(field with { IsSearchable = false }),

            // Without its variables, a filter would take their names for plain text.
            { IsHidden: false } when IsErrorAt("variables") => With(field with { IsHidden = true }),
            _ when IsErrorAt("roles") => null,
            _ => WithoutField(grid, field),
        };
    }

    private GridSettings? WithoutField(GridSettings grid, FieldSettings field)
    {
        var restrictsEdits = field.Editing.IsEditable is not null || !field.Editing.When.IsNull || !field.Editing.Rules.IsNull
            || field.Roles.Writers is not null;
        if (restrictsEdits && grid.Editing.IsEditable is true)
        {
            return ReadOnly(grid);
        }

        var others = grid.Fields.Where(other => other != field).ToList();
        var names = TableFinder.Find(catalog, grid).Columns.Select(column => column.Name).Union(others.Select(other => other.Name));
        var isNameTaken = field.Name.Contains('.', StringComparison.Ordinal)
            || names.Any(name => NameIndex<string>.Fold(name) == NameIndex<string>.Fold(field.Name));
        var isSecret = field.IsColumn && !grid.OnlyListedFields && (field.IsHidden || field.Roles.Readers is not null);
        if (isSecret)
        {
            return null;
        }

        return isNameTaken ? AfterRemovingName(grid with { Fields = others }) : grid with { Fields = others };
    }
}
