using GridApi.Core.Errors;
using GridApi.Core.Filters;
using GridApi.Core.Grids;
using GridApi.Core.Grids.Policies;
using GridApi.Core.Input;
using GridApi.Core.Requests;
using GridApi.Core.Values;

namespace GridApi.Core.Settings;

/// <summary>
/// Reads grids.json, and reports every wrong setting in one <see cref="SetupException"/>. An unknown member is rejected, since it may be a
/// policy that someone relies on. Small objects whose members depend on each other, such as a relation, report only their first error.
/// </summary>
internal sealed class SettingsReader
{
    public static readonly string[] BuiltInLeafNames =
        ["and", "or", "not", "field", "op", "value", "area", "search", "saved", "type", "args", "ignoreCase", "ignoreAccents"];

    private static readonly string[] FieldSources = ["column", "sql", "path", "rollup"];

    private readonly SettingErrors errors = new();

    private SettingsReader()
    {
    }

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
        var limits = ReadLimits(root["limits"], new());
        var pollSeconds = errors.Read(root["schemaPollSeconds"], ReadSchemaPollSeconds);
        var defaults = root["defaults"].IsNull ? null : ReadDefaults(root, limits);
        List<GridSettings>? grids = root.Has("grids")
            ? [.. Named(root["grids"]).Select(grid => Inherit(ReadGrid(grid.Name, grid.Value, limits), defaults))]
            : null;
        return new()
        {
            Limits = limits,
            Auth = errors.Read(root["auth"], AuthSettings.Read),
            Store = errors.Read(root["store"], StoreSettings.Read),
            Events = (errors.Read(root["events"], EventSettings.Read) ?? new()) with { ClosesWhenIdle = pollSeconds == 0 },
            SchemaPollSeconds = pollSeconds,
            Grids = grids,
            Discovery = new() { Schemas = errors.Read(root["schemas"], ReadNames), Defaults = defaults, Listed = grids ?? [] },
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

        var defaults = ReadGrid("", input, limits);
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
        ShowsSql = (grid.Written.Has("explain") ? grid : defaults).ShowsSql,
        StaleSeconds = (grid.Written.Has("staleSeconds") ? grid : defaults).StaleSeconds,
        BreaksTiesAscending = (grid.Written.Has("tieBreak") ? grid : defaults).BreaksTiesAscending,
    };

    private Limits ReadLimits(InputValue input, Limits inherited)
    {
        if (input.IsNull)
        {
            return inherited;
        }

        errors.AllowOnly(input, [.. LimitSetting.All.Select(limit => limit.Name)]);
        var limits = inherited;
        foreach (var limit in LimitSetting.All.Where(limit => !input[limit.Name].IsNull))
        {
            limits = errors.Read(input[limit.Name], value => limit.Apply(limits, value)) ?? limits;
        }

        return limits;
    }

    private GridSettings ReadGrid(string name, InputValue grid, Limits inherited)
    {
        errors.AllowOnly(
            grid,
            "table", "key", "defaultSort", "tieBreak", "onlyListedFields", "fields", "relations", "filters", "limits", "explain",
            "staleSeconds", "tree", "roles", "rowFilter", "editable", "editableWhen", "display");
        return new(name, grid.Path, ReadLimits(grid["limits"], inherited))
        {
            Written = grid,
            Table = errors.OptionalString(grid["table"]),
            Key = errors.Read(grid["key"], ReadNames),
            Display = grid["display"].IsNull ? null : errors.Read(grid["display"], FieldName.Read),
            Roles = errors.Read(grid["roles"], Roles.Read) ?? Roles.Anyone,
            RowFilter = grid.Has("rowFilter") ? grid["rowFilter"] : null,
            ShowsSql = errors.OptionalBoolean(grid["explain"]) ?? false,
            DefaultSort = errors.Read(grid["defaultSort"], sort => SortReader.Read(sort)) ?? [],
            BreaksTiesAscending = errors.Read(grid["tieBreak"], tie => !tie.IsNull && tie.AsChoice("tie break", "asc") == "asc"),
            StaleSeconds = errors.Read(grid["staleSeconds"], ReadStaleSeconds),
            Tree = errors.Read(grid["tree"], TreeBuilder.Read),
            Editing = errors.Read(grid, EditingSettings.Read),
            OnlyListedFields = errors.OptionalBoolean(grid["onlyListedFields"]) ?? false,
            Fields = ReadEach(grid["fields"], ReadField, areColumns: true),
            Relations = ReadEach(grid["relations"], ReadRelation),
            NamedLeaves = ReadEach(grid["filters"], (leaf, input) => (leaf, ReadLeaf(leaf, input)), ignoreCase: true)
                .ToDictionary(StringComparer.OrdinalIgnoreCase),
        };
    }

    private static List<FieldName>? ReadNames(InputValue names)
    {
        if (names.IsNull)
        {
            return null;
        }

        return names.IsString ? [FieldName.Read(names)] : [.. names.Items().Select(FieldName.Read)];
    }

    private static double ReadSchemaPollSeconds(InputValue input)
    {
        var seconds = input.IsNull ? ApiSettings.DefaultSchemaPollSeconds : input.AsDouble();
        if (seconds is not (0 or (>= 0.1 and <= 86_400)))
        {
            throw input.Expected("seconds from 0.1 to 86,400, or 0 for no polling");
        }
        return seconds;
    }

    private static double ReadStaleSeconds(InputValue input)
    {
        var seconds = input.IsNull ? 0 : input.AsDouble();
        if (seconds is not (>= 0 and <= 1e9))
        {
            throw input.Expected("seconds, from 0 up");
        }
        return seconds;
    }

