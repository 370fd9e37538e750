using GridApi.Core.Errors;
using GridApi.Core.Grids;
using GridApi.Core.Grids.Policies;
using GridApi.Core.Settings;

namespace GridApi.Core.Access;

/// <summary>Rejects, at startup, role settings that cannot be enforced.</summary>
internal static class AccessChecker
{
    public static void CheckRoles(Grid grid, GridSettings settings, bool hasAuth)
    {
        var roleSettings = settings.Fields.Select(field => (field.Roles, Path: field.InputPath)).Prepend((settings.Roles, settings.Path));
        if (!hasAuth && roleSettings.FirstOrDefault(setting => setting.Roles != Roles.Anyone).Path is { } path)
        {
            throw SettingError.At(path["roles"], "Roles come from a token. Add \"auth\" to the settings, or remove this.");
        }

        foreach (var key in grid.Key)
        {
            if (key.ReaderRoles.Any(roles => settings.Roles.Readers?.All(roles.Contains) is not true))
            {
                throw SettingError.At(
                    settings.Path["fields"][key.Name]["roles"]["read"],
                    $"Every row carries its key, but some readers of the grid could not read {ErrorText.Quote(key.Name)}. "
                    + "Restrict the grid in the same way, or name another key.");
            }
        }
    }
}
