using System.Text.RegularExpressions;
using GridApi.Core.Errors;
using GridApi.Core.Grids.Policies;
using GridApi.Core.Input;

namespace GridApi.Core.Settings;

/// <summary>Finds all the settings that do not fit the database, so that one start reports them together.</summary>
/// <remarks>
/// Building the grids stops at the first such setting. The audit notes it, takes that setting out and builds again, until what is left
/// fits. Each round removes something, so this ends, and the grids of the later rounds are never served. Removing a field, a relation, a
/// named leaf or a grid also breaks the settings that use it. Those are not wrong in themselves, so an error in a setting that mentions a
/// removed name is not reported. If it is an error of its own, the next start finds it.
/// </remarks>
internal sealed class SettingsAudit
{
    private readonly List<GridSettings> grids;
    private readonly List<string> removedNames = [];
    private bool hasRemovedGrid;

    private SettingsAudit(IEnumerable<GridSettings> grids) => this.grids = [.. grids];

    /// <summary>Gives what <paramref name="load"/> makes of the settings, or throws one exception with all their errors.</summary>
    public static async Task<T> LoadAsync<T>(ApiSettings settings, Func<ApiSettings, Task<T>> load)
    {
        var audit = new SettingsAudit(settings.Grids ?? []);
        var errors = new List<SetupException>();
        var remaining = settings;
        while (true)
        {
            try
            {
                var loaded = await load(remaining);
                if (errors.Count == 0)
                {
                    return loaded;
                }

                break;
            }
            catch (SetupException error) when (PathOf(error) is { } path && audit.GridAt(path) is { } grid)
            {
                if (!audit.FollowsFromRemoval(path, grid))
                {
                    errors.Add(error);
                }

                audit.Remove(path, grid);
                remaining = settings with { Grids = [.. audit.grids] };
            }
            catch (SetupException) when (errors.Count > 0)
            {
                // A failure that is not about a grid, such as an outage, ends the search. The errors found so far are still reported.
                break;
            }
        }

        throw SetupException.Of(errors);
    }

    private static string? PathOf(SetupException error) =>
        error.InnerException is RequestException { Errors: [var first, ..] } ? first.Path : null;

    // A name may hold a dot, so the longest name that fits is the right one.
    private GridSettings? GridAt(string path) =>
        grids.Where(grid => SettingsFallback.IsUnder(path, grid.Path)).MaxBy(grid => grid.Name.Length);

    private bool FollowsFromRemoval(string path, GridSettings grid)
    {
        if (SettingsFallback.IsUnder(path, grid.Path["table"]))
        {
            return false;
        }

        // A relation that comes from a foreign key is named after its column, so any dotted path may have led to a removed grid.
        return TextsIn(SettingAt(path, grid.Json)).Any(text =>
            removedNames.Exists(name => Mentions(text, name)) || (hasRemovedGrid && text.Contains('.', StringComparison.Ordinal)));
    }

    private static bool Mentions(string text, string name) =>
        Regex.IsMatch(text, $@"(?<!\w){Regex.Escape(name)}(?!\w)", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant);

    /// <summary>The member at the path. A list or a filter is taken whole, and a member that was not written gives its owner.</summary>
    private static InputValue SettingAt(string path, InputValue owner)
    {
        var members = owner.IsObject ? owner.Members() : [];
        var (name, inner) = members.FirstOrDefault(member => SettingsFallback.IsUnder(path, member.Value.Path));
        if (inner.IsMissing)
        {
            return owner;
        }

        var isFilter = InputValue.SameName(name, "rowFilter") || InputValue.SameName(name, "editableWhen");
        return isFilter ? inner : SettingAt(path, inner);
    }

    /// <summary>Every string and member name in a setting.</summary>
    private static IEnumerable<string> TextsIn(InputValue setting) => setting switch
    {
        { IsString: true } => [setting.AsString()],
        { IsArray: true } => setting.Items().SelectMany(TextsIn),
        { IsObject: true } => setting.Members().SelectMany(member => TextsIn(member.Value).Prepend(member.Name)),
        _ => [],
    };

    private void Remove(string path, GridSettings grid)
    {
        var index = grids.IndexOf(grid);
        if ((WithoutNamedSetting(path, grid) ?? WithoutMember(path, grid)) is { } rest)
        {
            grids[index] = rest;
            return;
        }

        grids.RemoveAt(index);
        removedNames.Add(grid.Name);
        hasRemovedGrid = true;
    }

    /// <summary>The grid without the field, relation or named leaf at the path, or null if there is none.</summary>
    private GridSettings? WithoutNamedSetting(string path, GridSettings grid)
    {
        bool IsErrorAt(InputPath inputPath) => SettingsFallback.IsUnder(path, inputPath);

        if (grid.Fields.Where(candidate => IsErrorAt(candidate.InputPath)).MaxBy(candidate => candidate.Name.Length) is { } field)
        {
            removedNames.Add(field.Name);
            return grid with { Fields = [.. grid.Fields.Where(other => other != field)] };
        }

        if (grid.Relations.FirstOrDefault(candidate => IsErrorAt(grid.Path["relations"][candidate.Name])) is { } relation)
        {
            removedNames.Add(relation.Name);
            return grid with { Relations = [.. grid.Relations.Where(other => other != relation)] };
        }

        if (grid.NamedLeaves.Keys.FirstOrDefault(name => IsErrorAt(grid.Path["filters"][name])) is { } leaf)
        {
            removedNames.Add(leaf);
            var others = grid.NamedLeaves.Where(other => other.Key != leaf);
            return grid with { NamedLeaves = others.ToDictionary(StringComparer.OrdinalIgnoreCase) };
        }

        return null;
    }

    /// <summary>The grid without its own member at the path, or null if it cannot be built without it.</summary>
    private static GridSettings? WithoutMember(string path, GridSettings grid)
    {
        bool IsErrorAt(string member) => SettingsFallback.IsUnder(path, grid.Path[member]);
        var readOnly = new EditingSettings(IsEditable: false, default, default);

        return grid switch
        {
            // Trees and edits need a key.
            { Key: not [] } when IsErrorAt("key") => grid with { Key = [], Tree = null, Editing = readOnly },
            { DefaultSort: not [] } when IsErrorAt("defaultSort") => grid with { DefaultSort = [] },
            { Display: not null } when IsErrorAt("display") => grid with { Display = null },
            { Tree: not null } when IsErrorAt("tree") => grid with { Tree = null },
            { RowFilter: not null } when IsErrorAt("rowFilter") => grid with { RowFilter = null },
            { Roles: var roles } when roles != Roles.Anyone && IsErrorAt("roles") => grid with { Roles = Roles.Anyone },
            { Editing.When.IsNull: false } when IsErrorAt("editableWhen") => grid with { Editing = grid.Editing with { When = default } },
            { Editing.IsEditable: not false } when IsErrorAt("editable") => grid with { Editing = readOnly },
            _ => null,
        };
    }
}