    private FieldSettings ReadField(string name, InputValue field)
    {
        errors.AllowOnly(
            field,
            "column", "label", "group", "hidden", "filterable", "sortable", "searchable", "ignoreAccents", "collation", "options",
            "variables", "sql", "path", "rollup", "roles", "editable", "editableWhen", "validate", "textSearchConfig");
        if (FieldSources.Where(source => !field[source].IsNull).ToList() is [var first, var second, ..])
        {
            errors.Add(field[second].Invalid($"A field has one source, and this one has '{first}' too. Keep one of the two."));
        }

        return new(name, field.Path)
        {
            Column = errors.OptionalString(field["column"]),
            Sql = errors.OptionalString(field["sql"]),
            Path = field["path"].IsNull ? null : errors.Read(field["path"], FieldName.Read),
            Rollup = errors.Read(field["rollup"], RollupBuilder.Read),
            Label = errors.OptionalString(field["label"]),
            Group = errors.OptionalString(field["group"]),
            IsHidden = errors.OptionalBoolean(field["hidden"]) ?? false,
            Roles = errors.Read(field["roles"], Roles.Read) ?? Roles.Anyone,
            IsFilterable = errors.OptionalBoolean(field["filterable"]),
            IsSortable = errors.OptionalBoolean(field["sortable"]),
            IsSearchable = errors.OptionalBoolean(field["searchable"]),
            IgnoresAccents = errors.OptionalBoolean(field["ignoreAccents"]) ?? false,
            Editing = errors.Read(field, EditingSettings.Read),
            Collation = errors.OptionalString(field["collation"]),
            TextSearchConfig = errors.OptionalString(field["textSearchConfig"]),
            Options = field["options"].IsNull ? null : errors.ReadItems(field["options"], ReadOption),
            Variables = ReadVariables(field["variables"]),
        };
    }

    private RelationSettings ReadRelation(string name, InputValue relation)
    {
        relation.AllowOnly("grid", "on", "many");
        var grid = relation["grid"];
        if (!grid.IsString)
        {
            throw grid.Expected("the related grid's name");
        }

        var on = relation["on"];
        if (!on.IsObject || !on.Members().Any())
        {
            throw on.Invalid("""Pair this grid's columns with those of the related one, such as { "country": "code" }.""");
        }

        var pairs = Named(on, areColumns: true).Select(pair => (new FieldName(pair.Name, pair.Value.Path), FieldName.Read(pair.Value)));
        return new(name, new(grid.AsString(), grid.Path), [.. pairs], relation["many"].OptionalBoolean() ?? false);
    }

    private List<FieldVariable> ReadVariables(InputValue variables)
    {
        var foldedNames = new HashSet<string>(StringComparer.Ordinal);
        return ReadEach(variables, (name, value) =>
        {
            if (value.IsNull)
            {
                throw value.Expected("a value or a list of values");
            }

            if (!foldedNames.Add(VariableCall.Fold(name)))
            {
                throw value.Invalid("Another variable has this name but for letter case or underscores. Rename one.");
            }

            return new FieldVariable(name, value);
        });
    }

    private static FieldOption ReadOption(InputValue option)
    {
        if (!option.IsObject)
        {
            return new(option.Json, option.AsScalarText());
        }

        option.AllowOnly("value", "label");
        var value = option["value"];
        if (value.IsMissing)
        {
            throw value.Expected("a value");
        }
        return new(value.Json, option["label"].OptionalString() ?? value.AsScalarText());
    }

    private static NamedLeaf ReadLeaf(string name, InputValue leaf)
    {
        if (BuiltInLeafNames.Any(builtIn => InputValue.SameName(name, builtIn)))
        {
            throw leaf.Invalid($"{ErrorText.Quote(name)} already has a meaning in a filter. Give this leaf another name.");
        }

        leaf.AllowOnly("field", "op", "ignoreCase", "ignoreAccents");
        var field = FieldName.Read(leaf["field"]);
        if (!leaf["op"].IsString)
        {
            throw leaf["op"].Expected("an operator, such as \"in\"");
        }
        return new(
            field.Text,
            leaf["op"].AsString(),
            leaf["ignoreCase"].OptionalBoolean(),
            leaf["ignoreAccents"].OptionalBoolean());
    }

    /// <summary>Reads each member of an optional object whose names the user chooses, and leaves out those that are wrong.</summary>
    private List<T> ReadEach<T>(InputValue map, Func<string, InputValue, T> read, bool ignoreCase = false, bool areColumns = false)
    {
        var results = new List<T>();
        foreach (var (name, value) in map.IsNull ? [] : Named(map, ignoreCase, areColumns))
        {
            try
            {
                results.Add(read(name, value));
            }
            catch (RequestException error)
            {
                errors.Add(error);
            }
        }

        return results;
    }

    /// <summary>The members of an object whose names the user chooses. Only a column's name may keep spaces around it.</summary>
    private IEnumerable<(string Name, InputValue Value)> Named(InputValue map, bool ignoreCase = false, bool areColumns = false)
    {
        var seen = new HashSet<string>(ignoreCase ? StringComparer.OrdinalIgnoreCase : StringComparer.Ordinal);
        foreach (var (written, value) in errors.Members(map))
        {
            var name = areColumns ? written : written.Trim();
            if (name.Length == 0)
            {
                errors.Add(map.Invalid("A name here is empty. Give it one."));
            }
            else if (!seen.Add(name))
            {
                errors.Add(value.Invalid($"{ErrorText.Quote(name)} is given twice. Give it once."));
            }
            else
            {
                yield return (name, value);
            }
        }
    }
}
