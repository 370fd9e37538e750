using GridApi.Core.Errors;
using GridApi.Core.Grids.Policies;
using GridApi.Core.Input;

namespace GridApi.Core.Settings;

/// <summary>
/// Reads grids.json, and reports every wrong setting in one <see cref="SetupException"/>. An unknown member is rejected, since it may be a
/// policy that someone relies on. Small objects whose members depend on each other, such as a relation, report only their first error.
/// </summary>
internal sealed class SettingsReader
{
    private readonly SettingErrors errors = new();
    private readonly GridSettingsReader gridReader;

    private SettingsReader() => gridReader = new(errors);

    public static ApiSettings Read(string? text, Func<string, string?>? environment = null)
    {
        if (text is null)
        {
            return new();
        }

        var reader = new SettingsReader();
        var root = EnvironmentExpander.Expand(Parse(text), environment ?? Environment.GetEnvironmentVariable, reader.errors);
        var settings = reader.ReadRoot(root);
        reader.errors.ThrowIfAny();
        return settings;
    }

    private static InputValue Parse(string text)
    {
        try
        {
            var root = JsonInput.Parse(text, InputPath.Root, new Limits { Depth = Limits.MaxDepth });
            if (root.IsMissing)
            {
                throw root.Invalid("The file is empty. Write {} to serve every table, or start from the output of 'gridapi init'.");
            }

            return root;
        }
        catch (RequestException error)
        {
            throw SettingError.From(error);
        }
    }

    private ApiSettings ReadRoot(InputValue root)
    {
        errors.AllowOnly(root, "grids", "schemas", "defaults", "limits", "auth", "store", "events", "schemaPollSeconds", "$schema");
        var limits = gridReader.ReadLimits(root["limits"], new());
        var pollSeconds = errors.Read(root["schemaPollSeconds"], ReadSchemaPollSeconds);
        var defaults = root["defaults"].IsNull ? null : ReadDefaults(root, limits);
        List<GridSettings>? grids = root.Has("grids")
            ? [.. errors.NamedMembers(root["grids"]).Select(grid => Inherit(gridReader.Read(grid.Name, grid.Value, limits), defaults))]
            : null;
        return new()
        {
            Limits = limits,
            Auth = errors.Read(root["auth"], AuthSettings.Read),
            Store = errors.Read(root["store"], StoreSettings.Read),
            Events = (errors.Read(root["events"], EventSettings.Read) ?? new()) with { ClosesWhenIdle = pollSeconds == 0 },
            SchemaPollSeconds = pollSeconds,
            Grids = grids,
            Discovery = new()
            {
                Schemas = errors.Read(root["schemas"], GridSettingsReader.ReadNames),
                Defaults = defaults,
                Listed = grids ?? [],
            },
        };
    }

    private GridSettings ReadDefaults(InputValue root, Limits limits)
    {
        var input = root["defaults"];
        errors.AllowOnly(input, "editable", "roles", "explain", "staleSeconds", "tieBreak", "defaultSort", "fields");
        foreach (var (_, field) in input["fields"].IsNull ? [] : errors.Members(input["fields"]))
        {
            errors.AllowOnly(field, "label", "hidden", "roles", "filterable", "sortable", "searchable", "editable");
        }

        var defaults = gridReader.Read("", input, limits);
        if (defaults.Roles != Roles.Anyone && !root.Has("auth"))
        {
            errors.Add(input["roles"].Invalid("Roles come from a token. Add \"auth\" to the settings, or remove this."));
        }

        return defaults with { Editing = defaults.Editing with { IsOptional = true } };
    }

    /// <summary>
    /// Applies <c>defaults</c> to what a listed grid leaves unset. Defaults that name columns are applied later, by
    /// <see cref="GridDiscovery"/>.
    /// </summary>
    private static GridSettings Inherit(GridSettings grid, GridSettings? defaults) => defaults is null ? grid : grid with
    {
        Editing = grid.Editing.IsEditable is null
            ? grid.Editing with { IsEditable = defaults.Editing.IsEditable, IsOptional = true }
            : grid.Editing,
        Roles = new(grid.Roles.Readers ?? defaults.Roles.Readers, grid.Roles.Writers ?? defaults.Roles.Writers),
        ShowsSql = (grid.Json.Has("explain") ? grid : defaults).ShowsSql,
        StaleSeconds = (grid.Json.Has("staleSeconds") ? grid : defaults).StaleSeconds,
        BreaksTiesAscending = (grid.Json.Has("tieBreak") ? grid : defaults).BreaksTiesAscending,
    };

    private static double ReadSchemaPollSeconds(InputValue input)
    {
        var seconds = input.IsNull ? ApiSettings.DefaultSchemaPollSeconds : input.AsDouble();
        if (seconds is not (0 or (>= 0.1 and <= 86_400)))
        {
            throw input.Expected("seconds from 0.1 to 86,400, or 0 for no polling");
        }

        return seconds;
    }
}
