using GridApi.Core.Errors;
using GridApi.Core.Filters;
using GridApi.Core.Grids;
using GridApi.Core.Grids.Policies;
using GridApi.Core.Input;
using GridApi.Core.Requests;

namespace GridApi.Core.Settings;

/// <summary>Reads one grid's settings in grids.json, and records the wrong ones.</summary>
internal sealed class GridSettingsReader(SettingErrors errors)
{
    public static readonly string[] BuiltInLeafNames =
        ["and", "or", "not", "field", "op", "value", "area", "search", "saved", "type", "args", "ignoreCase", "ignoreAccents"];

    public GridSettings Read(string name, InputValue grid, Limits inherited)
    {
        errors.AllowOnly(
            grid,
            "table", "key", "defaultSort", "tieBreak", "onlyListedFields", "fields", "relations", "filters", "limits", "explain",
            "staleSeconds", "tree", "roles", "rowFilter", "editable", "editableWhen", "display");
        return new(name, grid.Path, ReadLimits(grid["limits"], inherited))
        {
            Json = grid,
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
            Fields = errors.ReadEach(grid["fields"], new FieldSettingsReader(errors).Read, areColumns: true),
            Relations = errors.ReadEach(grid["relations"], ReadRelation),
            NamedLeaves = errors.ReadEach(grid["filters"], (leaf, input) => (leaf, ReadLeaf(leaf, input)), ignoreCase: true)
                .ToDictionary(StringComparer.OrdinalIgnoreCase),
        };
    }

    public Limits ReadLimits(InputValue input, Limits inherited)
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

    public static List<FieldName>? ReadNames(InputValue names)
    {
        if (names.IsNull)
        {
            return null;
        }

        return names.IsString ? [FieldName.Read(names)] : [.. names.Items().Select(FieldName.Read)];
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

        var pairs = errors.NamedMembers(on, areColumns: true)
            .Select(pair => (new FieldName(pair.Name, pair.Value.Path), FieldName.Read(pair.Value)));
        return new(name, new(grid.AsString(), grid.Path), [.. pairs], relation["many"].OptionalBoolean() ?? false);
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
}
